import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build, type Metafile, type Plugin } from "esbuild";
import { PACKAGE_ROOT, REPORT_PAGE } from "../src/workspace/assets.ts";

/** Gives the bundled CommonJS packages the globals that an ES module lacks. */
const COMMON_JS_GLOBALS = `import { createRequire as createRequireForBundle } from "node:module";
const require = createRequireForBundle(import.meta.url);`;

/** Pyright's messages in other languages are a third of the bundle, and Sundown speaks English. */
const ENGLISH_ONLY: Plugin = {
  name: "english-only",
  setup: (build) =>
    build.onLoad({ filter: /package\.nls\.[\w-]+\.json$/ }, ({ path }) =>
      path.endsWith(".en-us.json") ? undefined : { contents: "{}", loader: "json" },
    ),
};

/** Each `import()` becomes a chunk of its own, so a command loads only what it needs. */
export async function bundle(): Promise<Metafile> {
  const outdir = join(PACKAGE_ROOT, "dist");
  rmSync(join(outdir, "chunks"), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: PACKAGE_ROOT,
    entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", worker: "src/run/worker.ts" },
    outdir,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    minifySyntax: true,
    banner: { js: COMMON_JS_GLOBALS },
    plugins: [ENGLISH_ONLY],
    metafile: true,
    logLevel: "warning",
  });
  chmodSync(join(outdir, "cli.js"), 0o755);
  await bundleReportPage();
  return metafile;
}

/** The HTML report carries these two files inside it. */
async function bundleReportPage(): Promise<void> {
  await build({
    absWorkingDir: PACKAGE_ROOT,
    entryPoints: ["src/report/html/page/main.ts", "src/report/html/page/style.css"],
    outdir: REPORT_PAGE,
    bundle: true,
    minify: true,
    target: "es2022",
    logLevel: "warning",
  });
}

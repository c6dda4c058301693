import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { COMPANION, CPYTHON_CATALOG, MODELS, modelFiles, PACKAGE_ROOT, TYPESHED } from "../src/workspace/assets.ts";
import { digestOf } from "../src/workspace/snapshot.ts";
import { bundle } from "./bundle.ts";
import { compileRegistries } from "./compile-registries.ts";
import { copyTypeshed } from "./copy-typeshed.ts";
import { gatherLicences } from "./gather-licences.ts";

function emitDeclarations(): void {
  const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");
  rmSync(join(PACKAGE_ROOT, "dist", "types"), { recursive: true, force: true });
  execFileSync(process.execPath, [compiler, "--project", "tsconfig.types.json"], {
    cwd: PACKAGE_ROOT,
    stdio: "inherit",
  });
}

copyTypeshed();
compileRegistries();
cpSync(join(PACKAGE_ROOT, "python", "sundown"), join(COMPANION, "sundown"), {
  recursive: true,
  filter: (path) => !/(?:sphinx|__pycache__)$/.test(path),
});
const metafile = await bundle();
gatherLicences(metafile);
emitDeclarations();

const made = [
  ...Object.keys(metafile.outputs).map((path) => join(PACKAGE_ROOT, path)),
  CPYTHON_CATALOG,
  ...modelFiles().map((name) => join(MODELS, name)),
  join(TYPESHED, "commit.txt"),
];
writeFileSync(join(PACKAGE_ROOT, "dist", "build-id"), digestOf(Buffer.concat(made.map((path) => readFileSync(path)))));

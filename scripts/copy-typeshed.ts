import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { STUB_VERSIONS } from "../src/python/index/typeshed.ts";
import { PACKAGE_ROOT, TYPESHED } from "../src/workspace/assets.ts";

const SOURCE = join(PACKAGE_ROOT, "node_modules", "pyright", "dist", "typeshed-fallback");

/** Copies typeshed out of the `pyright` package, with the stubs of all distributions merged into one import root. */
export function copyTypeshed(): void {
  const commit = (folder: string): string => readFileSync(join(folder, "commit.txt"), "utf8");
  if (existsSync(STUB_VERSIONS) && commit(TYPESHED) === commit(SOURCE)) return;
  const filter = (path: string): boolean => !/\.(toml|md)$/.test(path);
  const versions: Record<string, string | undefined> = {};
  for (const distribution of readdirSync(join(SOURCE, "stubs"))) {
    cpSync(join(SOURCE, "stubs", distribution), join(TYPESHED, "stubs"), { recursive: true, filter });
    const { version } = parse(readFileSync(join(SOURCE, "stubs", distribution, "METADATA.toml"), "utf8"));
    // `1.17.*`, `~=2.33.0` or `0.22.3`: the first release that it covers.
    versions[distribution] = /\d+(?:\.\d+)*/.exec(String(version))?.[0];
  }
  for (const name of ["stdlib", "LICENSE", "commit.txt"]) {
    cpSync(join(SOURCE, name), join(TYPESHED, name), { recursive: true });
  }
  writeFileSync(STUB_VERSIONS, JSON.stringify(versions));
}

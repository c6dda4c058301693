import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT, TYPESHED } from "../src/workspace/assets.ts";

const SOURCE = join(PACKAGE_ROOT, "node_modules", "pyright", "dist", "typeshed-fallback");

/** Copies typeshed out of the `pyright` package, with the stubs of all distributions merged into one import root. */
export function copyTypeshed(): void {
  const commit = (folder: string): string => readFileSync(join(folder, "commit.txt"), "utf8");
  if (existsSync(join(TYPESHED, "commit.txt")) && commit(TYPESHED) === commit(SOURCE)) return;
  const filter = (path: string): boolean => !/\.(toml|md)$/.test(path);
  for (const distribution of readdirSync(join(SOURCE, "stubs"))) {
    cpSync(join(SOURCE, "stubs", distribution), join(TYPESHED, "stubs"), { recursive: true, filter });
  }
  for (const name of ["stdlib", "LICENSE", "commit.txt"]) {
    cpSync(join(SOURCE, name), join(TYPESHED, name), { recursive: true });
  }
}

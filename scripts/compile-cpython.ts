import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CompiledCatalog } from "../src/catalog/registries.ts";
import { deprecationsOf } from "../src/registry/deprecations.ts";
import { loadRegistry } from "../src/registry/load.ts";
import { CPYTHON_CATALOG, CPYTHON_REGISTRY, PACKAGE_ROOT } from "../src/workspace/assets.ts";
import { slashedPath } from "../src/workspace/disk.ts";

/** Validates the CPython registry and writes it in the form that a run loads. */
export function compileCPython(): void {
  const files = readdirSync(CPYTHON_REGISTRY, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".toml"),
  );
  const deprecations = files.sort().flatMap((name) => deprecationsOf(loadRegistry(join(CPYTHON_REGISTRY, name))));
  const exceptions = readFileSync(join(CPYTHON_REGISTRY, "typeshed-exceptions.txt"), "utf8").replace(/#.*/g, "");
  const compiled: CompiledCatalog = {
    deprecations: deprecations.map((each) => ({
      ...each,
      origin: { ...each.origin, path: slashedPath(PACKAGE_ROOT, each.origin.path) },
    })),
    typeshedExceptions: exceptions.split(/\s+/).filter(Boolean),
  };
  writeFileSync(CPYTHON_CATALOG, JSON.stringify(compiled));
}

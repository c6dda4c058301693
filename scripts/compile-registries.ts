import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { CompiledCatalog } from "../src/catalog/registries.ts";
import type { Deprecation } from "../src/model/deprecation.ts";
import { deprecationsOf } from "../src/registry/deprecations.ts";
import { loadRegistry } from "../src/registry/load.ts";
import {
  CPYTHON_CATALOG,
  CPYTHON_REGISTRY,
  DESCRIPTIONS,
  PACKAGE_REGISTRIES,
  PACKAGE_ROOT,
} from "../src/workspace/assets.ts";
import { readDescription } from "../src/workspace/descriptions.ts";
import { slashedPath } from "../src/workspace/disk.ts";
import { readToml, valuesAt } from "../src/workspace/toml-file.ts";

function compiled(file: string): Deprecation[] {
  return deprecationsOf(loadRegistry(file)).map((each) => ({
    ...each,
    origin: { ...each.origin, path: slashedPath(PACKAGE_ROOT, file) },
  }));
}

/** Validates the bundled registries and writes them in the form that a run loads. */
export function compileRegistries(): void {
  const files = readdirSync(CPYTHON_REGISTRY, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".toml"),
  );
  const exceptions = readFileSync(join(CPYTHON_REGISTRY, "typeshed-exceptions.txt"), "utf8").replace(/#.*/g, "");
  const catalog: CompiledCatalog = {
    deprecations: files.sort().flatMap((name) => compiled(join(CPYTHON_REGISTRY, name))),
    packages: Object.fromEntries(
      readdirSync(PACKAGE_REGISTRIES).map((name) => [
        basename(name, ".toml"),
        compiled(join(PACKAGE_REGISTRIES, name)),
      ]),
    ),
    descriptions: valuesAt(readToml(DESCRIPTIONS, DESCRIPTIONS), ["describe"]).map((each) =>
      readDescription(each, DESCRIPTIONS),
    ),
    typeshedExceptions: exceptions.split(/\s+/).filter(Boolean),
  };
  writeFileSync(CPYTHON_CATALOG, JSON.stringify(catalog));
}

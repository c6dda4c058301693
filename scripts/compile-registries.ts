import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { CompiledCatalog } from "../src/catalog/registries.ts";
import type { Deprecation } from "../src/model/deprecation.ts";
import { deprecationAt, deprecationsIn } from "../src/registry/deprecations.ts";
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
  const path = slashedPath(PACKAGE_ROOT, file);
  return loadRegistry(file).entries.flatMap((entry) => {
    const named = deprecationsIn(entry, path);
    if (typeof entry.fields.behavior !== "string") return named;
    const { id, domain } = entry;
    // What has no name, such as a piece of syntax, goes by its id.
    const target = { domain, module: "", name: id, kind: domain };
    const all = named.length > 0 ? named : [{ ...deprecationAt(entry, path, "", ""), target }];
    return all.map((each) => ({ ...each, id }));
  });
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

/** Finds a library's own registries, and turns their entries into inventory items. */
import { join } from "node:path";
import { PYTHON } from "../../catalog/staged.ts";
import { type Deprecation, lastPart, qualifiedName } from "../../model/deprecation.ts";
import { REGISTRY_FILE } from "../../model/registry-file.ts";
import { unitOf } from "../../python/index/modules.ts";
import { deprecationsOf } from "../../registry/deprecations.ts";
import { loadRegistries } from "../../registry/gather.ts";
import type { Registry } from "../../registry/registry.ts";
import { CPYTHON_REGISTRY } from "../../workspace/assets.ts";
import { isFile, statOf } from "../../workspace/disk.ts";
import type { Library } from "../library/library.ts";
import { lookUp } from "../library/lookup.ts";
import type { Item } from "./inventory.ts";
import { liesWithin, subjectOf } from "./overlap.ts";

/** Whether a Python target is one of the modules that were asked for, or lies in one. */
export function belongsTo({ roots }: Library, { target }: Deprecation): boolean {
  const names = roots.map(({ name }) => name);
  return target.domain === "py" && liesWithin(`${qualifiedName(target)}.`, names);
}

/** The registries in a library's packages and at the top of its project. The standard library's is bundled. */
export function registriesOf({ name, roots, folder }: Library): Registry[] {
  if (name === PYTHON) return loadRegistries([CPYTHON_REGISTRY]);
  const folders = [...roots.flatMap((root) => unitOf(root).folders), ...(folder === null ? [] : [folder])];
  // `sundown list > deprecations.toml` finds the file that the shell has just emptied.
  const files = folders.map((each) => join(each, REGISTRY_FILE)).filter((file) => isFile(file) && statOf(file)?.size);
  return loadRegistries(files);
}

/** The entries about a library, each under every name that its target has there. */
export function itemsIn(registries: Registry[], library: Library): Item[] {
  return registries
    .flatMap(deprecationsOf)
    .filter((each) => belongsTo(library, each))
    .map((each) => {
      const listed = qualifiedName(each.target);
      const found = lookUp(library.catalog.namespaces, listed);
      // An entry for an alias does not deprecate the original.
      const names = found.state === "absent" ? [] : found.names.filter((name) => lastPart(name) === lastPart(listed));
      return { ...each, names: [...new Set([listed, ...names].map(subjectOf))] };
    });
}

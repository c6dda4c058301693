/** What registries say of a library, in the shape that the audit compares with its code. */
import { join } from "node:path";
import { PYTHON } from "../catalog/known.ts";
import { REGISTRY_FILE } from "../catalog/registries.ts";
import { type Deprecation, qualifiedName } from "../model/deprecation.ts";
import { deprecationsIn, deprecationsOf } from "../registry/deprecations.ts";
import { loadRegistry } from "../registry/load.ts";
import type { Registry } from "../registry/registry.ts";
import { isFile } from "../workspace/disk.ts";
import { lookUp } from "./api.ts";
import type { Item } from "./inventory.ts";
import type { Library } from "./library.ts";
import { liesWithin, subjectOf } from "./overlap.ts";

/** One entry. */
export interface Recorded {
  id: string;
  /** One for each of its targets. */
  deprecations: Deprecation[];
  example: string | null;
}

export function recordsOf({ entries, path }: Registry): Recorded[] {
  return entries.map((entry) => ({
    id: entry.id,
    deprecations: deprecationsIn(entry, path),
    example: entry.fields.example ?? null,
  }));
}

/** Whether a Python target is one of the modules that were asked for, or lies in one. */
export function isIn({ roots }: Library, { target }: Deprecation): boolean {
  const names = roots.map(({ name }) => name);
  return target.domain === "py" && liesWithin(`${qualifiedName(target)}.`, names);
}

/** The entries about a library, each under every name that its target has there. */
export function asItems(deprecations: Deprecation[], library: Library): Item[] {
  return deprecations
    .filter((each) => isIn(library, each))
    .map((each) => {
      const listed = qualifiedName(each.target);
      const found = lookUp(library.catalog.namespaces, listed);
      // The entry for a second name says nothing of the first.
      const names = found.state === "absent" ? [] : found.names.filter((name) => lastOf(name) === lastOf(listed));
      return { ...each, names: [...new Set([listed, ...names].map(subjectOf))] };
    });
}

function lastOf(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** The entries of the registry that a library ships. For the standard library, that is the bundled one. */
export function recordedIn(library: Library): Item[] {
  if (library.name === PYTHON) return asItems(library.catalog.registries.inDomain("py"), library);
  const files = library.roots.flatMap(({ folders }) => folders.map((folder) => join(folder, REGISTRY_FILE)));
  return asItems(files.filter(isFile).map(loadRegistry).flatMap(deprecationsOf), library);
}

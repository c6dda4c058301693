import type { Catalog } from "../../catalog/catalog.ts";
import { coversSubmodules, type StagedDeprecation } from "../../catalog/staged.ts";
import type { Module } from "../../python/index/modules.ts";

/** Importing `a.b.c` imports `a` and `a.b` too. The innermost module that is deprecated is the one to report. */
export function deprecationsOfImport(catalog: Catalog, name: string, importer: Module): StagedDeprecation[] {
  const { modules } = catalog.sources;
  const dots = /^\.*/.exec(name)?.[0] ?? "";
  const parts = name.slice(dots.length).split(".").filter(Boolean);
  const top = dots ? undefined : modules.resolve(parts[0] ?? "", importer);
  for (let length = parts.length; length > 0; length--) {
    const prefix = dots + parts.slice(0, length).join(".");
    const module = modules.resolve(prefix, importer);
    // What is missing from a package of the project is no concern of the standard library's registry.
    if (!module && (dots || (top?.home === "project" && top !== modules.resolve(top.name)))) continue;
    const deprecations = catalog
      .ofModule(module?.name ?? prefix, module)
      .filter((each) => length === parts.length || coversSubmodules(each));
    if (deprecations.length > 0) return deprecations;
  }
  return [];
}

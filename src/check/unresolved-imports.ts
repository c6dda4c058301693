import type { Catalog } from "../catalog/catalog.ts";

/** The packages that a file imports and that are not installed. A module that left the standard library is not one. */
export function unresolvedImportsOf({ namespaces, registries, sources: { modules } }: Catalog, file: string): string[] {
  const own = modules.ofFile(file);
  const names = new Set(namespaces.outlineOf(file).imports.map(({ module }) => module.split(".")[0] ?? ""));
  return [...names].filter(
    (name) => name && !modules.resolve(name, own) && !modules.isStdlibName(name) && !registries.isFormerStdlib(name),
  );
}

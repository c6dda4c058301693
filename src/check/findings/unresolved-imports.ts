import type { Catalog } from "../../catalog/catalog.ts";

/** The packages that a file imports and that are not installed. A module that left the standard library is not one. */
export function unresolvedImportsOf({ namespaces, registries, sources: { modules } }: Catalog, file: string): string[] {
  const own = modules.ofFile(file);
  const names = new Set(namespaces.importsOf(file).map(({ module }) => module.split(".")[0] ?? ""));
  // typeshed has no stubs for the standard library's internals.
  const { stdlib } = modules.paths.environment;
  const isInternal = (name: string): boolean =>
    name.startsWith("_") ||
    (stdlib !== null && [name, `${name}.py`].some((entry) => modules.files.list(stdlib).has(entry)));
  return [...names].filter(
    (name) =>
      name &&
      !modules.resolve(name, own) &&
      !modules.isStdlibName(name) &&
      !registries.isFormerStdlib(name) &&
      !isInternal(name),
  );
}

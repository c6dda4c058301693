import type { Catalog } from "../../catalog/catalog.ts";
import type { StagedDeprecation } from "../../catalog/staged.ts";

/** The deprecated environment variables that a file can know of: those of its own package and of what it imports. */
export function environmentVariables(
  { namespaces, registries, sources: { modules } }: Catalog,
  file: string,
): StagedDeprecation[] {
  const own = modules.ofFile(file);
  const imported = namespaces.importsOf(file).flatMap(({ module }) => modules.resolve(module, own) ?? []);
  return registries.inDomain("envvar", [own, ...imported]).filter(({ stage }) => stage !== "current");
}

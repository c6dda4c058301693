/** The spellings of a distribution's name. */

/** The form in which names are compared (PEP 503): `Zope.Interface` is `zope-interface`. */
export function canonicalName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "-");
}

/** The names that a distribution's package is likely to be imported by, the likeliest first. */
export function likelyImportNames(name: string): string[] {
  const underscored = name.replaceAll("-", "_");
  return [...new Set([underscored, underscored.toLowerCase()])];
}

/** The names that the flags take. This imports nothing, so that the command line starts quickly. */
export const REGISTRY_FORMATS = ["json", "flat-json", "flat-toml", "csv", "tsv", "toml"] as const;
export const MARKUPS = ["markdown", "rst", "text"] as const;
export const PAGES = ["notices", "deprecations", "removals"] as const;

export type RegistryFormat = (typeof REGISTRY_FORMATS)[number];
export type Markup = (typeof MARKUPS)[number];
export type Page = (typeof PAGES)[number];

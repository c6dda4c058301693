/** The name under which a registry is found without being asked for: at the top of a package or of a project. */
export const REGISTRY_FILE = "deprecations.toml";

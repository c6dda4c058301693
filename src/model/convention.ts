/**
 * How a framework finds definitions in its users' code. A convention says only where to look: which names are deprecated,
 * and in what words, is read from the version that is installed. Names of the framework's own code are qualified.
 */
export type Convention = SettingsConvention | VariableConvention | HooksConvention;

/** The variables at the top of a settings module. */
export interface SettingsConvention {
  kind: "settings";
  /** The object that holds the settings, under whose name they are reported. */
  name: string;
  /** A function or method that takes the name of a setting and its value, and warns of those that are deprecated. */
  setter: string;
  /** The environment variable that names the settings module. */
  environment?: string;
  /** A setting that no other module would define. */
  marker?: string;
  /** Functions whose keyword arguments are settings. */
  calls: string[];
}

/** One variable at the top of a module. */
export interface VariableConvention {
  kind: "variable";
  name: string;
  /** The function that looks for it, and names it in a warning. */
  reader: string;
  /** The only name of a file in which it counts. */
  file?: string;
}

/** Functions that implement the hooks of a pluggy host. */
export interface HooksConvention {
  kind: "hooks";
  /** The module or class that has the specifications. */
  name: string;
  /** What the name of an implementation starts with. */
  prefix?: string;
  /** The decorator that an implementation has to have. */
  marker?: string;
}

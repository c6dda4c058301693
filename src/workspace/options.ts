import type { Convention } from "../model/convention.ts";
import type { Description, Model } from "../model/description.ts";

/**
 * What to check and how. Each option is the flag of the same name, and wins over the project's settings file.
 * Relative paths start from `cwd`.
 */
export interface CheckOptions {
  /** The working folder. Default: that of the process. */
  cwd?: string;
  /** Files and folders to check. Default: the working folder. */
  paths?: readonly string[];
  /** An interpreter, its name on `PATH`, or the folder of a virtual or conda environment. */
  python?: string;
  /** The version to check against, such as `"3.13"`. Default: the environment's. */
  pythonVersion?: string;
  /** More import roots. */
  searchPath?: readonly string[];
  /** Rules to turn on. */
  select?: readonly string[];
  /** Rules to turn off. */
  skip?: readonly string[];
  /** Globs over the qualified names not to report, such as `myapp.*`. */
  ignore?: readonly string[];
  /** Globs over the only qualified names to report. */
  only?: readonly string[];
  /** Globs over the paths not to check. One without a `/` matches a name at any depth. */
  exclude?: readonly string[];
  /** Leave out the paths that a check of the whole project would leave out, even when they are named. */
  forceExclude?: boolean;
  /** More registry files. */
  registry?: readonly string[];
  /** Report only what will be gone by these versions, each as `PKG=VERSION`. */
  removedBy?: readonly string[];
  /**
   * Check as if these were installed. Each is a wheel, a folder, another environment or interpreter, or a requirement
   * such as `django==5.2`, which pip or uv then fetches into the cache.
   */
  upgrade?: readonly string[];
  /** The name of the output format. Default: `full`. */
  format?: string;
  /** The file to write the findings to, in place of standard output. */
  output?: string;
  /** A file of known findings, which are not reported again. */
  baseline?: string;
  /** Also report findings that depend on something unknown. */
  possible?: boolean;
  /** Also report suppressed findings, with the reason. */
  showSuppressed?: boolean;
  /** Exit with 0 even when there are findings. */
  exitZero?: boolean;
  /** Also apply the fixes that may change behaviour. */
  unsafeFixes?: boolean;
  /** How many threads to use at most. Default: as many as pay for the amount of code and the cores. */
  jobs?: number;
  /** `false` is `--no-cache`: neither read nor write cached results. */
  cache?: boolean;
  /** Examine every node, without the prefilter or the cache. Slower, and with the same results. */
  exhaustive?: boolean;
}

/** What only a settings file gives. */
export interface FileOptions {
  describe?: readonly (Description | Model)[];
  convention?: readonly Convention[];
}

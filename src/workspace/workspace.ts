import type { Convention } from "../model/convention.ts";
import type { Description, Model } from "../model/description.ts";
import type { Rule } from "../model/finding.ts";
import type { FolderRequirements } from "./requirements/discover.ts";

export const FORMAT_NAMES = [
  "full",
  "concise",
  "summary",
  "json",
  "sarif",
  "github",
  "gitlab",
  "junit",
  "html",
] as const;

export type Format = (typeof FORMAT_NAMES)[number];

/** Flags and the settings file, merged. Paths are absolute. */
export interface Settings {
  rules: Rule[];
  /** Globs over qualified names. */
  ignore: string[];
  only: string[];
  registries: string[];
  descriptions: (Description | Model)[];
  conventions: Convention[];
  /** Package to version: report only what will be gone by then. */
  removedBy: Record<string, string>;
  /** `--upgrade`: absolute paths, names of interpreters and requirements. */
  upgrades: { targets: string[]; isFromFile: boolean };
  possible: boolean;
  showSuppressed: boolean;
  baseline: string | null;
  format: Format;
  output: string | null;
  exitZero: boolean;
  unsafeFixes: boolean;
  jobs: number | null;
  cache: boolean;
  exhaustive: boolean;
}

/** The Python installation whose packages the checked code uses. */
export interface Environment {
  /** `X.Y`, or `null` when there is no Python. */
  version: string | null;
  /** The folder with the standard library's `.py` files. */
  stdlib: string | null;
  /** Site folders and what their `.pth` files add, in import order. */
  sitePaths: string[];
  /** Editable installs that use an import hook: a module's name to its folder or file. */
  editables: Record<string, string>;
}

/** The part of a workspace in which a subproject differs from the project around it. */
export interface PythonSetup {
  environment: Environment;
  /** Where the environment is and why it was chosen. `null` when there is no Python. */
  environmentSource: { path: string; reason: string } | null;
  /** The version to check against, `X.Y`. */
  pythonVersion: string;
  /** The project's import roots, in order: `src/`, the root, and the like. */
  projectRoots: string[];
}

/** A folder whose files are checked against an environment of their own. */
export interface Subproject {
  folder: string;
  python: PythonSetup;
}

/** What `--upgrade` would make of the environment. */
export interface Upgraded extends Pick<Workspace, "environment" | "pythonVersion" | "searchPaths"> {
  /** The top-level modules that their distributions no longer ship, each with the new version of its distribution. */
  dropped: Record<string, string>;
}

/** All that a run needs to know about the project. Plain data, so that it can be sent to a worker. */
export interface Workspace extends PythonSetup {
  cwd: string;
  /** The folder of the settings file or of `pyproject.toml`, else `cwd`. */
  root: string;
  settingsFile: string | null;
  settings: Settings;
  subprojects: Subproject[];
  /** The versions that the project and those inside it support. */
  requirements: FolderRequirements[];
  /** From `--search-path`. */
  searchPaths: string[];
  /** The files and folders that the user named, in which `files` were found. */
  named?: string[];
  /** The files to check, sorted. */
  files: string[];
  /** The Python files in which callers are looked for: `files`, and the rest of their project. Sorted. */
  projectFiles: string[];
  /** All the files of the run, while only some of them are checked again. */
  neighbours?: string[];
  /** Set while the installed versions are checked for what an upgrade takes away. */
  upgraded?: Upgraded;
  /** What the user should know and that does not stop the run, for standard error. */
  notes: string[];
}

import { existsSync } from "node:fs";
import { basename, isAbsolute, join, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import picomatch from "picomatch";
import { isWithin, slashedPath, textIfAny } from "./disk.ts";
import { PROJECT_MARKERS } from "./project-files.ts";
import { projectFoldersFrom } from "./settings-file.ts";

/** Folders that only tools write to. */
const TOOL_FOLDERS = new Set([
  ...[".git", ".hg", ".svn", ".bzr", ".jj", ".direnv", ".eggs", ".nox", ".tox", ".venv", ".pixi", ".pants.d"],
  ...[".cache", ".mypy_cache", ".pytest_cache", ".ruff_cache", ".pytype", ".pyre", ".ipynb_checkpoints"],
  ...["__pycache__", "__pypackages__", "node_modules", "site-packages", "dist-packages"],
]);
/** What marks a folder as an environment, a cache or a CMake build, whatever its name. */
const GENERATED_MARKS = ["pyvenv.cfg", "conda-meta", "CACHEDIR.TAG", "CMakeCache.txt"];
/** Names that usually hold build output, and now and then real code. */
const BUILD_FOLDERS = new Set(["build", "_build", "_skbuild", "dist", "buck-out", "venv"]);

export function isToolFolder(name: string): boolean {
  return TOOL_FOLDERS.has(name) || name.endsWith(".egg-info");
}

/** Whether a folder holds generated files, going by its entries and those of the folder above. */
export function isGenerated(name: string, inside: ReadonlySet<string>, beside: ReadonlySet<string>): boolean {
  if (inside.has("__init__.py") || inside.has("__init__.pyi")) return false;
  if (GENERATED_MARKS.some((mark) => inside.has(mark))) {
    // An environment or a build can be made in the project's own folder.
    return !PROJECT_MARKERS.some((marker) => inside.has(marker));
  }
  if (!BUILD_FOLDERS.has(name)) return false;
  return PROJECT_MARKERS.some((marker) => beside.has(marker)) || !beside.has("__init__.py");
}

export type PathTest = (path: string) => boolean;

/** A glob with no `/` matches a name at any depth. Any other is a path from `folder`. */
export function excludeGlob(glob: string, folder: string): PathTest {
  const pattern = glob.replaceAll(sep, "/").replace(/(?<=.)\/+$/, "");
  const matches = picomatch(pattern, { dot: true, nonegate: true });
  if (isAbsolute(pattern)) return (path) => matches(path.replaceAll(sep, "/"));
  if (!pattern.includes("/")) return (path) => matches(basename(path));
  // `**` does not match `..`, yet such a glob is meant for paths outside the folder too.
  if (pattern.startsWith("**/")) return (path) => matches(slashedPath(folder, path).replace(/^(?:\.\.\/)+/, ""));
  return (path) => matches(slashedPath(folder, path));
}

/** The ignore files that bear on a folder, outermost first. */
export type GitIgnores = readonly { folder: string; rules: Ignore }[];

export function withIgnoreFile(outer: GitIgnores, folder: string, name = ".gitignore"): GitIgnores {
  const text = textIfAny(join(folder, name));
  if (!text) return outer;
  return [...outer, { folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }];
}

/** The innermost file that has a say decides. */
export function isGitIgnored(ignores: GitIgnores, path: string, isFolder: boolean): boolean {
  for (const { folder, rules } of ignores.toReversed()) {
    const below = path.slice(folder.length).replaceAll(sep, "/").replace(/^\//, "");
    const { ignored, unignored } = rules.test(isFolder ? `${below}/` : below);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The rules from above a named folder, up to its repository's root or else the project's. None may hide it whole. */
export function ignoresAbove(named: string, projectRoot: string): GitIgnores {
  const folders = projectFoldersFrom(named).reverse();
  const top = folders[0] ?? named;
  const isInRepository = existsSync(join(top, ".git"));
  let ignores = withIgnoreFile([], top, join(".git", "info", "exclude"));
  for (const folder of folders.slice(0, -1)) {
    if (isInRepository || isWithin(folder, projectRoot)) ignores = withIgnoreFile(ignores, folder);
  }
  return ignores.filter((one) => one.folder === named || !isGitIgnored([one], named, true));
}

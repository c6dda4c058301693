/** Finds the files to check. */
import { type Dirent, readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { causeOf, InputError } from "../model/errors.ts";
import { isWithin, realPath, slashedPath, statOf, textIfAny, upwardsFrom } from "./disk.ts";
import {
  type GitIgnores,
  ignoresAbove,
  isGenerated,
  isGitIgnored,
  isToolFolder,
  type PathTest,
  withIgnoreFile,
} from "./exclusions.ts";
import { isCSource, isNotebook, isPythonSource } from "./source-kinds.ts";

export interface Search {
  cwd: string;
  root: string;
  excludes: PathTest[];
  notes: string[];
  /** Receives the names in each folder that is searched. */
  listings: Map<string, ReadonlySet<string>>;
}

export class NothingToCheck extends InputError {}

/** What decides which entries of a folder are left out. */
interface Rules {
  excludes: PathTest[];
  ignores: GitIgnores;
  /** The names in the folder above. `undefined` in a folder that the user named. */
  beside: ReadonlySet<string> | undefined;
}

/** The files to check at or under these absolute paths, sorted. A path that is named is never excluded. */
export function discoverFiles(paths: readonly string[], search: Search): string[] {
  const walk = new Walk(search);
  for (const path of paths) walk.named(path);
  const files = walk.finish();
  if (files.length > 0) return files;
  const where = paths.map((path) => slashedPath(search.cwd, path)).join(", ");
  const hint = walk.hasExcluded ? " Some paths there are excluded; name one to check it anyway." : "";
  throw new NothingToCheck(`${where}: no Python files, notebooks or C sources to check.${hint}`);
}

/**
 * Those of the files at or under these paths that a check of the whole project would include, and the scripts among
 * them. There may be none: pre-commit names each changed file, wanted or not.
 */
export function discoverIncludedFiles(paths: readonly string[], search: Search): string[] {
  const inside = new Set(paths.filter((path) => isWithin(path, search.root) && statOf(path)));
  const walk = new Walk(search, inside);
  if (inside.size > 0) walk.named(search.root);
  const others = new Walk(search);
  for (const path of paths.filter((each) => !inside.has(each))) {
    if (!search.excludes.some((excludes) => excludes(path))) others.named(path);
  }
  return [...new Set([...walk.finish(), ...others.finish()])].sort();
}

class Walk {
  hasExcluded = false;
  /** By real path, so that a file reached in two ways is checked once. */
  private readonly files = new Map<string, string>();
  private readonly folders = new Set<string>();
  /** Links are followed last, so that a file goes by its own path where it has one. */
  private readonly links: (() => void)[] = [];

  private readonly aboveTargets: ReadonlySet<string>;

  /** With `targets`, only these paths and what is under them are taken. */
  constructor(
    private readonly search: Search,
    private readonly targets?: ReadonlySet<string>,
  ) {
    this.aboveTargets = new Set([...(targets ?? [])].flatMap(upwardsFrom));
  }

  named(path: string): void {
    const { cwd, root, excludes, notes } = this.search;
    const stats = statOf(path);
    if (!stats) throw new InputError(`${slashedPath(cwd, path)}: no such file or folder.`);
    if (stats.isDirectory()) {
      const others = excludes.filter((excludes) => !excludes(path));
      this.folder(path, realPath(path), { excludes: others, ignores: ignoresAbove(path, root), beside: undefined });
    } else if (stats.isFile() && (isSource(path) || isScript(path))) {
      this.file(path, realPath(path));
    } else {
      notes.push(`${slashedPath(cwd, path)} is not a Python file, a notebook or a C source, so it was not checked.`);
    }
  }

  finish(): string[] {
    for (const follow of this.links) follow();
    return [...this.files.values()].sort();
  }

  private file(path: string, real: string): void {
    if (!this.files.has(real)) this.files.set(real, path);
  }

  private folder(path: string, real: string, outer: Rules): void {
    if (this.folders.has(real)) return;
    const entries = this.entries(path);
    const names = new Set(entries.map(({ name }) => name));
    this.search.listings.set(path, names);
    if (outer.beside && isGenerated(basename(path), names, outer.beside)) {
      this.hasExcluded = true;
      return;
    }
    this.folders.add(real);
    // A repository inside another one has only its own rules.
    const inherited = outer.beside && names.has(".git") ? [] : outer.ignores;
    const ignores = names.has(".gitignore") ? withIgnoreFile(inherited, path) : inherited;
    const rules = { excludes: outer.excludes, ignores, beside: names };
    for (const entry of entries) this.entry(entry, path, real, rules);
  }

  private entry(entry: Dirent, folder: string, realFolder: string, rules: Rules): void {
    const path = join(folder, entry.name);
    if (!this.isWanted(path)) return;
    const target = entry.isSymbolicLink() ? statOf(path) : entry;
    const isFolder = target?.isDirectory() ?? false;
    const isCode = target?.isFile() && (isSource(entry.name) || (this.targets?.has(path) && isScript(path)));
    if (isFolder ? isToolFolder(entry.name) : !isCode) return;
    if (rules.excludes.some((excludes) => excludes(path)) || isGitIgnored(rules.ignores, path, isFolder)) {
      this.hasExcluded = true;
      return;
    }
    const visit = (real: string) => (isFolder ? this.folder(path, real, rules) : this.file(path, real));
    if (!entry.isSymbolicLink()) visit(join(realFolder, entry.name));
    else if (!leadsUpwards(path, realFolder)) this.links.push(() => visit(realPath(path)));
  }

  private isWanted(path: string): boolean {
    const { targets } = this;
    return !targets || this.aboveTargets.has(path) || upwardsFrom(path).some((each) => targets.has(each));
  }

  private entries(folder: string): Dirent[] {
    try {
      return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      this.search.notes.push(`${slashedPath(this.search.cwd, folder)} was not checked: ${causeOf(error)}`);
      return [];
    }
  }
}

/** A link to a folder above itself is a loop, and would bring in all that lies beside the checked folder. */
function leadsUpwards(link: string, realFolder: string): boolean {
  return isWithin(realFolder, realPath(link));
}

/** macOS leaves a binary `._name` beside each file on foreign disks and in archives. */
function isSource(path: string): boolean {
  return (isPythonSource(path) || isNotebook(path) || isCSource(path)) && !basename(path).startsWith("._");
}

/** So that `sundown check *` takes in scripts, and not the Makefile or the licence. */
function isScript(path: string): boolean {
  const text = textIfAny(path);
  if (text.startsWith("#!")) return /^#!.*\b(?:python|pypy|uv run)/.test(text);
  return extname(path) === "" && /^(?:import \w|from [\w.]+ import |(?:async )?def \w+\(|class \w+[(:])/m.test(text);
}

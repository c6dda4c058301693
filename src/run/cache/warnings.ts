import { dirname } from "node:path";
import type { WarningStore } from "../../catalog/declared.ts";
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/index/modules.ts";
import { Sources } from "../../python/index/sources.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import { SEARCH_QUESTION } from "../../warnings/read.ts";
import { isWithin } from "../../workspace/paths.ts";
import type { Snapshot } from "../../workspace/snapshot.ts";
import { isCythonSource } from "../../workspace/source-kinds.ts";
import { keyOfUnit, type Searches } from "./results.ts";
import type { Store } from "./store.ts";

/** Notes which files are asked for, including those that another reader has already loaded. */
class WatchedSources extends Sources {
  constructor(
    private readonly shared: Sources,
    readonly asked: Set<string>,
  ) {
    super(shared.modules);
  }

  /** These are scans for candidates, whose outcome the cache compares for itself. */
  override untrackedText(path: string): string {
    this.asked.add(path);
    return this.shared.untrackedText(path);
  }

  override noteMatches(path: string, offsets: number[]): void {
    this.shared.noteMatches(path, offsets);
  }

  override file(path: string): SourceFile {
    this.asked.add(path);
    return this.shared.file(path);
  }
}

interface Stored {
  snapshot: Snapshot;
  answers: [string, unknown][];
}

/**
 * Keeps what is known of each package's warnings under the package's own path, so that all projects of one environment
 * share it and add to it.
 */
export class WarningCache {
  private readonly saves: (() => void)[] = [];
  /** What the search of the project's own packages is known to give, by their keys. */
  searches: Searches = {};

  constructor(private readonly store: Store) {}

  readonly open: WarningStore = (unit, shared, descriptions) => {
    const { files, paths } = shared.modules;
    const key = [
      "warnings",
      unit.name,
      unit.source,
      unit.folders,
      paths.searchPaths,
      paths.pythonVersion,
      paths.environment,
      descriptions,
    ];
    // What is known of the project's own packages would go at the same edit as the results that were made from it.
    const isKept = unit.home !== "project";
    const answers = new Map<string, unknown>();
    const search = this.searches[keyOfUnit(unit)];
    if (search) answers.set(SEARCH_QUESTION, search);
    const sources = new WatchedSources(shared, new Set());
    const readEarlier = new Set<string>();
    /** Takes in the stored answers, if they are still good, and says how many there are. */
    const load = (): number => {
      const stored = isKept ? this.store.read<Stored>(key) : undefined;
      const changes = stored && files.changesSince(stored.snapshot);
      if (!stored || changes?.files.length !== 0 || changes.folders.length !== 0) return 0;
      for (const [question, answer] of stored.answers) answers.set(question, answer);
      for (const path of Object.keys(stored.snapshot.files)) readEarlier.add(path);
      return stored.answers.length;
    };
    const loaded = load();
    this.saves.push(() => {
      // Another thread or run may have stored answers since.
      if (!isKept || answers.size === loaded || load() === answers.size) return;
      const snapshot = snapshotOf(unit, sources, readEarlier);
      if (snapshot) this.store.write(key, { snapshot, answers: [...answers] });
    });
    return { sources, recall: <T>(question: string, answer: () => T) => memo(answers, question, answer) as T };
  };

  save(): void {
    for (const save of this.saves) save();
  }
}

/** `undefined` for a library that was read through the project, which another project would not see alike. */
function snapshotOf(unit: Module, { modules, asked }: WatchedSources, readEarlier: Set<string>): Snapshot | undefined {
  const isShareable = [...asked].every((path) => modules.ofFile(path).home !== "project");
  const outside = unit.home === "stdlib" ? [] : [...modules.paths.searchPaths, ...modules.paths.environment.sitePaths];
  const read = [...asked, ...readEarlier];
  const folders = new Set([...outside, ...unit.folders, ...read.map(dirname)]);
  const isNear = (path: string): boolean =>
    folders.has(dirname(path)) || unit.folders.some((folder) => isWithin(path, folder));
  // No reader asks for an included file, nor for a module that was not worth lowering.
  const cython = modules.files.pathsRead().filter((path) => isCythonSource(path) && isNear(path));
  return isShareable ? modules.files.snapshot([...read, ...cython], folders) : undefined;
}

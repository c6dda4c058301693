import type { FileResult } from "../../check/checker.ts";
import type { Module } from "../../python/index/modules.ts";
import type { SearchResult } from "../../warnings/candidates/search.ts";
import type { Files } from "../../workspace/files.ts";
import type { Snapshot } from "../../workspace/snapshot.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { OutwardView } from "./outward-view.ts";
import type { Store } from "./store.ts";

/** What a file of the project depends on. */
export interface Dependencies {
  /** The project's files that it imports. */
  imports: string[];
  /** A digest of what its package's warnings declare for it, which any file of the package may bear on. */
  warnings?: string;
  /** What others have seen of it. `null` if that is all of it. */
  view: OutwardView | null;
}

export type Graph = Record<string, Dependencies>;

/** Stands for all installed code in the graph, where a library imports from the project. */
export const LIBRARIES = "";

/** What the search for warnings found in each of the project's own packages. */
export type Searches = Record<string, SearchResult>;

export function keyOfUnit({ name, source, folders }: Module): string {
  return JSON.stringify([name, source, folders]);
}

export interface CachedResults {
  snapshot: Snapshot;
  graph: Graph;
  /** `readsNeighbours`: the check has looked through the other files of the run, so any edit may change its result. */
  results: Record<string, FileResult & { readsNeighbours: boolean }>;
  notes: string[];
  searches: Searches;
  /** Where callers were looked for. */
  projectFiles?: string[];
  /** What decided which members inference was asked about. */
  reach?: { names: string[]; packages: string[] };
}

export function nothingCached(): CachedResults {
  return { snapshot: { files: {}, folders: {} }, graph: {}, results: {}, notes: [], searches: {} };
}

/** Results for text that is not on the disk would only push out those for the text that is. */
export function areResultsKept({ unsaved }: Files): boolean {
  return unsaved.size === 0;
}

/** All that decides a file's result, apart from what is on the disk. */
export function resultsKey({
  files: _files,
  named: _named,
  projectFiles: _project,
  notes: _notes,
  settings,
  ...rest
}: Workspace): unknown {
  const {
    baseline: _baseline,
    format: _format,
    output: _output,
    exitZero: _exitZero,
    jobs: _jobs,
    unsafeFixes: _unsafe,
    ...deciding
  } = settings;
  return ["results", rest, deciding];
}

/**
 * The stored results, and the project's files that changed since. Any other change, to a package, a registry or a
 * folder, drops them all.
 */
export function loadResults(
  store: Store,
  workspace: Workspace,
  files: Files,
): { cached: CachedResults; changed: string[] } {
  const cached = store.read<CachedResults>(resultsKey(workspace));
  const changes = cached && files.changesSince(cached.snapshot);
  const isLocal = changes?.folders.length === 0 && changes.files.every((path) => cached?.graph[path]);
  if (!cached || !isLocal) return { cached: nothingCached(), changed: [] };
  // A file that joins the project's files or leaves them may hold a caller.
  const before = new Set(cached.projectFiles);
  const changed = [
    ...new Set([...changes.files, ...workspace.projectFiles.filter((path) => !before.delete(path)), ...before]),
  ];
  return { cached, changed };
}

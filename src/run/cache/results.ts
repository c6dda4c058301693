import { randomUUID } from "node:crypto";
import type { FileSurvey } from "../../catalog/file-survey.ts";
import type { FileResult } from "../../check/checker.ts";
import type { Mentions } from "../../python/flow/inference/word-index.ts";
import type { Module } from "../../python/index/modules.ts";
import type { SearchResult } from "../../warnings/candidates/search.ts";
import type { Files } from "../../workspace/files.ts";
import { hasSameStamps, type Snapshot } from "../../workspace/snapshot.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { filesNamingMoved } from "./moved-modules.ts";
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
  /** `readsNeighbours`: the check has looked through the other files of the run, so any edit may change its result. */
  results: Record<string, FileResult & { readsNeighbours: boolean }>;
  notes: string[];
  /** Where callers were looked for. */
  projectFiles?: string[];
  /** Tells the basis that was stored with these results from that of another run. */
  basisId?: string;
}

/** What results rest on. It is the larger part, and only a run that has something to check reads it. */
export interface Basis {
  graph: Graph;
  searches: Searches;
  /** What decided which members inference was asked about. */
  reach?: { names: string[]; packages: string[] };
  surveys: [path: string, FileSurvey][];
  mentions: Mentions;
}

export interface Loaded {
  cached: CachedResults;
  /** The project's files that changed since. */
  changed: string[];
  /** Those of them whose names may lead elsewhere, although their texts may be the same. */
  redirected: string[];
  /** There is none when the results answer the whole run. */
  basis: Basis | undefined;
}

export function emptyBasis(): Basis {
  return { graph: {}, searches: {}, surveys: [], mentions: [] };
}

export function nothingCached(): Loaded & { basis: Basis } {
  return {
    cached: { snapshot: { files: {}, folders: {} }, results: {}, notes: [] },
    changed: [],
    redirected: [],
    basis: emptyBasis(),
  };
}

/** All that decides a file's result, apart from what is on the disk. */
function resultsKey({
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

/** A change to anything but the project's files, such as a package, a registry or a folder, drops all results. */
export function loadResults(store: Store, workspace: Workspace, files: Files): Loaded {
  const key = resultsKey(workspace);
  const cached = store.read<CachedResults>(key);
  if (!cached) return nothingCached();
  const changes = files.changesSince(cached.snapshot);
  // A file that joins the project's files or leaves them may hold a caller.
  const before = new Set(cached.projectFiles);
  const moved = [...workspace.projectFiles.filter((path) => !before.delete(path)), ...before];
  const isUnchanged = changes.files.length + changes.folders.length + moved.length === 0;
  if (isUnchanged && workspace.files.every((path) => cached.results[path]))
    return { cached, changed: [], redirected: [], basis: undefined };
  const basis = store.read<Basis & { id: string }>([key, "basis"]);
  if (!basis || basis.id !== cached.basisId) return nothingCached();
  const { [LIBRARIES]: libraries, ...own } = basis.graph;
  const importers = libraries?.imports.length ? undefined : Object.keys(own);
  const naming = filesNamingMoved(files, cached.snapshot, { folders: changes.folders, moved, importers });
  if (!naming || ![...changes.files, ...naming].every((path) => own[path])) return nothingCached();
  const redirected = [...moved, ...naming];
  return { cached, changed: [...new Set([...changes.files, ...redirected])], redirected, basis };
}

/** Without a basis, the results are as they were loaded, and only the files' stamps may be new. */
export function saveResults(
  store: Store,
  workspace: Workspace,
  files: Files,
  cached: CachedResults,
  basis?: Basis,
): void {
  const snapshot = files.snapshot();
  if (!snapshot || (!basis && hasSameStamps(cached.snapshot, snapshot))) return;
  const key = resultsKey(workspace);
  const basisId = basis ? randomUUID() : cached.basisId;
  if (basis) store.write([key, "basis"], { ...basis, id: basisId });
  store.write(key, { ...cached, snapshot, basisId });
  store.prune();
}

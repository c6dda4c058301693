import { Checker, type Progress } from "../check/checker.ts";
import { proposeFix } from "../fix/propose.ts";
import { LowerBounds } from "../fix/safety/lower-bounds.ts";
import { absorbedCount, incompleteRunNote } from "../model/absorbed-errors.ts";
import type { Files } from "../workspace/files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { joinedGraph, searchesMade, updatedGraph } from "./cache/dependencies.ts";
import { areResultsKept, type CachedResults } from "./cache/results.ts";
import { innerEditsAmong, withoutStale } from "./cache/stale.ts";
import type { Store } from "./cache/store.ts";
import { WarningCache } from "./cache/warnings.ts";
import { checkInThread, sharesOf } from "./threads.ts";

export interface Work {
  workspace: Workspace;
  files: Files;
  store: Store | undefined;
  cached: CachedResults;
  changed: string[];
  onProgress: Progress | undefined;
}

/** Checks the files that have no good result yet. This is the part of a run that needs the engine. */
export async function analyse({ workspace, files, store, changed, onProgress, ...work }: Work): Promise<CachedResults> {
  const absorbedBefore = absorbedCount();
  const warnings = store && new WarningCache(store);
  const { neighbours = workspace.files } = workspace;
  const lowerBounds = new LowerBounds(workspace);
  const neighbourReaders = new Set<string>();
  const neighboursOf = (path: string): string[] => {
    neighbourReaders.add(path);
    return neighbours;
  };
  const isStored = store && areResultsKept(files);
  const checker = new Checker(workspace, files, {
    store: warnings?.open,
    isCached: isStored,
    neighboursOf,
    proposeFix: (context, match, locator) => proposeFix({ ...context, lowerBounds }, match, locator),
  });
  const { catalog } = checker;
  const [edits, searches] = innerEditsAmong(checker, work.cached, changed);
  if (warnings) warnings.searches = searches;
  const cached = isStored ? withoutStale(checker, work.cached, changed, edits, workspace.cwd) : work.cached;
  const results = { ...cached.results };
  const paths = workspace.files.filter((path) => results[path]?.readsNeighbours !== false);
  const [own = [], ...others] = sharesOf(paths, workspace.settings.jobs);
  const threads = others.map((share) => checkInThread({ ...workspace, files: share, neighbours }, files.unsaved));
  try {
    const progress: Progress = (stage, done) =>
      onProgress?.(stage, Math.floor((done * paths.length) / own.length), paths.length);
    for (const [path, result] of checker.check(own, progress))
      results[path] = { ...result, readsNeighbours: neighbourReaders.has(path) };
    const consulted = own
      .flatMap((path) => results[path]?.consulted?.files ?? [])
      .filter((path) => checker.inference.words.files.has(path));
    let graph = isStored ? updatedGraph(checker, cached.graph, changed, [...own, ...consulted]) : {};
    if (isStored) Object.assign(searches, searchesMade(catalog));
    const notes = [...cached.notes, ...catalog.registries.warnings];
    const absorbed = absorbedCount() - absorbedBefore;
    if (absorbed > 0) notes.push(incompleteRunNote(absorbed));
    for (const share of await Promise.all(threads.map(({ done }) => done))) {
      Object.assign(results, share.results);
      graph = joinedGraph(graph, share.graph);
      Object.assign(searches, share.searches);
      notes.push(...share.notes);
      files.adopt(share.snapshot);
    }
    warnings?.save();
    return {
      ...cached,
      graph,
      results,
      searches,
      projectFiles: workspace.projectFiles,
      notes: [...new Set(notes)].sort(),
    };
  } finally {
    for (const { stop } of threads) stop();
  }
}

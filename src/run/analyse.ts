import { Checker, type Progress } from "../check/checker.ts";
import { proposeFix } from "../fix/propose.ts";
import { LowerBounds } from "../fix/safety/lower-bounds.ts";
import { absorbedCount, incompleteRunNote } from "../model/absorbed-errors.ts";
import type { Files } from "../workspace/files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { joinedBasis, updatedBasis } from "./cache/dependencies.ts";
import type { Basis, CachedResults, Loaded } from "./cache/results.ts";
import { withoutStale } from "./cache/stale.ts";
import type { Store } from "./cache/store.ts";
import { WarningCache } from "./cache/warnings.ts";
import { checkInThread, sharesOf } from "./threads.ts";

export interface Work extends Loaded {
  basis: Basis;
  workspace: Workspace;
  files: Files;
  /** For what is learnt of libraries. */
  store: Store | undefined;
  /** The results will be kept, so their basis is needed. */
  isKept: boolean;
  onProgress: Progress | undefined;
}

/** Checks the files that have no good result yet. This is the part of a run that needs the engine. */
export async function analyse(work: Work): Promise<{ cached: CachedResults; basis: Basis }> {
  const { workspace, files, store, isKept, changed, onProgress } = work;
  const absorbedBefore = absorbedCount();
  const warnings = store && new WarningCache(store);
  const { neighbours = workspace.files } = workspace;
  const lowerBounds = new LowerBounds(workspace);
  const neighbourReaders = new Set<string>();
  const neighboursOf = (path: string): string[] => {
    neighbourReaders.add(path);
    return neighbours;
  };
  const checker = new Checker(workspace, files, {
    store: warnings?.open,
    isCached: isKept,
    neighboursOf,
    proposeFix: (context, match, locator) => proposeFix({ ...context, lowerBounds }, match, locator),
  });
  const { cached, basis: kept } = isKept ? withoutStale(checker, work, warnings, workspace.cwd) : work;
  const results = { ...cached.results };
  const paths = workspace.files.filter((path) => results[path]?.readsNeighbours !== false);
  const [own = [], ...others] = sharesOf(paths, workspace.settings.jobs);
  const threads = others.map((share) =>
    checkInThread({ workspace: { ...workspace, files: share, neighbours }, unsaved: files.unsaved, isKept }),
  );
  try {
    const progress: Progress = (stage, done) =>
      onProgress?.(stage, Math.floor((done * paths.length) / own.length), paths.length);
    for (const [path, result] of checker.check(own, progress))
      results[path] = { ...result, readsNeighbours: neighbourReaders.has(path) };
    let basis = isKept ? updatedBasis(checker, kept, changed, own, results) : kept;
    const notes = [...cached.notes, ...checker.catalog.registries.warnings];
    const absorbed = absorbedCount() - absorbedBefore;
    if (absorbed > 0) notes.push(incompleteRunNote(absorbed));
    for (const share of await Promise.all(threads.map(({ done }) => done))) {
      Object.assign(results, share.results);
      basis = joinedBasis(basis, share.basis);
      notes.push(...share.notes);
      files.adopt(share.snapshot);
    }
    warnings?.save();
    return {
      cached: { ...cached, results, projectFiles: workspace.projectFiles, notes: [...new Set(notes)].sort() },
      basis,
    };
  } finally {
    for (const { stop } of threads) stop();
  }
}

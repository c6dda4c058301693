/** Drops the cached results that an edit may have changed, and no others. */
import type { Checker } from "../../check/checker.ts";
import type { ProjectInference } from "../../check/lookup/inferred.ts";
import { append } from "../../model/maps.ts";
import { type Consulted, digestOfMentions } from "../../python/flow/inference/project-search.ts";
import { unitOf } from "../../python/index/modules.ts";
import { scanForCandidates } from "../../warnings/candidates/search.ts";
import { shownPath } from "../../workspace/paths.ts";
import { isCSource } from "../../workspace/source-kinds.ts";
import { redeclaredFiles } from "./dependencies.ts";
import { type InnerEdit, innerEditOf } from "./outward-view.ts";
import { type CachedResults, type Graph, keyOfUnit, LIBRARIES, nothingCached, type Searches } from "./results.ts";

/** The edits that stay inside functions, by path. Any other edit to a file is missing here. */
export type InnerEdits = Map<string, InnerEdit>;

/** This reads no warnings, so that the searches which it finds still good can be handed to the catalog. */
export function innerEditsAmong(checker: Checker, cached: CachedResults, changed: string[]): [InnerEdits, Searches] {
  const edits: InnerEdits = new Map();
  const searches = { ...cached.searches };
  for (const path of changed.filter((each) => !isCSource(each))) {
    const unit = keyOfUnit(unitOf(checker.catalog.sources.modules.ofFile(path)));
    const [view, search] = [cached.graph[path]?.view, cached.searches[unit]];
    const edit = view && innerEditOf(checker, path, view, search ? scanForCandidates(search) : () => []);
    if (edit) edits.set(path, edit);
    else delete searches[unit];
  }
  return [edits, searches];
}

/** `changed` are files of the project. */
export function withoutStale(
  { catalog, inference }: Checker,
  cached: CachedResults,
  changed: string[],
  edits: InnerEdits,
  cwd: string,
): CachedResults {
  const reach = {
    names: inference.reach.keys,
    packages: inference.reach.packages.map(({ name }) => name).sort(),
  };
  if (changed.length === 0) return { ...cached, reach };
  const noticeable = changed.filter((path) => !edits.has(path));
  const reached = withImporters(cached.graph, [...noticeable, ...redeclaredFiles(catalog, cached.graph, noticeable)]);
  const retyped = withImporters(
    cached.graph,
    [...edits].flatMap(([path, { changesTypes }]) => (changesTypes ? path : [])),
  );
  if (reached.has(LIBRARIES) || retyped.has(LIBRARIES)) return { ...nothingCached(), reach };

  const isReinferred = reinferredFiles(inference, cached, changed);
  const hasReadEdit = (read: Consulted["bodies"]): boolean =>
    [...edits].some(([path, { bodies }]) => read[path]?.some((index) => bodies.includes(index)));
  // A finding may cite a line of another file, which any edit there can move.
  const cited = changed.map((path) => JSON.stringify(shownPath(cwd, path)).slice(1, -1));
  const kept = Object.entries(cached.results).filter(
    ([path, { findings, consulted, isEvaluated, readsNeighbours }]) =>
      !readsNeighbours &&
      !changed.includes(path) &&
      ![path, ...(consulted?.files ?? [])].some((each) => reached.has(each) || (isEvaluated && retyped.has(each))) &&
      !hasReadEdit(consulted?.bodies ?? {}) &&
      !findings.some((finding) => cited.some((each) => JSON.stringify(finding).includes(each))) &&
      !isReinferred(path, consulted?.words ?? []),
  );
  const graph = Object.entries(cached.graph).filter(([path]) => !noticeable.includes(path));
  return { ...cached, results: Object.fromEntries(kept), graph: Object.fromEntries(graph), reach };
}

/** These files and all that import one of them, however indirectly. */
function withImporters(graph: Graph, paths: string[]): Set<string> {
  const importers = new Map<string, string[]>();
  for (const [path, { imports }] of Object.entries(graph)) for (const each of imports) append(importers, each, path);
  const all = new Set(paths);
  for (const path of all) for (const importer of importers.get(path) ?? []) all.add(importer);
  return all;
}

/**
 * Inference also depends on files that are not imported. A file is inferred anew when an edit touches a word that
 * was searched for on its behalf, as a new caller does, or when it has a name that has come within reach or left it.
 */
function reinferredFiles({ catalog: { sources }, reach }: ProjectInference, cached: CachedResults, changed: string[]) {
  const before = new Set(cached.reach?.names);
  const moved = new Set(
    [...reach.keys.filter((key) => !before.delete(key)), ...before].map((key) => key.split("\n")[0]),
  );
  const isSameReach = String(cached.reach?.packages) === String(reach.packages.map(({ name }) => name).sort());
  const isTouched = ([word, digests]: Consulted["words"][number]): boolean =>
    changed.some((path) => digestOfMentions(sources.untrackedText(path), word) !== digests[path]);
  return (path: string, searched: Consulted["words"]): boolean =>
    !isSameReach ||
    moved.has(path) ||
    searched.some(isTouched) ||
    (moved.size > 0 && (sources.untrackedText(path).match(/\w+/g) ?? []).some((word) => moved.has(word)));
}

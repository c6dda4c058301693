/** Drops the cached results that an edit may have changed, and no others. */
import type { Checker } from "../../check/checker.ts";
import { append } from "../../model/maps.ts";
import { joinedConsulted, restsOn } from "../../python/flow/inference/project-search.ts";
import { unitOf } from "../../python/index/modules.ts";
import type { Sources } from "../../python/index/sources.ts";
import { Forwarding } from "../../warnings/candidates/forwarding.ts";
import { joinedScan } from "../../warnings/candidates/mentions.ts";
import { scanForCandidates } from "../../warnings/candidates/search.ts";
import { shownPath } from "../../workspace/paths.ts";
import { isCSource } from "../../workspace/source-kinds.ts";
import { redeclaredFiles } from "./dependencies.ts";
import { type InnerEdit, innerEditOf } from "./outward-view.ts";
import {
  type Basis,
  type CachedResults,
  emptyBasis,
  type Graph,
  keyOfUnit,
  LIBRARIES,
  type Loaded,
  nothingCached,
} from "./results.ts";
import type { WarningCache } from "./warnings.ts";

type Result = CachedResults["results"][string];

/** The results that still hold, and their basis. What else still holds is handed to the checker and to `warnings`. */
export function withoutStale(
  checker: Checker,
  { cached, changed, redirected, basis }: Loaded & { basis: Basis },
  warnings: WarningCache | undefined,
  cwd: string,
): { cached: CachedResults; basis: Basis } {
  const { catalog, inference } = checker;
  const { edits, searches } = innerEditsAmong(checker, basis, changed, redirected);
  if (warnings) warnings.searches = searches;
  inference.surveys.restore(basis.surveys.filter(([path]) => !changed.includes(path)));
  const touched = inference.words.restore(basis.mentions, changed);
  const reach = { names: inference.reach.keys, packages: inference.reach.packages.map(({ name }) => name).sort() };
  if (changed.length === 0) return { cached, basis: { ...basis, reach } };

  const noticeable = changed.filter((path) => !edits.has(path));
  const reached = withImporters(basis.graph, [...noticeable, ...redeclaredFiles(catalog, basis.graph, noticeable)]);
  const retyping = [...edits].flatMap(([path, { changesTypes }]) => (changesTypes ? path : []));
  const retyped = withImporters(basis.graph, retyping);
  if (reached.has(LIBRARIES) || retyped.has(LIBRARIES))
    return { ...nothingCached(), basis: { ...emptyBasis(), reach } };

  const isReachMoved = reachMoves(catalog.sources, basis.reach, reach);
  // A finding may cite a line of another file, which any edit there can move.
  const cited = changed.map((path) => JSON.stringify(shownPath(cwd, path)).slice(1, -1));
  const editedBodies = [...edits.values()].flatMap(({ bodies }) => bodies);
  const isStale = (path: string, { findings, consulted, isEvaluated, readsNeighbours }: Result): boolean =>
    readsNeighbours ||
    [path, ...(consulted?.files ?? [])].some((each) => reached.has(each) || (isEvaluated && retyped.has(each))) ||
    editedBodies.some((body) => consulted && restsOn(consulted, body)) ||
    consulted?.words.some((word) => touched.has(word)) ||
    findings.some((finding) => cited.some((each) => JSON.stringify(finding).includes(each))) ||
    isReachMoved(path);
  const kept = Object.entries(cached.results).flatMap(([path, result]): [string, Result][] => {
    const edit = edits.get(path);
    const after = isStale(path, result) ? undefined : edit ? afterOwnEdit(checker, path, result, edit) : result;
    return after ? [[path, after]] : [];
  });
  const graph = Object.fromEntries(Object.entries(basis.graph).filter(([path]) => !noticeable.includes(path)));
  return { cached: { ...cached, results: Object.fromEntries(kept) }, basis: { ...basis, graph, searches, reach } };
}

/** This reads no warnings, so that the searches which it finds still good can be handed to the catalog first. */
function innerEditsAmong(checker: Checker, basis: Basis, changed: string[], redirected: string[]) {
  const edits = new Map<string, InnerEdit>();
  const searches = { ...basis.searches };
  for (const path of changed.filter((each) => !isCSource(each))) {
    const unit = keyOfUnit(unitOf(checker.catalog.sources.modules.ofFile(path)));
    const [view, search] = [basis.graph[path]?.view, basis.searches[unit]];
    const scans = search ? [scanForCandidates(search), new Forwarding(search.callees).scan] : [];
    const edit = view && !redirected.includes(path) && innerEditOf(checker, path, view, joinedScan(...scans));
    if (edit) edits.set(path, edit);
    else delete searches[unit];
  }
  return { edits, searches };
}

/** A file that had nothing to report need not be checked whole, if its edited functions held and hold no candidate. */
function afterOwnEdit(checker: Checker, path: string, result: Result, edit: InnerEdit): Result | undefined {
  const consulted = result.isClean && !edit.wasEvaluated ? checker.proveIdle(path, edit.bodies) : undefined;
  return consulted && { ...result, consulted: joinedConsulted(consulted, result.consulted) };
}

/** These files and all that import one of them, however indirectly. */
function withImporters(graph: Graph, paths: string[]): Set<string> {
  const importers = new Map<string, string[]>();
  for (const [path, { imports }] of Object.entries(graph)) for (const each of imports) append(importers, each, path);
  const all = new Set(paths);
  for (const path of all) for (const importer of importers.get(path) ?? []) all.add(importer);
  return all;
}

/** A file is inferred anew when it has a name that has come within reach or left it. */
function reachMoves(
  sources: Sources,
  before: Basis["reach"],
  after: NonNullable<Basis["reach"]>,
): (path: string) => boolean {
  if (String(before?.packages) !== String(after.packages)) return () => true;
  const left = new Set(before?.names);
  const moved = new Set([...after.names.filter((key) => !left.delete(key)), ...left].map((key) => key.split("\n")[0]));
  return (path) =>
    moved.has(path) ||
    (moved.size > 0 && (sources.untrackedText(path).match(/\w+/g) ?? []).some((word) => moved.has(word)));
}

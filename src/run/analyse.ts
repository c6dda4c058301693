import { Checker, type Progress } from "../check/checker.ts";
import { proposeFix } from "../fix/propose.ts";
import type { Files } from "../workspace/files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { redeclaredFiles, updatedGraph } from "./cache/dependencies.ts";
import { type CachedResults, without } from "./cache/results.ts";
import type { Store } from "./cache/store.ts";
import { WarningCache } from "./cache/warnings.ts";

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
  const warnings = store && new WarningCache(store);
  const { oldestPython, neighbours = workspace.files } = workspace;
  const checker = new Checker(workspace, files, {
    store: warnings?.open,
    proposeFix: (context, sighting, locator) => proposeFix({ ...context, oldestPython, neighbours }, sighting, locator),
  });
  const { catalog } = checker;
  const cached = without(work.cached, redeclaredFiles(catalog, work.cached.graph, changed));
  const results = { ...cached.results };
  const paths = workspace.files.filter((path) => !results[path]);
  for (const [path, result] of checker.check(paths, onProgress)) results[path] = result;
  const graph = store ? updatedGraph(catalog, cached.graph, changed, paths) : {};
  warnings?.save();
  return { ...cached, graph, results, notes: [...new Set([...cached.notes, ...catalog.registries.warnings])] };
}

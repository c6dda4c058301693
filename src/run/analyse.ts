import { Checker, type Progress } from "../check/checker.ts";
import { proposeFix } from "../fix/propose.ts";
import type { Files } from "../workspace/files.ts";
import { isCSource } from "../workspace/source-kinds.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { redeclaredFiles, updatedGraph } from "./cache/dependencies.ts";
import { type CachedResults, without } from "./cache/results.ts";
import type { Store } from "./cache/store.ts";
import { WarningCache } from "./cache/warnings.ts";
import { startSyntaxPass } from "./syntax-pass.ts";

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
  const checker = new Checker(workspace, files, {
    store: warnings?.open,
    proposeFix: (context, sighting, locator) => proposeFix(context, sighting, locator, workspace.oldestPython),
  });
  const { catalog } = checker;
  const cached = without(work.cached, redeclaredFiles(catalog, work.cached.graph, changed));
  const results = { ...cached.results };
  const paths = workspace.files.filter((path) => !results[path]);
  const texts = paths.filter((path) => !isCSource(path)).map((path): [string, string] => [path, files.text(path)]);
  const syntax = startSyntaxPass(texts, workspace.settings.jobs);
  try {
    for (const [path, result] of checker.check(paths, syntax.early, onProgress)) results[path] = result;
    const faults = await syntax.all;
    const late = [...faults.keys()].filter((path) => !syntax.early.has(path)).sort();
    for (const [path, result] of checker.check(late, faults)) results[path] = result;
  } finally {
    syntax.stop();
  }
  const graph = store ? updatedGraph(catalog, cached.graph, changed, paths) : {};
  warnings?.save();
  return { ...cached, graph, results, notes: [...new Set([...cached.notes, ...catalog.registries.warnings])] };
}

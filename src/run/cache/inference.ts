/** Finds the cached results that a change may alter through inference, although they import nothing that changed. */
import type { ProjectInference } from "../../check/lookup/inferred.ts";
import { spells } from "../../python/flow/inference/project-search.ts";
import type { CachedResults } from "./results.ts";

/**
 * Drops a result when a changed file spells a word that was searched for on its behalf, as a new caller does, or when
 * its own text has a name that has come within reach or left it. `without` sees to the files that it consulted.
 */
export function withoutReinferred(
  cached: CachedResults,
  inference: ProjectInference,
  changed: string[],
): CachedResults {
  const { sources } = inference.catalog;
  const names = [...inference.reach.names];
  const packages = inference.reach.packages.map(({ name }) => name).sort();
  const before = new Set(cached.reach?.names);
  const moved = new Set([...names.filter((name) => !before.delete(name)), ...before]);
  const isSameReach = String(cached.reach?.packages) === String(packages);
  const texts = changed.map((path) => sources.text(path));
  const isStale = (path: string, words: string[] = []): boolean =>
    words.some((word) => !isSameReach || texts.some((text) => spells(text, word))) ||
    (moved.size > 0 && (sources.text(path).match(/\w+/g) ?? []).some((word) => moved.has(word)));
  const kept = Object.entries(cached.results).filter(([path, { consulted }]) => !isStale(path, consulted?.words));
  return { ...cached, results: Object.fromEntries(kept), reach: { names, packages } };
}

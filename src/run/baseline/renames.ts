/** Follows files that were renamed since the baseline was written. It needs no version control. */
import { posix } from "node:path";
import { append } from "../../model/maps.ts";
import { type Entry, totalOf, type Use } from "./entries.ts";

export interface Rename {
  from: string;
  to: string;
}

interface Pairing extends Rename {
  /** How many uses are on lines that the old file's entries know. */
  shared: number;
  /** How many uses only one of the two files has. */
  different: number;
}

/**
 * Pairs each recorded file that is gone with at most one file that the baseline does not know. They must share at
 * least half of the uses of the one that has fewer. A copy gets nothing, as its original is still there.
 */
export function findRenames(entries: Entry[], uses: Use[], isGone: (path: string) => boolean): Rename[] {
  const recorded = byPath(entries);
  const gone = [...recorded].filter(([path]) => isGone(path));
  if (gone.length === 0) return [];
  const unknown = byPath(uses.filter(({ path }) => !recorded.has(path)));
  const filesWithLine = new Map<string, string[]>();
  for (const { path, finding, digest } of [...unknown.values()].flat()) {
    append(filesWithLine, lineKey(finding, digest), path);
  }
  const pairings = gone.flatMap(([from, own]) => {
    const lines = own.flatMap((entry) => entry.lines.map((digest) => lineKey(entry, digest)));
    const candidates = new Set([...new Set(lines)].flatMap((line) => filesWithLine.get(line) ?? []));
    return [...candidates].flatMap((to): Pairing[] => {
      const found = (unknown.get(to) ?? []).map(({ finding, digest }) => lineKey(finding, digest));
      const [shared, before] = [countShared(lines, found), totalOf(own)];
      const different = before + found.length - 2 * shared;
      return shared * 2 >= Math.min(before, found.length) ? [{ from, to, shared, different }] : [];
    });
  });
  const taken = new Set<string>();
  return pairings.sort(likeliestFirst).filter(({ from, to }) => {
    if (taken.has(from) || taken.has(to)) return false;
    taken.add(from).add(to);
    return true;
  });
}

/** The entries as they would be written for the files' new names. */
export function renamed(entries: Entry[], renames: Rename[], uses: Use[]): Entry[] {
  const newPaths = new Map(renames.map(({ from, to }) => [from, to]));
  const usesByPath = byPath(uses);
  return entries.map((entry) => {
    const path = newPaths.get(entry.path);
    if (!path) return entry;
    const own = usesByPath.get(path) ?? [];
    const use =
      own.find(({ finding }) => finding.symbol === entry.symbol) ??
      own.find(({ finding, digest }) => entry.lines.some((line) => lineKey(entry, line) === lineKey(finding, digest)));
    return { ...entry, path, symbol: use?.finding.symbol ?? entry.symbol };
  });
}

/** Only the last part of the symbol counts, because what a module defines is renamed with the module. */
function lineKey({ symbol, parameter }: Pick<Entry, "symbol" | "parameter">, digest: string): string {
  return [symbol?.split(".").at(-1), parameter, digest].join("\0");
}

function likeliestFirst(a: Pairing, b: Pairing): number {
  const keepsName = ({ from, to }: Rename): number => Number(posix.basename(from) === posix.basename(to));
  return b.shared - a.shared || a.different - b.different || keepsName(b) - keepsName(a);
}

function countShared(first: string[], second: string[]): number {
  const left = new Map<string, number>();
  for (const key of first) left.set(key, (left.get(key) ?? 0) + 1);
  return second.filter((key) => {
    const count = left.get(key) ?? 0;
    left.set(key, count - 1);
    return count > 0;
  }).length;
}

function byPath<T extends { path: string }>(items: T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) append(groups, item.path, item);
  return groups;
}

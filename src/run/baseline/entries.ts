import type { Finding } from "../../model/finding.ts";
import { append } from "../../model/maps.ts";

/** The known uses of one API in one file. It holds no position, so that code can move and be reformatted. */
export interface Entry {
  /** From the baseline's own folder, with `/`. */
  path: string;
  /** Not a `Rule`, because a later release may have written one that this release lacks. */
  rule: string;
  symbol: string | null;
  parameter: string | null;
  possible: boolean;
  count: number;
  /** With `removedIn`, tells whether a run under `--removed-by` would have reported these uses. */
  package: string | null;
  removedIn: string | null;
  /** The digests of the uses' lines. When there are more uses than `count`, they tell which are the new ones. */
  lines: string[];
}

/** A finding in the baseline's terms. */
export interface Use {
  finding: Finding;
  path: string;
  digest: string;
}

type Identity = Pick<Entry, "path" | "rule" | "symbol" | "parameter" | "possible">;

/** Equal for the entries that are about the same thing. It also sorts them, the same way in every locale. */
export function keyOf({ path, rule, symbol, parameter, possible }: Identity): string {
  return [path, symbol, parameter, rule, possible].join("\0");
}

export function identityOf({ path, finding: { rule, symbol, parameter, confidence } }: Use): Identity {
  return { path, rule, symbol, parameter, possible: confidence === "possible" };
}

export function entriesOf(uses: Use[]): Entry[] {
  const groups = new Map<string, Use[]>();
  for (const use of uses) append(groups, keyOf(identityOf(use)), use);
  return ([...groups.values()] as [Use, ...Use[]][]).map((group) => ({
    ...identityOf(group[0]),
    count: group.length,
    package: group[0].finding.package,
    removedIn: group[0].finding.removedIn,
    lines: group.map(({ digest }) => digest).sort(),
  }));
}

/** Sorted, with one entry for each key. Of two, as a merge may leave them, the one with more uses stays. */
export function withoutRepeats(entries: Entry[]): Entry[] {
  const byKey = new Map<string, Entry>();
  for (const entry of entries) {
    if (entry.count > (byKey.get(keyOf(entry))?.count ?? 0)) byKey.set(keyOf(entry), entry);
  }
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

export function totalOf(entries: Entry[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}

/** What the first entries allow beyond the second. */
export function surplus(entries: Entry[], others: Entry[]): Entry[] {
  const counts = new Map(others.map((entry) => [keyOf(entry), entry.count]));
  return entries
    .map((entry) => ({ ...entry, count: entry.count - (counts.get(keyOf(entry)) ?? 0) }))
    .filter(({ count }) => count > 0);
}

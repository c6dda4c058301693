import type { Finding } from "../../model/finding.ts";
import { type Entry, identityOf, keyOf, type Use } from "./entries.ts";

export interface Matching {
  /** The findings that the baseline accounts for. */
  known: Set<Finding>;
  /** The entries that allow more uses than there are, each with the count that is left over. */
  spare: Entry[];
}

/** Each entry accounts for as many uses as it counts. Those on the lines that it knows come first. */
export function match(entries: Entry[], uses: Use[]): Matching {
  const left = new Map(entries.map((entry) => [keyOf(entry), { ...entry, lines: [...entry.lines] }]));
  const known = new Set<Finding>();
  const take = ({ finding }: Use, entry: Entry | undefined): void => {
    if (!entry?.count || known.has(finding)) return;
    entry.count--;
    known.add(finding);
  };
  for (const use of uses) {
    const entry = left.get(keyOf(identityOf(use)));
    const index = entry?.lines.indexOf(use.digest) ?? -1;
    if (index < 0) continue;
    entry?.lines.splice(index, 1);
    take(use, entry);
  }
  for (const use of uses) take(use, left.get(keyOf(identityOf(use))));
  // What is known to be gone in a newer version is no news as a deprecation, so one baseline serves a matrix of them.
  for (const use of uses.filter(({ finding }) => finding.rule === "deprecated")) {
    take(use, left.get(keyOf({ ...identityOf(use), rule: "removed" })));
  }
  return { known, spare: [...left.values()].filter(({ count }) => count > 0) };
}

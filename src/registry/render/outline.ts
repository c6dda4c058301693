/** What a page holds and in which order, whatever its markup. The Sphinx extension gets this through the JSON. */
import { satisfies, validRange } from "@renovatebot/pep440";
import { InputError } from "../../model/errors.ts";
import { append } from "../../model/maps.ts";
import { compareVersions, isVersion } from "../../model/version.ts";
import { UNKNOWN_VERSION } from "../fields.ts";
import type { Page } from "../format-names.ts";
import type { Piece } from "../markup.ts";
import { cellsOf, reasonOf } from "../notice.ts";
import { type Entry, isRemovedIn, type Registry } from "../registry.ts";

export interface Group {
  /** A version, or a word such as `notscheduled`. */
  version: string;
  title: string;
}

const WORDS: Record<string, { title: string; cell: string }> = {
  notscheduled: { title: "Removal not yet scheduled", cell: "Not yet scheduled" },
  tbd: { title: "Removal to be decided", cell: "To be decided" },
  notplanned: { title: "No removal planned", cell: "Not planned" },
  [UNKNOWN_VERSION]: { title: "Deprecated in an unknown version", cell: "Unknown" },
};

/** What may stand in place of a version, in the order of their groups. */
export const VERSION_WORDS = Object.keys(WORDS);

export const COLUMNS = {
  deprecations: ["What", "Reason", "Removal", "Instead"],
  removals: ["What", "Reason", "Deprecated", "Instead"],
} as const;

type Column = (typeof COLUMNS)[keyof typeof COLUMNS][number];

export function anchorOf({ id }: Entry): string {
  return `deprecation-${id.replace(/[^\p{L}\p{N}_.-]/gu, (odd) => `-${odd.codePointAt(0)?.toString(16)}-`)}`;
}

export function cellsFor(registry: Registry, entry: Entry): Record<Column, Piece[]> {
  const { subject, advice } = cellsOf(entry);
  const { deprecated, removed, withdrawn } = entry.fields.version;
  const planned = withdrawn ? `Withdrawn in ${withdrawn}` : (WORDS[removed]?.cell ?? removed);
  const removal = isRemovedIn(registry, entry) ? `Removed in ${removed}` : planned;
  return {
    What: subject,
    Reason: [reasonOf(entry.fields)],
    Deprecated: [deprecated === removed ? "Never" : (WORDS[deprecated]?.cell ?? deprecated)],
    Removal: [entry.fields.soft ? `${removal} (soft)` : removal],
    Instead: advice,
  };
}

/** `null` for an entry that has no place on the page. */
export function groupOf(registry: Registry, entry: Entry, page: Page): Group | null {
  const { deprecated, removed } = entry.fields.version;
  if (page !== "removals") {
    if (page === "deprecations" && deprecated === removed) return null;
    const verb = page === "notices" ? "Version" : "Deprecated in";
    return { version: deprecated, title: WORDS[deprecated]?.title ?? `${verb} ${deprecated}` };
  }
  if (entry.fields.version.withdrawn) return null;
  const verb = isRemovedIn(registry, entry) ? "Removed" : "To be removed";
  return { version: removed, title: WORDS[removed]?.title ?? `${verb} in ${removed}` };
}

/** The latest version first, as in release notes, and then the entries that have none. */
export function grouped(registry: Registry, entries: Entry[], page: Page): (Group & { entries: Entry[] })[] {
  const byTitle = new Map<string, { group: Group; entry: Entry }[]>();
  for (const entry of entries) {
    const group = groupOf(registry, entry, page);
    if (group) append(byTitle, group.title, { group, entry });
  }
  const rank = ({ version }: Group): number => VERSION_WORDS.indexOf(version);
  return [...byTitle.values()]
    .flatMap((members) => (members[0] ? [{ ...members[0].group, entries: members.map(({ entry }) => entry) }] : []))
    .sort((a, b) => rank(a) - rank(b) || (rank(a) < 0 ? compareVersions(b.version, a.version) : 0));
}

/** `2.1` takes in 2.1.3, `>=2,<3` is a range as in PEP 440, and a word such as `tbd` stands for itself. */
export function versionFilter(wanted: string): (version: string) => boolean {
  if (Object.hasOwn(WORDS, wanted)) return (version) => version === wanted;
  const range = /^\d+(?:\.\d+)*$/.test(wanted) ? `==${wanted}.*` : isVersion(wanted) ? `==${wanted}` : wanted;
  if (!validRange(range)) {
    const words = VERSION_WORDS.join(", ");
    throw new InputError(
      `--version ${wanted}: give a version such as 2.1, a range such as ">=2,<3", or one of ${words}.`,
    );
  }
  const isSame = (version: string): boolean => isVersion(wanted) && compareVersions(version, wanted) === 0;
  return (version) => isVersion(version) && (isSame(version) || satisfies(version, range, { prereleases: true }));
}

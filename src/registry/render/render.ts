/** Notices, and pages of deprecations and removals. */
import { distance } from "fastest-levenshtein";
import { qualifiedName } from "../../model/deprecation.ts";
import { InputError } from "../../model/errors.ts";
import type { Markup, Page } from "../format-names.ts";
import { asPlainText } from "../markup.ts";
import { noticeOf } from "../notice.ts";
import { type Entry, isRemovedIn, type Registry, targetsOf } from "../registry.ts";
import { MARKDOWN } from "./markdown.ts";
import { anchorOf, COLUMNS, cellsFor, grouped, versionFilter } from "./outline.ts";
import { RST } from "./rst.ts";
import { proseOf, type Writer } from "./writer.ts";

export interface Selection {
  page: Page;
  /** Ids or qualified names. Their notices come without headings, to be put into a page of one's own. */
  ids: string[];
  domains: string[];
  /** Of the version by which the page is grouped. */
  version: string | null;
}

const TEXT: Writer = {
  heading: (text) => text,
  notice: (_, pieces, fields) => [asPlainText(pieces), ...proseOf(fields)].join("\n\n"),
  table(header, rows) {
    const lines = (cells: string[]): string[] =>
      cells.flatMap((text, at) => (at === 0 ? `- ${text}` : text ? `  ${header[at]}: ${text}` : []));
    return rows.flatMap((cells) => lines(cells.map(asPlainText))).join("\n");
  },
};

const WRITERS: Record<Markup, Writer> = { markdown: MARKDOWN, rst: RST, text: TEXT };

export function render(registry: Registry, markup: Markup, { page, ids, domains, version }: Selection): string {
  const writer = WRITERS[markup];
  const named = ids.length > 0 ? [...new Set(ids.flatMap((id) => entriesCalled(registry, id)))] : registry.entries;
  const entries = named.filter(({ domain }) => domains.length === 0 || domains.includes(domain));
  const isWanted = version === null ? () => true : versionFilter(version);
  const groups = grouped(registry, entries, page).filter((group) => isWanted(group.version));
  const blocksOf = (members: Entry[]): string[] => {
    if (page === "notices") {
      return members.flatMap((each) => [
        ...(ids.length > 0 ? [] : [writer.heading(titleOf(each), 3)]),
        writer.notice(anchorOf(each), noticeOf(each, isRemovedIn(registry, each)), each.fields),
      ]);
    }
    const rows = members
      .map((each) => cellsFor(registry, each))
      .map((cells) => COLUMNS[page].map((column) => cells[column]));
    return [writer.table(COLUMNS[page], rows)];
  };
  const noun = page === "removals" ? "Removals" : "Deprecations";
  const title = writer.heading(registry.project.name ? `${noun} in ${registry.project.name}` : noun, 1);
  const blocks =
    ids.length > 0 && page === "notices"
      ? blocksOf(entries.filter((entry) => isWanted(entry.fields.version.deprecated)))
      : [title, ...groups.flatMap((group) => [writer.heading(group.title, 2), ...blocksOf(group.entries)])];
  return `${[...blocks, ...(groups.length === 0 ? ["There are none."] : [])].join("\n\n")}\n`;
}

/** A notice gives a name without its module, as it is worded to stand in the description of its object. */
function titleOf({ id, fields }: Entry): string {
  const [first, ...others] = targetsOf(fields).map(qualifiedName);
  return others.length > 1 ? `${first} and ${others.length} more` : [first || id, ...others].join(", ");
}

function entriesCalled({ entries }: Registry, wanted: string): Entry[] {
  const byId = entries.filter(({ id }) => id === wanted);
  const found =
    byId.length > 0 ? byId : entries.filter(({ fields }) => targetsOf(fields).map(qualifiedName).includes(wanted));
  if (found.length > 0) return found;
  const ids = entries.map(({ id }) => id).sort((a, b) => distance(a, wanted) - distance(b, wanted));
  const hint = ids.length > 0 ? ` The nearest: ${ids.slice(0, 3).join(", ")}.` : "";
  throw new InputError(`--id ${wanted}: no entry has this id or target.${hint}`);
}

/** The versions in the rows of a flat format, which a spreadsheet may have taken for numbers or dates. */
import { compareVersions, isVersion } from "../../model/version.ts";
import type { Faults } from "../faults.ts";
import { UNKNOWN_VERSION } from "../fields.ts";
import type { Row } from "./columns.ts";

export interface RowVersions {
  /** A version, or `unknown`. */
  deprecated: string | null;
  /** A version, or a state such as `notplanned`. */
  removed: string | null;
}

const BLANK = /^(?:|-+|–|—|\?|n\/?a|none|null|nan|unknown)$/i;
const DATE =
  /^\d{1,4}[/-]\d{1,2}(?:[/-]\d{1,4})?(?:[ T].*)?$|^\d{1,2}\.\d{1,2}\.(?:\d{4})?$|\d[-. ]\s?\p{L}{3,4}\.?$|^\p{L}{3}[- ]\d+$|^4\d{4}$/u;

export function versionsOf({ cells, line }: Row, faults: Faults): RowVersions {
  const read = (column: string): string | null => {
    const cell = cells[column] ?? "";
    if (typeof cell !== "string") {
      faults.error(line, `\`${column}\` is not text, so that 3.10 would read as 3.1. Put the version in quotes.`);
      return null;
    }
    const text = cell
      .normalize("NFKC")
      .trim()
      .replace(/^(\d+),(\d+)$/, "$1.$2")
      .replace(/^v(?=\d)/i, "");
    const word = text.toLowerCase().replace(/[\s_-]/g, "");
    if (column === "deprecated_at" && (word === UNKNOWN_VERSION || text === "?")) return UNKNOWN_VERSION;
    if (BLANK.test(text)) return null;
    if (column === "removed_at" && /^(?:tbd|notscheduled|notplanned)$/.test(word)) return word;
    if (isVersion(text) && !DATE.test(text)) return text;
    const mend = DATE.test(text)
      ? "A spreadsheet made a date of it: format the column as text, and type it again"
      : /^[\d.,]+E[+-]\d+$|^#/i.test(text)
        ? "A spreadsheet took it for a number or a formula: format the column as text, and type it again"
        : "Write one such as 2.1, or leave it empty";
    faults.error(line, `\`${column}\` "${cell}" is not a version. ${mend}.`);
    return null;
  };
  const deprecated = read("deprecated_at");
  const removed = read("removed_at");
  if (!deprecated || !removed || ![deprecated, removed].every(isVersion) || compareVersions(removed, deprecated) >= 0)
    return { deprecated, removed };
  if (lostZero(removed, deprecated, null)) {
    faults.warn(
      line,
      `\`removed_at\` ${removed} is before \`deprecated_at\` ${deprecated}, so it is read as ${removed}0. ${ADVICE}`,
    );
    return { deprecated, removed: `${removed}0` };
  }
  faults.error(
    line,
    `\`removed_at\` (${removed}) is before \`deprecated_at\` (${deprecated}). Correct one of the two.`,
  );
  return { deprecated, removed };
}

const ADVICE = "A spreadsheet drops a final zero unless the column is formatted as text.";

/** Whether a version is out of order between two others, and would be in order with a zero after it. */
function lostZero(version: string, earlier: string, later: string | null): boolean {
  if (!/^\d+\.[1-9]$/.test(version) || compareVersions(version, earlier) >= 0) return false;
  return compareVersions(`${version}0`, earlier) >= 0 && (later === null || compareVersions(`${version}0`, later) <= 0);
}

/** In a column that is sorted but for them, 3.1 between 3.9 and 3.11 was 3.10. */
export function warnOfBrokenOrder(
  column: string,
  cells: { version: string | null; line: number }[],
  faults: Faults,
): void {
  const known = cells.flatMap(({ version, line }) => (version && isVersion(version) ? [{ version, line }] : []));
  for (const run of [known, known.toReversed()]) {
    const suspects: typeof known = [];
    let last = run[0]?.version ?? "0";
    const isSorted = run.every((cell) => {
      const isSuspect = lostZero(cell.version, last, null);
      if (isSuspect) suspects.push(cell);
      else if (compareVersions(cell.version, last) < 0) return false;
      last = isSuspect ? `${cell.version}0` : cell.version;
      return true;
    });
    if (!isSorted || new Set(run.map(({ version }) => version)).size < 3) continue;
    if (suspects.length === 0) return;
    for (const { version, line } of suspects) {
      faults.warn(line, `by the order of the rows, \`${column}\` ${version} may have been ${version}0. ${ADVICE}`);
    }
    return;
  }
}

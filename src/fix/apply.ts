/** Applies the edits of fixes to the text of a file or a notebook. */
import type { Edit, Finding, Fix } from "../model/finding.ts";
import { LineMap } from "../model/line-map.ts";
import { editNotebook, readNotebook } from "../workspace/notebook.ts";
import { isNotebook } from "../workspace/source-kinds.ts";
import { repeatedImportsIn } from "./imports/repeats.ts";
import { applied, type Change } from "./rewrite.ts";

function isBefore(line: number, column: number, otherLine: number, otherColumn: number): boolean {
  return line < otherLine || (line === otherLine && column < otherColumn);
}

/** More lines than lie between two items of one import. */
const NEARBY_LINES = 12;

function clashes(a: Edit, b: Edit): boolean {
  // The removal of an item assumes that those beside it stay, and a new import may be placed after one that is removed.
  const isRemoval = a.text === "" || b.text === "" || a.text === "pass" || b.text === "pass";
  const crosses =
    isBefore(a.line, a.column, b.endLine, b.endColumn) && isBefore(b.line, b.column, a.endLine, a.endColumn);
  const isStructural = ({ text }: Edit): boolean => /^(?:pass)?$|\bimport\b/.test(text);
  return (
    a.cell === b.cell &&
    (crosses || (isRemoval && isStructural(a) && isStructural(b) && Math.abs(a.line - b.line) <= NEARBY_LINES))
  );
}

/** As many fixes as can be applied together. Several may share an edit, such as a new import. */
function compatibleFixes(findings: Finding[], unsafe: boolean): Fix[] {
  const taken = new Map<string, Edit>();
  const fixes = findings.flatMap(({ fix, suppressed }) => (fix && !suppressed && (fix.safe || unsafe) ? [fix] : []));
  return fixes.filter(({ edits }) => {
    const fresh = edits.filter((edit) => !taken.has(JSON.stringify(edit)));
    if (fresh.some((edit) => [...taken.values()].some((other) => clashes(edit, other)))) return false;
    for (const edit of fresh) taken.set(JSON.stringify(edit), edit);
    return true;
  });
}

/**
 * Applies one round of a file's fixes to its whole text. The fixes that it leaves are proposed anew by the next check.
 */
export function applyRound(
  path: string,
  text: string,
  findings: Finding[],
  unsafe: boolean,
): { text: string; fixed: number } {
  const repeatsIn = (whole: string): number =>
    repeatedImportsIn(isNotebook(path) ? readNotebook(whole, path).code : whole);
  const apply = (fixes: Fix[]): { text: string; fixed: number } => {
    const edits = new Map(fixes.flatMap((fix) => fix.edits).map((edit) => [JSON.stringify(edit), edit]));
    const after = applyEdits(path, text, [...edits.values()]);
    // Two fixes may each add the same import in a place of its own. In a later round the second finds it there.
    const repeats = fixes.length > 1 ? repeatsIn(after) : 0;
    return repeats > 0 && repeats > repeatsIn(text)
      ? apply(fixes.slice(0, fixes.length / 2))
      : { text: after, fixed: fixes.length };
  };
  const fixes = compatibleFixes(findings, unsafe);
  return fixes.length > 0 ? apply(fixes) : { text, fixed: 0 };
}

function changeOf(lines: LineMap, { line, column, endLine, endColumn, text }: Edit): Change {
  return { start: lines.offsetOf(line, column), end: lines.offsetOf(endLine, endColumn), text };
}

/** `text` is that of the whole file: for a notebook, its JSON. */
export function applyEdits(path: string, text: string, edits: Edit[]): string {
  if (!isNotebook(path)) {
    const lines = new LineMap(text);
    return applied(
      text,
      edits.map((edit) => changeOf(lines, edit)),
    );
  }
  const { cells } = readNotebook(text, path);
  const sourceOf = (cell: number | undefined): string => cells.find(({ index }) => index === cell)?.source ?? "";
  return editNotebook(
    text,
    edits.map((edit) => ({ cell: edit.cell ?? 0, ...changeOf(new LineMap(sourceOf(edit.cell)), edit) })),
  );
}

import type { Edit, Finding, Fix } from "../model/finding.ts";
import { LineMap } from "../model/line-map.ts";
import { editNotebook, readNotebook } from "../workspace/notebook.ts";
import { applied, type Change } from "./rewrite.ts";

function isBefore(line: number, column: number, otherLine: number, otherColumn: number): boolean {
  return line < otherLine || (line === otherLine && column < otherColumn);
}

/** More lines than lie between two items of one import. */
const NEARBY_LINES = 12;

function clashes(a: Edit, b: Edit): boolean {
  // A removal shapes its import for the neighbours that it saw, and a new import may stand on one that is removed.
  const isRemoval = a.text === "" || b.text === "" || a.text === "pass" || b.text === "pass";
  const crosses =
    isBefore(a.line, a.column, b.endLine, b.endColumn) && isBefore(b.line, b.column, a.endLine, a.endColumn);
  const isStructural = ({ text }: Edit): boolean => /^(?:pass)?$|\bimport\b/.test(text);
  return (
    a.cell === b.cell &&
    (crosses || (isRemoval && isStructural(a) && isStructural(b) && Math.abs(a.line - b.line) <= NEARBY_LINES))
  );
}

/** The edits of as many fixes as can be applied together. An edit that several fixes share, such as an import, is made once. */
export function compatibleEdits(findings: Finding[], unsafe: boolean): { edits: Edit[]; fixed: number } {
  const taken = new Map<string, Edit>();
  let fixed = 0;
  const fixes = findings.flatMap(({ fix, suppressed }): Fix[] =>
    fix && !suppressed && (fix.safe || unsafe) ? [fix] : [],
  );
  for (const { edits } of fixes) {
    const fresh = edits.filter((edit) => !taken.has(JSON.stringify(edit)));
    if (fresh.some((edit) => [...taken.values()].some((other) => clashes(edit, other)))) continue;
    for (const edit of fresh) taken.set(JSON.stringify(edit), edit);
    fixed++;
  }
  return { edits: [...taken.values()], fixed };
}

function changeOf(lines: LineMap, { line, column, endLine, endColumn, text }: Edit): Change {
  return { start: lines.offsetOf(line, column), end: lines.offsetOf(endLine, endColumn), text };
}

/** `text` is that of the whole file: for a notebook, its JSON. */
export function applyEdits(path: string, text: string, edits: Edit[]): string {
  if (!path.endsWith(".ipynb")) {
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

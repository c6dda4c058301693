import type { Edit, Finding } from "../../model/finding.ts";
import type { LineMap } from "../../model/line-map.ts";
import { append } from "../../model/maps.ts";
import { shownCode } from "../excerpt.ts";
import type { SourceLines } from "../source-lines.ts";
import { prose, shortened } from "../wording.ts";
import type { DiffLine, FixPreview } from "./data.ts";

const MAX_LINES = 16;
const MAX_LINE_LENGTH = 240;
/** A generated line may hold megabytes and thousands of fixes. Those are shown by their titles alone. */
const MAX_HUNK_LENGTH = 10_000;

/** The lines that a finding's fix takes out and puts in. */
export function fixPreviewOf({ path, cell, fix }: Finding, sourceLines: SourceLines): FixPreview | null {
  if (!fix) return null;
  const byCell = new Map<number | undefined, Edit[]>();
  for (const edit of fix.edits) append(byCell, edit.cell ?? cell, edit);
  const diff = [...byCell].flatMap(([index, edits]) => {
    const source = sourceLines({ path, cell: index });
    return source ? hunksOf(edits).flatMap((hunk) => diffOf(hunk, source)) : [];
  });
  return { title: prose(fix.title), safe: fix.safe, diff: diff.length > MAX_LINES ? [] : diff };
}

/** The edits in order, with those that share a line together. */
function hunksOf(edits: Edit[]): Edit[][] {
  const hunks: Edit[][] = [];
  for (const edit of edits.toSorted((a, b) => a.line - b.line || a.column - b.column)) {
    const last = hunks.at(-1);
    if (last?.at(-1)?.endLine === edit.line) last.push(edit);
    else hunks.push([edit]);
  }
  return hunks;
}

function diffOf(edits: Edit[], source: LineMap): DiffLine[] {
  const [first, last] = [edits[0]?.line ?? 1, edits.at(-1)?.endLine ?? 1];
  if (source.startOf(last + 1) - source.startOf(first) > MAX_HUNK_LENGTH) return [];
  const before = Array.from({ length: last - first + 1 }, (_, index) => source.textOf(first + index));
  const points = before.map((line) => [...line, "\n"]);
  const offsetOf = (line: number, column: number): number => points.slice(0, line - first).flat().length + column - 1;
  const edited = points.flat().slice(0, -1);
  for (const { line, column, endLine, endColumn, text } of edits.toReversed()) {
    edited.splice(offsetOf(line, column), offsetOf(endLine, endColumn) - offsetOf(line, column), text);
  }
  const after = edited.join("").split(/\r\n?|\n/);
  const changed = (sign: DiffLine[0], lines: string[], others: string[]): DiffLine[] =>
    lines
      .filter((line) => line.trim() && !others.includes(line))
      .map((line) => [sign, shownCode(shortened(line, MAX_LINE_LENGTH))]);
  return [...changed("-", before, after), ...changed("+", after, before)];
}

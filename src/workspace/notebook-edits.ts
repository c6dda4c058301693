import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import { append } from "../model/maps.ts";
import { strictJson } from "./notebook-json.ts";

export interface CellEdit {
  /** The cell's `index`. */
  cell: number;
  /** Offsets in the cell's `source`. */
  start: number;
  end: number;
  text: string;
}

/** One UTF-16 unit of a cell's source, as the JSON spells it. */
interface Unit {
  spelling: string;
  /** The JSON between this unit and the next: nothing, or the end of one string and the start of another. */
  gap: string;
}

const UNIT = /\\u[\da-f]{4}|\\?[\s\S]/gi;

/** Applies edits that do not overlap. All else stays as it is written: layout, escapes, outputs and key order. */
export function editNotebook(text: string, edits: readonly CellEdit[]): string {
  const tree = parseTree(strictJson(text));
  const byCell = new Map<number, CellEdit[]>();
  for (const edit of edits) append(byCell, edit.cell, edit);
  let edited = text;
  for (const [cell, own] of [...byCell].sort(([a], [b]) => b - a)) {
    const node = tree && findNodeAtLocation(tree, ["cells", cell - 1, "source"]);
    if (!node) throw new Error(`The notebook has no cell ${cell}.`);
    edited = edited.slice(0, node.offset) + editedSource(text, node, own) + edited.slice(node.offset + node.length);
  }
  return edited;
}

/** The new JSON of one `source`, which is a string or a list of lines. */
function editedSource(text: string, node: Node, edits: CellEdit[]): string {
  const isList = node.type === "array";
  const strings = (isList ? (node.children ?? []) : [node]).filter(({ value }) => value !== "");
  const [first, last] = [strings[0], strings.at(-1)];
  const head = first ? text.slice(node.offset, first.offset + 1) : isList ? '["' : '"';
  const tail = last ? text.slice(last.offset + last.length - 1, node.offset + node.length) : isList ? '"]' : '"';
  const lineBreak = isList ? `",${/^\[(\s*)/.exec(head)?.[1]}"` : "";
  const before = unitsOf(text, strings, lineBreak);
  const parts: Unit[][] = [];
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < position || edit.end < edit.start || edit.end > before.length) {
      throw new Error(`An edit of cell ${edit.cell} overlaps another or lies outside the cell.`);
    }
    parts.push(before.slice(position, edit.start), spelled(JSON.stringify(edit.text), lineBreak));
    position = edit.end;
  }
  const after = [...parts.flat(), ...before.slice(position)];
  return (
    head + after.map(({ spelling, gap }, at) => (at < after.length - 1 ? spelling + gap : spelling)).join("") + tail
  );
}

function unitsOf(text: string, strings: Node[], lineBreak: string): Unit[] {
  return strings.flatMap(({ offset, length }, at) => {
    const units = spelled(text.slice(offset, offset + length), "");
    const [last, next] = [units.at(-1), strings[at + 1]];
    if (last && next) last.gap = text.slice(offset + length - 1, next.offset + 1);
    else if (last?.spelling === "\\n") last.gap = lineBreak;
    return units;
  });
}

function spelled(literal: string, lineBreak: string): Unit[] {
  const spellings = literal.slice(1, -1).match(UNIT) ?? [];
  return spellings.map((spelling) => ({ spelling, gap: spelling === "\\n" ? lineBreak : "" }));
}

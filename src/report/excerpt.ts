import type { Range } from "../model/finding.ts";
import type { LineMap } from "../model/line-map.ts";
import { printable } from "../model/printable.ts";
import { shortened } from "./wording.ts";

/** One line of code, printable, in three parts around what the range covers of it. */
export interface ExcerptLine {
  number: number;
  before: string;
  /** `null` on a line that is only there for context. Empty when the range is. */
  marked: string | null;
  after: string;
}

/** How many characters of a line are shown, and how many of them are kept beside a long range. */
const MAX_LINE_LENGTH = 140;
const MARGIN = 30;
/** Of a longer range, the middle is left out. */
const MAX_MARKED_LINES = 4;
const TAB = "    ";

/** The lines of a range, with the one before and the one after unless they are blank. */
export function excerptOf(source: LineMap, range: Range): ExcerptLine[] {
  const { line, endLine, endColumn } = range;
  if (line > source.lineCount) return [];
  const endsWithLineEnd = endLine > line && endColumn === 1;
  const last = Math.min(endsWithLineEnd ? endLine - 1 : endLine, source.lineCount);
  const covered =
    last - line < MAX_MARKED_LINES
      ? Array.from({ length: last - line + 1 }, (_, index) => line + index)
      : [line, line + 1, last];
  const marked = covered.map((number) => markedLine(source.textOf(number), number, range));
  return [...contextLine(source, line - 1), ...marked, ...contextLine(source, last + 1)];
}

function contextLine(source: LineMap, number: number): ExcerptLine[] {
  const text = number < 1 ? "" : source.textOf(number).trimEnd();
  return text ? [{ number, before: shownCode(shortened(text, MAX_LINE_LENGTH)), marked: null, after: "" }] : [];
}

function markedLine(text: string, number: number, range: Range): ExcerptLine {
  const start = number === range.line ? offsetOf(text, range.column - 1) : text.length - text.trimStart().length;
  const end = Math.max(start, number === range.endLine ? offsetOf(text, range.endColumn - 1) : text.trimEnd().length);
  const marked = shortened(text.slice(start, end), MAX_LINE_LENGTH - MARGIN);
  const rest = text.slice(end).trimEnd();
  const room = MAX_LINE_LENGTH - marked.length;
  const before = tailOf(text.slice(0, start), Math.max(MARGIN, room - Math.min(rest.length, MARGIN)));
  const after = shortened(rest, Math.max(MARGIN, room - before.length));
  return { number, before: shownCode(before), marked: shownCode(marked), after: shownCode(after) };
}

/** Where the text is after so many code points. A generated line may hold megabytes, so it is not split up. */
function offsetOf(text: string, codePoints: number): number {
  if (!/[\ud800-\udbff]/.test(text)) return Math.min(codePoints, text.length);
  let offset = 0;
  for (let count = 0; count < codePoints && offset < text.length; count++) offset += isPairAt(text, offset) ? 2 : 1;
  return offset;
}

function isPairAt(text: string, offset: number): boolean {
  return (text.codePointAt(offset) ?? 0) > 0xffff;
}

function tailOf(text: string, length: number): string {
  const cut = text.length - length;
  return cut <= 0 ? text : `…${text.slice(cut + (isPairAt(text, cut) ? 2 : 1))}`;
}

export function shownCode(code: string): string {
  return printable(code.replaceAll("\t", TAB));
}

/**
 * Finds the bodies of functions by indentation alone, many times faster than a tokenizer, so that the parser can put
 * them off. The scan supplies no fact. If it cuts in a wrong place, the pieces fail to parse and the file is read whole.
 */
import { endOfLine } from "../../model/line-map.ts";

export interface LogicalLine {
  start: number;
  /** After its last character, comment included, before the line end. */
  end: number;
  indent: number;
}

const DEF = /(?:async[ \t]+)?def[ \t]/y;

/**
 * The text with each outermost function's body replaced by an empty tuple of the same length, and where those start.
 * `isSkipped` gets the range from the `def` to the end of the body, and the start of the body.
 */
export function skipBodies(
  text: string,
  isSkipped?: (start: number, end: number, bodyStart: number) => boolean,
): { skeleton: string; starts: number[] } {
  const lines = logicalLines(text);
  const pieces: string[] = [];
  const starts: number[] = [];
  let copied = 0;
  for (let index = 0; index < lines.length; index++) {
    const header = lines[index] as LogicalLine;
    DEF.lastIndex = header.start;
    if (!DEF.test(text)) continue;
    const start = lines[index + 1]?.start ?? text.length;
    while ((lines[index + 1]?.indent ?? 0) > header.indent) index++;
    const { end } = lines[index] as LogicalLine;
    if (end - start < "()".length || isSkipped?.(header.start, end, start) === false) continue;
    pieces.push(text.slice(copied, start), "(".padEnd(end - start - 1), ")");
    starts.push(start);
    copied = end;
  }
  return { skeleton: copied === 0 ? text : [...pieces, text.slice(copied)].join(""), starts };
}

const TAB = 9;
const LF = 10;
const FORM_FEED = 12;
const CR = 13;
const SPACE = 32;
const DOUBLE_QUOTE = 34;
const HASH = 35;
const SINGLE_QUOTE = 39;
const BACKSLASH = 92;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

export function logicalLines(text: string): LogicalLine[] {
  const lines: LogicalLine[] = [];
  let at = 0;
  while (at < text.length) {
    let indent = 0;
    let code = text.charCodeAt(at);
    for (; code === SPACE || code === TAB || code === FORM_FEED; code = text.charCodeAt(++at)) {
      indent = code === SPACE ? indent + 1 : code === TAB ? indent + 8 - (indent % 8) : 0;
    }
    if (code === HASH) at = endOfLine(text, at);
    else if (code !== LF && code !== CR && at < text.length) {
      const end = endOfLogicalLine(text, at);
      lines.push({ start: at, end, indent });
      at = end;
    }
    at++;
  }
  return lines;
}

function endOfLogicalLine(text: string, from: number): number {
  let depth = 0;
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > BACKSLASH + 1 && code < OPEN_BRACE) continue;
    if (code === LF || code === CR) {
      if (depth <= 0) return at;
    } else if (code === 40 || code === 91 || code === OPEN_BRACE) depth++;
    else if (code === 41 || code === 93 || code === CLOSE_BRACE) depth--;
    else if (code === SINGLE_QUOTE || code === DOUBLE_QUOTE) at = endOfString(text, at) - 1;
    else if (code === HASH) at = endOfLine(text, at) - 1;
    else if (code === BACKSLASH) at = endOfEscape(text, at) - 1;
  }
  return text.length;
}

function endOfEscape(text: string, at: number): number {
  return at + (text.charCodeAt(at + 1) === CR && text.charCodeAt(at + 2) === LF ? 3 : 2);
}

/** Whether the string that opens at this quote is an f-string or a t-string, whose fields are code. */
function isInterpolated(text: string, quote: number): boolean {
  const last = text.charCodeAt(quote - 1) | 32;
  if (last !== 102 && last !== 116 && last !== 114) return false;
  return /(?:^|\W)(?:[ft]r?|r[ft])$/i.test(text.slice(Math.max(0, quote - 3), quote));
}

/** The offset after the string that opens at this quote. */
function endOfString(text: string, open: number, nesting = 0): number {
  const quote = text.charCodeAt(open);
  const isTriple = text.charCodeAt(open + 1) === quote && text.charCodeAt(open + 2) === quote;
  const hasFields = nesting < 16 && isInterpolated(text, open);
  if (isTriple && !hasFields) return endOfTripleQuoted(text, open);
  let fields = 0;
  for (let at = open + (isTriple ? 3 : 1); at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) {
      if (text.charCodeAt(at + 1) !== OPEN_BRACE) at = endOfEscape(text, at) - 1;
    } else if (code === quote) {
      // Since Python 3.12 a field may hold strings in the same quotes.
      if (fields > 0) at = endOfString(text, at, nesting + 1) - 1;
      else if (!isTriple) return at + 1;
      else if (text.charCodeAt(at + 1) === quote && text.charCodeAt(at + 2) === quote) return at + 3;
    } else if (code === LF || code === CR) {
      if (!isTriple && fields === 0) return at;
    } else if (hasFields) {
      if (code === OPEN_BRACE && fields === 0 && text.charCodeAt(at + 1) === OPEN_BRACE) at++;
      else if (code === OPEN_BRACE) fields++;
      else if (code === CLOSE_BRACE && fields > 0) fields--;
      else if (fields > 0 && (code === SINGLE_QUOTE || code === DOUBLE_QUOTE) && !isFillCharacter(text, at)) {
        at = endOfString(text, at, nesting + 1) - 1;
      }
    }
  }
  return text.length;
}

/** The quote in `f"{x:'>8}"` opens no string. */
function isFillCharacter(text: string, at: number): boolean {
  return /^:.[<>^=]/.test(text.slice(at - 1, at + 2));
}

function endOfTripleQuoted(text: string, open: number): number {
  const quotes = text.slice(open, open + 3);
  for (let at = text.indexOf(quotes, open + 3); at >= 0; at = text.indexOf(quotes, at + 1)) {
    let slashes = 0;
    while (text.charCodeAt(at - 1 - slashes) === BACKSLASH) slashes++;
    if (slashes % 2 === 0) return at + 3;
  }
  return text.length;
}

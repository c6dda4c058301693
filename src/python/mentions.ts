import { normalised } from "./blocks.ts";
import { endOfLine, endOfString, isInterpolated } from "./logical-lines.ts";

/** How a name is mentioned: `true` when every mention of it is a call. */
export type Mentions = Map<string, boolean>;

const IS_WORD = new Uint8Array(128).map((_, code) => Number(/\w/.test(String.fromCharCode(code))));
const DOT = 46;
/** A longer string is not worth reading as an annotation. */
const MAX_ANNOTATION_LENGTH = 400;

function isWord(code: number): boolean {
  return code > 127 || IS_WORD[code] === 1;
}

/**
 * The dotted names in a stretch of code, found without a parse. It errs on the side of too many: it reads the
 * strings that could be annotations, and knows no scopes.
 */
export function mentionsIn(
  text: string,
  from: number,
  to: number,
  mentions: Mentions = new Map(),
  inString = false,
): Mentions {
  let at = from;
  let isAttribute = false;
  while (at < to) {
    const code = text.charCodeAt(at);
    if (isWord(code)) {
      const start = at;
      at = endOfDottedName(text, at, to);
      if (!isAttribute && code > 57) note(mentions, text.slice(start, at), text.charCodeAt(at) === 40);
      isAttribute = false;
    } else if (!inString && (code === 34 || code === 39)) {
      const end = endOfString(text, at);
      if (isInterpolated(text, at) || mayBeAnnotation(text, at, end)) mentionsIn(text, at, end, mentions, true);
      at = end;
    } else if (!inString && code === 35) {
      const end = endOfLine(text, at);
      if (/^#\s*type:/.test(text.slice(at, at + 12))) mentionsIn(text, at, end, mentions, true);
      at = end;
    } else {
      if (code > 32) isAttribute = code === DOT && text.charCodeAt(at - 1) !== DOT;
      at++;
    }
  }
  return mentions;
}

function note(mentions: Mentions, spelling: string, isCalled: boolean): void {
  const name = /[^\w.]/.test(spelling) ? normalised(spelling.replace(/[\s\\]/g, "")) : spelling;
  if (!isCalled) mentions.set(name, false);
  else if (!mentions.has(name)) mentions.set(name, true);
}

/** A chain of attributes may be broken over lines. */
function endOfDottedName(text: string, from: number, to: number): number {
  let at = from;
  for (;;) {
    while (at < to && isWord(text.charCodeAt(at))) at++;
    const dot = afterSpace(text, at);
    if (text.charCodeAt(dot) !== DOT) return at;
    const next = afterSpace(text, dot + 1);
    if (next >= to || !isWord(text.charCodeAt(next))) return at;
    at = next;
  }
}

function afterSpace(text: string, from: number): number {
  let at = from;
  while (text.charCodeAt(at) <= 32 || text.charCodeAt(at) === 92) at++;
  return at;
}

function mayBeAnnotation(text: string, open: number, end: number): boolean {
  // Two words in a row are prose.
  return end - open < MAX_ANNOTATION_LENGTH && !/^[^[]*\w \w/.test(text.slice(open, end));
}

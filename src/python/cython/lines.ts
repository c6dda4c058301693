/** Splits Cython source into logical lines and their blocks. Python's tokenizer serves, as Cython adds no brackets. */
import { TokenType } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";
import { LineMap } from "../../model/line-map.ts";
import { tokensOf } from "../syntax/tokens.ts";

export interface Token {
  kind: "name" | "keyword" | "number" | "string" | "open" | "close" | "symbol";
  text: string;
  /** The spaces, comments and line ends before it. */
  gap: string;
  /** How many brackets are around it. */
  depth: number;
}

/** Where a logical line is, and how far it is indented. */
export interface Position {
  path: string;
  line: number;
  margin: string;
}

export interface CythonLine extends Position {
  tokens: Token[];
  block: CythonLine[];
}

const KINDS = new Map<TokenType, Token["kind"]>([
  [TokenType.Identifier, "name"],
  [TokenType.Keyword, "keyword"],
  [TokenType.Number, "number"],
  [TokenType.String, "string"],
  [TokenType.FStringMiddle, "string"],
  [TokenType.FStringEnd, "string"],
  [TokenType.OpenParenthesis, "open"],
  [TokenType.OpenBracket, "open"],
  [TokenType.OpenCurlyBrace, "open"],
  [TokenType.CloseParenthesis, "close"],
  [TokenType.CloseBracket, "close"],
  [TokenType.CloseCurlyBrace, "close"],
]);
const LAYOUT = [TokenType.NewLine, TokenType.Indent, TokenType.Dedent, TokenType.EndOfStream];
/** Python reserves these only in certain statements. */
const SOFT_KEYWORDS = new Set(["type", "match", "case", "lazy"]);

/** `indentation` is added to every line, for a file that is included in a block. */
export function linesIn(path: string, text: string, indentation: string): CythonLine[] {
  const lineMap = new LineMap(text);
  const outermost: CythonLine[] = [];
  const enclosing: CythonLine[] = [];
  let current: CythonLine | undefined;
  let [end, depth] = [0, 0];
  // The tokenizer would take all that follows the `?` of `<Node?>x` for one faulty token.
  const masked = text.replaceAll("?", " ");
  for (const { type, start, length } of tokensOf(masked)) {
    if (LAYOUT.includes(type)) {
      if (type === TokenType.NewLine) current = undefined;
      continue;
    }
    if (!current) {
      const line = lineMap.lineAt(start);
      const margin = indentation + text.slice(lineMap.startOf(line), start).replace(/[^ \t]/g, "");
      current = { path, line, margin, tokens: [], block: [] };
      while ((enclosing.at(-1)?.margin.length ?? -1) >= margin.length) enclosing.pop();
      (enclosing.at(-1)?.block ?? outermost).push(current);
      enclosing.push(current);
      [end, depth] = [start, 0];
    }
    const written = text.slice(start, start + length);
    const kind = type === TokenType.Keyword && SOFT_KEYWORDS.has(written) ? "name" : (KINDS.get(type) ?? "symbol");
    if (kind === "close") depth--;
    current.tokens.push({ kind, text: written, gap: masked.slice(end, start), depth });
    if (kind === "open") depth++;
    end = start + length;
  }
  return outermost;
}

/** The index of the first of these symbols or keywords that is in no further bracket, or else the length. */
export function indexOf(tokens: Token[], ...wanted: string[]): number {
  const index = tokens.findIndex(({ text, depth }) => depth === tokens[0]?.depth && wanted.includes(text));
  return index < 0 ? tokens.length : index;
}

/** The index of the bracket that closes the one at `open`, or else the length. */
export function closingOf(tokens: Token[], open: number): number {
  let at = open + 1;
  while (at < tokens.length && tokens[at]?.depth !== tokens[open]?.depth) at++;
  return at;
}

export function splitAtCommas(tokens: Token[]): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === "," && token.depth === tokens[0]?.depth) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

/** Plain Python as a row of token kinds, with nothing allocated for each. It gives up on anything unusual. */
import { endOfLine, endOfString } from "../logical-lines.ts";

const KEYWORDS =
  "and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";
const SIGNS = "( ) [ ] { } , : ; . = := -> * ** / @ ~ ...";
/** `constant` is a number, `None`, `True` or `False`. A `field` of an f-string is closed by `}`. */
const CLASSES = "end newline indent dedent name constant string bytes field sign binary comparison augmented";
const NAMES = `${CLASSES} ${SIGNS} ${KEYWORDS}`.split(" ");

type Words<S, Found = never> = S extends `${infer Word} ${infer Rest}` ? Words<Rest, Found | Word> : Found | S;
export type Token = number;

export const T = Object.fromEntries(NAMES.map((name, index) => [name, index])) as Record<
  Words<`${typeof CLASSES} ${typeof SIGNS} ${typeof KEYWORDS}`>,
  Token
>;

/** Thrown where the code is not plain, which may or may not be a fault. */
export const NOT_PLAIN = Symbol("not plain");

const WORDS = new Map<string, Token>([
  ...KEYWORDS.split(" ").map((word): [string, Token] => [word, NAMES.indexOf(word)]),
  ...["None", "True", "False"].map((word): [string, Token] => [word, T.constant]),
]);
const OPERATORS = new Map<string, Token>([
  ...SIGNS.split(" ").map((sign): [string, Token] => [sign, NAMES.indexOf(sign)]),
  ...Object.entries({
    "+ -": T.sign,
    "// % & | ^ << >>": T.binary,
    "< > <= >= == !=": T.comparison,
    "+= -= *= /= //= %= @= &= |= ^= <<= >>= **=": T.augmented,
  }).flatMap(([signs, token]) => signs.split(" ").map((sign): [string, Token] => [sign, token])),
]);
const LONGEST_OPERATOR = /\.\.\.|->|(?:\*\*|\/\/|<<|>>|[-+*/%&|^@<>=!:])=?|[.~;]/y;
const NUMBER =
  /(?:0[xX][\da-fA-F]+(?:_[\da-fA-F]+)*|0[oO][0-7]+|0[bB][01]+(?:_[01]+)*|(?:(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+|[1-9]\d*(?:_\d+)*|0)[jJ]?)(?![\w.])/y;
const IS_WORD = new Uint8Array(128).map((_, code) => Number(/\w/.test(String.fromCharCode(code))));
/** By a word's length and first letter: whether it could be a keyword. Most words are spared a look-up. */
const MAY_BE_KEYWORD = new Uint8Array(9 * 128);
for (const word of WORDS.keys()) MAY_BE_KEYWORD[word.length * 128 + word.charCodeAt(0)] = 1;
const BRACKETS = new Uint8Array(128);
for (const sign of "()[]{},") BRACKETS[sign.charCodeAt(0)] = NAMES.indexOf(sign);
const MAX_BRACKETS = 50;
const MAX_INDENTS = 50;

export class Tokenizer {
  private tokens: Uint8Array;
  private count = 0;
  private at = 0;

  constructor(private readonly text: string) {
    // A line can give a token for each character, an indent and a dedent.
    this.tokens = new Uint8Array(text.length * 2 + MAX_INDENTS + 4);
  }

  all(): Uint8Array {
    const { text } = this;
    const indents = [0];
    while (this.at < text.length) {
      const start = this.at;
      while (text.charCodeAt(this.at) === 32) this.at++;
      const code = text.charCodeAt(this.at);
      if (code === 35) this.at = endOfLine(text, this.at);
      else if (code === 9 || code === 12 || code === 92) throw NOT_PLAIN;
      else if (code !== 10 && code !== 13 && this.at < text.length) {
        const indent = this.at - start;
        if (indent > (indents.at(-1) ?? 0) && indents.push(indent) < MAX_INDENTS) this.add(T.indent);
        for (; indent < (indents.at(-1) ?? 0); indents.pop()) this.add(T.dedent);
        if (indent !== indents.at(-1) || indents.length >= MAX_INDENTS) throw NOT_PLAIN;
        this.code(text.length, false);
        this.add(T.newline);
      }
      this.at++;
    }
    while (indents.pop()) this.add(T.dedent);
    return this.tokens;
  }

  private add(token: Token): void {
    this.tokens[this.count++] = token;
  }

  /** To the end of the logical line, or of the expression in an f-string's field. */
  private code(end: number, isField: boolean): void {
    const { text } = this;
    let depth = 0;
    while (this.at < end) {
      const code = text.charCodeAt(this.at);
      if (code === 32 || code === 9) this.at++;
      else if (code > 57 && IS_WORD[code] === 1) this.word();
      else if (isField && depth === 0 && /^(?:[}:]|![rsa]|= *[}:!])/.test(text.slice(this.at, this.at + 3))) return;
      else if (BRACKETS[code]) {
        if (code !== 44) depth += code === 40 || code === 91 || code === 123 ? 1 : -1;
        if (depth < 0 || depth > MAX_BRACKETS) throw NOT_PLAIN;
        this.add(BRACKETS[code]);
        this.at++;
      } else if (code === 10 || code === 13) {
        if (depth === 0 && !isField) return;
        this.at++;
      } else if (code === 34 || code === 39) this.string("");
      else if (code === 35 && !isField) this.at = endOfLine(text, this.at);
      else if (code === 92 && /^\r?\n\s*[^\s#]/.test(text.slice(this.at + 1, this.at + 200)))
        this.at = text.indexOf("\n", this.at) + 1;
      else this.numberOrOperator(code);
    }
    if (depth > 0 || isField) throw NOT_PLAIN;
  }

  private word(): void {
    const { text, at: start } = this;
    let end = start;
    while (IS_WORD[text.charCodeAt(end) & 0xffff] === 1) end++;
    this.at = end;
    const next = text.charCodeAt(end);
    if ((next === 34 || next === 39) && /^(?:[rbfu]|r[bf]|[bf]r)$/i.test(text.slice(start, end)))
      this.string(text.slice(start, end).toLowerCase());
    else
      this.add(
        (end - start < 9 &&
          MAY_BE_KEYWORD[(end - start) * 128 + text.charCodeAt(start)] &&
          WORDS.get(text.slice(start, end))) ||
          T.name,
      );
  }

  private numberOrOperator(code: number): void {
    const { text, at } = this;
    const next = text.charCodeAt(at + 1);
    const isNumber = (code >= 48 && code <= 57) || (code === 46 && next >= 48 && next <= 57);
    if (!isNumber && (code === 46 || code === 58 || code === 61) && next !== 46 && next !== 61) {
      this.add(code === 46 ? T["."] : code === 58 ? T[":"] : T["="]);
      this.at++;
      return;
    }
    const pattern = isNumber ? NUMBER : LONGEST_OPERATOR;
    pattern.lastIndex = at;
    const token = pattern.test(text) && (isNumber ? T.constant : OPERATORS.get(text.slice(at, pattern.lastIndex)));
    if (!token) throw NOT_PLAIN;
    this.add(token);
    this.at = pattern.lastIndex;
  }

  private string(prefix: string): void {
    const { text, at: start } = this;
    const quote = text.charCodeAt(start);
    const quotes = text.charCodeAt(start + 1) === quote && text.charCodeAt(start + 2) === quote ? 3 : 1;
    const end = endOfString(text, start);
    // A string that is cut short ends at a line end or at the end of the text.
    const isClosed =
      end - start >= quotes * 2 &&
      text.charCodeAt(end - 1) === quote &&
      (end < text.length || !/\\.{1,3}$/.test(text.slice(-4)));
    if (!isClosed || (end === text.length && text.slice(-quotes) !== text.slice(start, start + quotes)))
      throw NOT_PLAIN;
    if (quotes === 1 && text.charCodeAt(end - 2) === 92 && !/[^\\](?:\\\\)+$/.test(text.slice(start, end - 1)))
      throw NOT_PLAIN;
    if (prefix.includes("b") && /[^\0-\x7f]/.test(text.slice(start, end))) throw NOT_PLAIN;
    this.add(prefix.includes("b") ? T.bytes : T.string);
    if (prefix.includes("f")) {
      this.at = start + quotes;
      this.fields(end - quotes, 0);
    }
    this.at = end;
  }

  /** The text of an f-string, or at some depth that of a format, which ends at its `}`. */
  private fields(end: number, depth: number): void {
    const { text } = this;
    while (this.at < end) {
      const code = text.charCodeAt(this.at++);
      if (code !== 123 && code !== 125) continue;
      if (depth > 0 && code === 125) return;
      if (depth === 0 && text.charCodeAt(this.at) === code) this.at++;
      else if (code === 125 || depth > 1) throw NOT_PLAIN;
      else {
        this.add(T.field);
        this.code(end, true);
        this.add(T["}"]);
        const ending = /^(?:= *)?(?:![rsa])?([:}])/.exec(text.slice(this.at, this.at + 8));
        if (!ending) throw NOT_PLAIN;
        this.at += ending[0].length;
        if (ending[1] === ":") this.fields(end, depth + 1);
      }
    }
    if (depth > 0) throw NOT_PLAIN;
  }
}

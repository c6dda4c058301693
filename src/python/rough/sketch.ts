/** The shape of an expression or a statement: its names, brackets and operators. It is far cheaper than a parse. */
import { normalised } from "../blocks.ts";
import { endOfLine, endOfString, isInterpolated } from "../logical-lines.ts";

/** A string is an operator or a keyword. `#` opens a type comment. */
export type Piece = string | Chain;

/** A name, a literal or a bracket, with the attributes, calls and subscripts that follow it. */
export interface Chain {
  /** Empty unless it begins with a name. */
  name: string;
  /** The source of a literal, which is empty for a long one, or the bracket. */
  atom: string | Group;
  links: (string | Group)[];
}

export interface Group {
  /** `f` holds the fields of an f-string. */
  bracket: "(" | "[" | "{" | "f";
  pieces: Piece[];
}

const KEYWORDS = new Set(
  `and as assert async await break class continue def del elif else except finally for from global if import in is
  lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);
const IS_WORD = new Uint8Array(128).map((_, code) => Number(/\w/.test(String.fromCharCode(code))));
const OPERATOR = /->|(?:\*\*|\/\/|<<|>>|.)=?/sy;
const NUMBER = /\.?\d(?:[eE][-+]|\.(?!\w*[a-df-ik-z])|\w)*/y;
const TYPE_COMMENT = /#\s*type:(?!\s*ignore)/y;
const RECENT_WORDS = new Array<string>(2 ** 15).fill("");
const NO_LINKS: Chain["links"] = [];
const MAX_LITERAL = 400;
const MAX_NESTING = 200;

export function sketchOf(text: string, from = 0, to = text.length): Piece[] {
  return new Sketcher(text, from, to).read(0, false);
}

/** The expression in a string that may stand for a type. */
export function quotedIn({ atom, links }: Chain): Piece[] {
  const quoted = typeof atom === "string" && links.length === 0 ? /^["']+(.*?)["']+$/s.exec(atom)?.[1] : undefined;
  // Two words in a row are prose.
  return quoted && !/^[^[]*\w \w/.test(quoted) ? sketchOf(quoted) : [];
}

export function split(pieces: Piece[], separator: string): Piece[][] {
  const parts: Piece[][] = [];
  let start = 0;
  for (let at = pieces.indexOf(separator); at >= 0; at = pieces.indexOf(separator, start)) {
    parts.push(pieces.slice(start, at));
    start = at + 1;
  }
  parts.push(start === 0 ? pieces : pieces.slice(start));
  return parts;
}

export function chainsIn(pieces: Piece[]): Chain[] {
  return pieces.filter((piece) => typeof piece !== "string");
}

/** The last name in a chain, up to some link: `c` in `a.b().c[0]`. */
export function lastNameOf({ name, links }: Chain, end = links.length): string {
  for (let at = end - 1; at >= 0; at--) if (typeof links[at] === "string") return links[at] as string;
  return name;
}

class Sketcher {
  constructor(
    private readonly text: string,
    private at: number,
    private readonly to: number,
  ) {}

  /** Up to the bracket that closes the group. Strings say nothing in a `{`, where data files have thousands. */
  read(depth: number, dropsStrings: boolean): Piece[] {
    if (depth > MAX_NESTING) throw new RangeError("Brackets are nested too deeply.");
    const { text, to } = this;
    const pieces: Piece[] = [];
    let chain: Chain | undefined;
    let isAttribute = false;
    while (this.at < to) {
      const start = this.at;
      const code = text.charCodeAt(start);
      let link: string | Group | undefined;
      let atom: string | Group | undefined;
      if (code <= 32 || code === 92) this.at++;
      else if (code > 127 || (code > 57 && IS_WORD[code] === 1)) {
        const word = this.word();
        if (isAttribute) link = word;
        else if (word === "True" || word === "False" || word === "None") atom = word;
        else if (KEYWORDS.has(word)) {
          pieces.push(word);
          chain = undefined;
        } else if (!this.isAtQuote()) {
          chain = { name: word, atom: "", links: NO_LINKS };
          pieces.push(chain);
        }
        isAttribute = false;
      } else if (code === 40 || code === 91 || code === 123) {
        this.at++;
        const group: Group = {
          bracket: code === 40 ? "(" : code === 91 ? "[" : "{",
          pieces: this.read(depth + 1, code === 123),
        };
        if (chain && code !== 123) link = group;
        else atom = group;
      } else if (code === 41 || code === 93 || code === 125) {
        this.at++;
        if (depth > 0) break;
      } else if (code === 34 || code === 39) {
        atom = this.string(depth);
        if (dropsStrings && typeof atom === "string" && text.charCodeAt(this.at) !== 46) atom = undefined;
      } else if (code === 35) {
        if (depth === 0 && this.skips(TYPE_COMMENT)) pieces.push("#");
        else this.at = endOfLine(text, start);
        if (depth === 0) chain = undefined;
      } else if (code <= 57 && code >= 46 && this.skips(NUMBER)) atom = text.slice(start, this.at);
      else if (code === 46) {
        this.at++;
        isAttribute = chain !== undefined;
      } else {
        if (code === 44 || ((code === 58 || code === 61) && text.charCodeAt(start + 1) !== 61)) this.at++;
        else this.skips(OPERATOR);
        pieces.push(text.slice(start, this.at));
        chain = undefined;
        isAttribute = false;
      }
      if (atom !== undefined) {
        chain = { name: "", atom, links: NO_LINKS };
        pieces.push(chain);
      } else if (link !== undefined && chain) {
        if (chain.links === NO_LINKS) chain.links = [link];
        else chain.links.push(link);
      }
    }
    return pieces;
  }

  /** The same string for each occurrence, which spares allocating it and hashing it in every look-up. */
  private word(): string {
    const { text, at: start } = this;
    let end = start;
    let hash = 0;
    for (let code = text.charCodeAt(end); code > 127 || IS_WORD[code] === 1; code = text.charCodeAt(++end))
      hash = (hash * 31 + code) | 0;
    this.at = end;
    const place = (hash ^ (hash >>> 16)) & (RECENT_WORDS.length - 1);
    const recent = RECENT_WORDS[place] as string;
    if (recent.length === end - start && text.startsWith(recent, start)) return recent;
    const word = normalised(text.slice(start, end));
    RECENT_WORDS[place] = word;
    return word;
  }

  private isAtQuote(): boolean {
    const code = this.text.charCodeAt(this.at);
    return code === 34 || code === 39;
  }

  private skips(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const isThere = pattern.test(this.text);
    if (isThere) this.at = pattern.lastIndex;
    return isThere;
  }

  private string(depth: number): string | Group {
    const { text, at: start } = this;
    const end = endOfString(text, start);
    this.at = end;
    if (!isInterpolated(text, start)) {
      if (end - start > MAX_LITERAL) return "";
      if (IS_WORD[text.charCodeAt(start - 1)] !== 1) return text.slice(start, end);
      // Of the prefixes, only a lone `r` is kept.
      return text.charAt(start - 1) === "r" && IS_WORD[text.charCodeAt(start - 2)] !== 1
        ? text.slice(start - 1, end)
        : "";
    }
    const fields = new Sketcher(text, start, end - 1);
    const pieces: Piece[] = [];
    while (fields.at < fields.to) {
      if (text.charCodeAt(fields.at++) !== 123) continue;
      if (text.charCodeAt(fields.at) === 123) fields.at++;
      else pieces.push(...fields.read(depth + 1, false), ",");
    }
    return { bracket: "f", pieces };
  }
}

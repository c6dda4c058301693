/** Reads C and C++ as far as the preprocessor does, to tell which names the compiler gets to see. */
import { append } from "../../model/maps.ts";
import { type Branch, enterBranch, isCompiled } from "./conditions.ts";
import { Macros } from "./macros.ts";
import { listedMembersIn } from "./members.ts";

export interface Identifier {
  name: string;
  start: number;
  end: number;
  /** It is in the definition of a macro that this file never expands. */
  isUnexpanded: boolean;
  /** The file defines this name itself, or asks the preprocessor whether it exists. */
  guarded: boolean;
}

interface Token {
  text: string;
  start: number;
  /** The macro whose definition it is in. It is empty in `#ifdef` and `#undef`, which expand nothing. */
  macro?: string;
}

const TOKEN = new RegExp(
  [
    String.raw`//[^\r\n]*|/\*[^]*?(?:\*/|$)`,
    String.raw`(?:u8|[uUL])?R"([^\s()\\]{0,16})\([^]*?(?:\)\1"|$)`,
    String.raw`(?:u8|[uUL])?(?:"(?:[^"\\\r\n]|\\.)*"?|'(?:[^'\\\r\n]|\\.)*'?)`,
    String.raw`\.?\d(?:[eEpP][+-]|'\w|[\w.])*`,
    String.raw`[\p{L}_$][\p{L}\p{N}_$]*`,
    String.raw`\r\n?|\n|\.\.\.|->|--|##|&&|\|\||<<|>>|[<>=!]=|\S`,
  ].join("|"),
  "gu",
);
const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
const CONTINUATION = /\\[ \t]*(?:\r\n?|\n)/g;

/** Directives whose words are not code. */
const WITHOUT_CODE = new Set(["include", "include_next", "import", "embed", "error", "warning", "pragma", "line"]);
/** Directives whose first word is a name that the file takes care of. */
const GUARDS = new Set(["define", "ifdef", "ifndef", "elifdef", "elifndef"]);

/**
 * The names that C or C++ source uses, leaving out branches that cannot be compiled: `#if 0`, and with a Python version
 * such as `3.13`, those that tests of `PY_VERSION_HEX` or of the headers' macros rule out. A member after `.` or `->`
 * counts only if `isListedMember` knows it.
 */
export function identifiersIn(
  text: string,
  pythonVersion?: string,
  isListedMember?: (name: string) => boolean,
): Identifier[] {
  const { tokens, guarded } = compiledCodeOf(text, new Macros(pythonVersion));
  const expanded = expandedMacrosIn(tokens);
  const names = new Map<number, string>();
  for (const [at, { text: name, start }] of tokens.entries()) {
    const previous = tokens[at - 1]?.text;
    if (IDENTIFIER.test(name) && previous !== "." && previous !== "->") names.set(start, name);
  }
  for (const { start, name } of isListedMember ? listedMembersIn(tokens, isListedMember) : []) names.set(start, name);
  return tokens.flatMap(({ text: word, start, macro }) => {
    const name = names.get(start);
    const isUnexpanded = macro !== undefined && !expanded.has(macro);
    return name ? [{ name, start, end: start + word.length, guarded: guarded.has(name), isUnexpanded }] : [];
  });
}

function compiledCodeOf(text: string, macros: Macros): { tokens: Token[]; guarded: Set<string> } {
  const tokens: Token[] = [];
  const guarded = new Set<string>();
  const branches: Branch[] = [];
  for (const line of linesOf(text)) {
    const directive = line[0]?.text === "#" ? (line[1]?.text ?? "") : null;
    const code = directive === null ? line : line.slice(2);
    const words = directive === null ? [] : code.map((token) => token.text);
    if (directive !== null) enterBranch(branches, directive, words, macros);
    const isLive = isCompiled(branches);
    if (directive === "define" || directive === "undef")
      macros.record(words[0] ?? "", directive === "define" ? words.slice(1) : undefined, isLive);
    if (directive !== null && (directive !== "define" || isLive !== false))
      for (const name of guardedBy(directive, words)) guarded.add(name);
    if (isLive === false || WITHOUT_CODE.has(directive ?? "")) continue;
    const macro = directive === "define" ? words[0] : directive?.endsWith("def") ? "" : undefined;
    for (const token of code)
      if (directive === null || token.text !== "defined")
        tokens.push(macro === undefined ? token : { ...token, macro });
  }
  return { tokens, guarded };
}

/** The names that the code mentions, and those in the definitions of such names. */
function expandedMacrosIn(tokens: Token[]): Set<string> {
  const mentions = new Map<string | undefined, string[]>();
  for (const { text, macro } of tokens) append(mentions, macro, text);
  const expanded = new Set(mentions.get(undefined));
  for (const macro of expanded) for (const word of mentions.get(macro) ?? []) expanded.add(word);
  return expanded;
}

function guardedBy(directive: string, words: string[]): string[] {
  if (GUARDS.has(directive)) return words.slice(0, 1);
  return words.filter((_, at) => words[at - (words[at - 1] === "(" ? 2 : 1)] === "defined");
}

/** The tokens of each line, once continued lines are joined and comments are dropped. */
function* linesOf(text: string): Generator<Token[]> {
  const continuations = [...text.matchAll(CONTINUATION)];
  let passed = 0;
  let shift = 0;
  let line: Token[] = [];
  for (const { 0: token, index } of text.replace(CONTINUATION, "").matchAll(TOKEN)) {
    for (let next = continuations[passed]; next && next.index <= index + shift; next = continuations[++passed]) {
      shift += next[0].length;
    }
    if (/^[\r\n]/.test(token)) {
      yield line;
      line = [];
    } else if (!/^\/[/*]/.test(token)) line.push({ text: token, start: index + shift });
  }
  yield line;
}

import { type Branch, enterBranch, isLive } from "./conditions.ts";

export interface Identifier {
  name: string;
  start: number;
  /** The file defines this name itself, or asks the preprocessor whether it exists. */
  guarded: boolean;
}

interface Token {
  text: string;
  start: number;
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
 * The names that C or C++ source uses, leaving out members after `.` and `->`, and branches that cannot be compiled:
 * `#if 0`, and with a Python version such as `3.13`, those that tests of `PY_VERSION_HEX` and its kin rule out.
 */
export function identifiersIn(text: string, pythonVersion?: string): Identifier[] {
  const used: Token[] = [];
  const guarded = new Set<string>();
  const branches: Branch[] = [];
  let previous = "";
  for (const line of linesOf(text)) {
    const directive = line[0]?.text === "#" ? (line[1]?.text ?? "") : null;
    const code = directive === null ? line : line.slice(2);
    if (directive !== null) {
      const words = code.map((token) => token.text);
      enterBranch(branches, directive, words, pythonVersion);
      if (directive !== "define" || isLive(branches)) for (const name of guardedBy(directive, words)) guarded.add(name);
      if (WITHOUT_CODE.has(directive)) continue;
    }
    if (!isLive(branches)) continue;
    for (const token of code) {
      const isOperator = directive !== null && token.text === "defined";
      if (IDENTIFIER.test(token.text) && previous !== "." && previous !== "->" && !isOperator) used.push(token);
      previous = token.text;
    }
  }
  return used.map(({ text: name, start }) => ({ name, start, guarded: guarded.has(name) }));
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

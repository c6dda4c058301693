/** Which branches of `#if` and its kin are compiled. */
import type { Truth } from "../../model/use.ts";
import { combined, negated } from "../../python/index/version-values.ts";
import type { Macros } from "./macros.ts";

/** An open `#if`. */
export interface Branch {
  /** Of the lines now being read. */
  isCompiled: Truth;
  /** Whether none of its conditions so far held, so that a later branch gets its turn. */
  isOpen: Truth;
}

export function isCompiled(branches: Branch[]): Truth {
  return branches.length === 0 || branches.at(-1)?.isCompiled;
}

/** Follows a preprocessor directive. Those that are not conditional change nothing. */
export function enterBranch(branches: Branch[], directive: string, words: string[], macros: Macros): void {
  if (directive === "endif") branches.pop();
  if (/^if(?:n?def)?$/.test(directive)) branches.push({ isCompiled: false, isOpen: isCompiled(branches) });
  else if (!/^(?:else|elif(?:n?def)?)$/.test(directive)) return;
  const branch = branches.at(-1);
  if (!branch) return;
  const prefix = directive.endsWith("ndef") ? ["!", "defined"] : directive.endsWith("def") ? ["defined"] : [];
  const truth = directive === "else" || holds([...prefix, ...words], macros);
  branch.isCompiled = combined([branch.isOpen, truth], false);
  branch.isOpen = combined([branch.isOpen, negated(truth)], false);
}

/** The least and the greatest that a value can be. `3.13` stands for every final release of 3.13. */
type Span = readonly [low: number, high: number];

const ANY: Span = [-Infinity, Infinity];
const MAX_WORDS = 400;
const MAX_EXPANSIONS = 2;

function truthOf([low, high]: Span): Truth {
  if (low > 0 || high < 0) return true;
  return low === 0 && high === 0 ? false : undefined;
}

function spanOf(isTrue: boolean, isFalse: boolean): Span {
  return [Number(isTrue), Number(!isFalse)];
}

function negate(span: Span): Span {
  return spanOf(truthOf(span) === false, truthOf(span) === true);
}

const either = (a: Span, b: Span): Span =>
  spanOf(!!(truthOf(a) || truthOf(b)), truthOf(a) === false && truthOf(b) === false);
const less = (a: Span, b: Span): Span => spanOf(a[1] < b[0], a[0] >= b[1]);
const differ = (a: Span, b: Span): Span => either(less(a, b), less(b, a));

/** For an operation whose result grows with each operand, as long as neither is negative. */
const rising =
  (apply: (a: number, b: number) => number) =>
  (a: Span, b: Span): Span =>
    a[0] >= 0 && b[0] >= 0 ? [apply(a[0], b[0]), apply(a[1], b[1])] : ANY;
const exact =
  (apply: (a: number, b: number) => number) =>
  (a: Span, b: Span): Span =>
    a[0] === a[1] && b[0] === b[1] ? rising(apply)(a, b) : ANY;

const OPERATORS = new Map<string, { precedence: number; apply(a: Span, b: Span): Span }>([
  ["||", { precedence: 1, apply: either }],
  ["&&", { precedence: 2, apply: (a, b) => negate(either(negate(a), negate(b))) }],
  ["|", { precedence: 3, apply: exact((a, b) => a | b) }],
  ["^", { precedence: 3, apply: () => ANY }],
  ["&", { precedence: 3, apply: () => ANY }],
  ["==", { precedence: 4, apply: (a, b) => negate(differ(a, b)) }],
  ["!=", { precedence: 4, apply: differ }],
  ["<", { precedence: 5, apply: less }],
  [">", { precedence: 5, apply: (a, b) => less(b, a) }],
  ["<=", { precedence: 5, apply: (a, b) => negate(less(b, a)) }],
  [">=", { precedence: 5, apply: (a, b) => negate(less(a, b)) }],
  ["<<", { precedence: 6, apply: rising((a, b) => a * 2 ** b) }],
  [">>", { precedence: 6, apply: (a, b) => rising((x, y) => Math.floor(x / 2 ** y))(a, [b[1], b[0]]) }],
  ["*", { precedence: 8, apply: rising((a, b) => a * b) }],
  ["+", { precedence: 7, apply: (a, b) => [a[0] + b[0], a[1] + b[1]] }],
  ["-", { precedence: 7, apply: (a, b) => [a[0] - b[1], a[1] - b[0]] }],
]);

function versionMacros(pythonVersion?: string): Map<string, Span> {
  const [major, minor] = pythonVersion?.split(".").map(Number) ?? [];
  if (major === undefined || minor === undefined) return new Map();
  const hex = packVersion(major, minor);
  return new Map([
    ["PY_MAJOR_VERSION", [major, major]],
    ["PY_MINOR_VERSION", [minor, minor]],
    ["PY_VERSION_HEX", [hex + 0xf0, hex + 0xffff]],
  ]);
}

function packVersion(major: number, minor: number): number {
  return major * 2 ** 24 + minor * 2 ** 16;
}

/** Evaluates the expression of an `#if`. Whatever is not understood makes it unknown. */
function holds(words: string[], macros: Macros): Truth {
  return truthOf(evaluate(words, macros, 0));
}

function evaluate(words: string[], macros: Macros, depth: number, given = new Map<string, Span>()): Span {
  if (words.length > MAX_WORDS || depth > MAX_EXPANSIONS) return ANY;
  const versions = versionMacros(macros.pythonVersion);
  let at = 0;

  const expression = (floor: number): Span => {
    let left = operand();
    for (
      let next = OPERATORS.get(words[at] ?? "");
      next && next.precedence > floor;
      next = OPERATORS.get(words[at] ?? "")
    ) {
      at++;
      left = next.apply(left, expression(next.precedence));
    }
    return left;
  };

  const parenthesised = (): Span[] => {
    const values: Span[] = [];
    do {
      at++;
      values.push(expression(0));
    } while (words[at] === ",");
    at = words[at] === ")" ? at + 1 : Infinity;
    return values;
  };

  const defined = (): Span => {
    const isEnclosed = words[at] === "(";
    const name = words[at + Number(isEnclosed)] ?? "";
    at += isEnclosed ? 3 : 1;
    const truth = versions.has(name) || macros.isDefined(name);
    return spanOf(truth === true, truth === false);
  };

  const named = (word: string): Span => {
    const body = macros.bodyOf(word);
    return body ? evaluate(body, macros, depth + 1) : macros.isDefined(word) === false ? [0, 0] : literal(word);
  };

  const operand = (): Span => {
    if (words[at] === "(") return parenthesised().at(-1) ?? ANY;
    const word = words[at++] ?? "";
    if (word === "!") return negate(operand());
    if (word === "defined") return defined();
    if (words[at] !== "(") return given.get(word) ?? versions.get(word) ?? named(word);
    const args = parenthesised();
    const [major = ANY, minor = ANY] = args;
    if (word === "Py_PACK_VERSION") return [packVersion(major[0], minor[0]), packVersion(major[1], minor[1])];
    // The body of a macro with parameters starts with their list: `( a , b )`.
    const body = macros.bodyOf(word) ?? [];
    const parameters = new Map(args.map((value, index) => [body[2 * index + 1] ?? "", value]));
    return evaluate(body.slice(2 * args.length + 1), macros, depth + 1, parameters);
  };

  const value = expression(0);
  return at === words.length ? value : ANY;
}

function literal(word: string): Span {
  const digits = word.replaceAll("'", "").replace(/[uUlL]+$/, "");
  const value = /^\d/.test(digits) ? Number(digits.replace(/^0(?=\d)/, "0o")) : Number.NaN;
  return Number.isNaN(value) ? ANY : [value, value];
}

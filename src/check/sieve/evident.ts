/** What the text of an argument says of it, with no types. */
import type { Constant } from "../../model/constant.ts";
import { constantMeets, type Truth, type ValueTest } from "../../model/use.ts";
import { endOfLogicalLine } from "../../python/logical-lines.ts";
import type { Scope } from "../../python/rough/scope.ts";
import { type Chain, chainsIn, type Piece, sketchOf, split } from "../../python/rough/sketch.ts";

/** A class may be an instance of these without deriving from them. */
export const IS_ABSTRACT = /^(?:collections\.abc|typing|numbers|os)\.|^builtins\.object$/;
const ESCAPED = /\\([\\"'])/g;
const RESULTS = new Map(Object.entries({ list: "list", sorted: "list", str: "str", int: "int", len: "int" }));
/** No literal, and no result above, is one of these. */
const IS_SET_OR_MAPPING = /^(?:collections\.abc|typing)\.(?:(?:Mutable|Abstract)?(?:Set|Mapping)|\w+View)$/;

export function evidentTruth(scope: Scope, pieces: Piece[], test: ValueTest): Truth {
  const [chain, other] = pieces[0] === "-" && test.kind === "type" ? pieces.slice(1) : pieces;
  if (typeof chain !== "object" || other !== undefined) return undefined;
  const constant = constantOf(chain);
  const className = constant?.kind ?? resultOf(scope, chain);
  if (test.kind === "type") return className === undefined ? undefined : isAmong(className, test.types);
  if (constant) return constantMeets(constant, test);
  return className && test.kind === "value" && test.values.every(({ kind }) => kind === "none") ? false : undefined;
}

function isAmong(className: string, types: string[]): Truth {
  const own = className === "none" ? /None/ : new RegExp(`\\.(?:${className === "bool" ? "bool|int" : className})$`);
  if (types.some((type) => own.test(type))) return true;
  return types.some((type) => IS_ABSTRACT.test(type) && !IS_SET_OR_MAPPING.test(type)) ? undefined : false;
}

function constantOf({ atom, links }: Chain): Constant | undefined {
  if (links.length > 0 || typeof atom !== "string") return undefined;
  if (atom === "None") return { kind: "none" };
  if (atom === "True" || atom === "False") return { kind: "bool", value: atom === "True" };
  if (/^\d[\d_]{0,14}$/.test(atom)) return { kind: "int", value: Number(atom.replaceAll("_", "")) };
  const [, raw, , inside] = /^(r?)(["'])((?!\2).*|)\2$/.exec(atom) ?? [];
  if (inside === undefined || (!raw && /\\[abfnrtvxuUN0-7]/.test(inside.replace(ESCAPED, "")))) return undefined;
  return { kind: "str", value: raw ? inside : inside.replace(ESCAPED, "$1") };
}

/** The class of a call such as `sorted(rows)`. */
function resultOf(scope: Scope, { name, links: [call, more] }: Chain): string | undefined {
  const isCall = typeof call === "object" && call.bracket === "(" && more === undefined;
  const result = isCall ? RESULTS.get(name) : undefined;
  return result && scope.globalNamed(name) === scope.world.builtin(name) ? result : undefined;
}

/** Whether the evaluator could find an argument to match a pattern, or not to. */
export function mayMatch(scope: Scope, pieces: Piece[], test: ValueTest, wanted: boolean): boolean {
  return expressionsBehind(scope, pieces).some((each) => isLiteralThatMay(each, test, wanted));
}

export function mayBeGenerator(scope: Scope, pieces: Piece[]): boolean {
  const isGenerator = (each: Piece[]): boolean => {
    const atom = chainsIn(each)[0]?.atom;
    return each.includes("for") || (typeof atom === "object" && atom.bracket === "(" && isGenerator(atom.pieces));
  };
  return expressionsBehind(scope, pieces).some(isGenerator);
}

/** The argument or, for a variable, all that the file assigns to that name: see `assignedBehind`. */
function expressionsBehind({ text }: Scope, pieces: Piece[]): Piece[][] {
  const [only, other] = pieces;
  if (typeof only !== "object" || other !== undefined || only.name === "" || only.links.length > 0) return [pieces];
  const assignments = text.matchAll(new RegExp(`(?<![\\w.])${only.name}\\s*(?::[^=\\n]*)?=(?!=)`, "g"));
  return Array.from(assignments, ({ 0: target, index }) => {
    const start = index + target.length;
    return sketchOf(text, start, endOfLogicalLine(text, start));
  });
}

function isLiteralThatMay(all: Piece[], test: ValueTest, wanted: boolean): boolean {
  const pieces = split(split(all, ";")[0] ?? [], "#")[0] ?? [];
  const chains = chainsIn(pieces);
  if (chains.length < pieces.length || chains.some(({ name, links }) => name || links.length > 0)) return false;
  const atom = chains[0]?.atom;
  if (typeof atom === "object") return atom.bracket === "(" && isLiteralThatMay(atom.pieces, test, wanted);
  const parts = chains.map(constantOf).map((each) => (each?.kind === "str" ? each.value : undefined));
  return parts.includes(undefined) || constantMeets({ kind: "str", value: parts.join("") }, test) === wanted;
}

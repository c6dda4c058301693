/** Each way in which a statement gives a name a value, or narrows its type. */
import type { Block } from "../blocks.ts";
import type { Clause } from "./clauses.ts";
import { annotated, chainValue, contentsOf, expanded, expectedAt, roughValueOf } from "./flow.ts";
import type { Scope } from "./scope.ts";
import { type Chain, chainsIn, type Group, lastNameOf, type Piece, split } from "./sketch.ts";
import { ANYTHING, gather, instancesOf, NONE, type Things, union } from "./things.ts";

const NARROWS = new Set<Piece>(["if", "elif", "while", "assert", "and", "or", "case"]);
const BINDS_ELSEWHERE = new Set(["global", "nonlocal", "import", "from"]);
const CLASS_TESTS = new Set(["isinstance", "issubclass"]);

/** `subject` is what the last `match` statement was given. */
export function bindClause(scope: Scope, clause: Clause, { start, end }: Block, subject: Piece[]): void {
  const { keyword, targets, annotation, value } = clause;
  if (keyword === "return") scope.bind("return", () => roughValueOf(scope, value));
  else if (keyword === "with" || keyword === "except")
    bindAliases(scope, value, keyword === "with" ? contentsOf : instancesOf);
  else if (keyword === "case") bindPattern(scope, value, subject);
  else if (BINDS_ELSEWHERE.has(keyword) && scope.kind === "function")
    for (const name of scope.text.slice(start, end).match(/\w+/g) ?? []) scope.share(name);
  for (const target of targets) {
    const given = (): Things => roughValueOf(scope, value, isTypeAlias(clause));
    bindTarget(
      scope,
      target,
      () => union(annotated(scope, annotation), keyword === "for" ? contentsOf(given()) : given()),
      true,
    );
  }
  if (NARROWS.has(keyword) || bindsInside(value)) bindInside(scope, value, () => expectedOf(scope, clause));
}

export function isTypeAlias({ keyword, annotation: [first] }: Clause): boolean {
  return keyword === "type" || (typeof first === "object" && lastNameOf(first) === "TypeAlias");
}

function bindsInside(pieces: Piece[]): boolean {
  for (const piece of pieces) {
    if (typeof piece === "string") {
      if (piece === "for" || piece === "lambda" || piece === ":=" || piece === "yield" || NARROWS.has(piece))
        return true;
      continue;
    }
    if (typeof piece.atom !== "string" && bindsInside(piece.atom.pieces)) return true;
    for (const link of piece.links) if (typeof link !== "string" && bindsInside(link.pieces)) return true;
  }
  return false;
}

/** The declared types that a statement's value may have to fit. */
export function expectedOf(scope: Scope, { keyword, targets, annotation }: Clause): Things {
  if (keyword === "return") return scope.declaredResult?.() ?? NONE;
  return union(annotated(scope, annotation), annotation.length > 0 ? NONE : roughValueOf(scope, targets.flat()));
}

function bindTarget(scope: Scope, target: Piece[], value: () => Things, hides: boolean): void {
  const each = target.length > 1 ? (): Things => contentsOf(value()) : value;
  for (const chain of target) {
    if (typeof chain === "string") continue;
    const { name, atom, links } = chain;
    // What is learnt of an item counts for its container. The evaluator keeps track of literal indexes alone.
    if (links.some((link) => typeof link !== "string" && link.bracket === "[" && chainsIn(link.pieces)[0]?.name))
      continue;
    if (links.some((link) => typeof link === "string")) scope.bindAttribute(scope.mangled(lastNameOf(chain)), each);
    else if (name) scope.bind(scope.mangled(name), each, hides && links.length === 0);
    else if (typeof atom !== "string") bindTarget(scope, atom.pieces, () => contentsOf(each()), hides);
  }
}

function bindAliases(scope: Scope, pieces: Piece[], derive: (things: Things) => Things): void {
  const [only] = pieces;
  const isBracketed =
    pieces.length === 1 && typeof only === "object" && only.links.length === 0 && typeof only.atom === "object";
  for (const item of split(isBracketed ? (only.atom as Group).pieces : pieces, ",")) {
    const [given = [], target] = split(item, "as");
    if (target) bindTarget(scope, target, () => derive(roughValueOf(scope, given)), true);
  }
}

function bindPattern(scope: Scope, pattern: Piece[], subject: Piece[]): void {
  for (const chain of chainsIn(split(pattern, "if")[0] ?? [])) {
    const groups = [chain.atom, ...chain.links].filter((part) => typeof part === "object");
    if (chain.name && chain.links.length === 0) scope.bind(chain.name, () => [ANYTHING]);
    else if (chain.name) {
      const tested = (): Things => instancesOf(chainValue(scope, chain, chain.links.length - groups.length));
      bindTarget(scope, subject, tested, false);
    }
    for (const { pieces } of groups) bindPattern(scope, pieces, subject);
  }
}

/** Comprehensions, lambdas, `:=`, `yield`, and the tests that narrow. `expected` is what the pieces have to fit. */
function bindInside(scope: Scope, pieces: Piece[], expected: () => Things): void {
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at] as Piece;
    if (piece === "for") {
      const cut = pieces.indexOf("in", at);
      const end = pieces.findIndex((each, index) => index > cut && (each === "for" || each === "if"));
      const iterable = pieces.slice(cut + 1, end < 0 ? undefined : end);
      bindTarget(scope, pieces.slice(at + 1, cut), () => contentsOf(roughValueOf(scope, iterable)), false);
    } else if (piece === "lambda") {
      const parameters = pieces.slice(at + 1, pieces.indexOf(":", at));
      bindTarget(
        scope,
        parameters,
        () => union(expected(), parameters.includes("=") ? roughValueOf(scope, parameters) : NONE),
        false,
      );
    } else if (piece === ":=")
      bindTarget(scope, pieces.slice(at - 1, at), () => roughValueOf(scope, pieces.slice(at + 1)), false);
    else if (piece === "yield") scope.bind("return", () => contentsOf(roughValueOf(scope, pieces.slice(at + 1))));
    else if (typeof piece !== "string" && (piece.links.length > 0 || typeof piece.atom !== "string"))
      bindInChain(scope, piece, () => pieces.slice(at + 1, at + 4), expected);
  }
}

function bindInChain(scope: Scope, chain: Chain, following: () => Piece[], expected: () => Things): void {
  if (typeof chain.atom !== "string") bindInside(scope, chain.atom.pieces, expected);
  const other = (): Things => instancesOf(roughValueOf(scope, following()));
  if (chain.links.at(-1) === "__class__")
    bindTarget(scope, [{ ...chain, links: chain.links.slice(0, -1) }], other, false);
  for (const [at, link] of chain.links.entries()) {
    if (typeof link === "string") continue;
    bindInside(scope, link.pieces, () =>
      union(expectedAt(scope, chain, at), expanded(roughValueOf(scope, link.pieces))),
    );
    if (link.bracket !== "(" || at < chain.links.length - 1) continue;
    const [first = [], classes = []] = split(link.pieces, ",");
    const tested = narrowable(first);
    if (!tested) continue;
    if (chain.name === "type") bindTarget(scope, [tested], other, false);
    else if (CLASS_TESTS.has(chain.name))
      bindTarget(
        scope,
        [tested],
        () => (chain.name === "isinstance" ? instancesOf(roughValueOf(scope, classes)) : roughValueOf(scope, classes)),
        false,
      );
    else
      bindTarget(
        scope,
        [tested],
        () =>
          gather(chainValue(scope, chain, at), (callee) => (callee.kind === "function" ? callee.of.guarded() : NONE)),
        false,
      );
  }
}

/** A name, an attribute or an item, or the name that a `:=` binds. */
function narrowable([first, next]: Piece[]): Chain | undefined {
  if (first === undefined || typeof first === "string" || (next !== undefined && next !== ":=")) return undefined;
  if (typeof first.atom !== "string") return first.atom.pieces[1] === ":=" ? narrowable(first.atom.pieces) : undefined;
  return first.name && first.links.every((link) => typeof link === "string" || link.bracket === "[")
    ? first
    : undefined;
}

/** The parts of statements and of the headers of definitions, from their sketches. */
import type { Block } from "../blocks.ts";
import { type Chain, type Group, type Piece, sketchOf, split } from "./sketch.ts";

/** A simple statement, or the header of a compound one. */
export interface Clause {
  /** `if`, `for`, `return`, `case` and the like. Empty for an assignment or an expression. */
  keyword: string;
  /** What is assigned to, once for each `=`. */
  targets: Piece[][];
  annotation: Piece[];
  /** The rest. After an augmented assignment it is the whole statement. */
  value: Piece[];
}

export interface Formal {
  name: string;
  /** `*`, `**`, or empty. */
  stars: string;
  /** `null` when it cannot be passed by position. */
  position: number | null;
  annotation: Piece[];
  fallback: Piece[];
}

export interface Header {
  typeParameters: Formal[];
  /** The parameters, or the bases. */
  inside: Piece[];
  /** The annotation of the result, or a type comment for the whole signature. */
  result: Piece[];
  /** A body on the same line. */
  rest: Piece[];
}

const NOTHING: Piece[] = [];
const COMPOUND = new Set(["if", "elif", "else", "while", "for", "with", "try", "except", "finally", "match", "case"]);
const SIMPLE = new Set(["return", "raise", "assert", "del", "global", "nonlocal", "import", "from"]);
const SOFT_KEYWORD = /(?:match|case|type)(?= +[^\s=.,:]|[([].*:\s*(?:#.*)?$)/my;
const DOCSTRING = /[rRuU]?"""|[rRuU]?'''/y;

export function clausesOfLine(text: string, { start, end }: Block): Clause[] {
  DOCSTRING.lastIndex = start;
  if (/["']/.test(text.charAt(end - 1)) && DOCSTRING.test(text)) return [];
  SOFT_KEYWORD.lastIndex = start;
  const soft = "mct".includes(text.charAt(start)) ? SOFT_KEYWORD.exec(text)?.[0] : undefined;
  const pieces = sketchOf(text, start + (soft?.length ?? 0), end);
  if (soft === "type") return [{ ...clauseOf(pieces), keyword: soft }];
  return clausesOf(soft ? [soft, ...pieces] : pieces);
}

export function clausesOf(all: Piece[]): Clause[] {
  const pieces = all[0] === "async" ? all.slice(1) : all;
  const [keyword] = pieces;
  if (typeof keyword !== "string" || !COMPOUND.has(keyword))
    return pieces.length === 0 ? [] : split(pieces, ";").map(clauseOf);
  const colon = colonOf(pieces);
  const rest = pieces.slice(colon + 1);
  const annotation = rest[0] === "#" ? rest.splice(0) : NOTHING;
  const cut = keyword === "for" ? pieces.indexOf("in") : 0;
  const targets = keyword === "for" ? [pieces.slice(1, cut)] : [];
  return [{ keyword, targets, annotation, value: pieces.slice(cut + 1, colon) }, ...clausesOf(rest)];
}

/** The first colon that is not a lambda's. */
function colonOf(pieces: Piece[]): number {
  let lambdas = 0;
  const at = pieces.findIndex((piece) => (piece === "lambda" ? ++lambdas < 0 : piece === ":" && lambdas-- === 0));
  return at < 0 ? pieces.length : at;
}

function clauseOf(all: Piece[]): Clause {
  const [first] = all;
  if (typeof first === "string" && SIMPLE.has(first))
    return { keyword: first, targets: [], annotation: NOTHING, value: all.slice(1) };
  const clause: Clause = { keyword: "", targets: [], annotation: NOTHING, value: all };
  if (all.length === 1) return clause;
  const cut = all.indexOf("#");
  const pieces = cut < 0 ? all : all.slice(0, cut);
  const comment = cut < 0 ? NOTHING : all.slice(cut + 1);
  let start = 0;
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at];
    if (piece === "lambda") break;
    if (typeof piece !== "string") continue;
    if (piece === "=") {
      clause.targets.push(pieces.slice(start, at));
      start = at + 1;
    } else if (at === 1 && /^(?:[-+*/%&|^@]|\*\*|\/\/|<<|>>)=$/.test(piece)) clause.targets.push(pieces.slice(0, 1));
  }
  if (pieces[1] !== ":") return { ...clause, annotation: comment, value: start > 0 ? pieces.slice(start) : pieces };
  const annotation = (clause.targets[0] ?? pieces).slice(2);
  return { keyword: "", targets: [pieces.slice(0, 1)], annotation, value: start > 0 ? pieces.slice(start) : NOTHING };
}

export function headerOf(text: string, { headerStart, headerEnd, bodyStart }: Block): Header {
  const pieces = sketchOf(text, headerStart, headerEnd);
  const at = pieces.findIndex((piece) => typeof piece !== "string");
  const groups = ((pieces[at] as Chain | undefined)?.links ?? []) as Group[];
  const inside = (bracket: string): Piece[] => groups.find((group) => group.bracket === bracket)?.pieces ?? NOTHING;
  const colon = colonOf(pieces);
  const [rest = NOTHING, comment] = split(pieces.slice(colon + 1), "#");
  const below = /#\s*type:\s*(\(.*)/.exec(text.slice(headerEnd, bodyStart))?.[1];
  const signature = (rest.length === 0 ? comment : undefined) ?? (below ? sketchOf(below) : NOTHING);
  return {
    typeParameters: formalsOf(inside("[")),
    inside: inside("("),
    result: [...pieces.slice(at + 2, colon), ...signature],
    rest,
  };
}

export function formalsOf(pieces: Piece[]): Formal[] {
  const formals: Formal[] = [];
  let isKeywordOnly = false;
  for (const part of pieces.length > 0 ? split(pieces, ",") : []) {
    const stars = part[0] === "*" || part[0] === "**" ? part[0] : "";
    isKeywordOnly ||= stars !== "";
    const [name, ...rest] = stars ? part.slice(1) : part;
    if (name === undefined || typeof name === "string") continue;
    const [annotation = NOTHING, ...fallback] = split(rest, "=");
    formals.push({
      name: name.name,
      stars,
      position: isKeywordOnly ? null : formals.length,
      annotation: annotation.slice(1),
      fallback: fallback.flat(),
    });
  }
  return formals;
}

/** From the top down. */
export function decoratorsOf(text: string, { start, headerStart }: Block): Chain[] {
  if (start === headerStart) return [];
  return sketchOf(text, start, headerStart).filter((piece) => typeof piece !== "string");
}

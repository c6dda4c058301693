/** The names, lists and sentences that a notice is put together from. */
import { lastPart } from "../model/deprecation.ts";
import type { Piece } from "./markup.ts";
import { bareName } from "./registry.ts";

const NOUNS: Record<string, string> = {
  classmethod: "class method",
  staticmethod: "static method",
  data: "variable",
  envvar: "environment variable",
};
const PYTHON_ROLES: Record<string, string> = {
  function: "func",
  decorator: "func",
  method: "meth",
  classmethod: "meth",
  staticmethod: "meth",
  module: "mod",
  class: "class",
  exception: "exc",
};
const C_ROLES: Record<string, string> = { function: "func", macro: "macro", type: "type", member: "member" };

/** A name as the registry spells it, where a leading `~` leaves only its last part. */
export function written(domain: string, type: string, spelling: string): Piece {
  const name = bareName(spelling);
  return reference(
    domain,
    type,
    name,
    /^(?::[\w:]+:`)?~/.test(spelling) ? lastPart(name) : name.replace(/^builtins\./, ""),
  );
}

export function reference(domain: string, type: string, name: string, text: string): Piece {
  const role = { py: `py:${PYTHON_ROLES[type] ?? "obj"}`, c: `c:${C_ROLES[type] ?? "data"}`, envvar: "envvar" }[domain];
  return {
    kind: "code",
    text: /function|method/.test(type) ? `${text}()` : text,
    ...(role && { link: { role, name } }),
  };
}

export function nounOf(type: string, count: number): string {
  const noun = NOUNS[type] ?? type.replaceAll("_", " ");
  if (!noun) return "";
  return ` ${count === 1 ? noun : noun.endsWith("s") ? `${noun}es` : `${noun.replace(/y$/, "ie")}s`}`;
}

export function joined(parts: Piece[][], separator: string): Piece[] {
  return parts.flatMap((part, at) => (at > 0 ? [separator, ...part] : part));
}

export function series(parts: Piece[][], word: string): Piece[] {
  return parts.length < 2 ? parts.flat() : [...joined(parts.slice(0, -1), ", "), ` ${word} `, ...(parts.at(-1) ?? [])];
}

export function sentence([first = "", ...rest]: Piece[]): Piece[] {
  // A word with a dot, a bracket or an underscore in it is code, and keeps its case.
  const capital = (text: string): string =>
    text.replace(/^\p{Ll}(?=[\p{L}'-]*(?:[ ,]|$))/u, (letter) => letter.toUpperCase());
  const opening =
    typeof first === "string"
      ? capital(first)
      : first.kind === "markup"
        ? { ...first, text: capital(first.text) }
        : first;
  const last = rest.at(-1) ?? opening;
  const isClosed = typeof last !== "string" && last.kind === "markup" && /[.!?]$/.test(last.text);
  return [opening, ...rest, ...(isClosed ? [] : ["."])];
}

export function sentences(phrases: Piece[][]): Piece[] {
  return joined(phrases.filter((each) => each.length > 0).map(sentence), " ");
}

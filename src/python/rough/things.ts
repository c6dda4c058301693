/**
 * Rough types. An expression's rough type holds every class, function and module that its real type could mention, at
 * any depth: that of a `dict[str, Row] | None` is `Row`. The classes of literals and displays are all one `PLAIN`, and
 * an empty rough type is an unknown one.
 */
import type { Referent } from "../referent.ts";
import type { RoughClass } from "./classes.ts";
import type { RoughFunction } from "./functions.ts";

type Kind =
  /** `type` is what the annotation `type[C]` gives. */
  | { kind: "instance" | "class" | "type"; of: RoughClass }
  | { kind: "function"; of: RoughFunction }
  | { kind: "module"; referent: Referent }
  | { kind: "special"; name: string };

/** `union` marks the things of a long list, which spares it a search for each of the others. */
export type Thing = Kind & { mark: number };

export type Things = readonly Thing[];

const special = (name: string): Thing => ({ mark: 0, kind: "special", name });

/** A number, a string, `None`, or a built-in container apart from what it holds. */
export const PLAIN = special("plain");
/** The class of a plain value. */
export const SCALAR_CLASS = special("scalar class");
/** A class such as `list`, or a form such as `Optional`: all that it is given comes out again. */
export const CONTAINER_CLASS = special("container class");
/** A type variable, which stands for the arguments of the call or of the receiver. */
export const GENERIC = special("generic");
/** Stands for the receiver. */
export const SELF = special("self");
/** What is too much to keep track of. Every question about it is worth asking. */
export const ANYTHING = special("anything");
export const TYPE = special("type");
export const SUPER = special("super");
export const CAST = special("cast");
export const TYPE_VARIABLE = special("TypeVar");
export const TYPED_DICT = special("TypedDict");

export const NONE: Things = [];
export const ONLY_PLAIN: Things = [PLAIN];
const EVERYTHING: Things = [ANYTHING];
const MAX_THINGS = 700;
const FEW = 6;
let lastMark = 0;

/** Gives `a` itself when `b` adds nothing. */
export function union(a: Things, b: Things): Things {
  if (a === b || b.length === 0 || a[0] === ANYTHING) return a;
  if (a.length === 0) return b;
  const mark = a.length > FEW && b.length > 2 ? ++lastMark : 0;
  if (mark) for (const thing of a) thing.mark = mark;
  let all: Thing[] | undefined;
  for (const thing of b) {
    if (mark ? thing.mark === mark : a.includes(thing)) continue;
    if (thing === ANYTHING) return EVERYTHING;
    all ??= a.slice();
    all.push(thing);
  }
  return all && all.length > MAX_THINGS ? EVERYTHING : (all ?? a);
}

export function gather<T>(items: readonly T[], thingsOf: (item: T) => Things): Things {
  let all = NONE;
  for (const item of items) all = union(all, thingsOf(item));
  return all;
}

/** The values that an annotation stands for. */
export function instancesOf(things: Things): Things {
  return gather(things, (thing) => {
    if (thing.kind === "class") return thing.of.instance;
    if (thing.kind === "type") return thing.of.itself;
    if (thing === SCALAR_CLASS || thing === CONTAINER_CLASS || thing === TYPE) return ONLY_PLAIN;
    return thing.kind === "module" ? NONE : [thing];
  });
}

/** What `type(value)` gives. */
export function classesOf(things: Things): Things {
  return gather(things, (thing) => {
    if (thing.kind === "instance") return thing.of.itself;
    return thing.kind === "class" ? thing.of.metaclasses() : thing === PLAIN ? [CONTAINER_CLASS] : [thing];
  });
}

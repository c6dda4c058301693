/**
 * The bound of an expression: every class, function and module that the evaluator's type for it could mention. That of
 * a `dict[str, Row] | None` is `PLAIN` and a held `Row`: the value is no row, but one may be taken out of it. A value that
 * is not held may be at any depth. An empty bound proves that the evaluator knows no type. Whatever is not modelled has
 * the bound `ANYTHING`.
 */
import type { Referent } from "../../index/referent.ts";
import type { ClassSymbol } from "./classes.ts";
import type { FunctionSymbol } from "./functions.ts";

/** `union` stamps the values of a long list, which spares it a search for each of the others. */
export type AbstractValue = {
  stamp: number;
  held: AbstractValue | undefined;
} /** `type` is what the annotation `type[C]` gives. */ & (
  | { kind: "instance" | "class" | "type"; of: ClassSymbol }
  | { kind: "function"; of: FunctionSymbol }
  | { kind: "module"; referent: Referent }
  | { kind: "special"; name: string }
  | { kind: "held"; of: AbstractValue }
);

export type Bound = readonly AbstractValue[];

const special = (name: string): AbstractValue => ({ stamp: 0, held: undefined, kind: "special", name });

/** A number, a string, `None`, or a built-in container apart from what it holds. */
export const PLAIN = special("plain");
/** The class of a plain value. */
export const SCALAR_CLASS = special("scalar class");
/** A class such as `list`, or a form such as `Optional`: all that it is given comes out again. */
export const CONTAINER_CLASS = special("container class");
/** Beside `CONTAINER_CLASS`, for one that may stand for what it is given and not only hold it, as `Optional` does. */
export const TRANSPARENT = special("transparent");
/** A type variable, which stands for the arguments of the call or of the receiver. */
export const GENERIC = special("generic");
/** Stands for the receiver. */
export const SELF = special("self");
/** What is not modelled, or is too much to keep track of. Every question about it goes to the evaluator. */
export const ANYTHING = special("anything");
export const TYPE = special("type");
export const SUPER = special("super");
export const CAST = special("cast");
export const TYPE_VARIABLE = special("TypeVar");
export const NAMED_TUPLE = special("NamedTuple");
export const TYPED_DICT = special("TypedDict");

/** The base of a class whose items are its fields. */
export function isRecordBase(value: AbstractValue): boolean {
  return value === NAMED_TUPLE || value === TYPED_DICT;
}

export const UNKNOWN: Bound = [];
export const ONLY_PLAIN: Bound = [PLAIN];
export const UNBOUNDED: Bound = [ANYTHING];
export const TRANSPARENT_FORM: Bound = [CONTAINER_CLASS, TRANSPARENT];
const MAX_VALUES = 700;
const FEW = 6;
let lastStamp = 0;

/** Gives `a` itself when `b` adds nothing. */
export function union(a: Bound, b: Bound): Bound {
  if (a === b || b.length === 0 || a[0] === ANYTHING) return a;
  if (a.length === 0) return b;
  const stamp = a.length > FEW && b.length > 2 ? ++lastStamp : 0;
  if (stamp) for (const value of a) value.stamp = stamp;
  let all: AbstractValue[] | undefined;
  for (const value of b) {
    if (stamp ? value.stamp === stamp : a.includes(value)) continue;
    if (value === ANYTHING) return UNBOUNDED;
    all ??= a.slice();
    all.push(value);
  }
  return all && all.length > MAX_VALUES ? UNBOUNDED : (all ?? a);
}

export function unionOf<T>(items: readonly T[], boundOf: (item: T) => Bound): Bound {
  let all = UNKNOWN;
  for (const item of items) all = union(all, boundOf(item));
  return all;
}

function heldValue(value: AbstractValue): AbstractValue {
  if (value.kind === "held" || value === ANYTHING) return value;
  value.held ??= { stamp: 0, held: undefined, kind: "held", of: value };
  return value.held;
}

const isHeld = ({ kind }: AbstractValue): boolean => kind === "held";
const [HELD_GENERIC, HELD_SELF] = [heldValue(GENERIC), heldValue(SELF)];

/** As the items of a container, or the arguments of a generic class. */
export function held(bound: Bound): Bound {
  return bound.some(isHeld) ? [...new Set(bound.map(heldValue))] : bound.map(heldValue);
}

/** Without regard to depth. */
export function flattened(bound: Bound): Bound {
  return bound.some(isHeld) ? [...new Set(bound.map((value) => (value.kind === "held" ? value.of : value)))] : bound;
}

/** What the value itself may be. */
export function outermost(bound: Bound): Bound {
  return bound.some(isHeld) ? bound.filter((value) => !isHeld(value)) : bound;
}

export function mentionsTypeVariable(bound: Bound): boolean {
  return bound.includes(GENERIC) || bound.includes(HELD_GENERIC);
}

export function isTypeVariable(value: AbstractValue): boolean {
  return value === GENERIC || value === SELF || value === HELD_GENERIC || value === HELD_SELF;
}

/** The values that an annotation stands for. */
export function instancesOf(bound: Bound): Bound {
  return unionOf(bound, (value) => {
    if (value.kind === "class") return value.of.instance;
    if (value.kind === "type") return value.of.itself;
    if (value.kind === "held") return held(instancesOf([value.of]));
    if (value === SCALAR_CLASS || value === CONTAINER_CLASS || value === TYPE || isRecordBase(value)) return ONLY_PLAIN;
    return value.kind === "module" || value === TRANSPARENT ? UNKNOWN : [value];
  });
}

/** What `type(value)` gives. */
export function classesOf(bound: Bound): Bound {
  return unionOf(bound, (value) => {
    if (value.kind === "instance") return value.of.itself;
    return value.kind === "class" ? value.of.metaclasses() : value === PLAIN ? [CONTAINER_CLASS] : [value];
  });
}

/** The values, and what iterating, indexing, entering or awaiting them gives. */
export function contentsOf(bound: Bound): Bound {
  const all = flattened(bound);
  const contents = unionOf(all, (value) => {
    if (value.kind === "instance") return value.of.contents();
    if (value.kind !== "class") return UNKNOWN;
    return value.of.isEnum() ? value.of.instance : value.of.metaclassContents();
  });
  return union(all, flattened(contents));
}

/** Before any type variable is filled in. An instance may stand for the result in `Callable[..., Result]`. */
export function resultOfCalling(value: AbstractValue): Bound {
  switch (value.kind) {
    case "function":
      return value.of.result();
    case "class":
      return value.of.constructed();
    case "instance":
      return union([value], value.of.members.resultOf("__call__"));
    // `Box[Row]()`, and what is declared as `Callable[..., list[Row]]`.
    case "held":
      return union([value], instancesOf([value]));
    case "special":
      if (value === TRANSPARENT) return UNKNOWN;
      if (value === SCALAR_CLASS) return ONLY_PLAIN;
      return value === TYPE || value === TYPED_DICT || value === CAST || value === SUPER || value === CONTAINER_CLASS
        ? UNKNOWN
        : [value];
    default:
      return UNKNOWN;
  }
}

export function withoutTypeVariables(bound: Bound): Bound {
  return bound.filter((value) => !isTypeVariable(value));
}

/** All that a type variable could be solved to from these arguments. */
export function solutionsFrom(given: Bound): Bound {
  const args = flattened(given);
  const results = unionOf(args, (value) =>
    value.kind === "function" || value.kind === "class" || value === SCALAR_CLASS ? resultOfCalling(value) : UNKNOWN,
  );
  return contentsOf(union(args, withoutTypeVariables(results)));
}

/** Fills in the type variables of what a member or a call gives. */
export function substituted(bound: Bound, receiver: Bound, args?: () => Bound): Bound {
  if (!bound.some(isTypeVariable)) return bound;
  const own = receiver.filter(({ kind }) => kind !== "module");
  const filled = (variable: AbstractValue, filling: () => Bound): Bound =>
    bound.includes(variable) ? filling() : bound.includes(heldValue(variable)) ? held(filling()) : UNKNOWN;
  const solutions = filled(GENERIC, () => solutionsFrom(union(own, args?.() ?? UNKNOWN)));
  const selves = filled(SELF, () => union(own, instancesOf(own)));
  return union(union(withoutTypeVariables(bound), solutions), selves);
}

/** Whether a subscript on it may hold types. */
export function isGenericForm(bound: Bound): boolean {
  return bound.some(
    (value) => value.kind === "class" || value === CONTAINER_CLASS || value === TYPE || value === GENERIC,
  );
}

import { findInClass, isFullyKnown, orderOf, qualifiedNameOf } from "../classes.ts";
import { builtin, modelled, namespaceOf } from "../imports.ts";
import { FALSE, type Formula, formulaOf, TRUE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { hasType } from "./argument-tests.ts";
import { holds } from "./choices.ts";
import { valuesOf } from "./sequences.ts";
import { unknown, type Value } from "./values.ts";

export const CALLABLE = "collections.abc.Callable";

const abc = (...names: string[]): string[] => names.map((name) => `collections.abc.${name}`);
const COLLECTION = abc("Iterable", "Sized", "Container", "Collection");
const SEQUENCE = [...COLLECTION, ...abc("Sequence", "Reversible")];
const REAL = ["numbers.Real", "numbers.Complex", "numbers.Number", ...abc("Hashable")];
const INTEGRAL = ["numbers.Integral", "numbers.Rational", ...REAL];

/** What the built-in types are subclasses of, besides `object`. */
const ANCESTORS = new Map<string, string[]>([
  ["None", abc("Hashable")],
  ["builtins.bool", ["builtins.int", ...INTEGRAL]],
  ["builtins.int", INTEGRAL],
  ["builtins.float", REAL],
  ["builtins.str", [...SEQUENCE, ...abc("Hashable")]],
  ["builtins.bytes", [...SEQUENCE, ...abc("Hashable")]],
  ["builtins.tuple", [...SEQUENCE, ...abc("Hashable")]],
  ["builtins.list", [...SEQUENCE, ...abc("MutableSequence")]],
  ["builtins.set", [...COLLECTION, ...abc("Set", "MutableSet")]],
  ["builtins.dict", [...COLLECTION, ...abc("Mapping", "MutableMapping")]],
  ["builtins.type", abc("Callable", "Hashable")],
  ["types.FunctionType", abc("Callable", "Hashable")],
  ["types.MethodType", abc("Callable", "Hashable")],
]);

/** Other spellings of a type. */
function canonical(name: string): string {
  if (name === "types.NoneType") return "None";
  return name.replace(
    /^(?:typing|_?collections(?:_abc)?)\.(?=Callable|Iterable|Iterator|Sequence|Mapping|Hashable)/,
    "collections.abc.",
  );
}

/** The qualified names of a class and of its known ancestors, its own first. Empty when it is not known. */
export function lineageOf(m: Machine, cls: Value): string[] {
  if (cls.kind === "instance") return lineageOf(m, cls.cls);
  if (cls.kind === "external") return [canonical(cls.name), ...(ANCESTORS.get(cls.name) ?? [])];
  if (cls.kind !== "class") return [];
  return orderOf(m, cls).flatMap((each) => (each.kind === "class" ? [qualifiedNameOf(each)] : lineageOf(m, each)));
}

/** `type(value)`. */
export function typeOf(m: Machine, value: Value): Value {
  switch (value.kind) {
    case "none":
      return m.external("None");
    case "sequence":
      return builtin(m, value.type);
    case "table":
    case "view":
      return builtin(m, "dict");
    case "function":
      return m.external("types.FunctionType");
    case "method":
      return m.external("types.MethodType");
    case "instance":
      return value.cls;
    case "class":
      return value.metaclass() ?? builtin(m, "type");
    case "module":
      return namespaceOf(m, value.module)?.get("__class__") ?? modelled(m, "types", "ModuleType") ?? unknown();
    case "receiver":
      return value.isClass ? unknown() : { ...value, isClass: true, answers: undefined };
    case "argument":
      return value.view === "itself" ? { ...value, view: "type" } : unknown();
    case "unknown":
    case "external":
    case "choice":
    case "super":
      return unknown();
    default:
      return builtin(m, value.kind);
  }
}

/** The names of a class or of a tuple of classes, when all of them are known. */
function namesOf(m: Machine, classes: Value): string[] | undefined {
  if (classes.kind === "none") return ["None"];
  const parts = classes.kind === "sequence" ? valuesOf(m, classes)?.map((each) => namesOf(m, each)) : undefined;
  if (parts) return parts.includes(undefined) ? undefined : parts.flatMap((names) => names ?? []);
  const name = classes.kind === "class" ? qualifiedNameOf(classes) : lineageOf(m, classes)[0];
  return name === undefined || classes.kind === "instance" ? undefined : [name];
}

export function isInstance(m: Machine, tested: Value, classes: Value): Formula {
  return holds(m, classes, (option) => {
    const names = namesOf(m, option);
    if (names) return isOfType(m, tested, names);
    const parts = option.kind === "sequence" ? valuesOf(m, option) : undefined;
    if (parts) return m.logic.any(parts.map((part) => isInstance(m, tested, part)));
    return holds(m, tested, ({ kind }) => (kind === "none" ? FALSE : m.opaque()));
  });
}

export function isOfType(m: Machine, tested: Value, names: string[]): Formula {
  if (names.includes("builtins.object")) return TRUE;
  return holds(m, tested, (value) => {
    if (value.kind === "argument") return value.view === "itself" ? hasType(m, value, names) : m.opaque();
    if (value.kind === "unknown" || value.kind === "external") return m.ask(value, names.join());
    if (value.kind === "class" || (value.kind === "receiver" && value.isClass)) {
      if (names.includes("builtins.type") || names.includes(CALLABLE)) return TRUE;
      const metaclass = (value.kind === "class" ? value : value.cls).metaclass();
      return formulaOf(metaclass !== undefined && lineageOf(m, metaclass).some((name) => names.includes(name)));
    }
    if (value.kind === "instance" && names.includes(CALLABLE) && findInClass(m, value.cls, "__call__")) return TRUE;
    return descendsFrom(m, typeOf(m, value), names);
  });
}

export function isSubclass(m: Machine, tested: Value, classes: Value): Formula {
  const names = namesOf(m, classes);
  return holds(m, tested, (cls) => (names ? descendsFrom(m, cls, names) : m.opaque()));
}

function descendsFrom(m: Machine, cls: Value, names: string[]): Formula {
  const lineage = lineageOf(m, cls.kind === "receiver" ? cls.cls : cls);
  if (lineage.some((name) => names.includes(name))) return TRUE;
  if (cls.kind === "receiver") return names.includes("builtins.type") ? FALSE : m.logic.unless(m.opaque(), cls.isExact);
  if (cls.kind === "external") return ANCESTORS.has(cls.name) ? FALSE : m.opaque();
  const isStructural = names.some((name) => name.startsWith("collections.abc.") && name !== CALLABLE);
  return cls.kind === "class" && isFullyKnown(m, cls) && !isStructural ? FALSE : m.opaque();
}

/**
 * A class statement as plain data, and the interpreter's values for it. The interpreter never reads the user's file, so
 * its answers can be cached with the library and serve every class of the same shape.
 */
import type { Constant } from "../../model/constant.ts";
import { Kind } from "../../python/syntax/nodes.ts";
import { SourceFile } from "../../python/syntax/source-file.ts";
import { call } from "../interpreter/calls.ts";
import { classOfParts } from "../interpreter/classes.ts";
import { functionOf } from "../interpreter/definitions.ts";
import { builtin, namespaceOf } from "../interpreter/imports.ts";
import type { Machine } from "../interpreter/machine.ts";
import {
  alternativesOf,
  argumentsOf,
  sequence,
  str,
  type Table,
  table,
  unknown,
  type Value,
} from "../interpreter/values/values.ts";

/** A class at the top of a file, which the interpreter reads from its source. */
export interface ClassReference {
  kind: "reference";
  file: string;
  name: string;
}

export interface ClassHeader {
  bases: Shape[];
  /** `metaclass` is one of them. */
  keywords: Record<string, Shape>;
}

export interface ClassShape extends ClassHeader {
  kind: "class";
  name: string;
  module: string;
  members: Record<string, Shape>;
}

export type Shape =
  | ClassReference
  | ClassShape
  | { kind: "dict"; members: Record<string, Shape> }
  | { kind: "sequence"; type: "list" | "tuple" | "set"; items: Shape[] }
  /** `parameters` is Python, such as `self, size=...`. */
  | { kind: "function"; name: string; parameters: string; decorator: string | null }
  | { kind: "constant"; value: Exclude<Constant, { kind: "named" }> }
  | { kind: "unknown" };

/** A class that stands for any with this header. */
export function subclassOf(header: ClassHeader, members: Record<string, Shape>): ClassShape {
  return { kind: "class", name: "Subclass", module: "__main__", ...header, members };
}

/** The metaclass and the ancestors that are read from their source. */
export function referencesIn({ bases, keywords: { metaclass } }: ClassHeader): ClassReference[] {
  return [...(metaclass ? [metaclass] : []), ...bases].flatMap((each) =>
    each.kind === "reference" ? [each] : each.kind === "class" ? referencesIn(each) : [],
  );
}

export function valueFor(m: Machine, shape: Shape): Value {
  switch (shape.kind) {
    case "reference": {
      const found = namespaceOf(m, m.library.modules.ofFile(shape.file))?.get(shape.name);
      return (found && alternativesOf(found)[0]) ?? unknown();
    }
    case "class": {
      const { metaclass } = shape.keywords;
      return classOfParts(m, metaclass && valueFor(m, metaclass), partsOf(m, shape));
    }
    case "dict":
      return tableOf(m, shape.members);
    case "sequence":
      return sequence(
        shape.type,
        shape.items.map((item) => valueFor(m, item)),
      );
    case "function": {
      const [node] = new SourceFile("<shape>", `def ${shape.name}(${shape.parameters}): return __unknown__`).tree.d
        .statements;
      if (node?.nodeType !== Kind.Function) return unknown();
      const func = functionOf(m, node);
      return shape.decorator ? call(m, builtin(m, shape.decorator), argumentsOf(func)) : func;
    }
    case "constant":
      return shape.value;
    case "unknown":
      return unknown();
  }
}

/** What Python passes to a metaclass: the name, the bases and the namespace. */
export function partsOf(m: Machine, { name, module, bases, members }: ClassShape): [Value, Value, Table] {
  const text = (value: string): Shape => ({ kind: "constant", value: { kind: "str", value } });
  return [
    str(name),
    sequence(
      "tuple",
      bases.map((base) => valueFor(m, base)),
    ),
    tableOf(m, { __module__: text(module), __qualname__: text(name), ...members }),
  ];
}

export function tableOf(m: Machine, members: Record<string, Shape>): Table {
  return table(Object.fromEntries(Object.entries(members).map(([name, shape]) => [name, valueFor(m, shape)])));
}

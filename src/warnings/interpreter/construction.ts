import { Kind, lastNameOf, type ParseNode } from "../../python/syntax/nodes.ts";
import { quotedExpression } from "../../python/syntax/parse.ts";
import { bind } from "./attributes.ts";
import { call, skip, withFirst } from "./calls.ts";
import { classOfParts, findInClass, isEnum, isFullyKnown, isModel, orderOf } from "./classes.ts";
import { builtin } from "./imports.ts";
import type { Machine } from "./machine.ts";
import { open } from "./values/containers.ts";
import { valuesOf } from "./values/sequences.ts";
import { newTable, put, update } from "./values/tables.ts";
import { lineageOf } from "./values/types.ts";
import { type Arguments, type Class, type Instance, NONE, str, unknown, type Value } from "./values/values.ts";

export function newInstance(m: Machine, cls: Class): Instance {
  return { kind: "instance", cls, attributes: newTable(m) };
}

export function construct(m: Machine, cls: Class, given: Arguments): Value {
  if (!isModel(cls) && isEnum(m, cls)) return skip(m, given);
  const lineage = lineageOf(m, cls);
  if (lineage.some((name) => name.endsWith(".TypedDict"))) return call(m, builtin(m, "dict"), given);
  if (lineage.includes("builtins.type")) return classOfParts(m, cls, valuesOf(m, given.positional) ?? []);
  const creator = findInClass(m, cls, "__new__");
  const isPlain = !creator || creator === findInObject(m, "__new__");
  const created = isPlain ? undefined : call(m, bind(m, creator, NONE, cls), withFirst(cls, given));
  // A `__new__` that gives something else, as that of a decorator class may, ends construction.
  if (created?.kind === "function" || (created?.kind === "instance" && !orderOf(m, created.cls).includes(cls)))
    return created;
  const instance = created?.kind === "instance" ? created : newInstance(m, cls);
  const initialiser = findInClass(m, cls, "__init__");
  if (initialiser && initialiser !== findInObject(m, "__init__")) call(m, initialiser, withFirst(instance, given));
  else if (isPlain) fillFields(m, instance, given);
  if (!isFullyKnown(m, cls) || (created && created !== instance)) open(m, instance.attributes);
  return instance;
}

function findInObject(m: Machine, name: string): Value | undefined {
  const object = builtin(m, "object");
  return object.kind === "class" ? object.namespace.get(name) : undefined;
}

/** A class that takes arguments without an `__init__` has had one generated from its fields. */
function fillFields(m: Machine, instance: Instance, { positional, keywords }: Arguments): void {
  const fields = orderOf(m, instance.cls)
    .toReversed()
    .flatMap((cls) => (cls.kind === "class" && !isModel(cls) ? fieldsOf(cls) : []));
  const values = valuesOf(m, positional);
  for (const [index, name] of fields.entries()) {
    const value = values ? values[index] : unknown();
    if (value) put(m, instance.attributes, str(name), value);
  }
  update(m, instance.attributes, keywords);
}

/** The fields of a dataclass, a named tuple or an `attrs` class: `size: int`, `size: int = 0` and `size = field()`. */
function fieldsOf({ namespace }: Class): string[] {
  const names = namespace.body.statements.flatMap((statement) => {
    const target = statement.nodeType === Kind.Assignment ? statement.d.leftExpr : statement;
    if (target.nodeType === Kind.TypeAnnotation)
      return isClassVariable(target.d.annotation) ? [] : lastNameOf(target.d.valueExpr);
    const isCall = statement.nodeType === Kind.Assignment && statement.d.rightExpr.nodeType === Kind.Call;
    return isCall && target.nodeType === Kind.Name ? target.d.value : [];
  });
  return names.filter((name) => !name.startsWith("_"));
}

function isClassVariable(annotation: ParseNode): boolean {
  if (annotation.nodeType === Kind.Index) return isClassVariable(annotation.d.leftExpr);
  const quoted = quotedExpression(annotation);
  return quoted ? isClassVariable(quoted) : lastNameOf(annotation) === "ClassVar";
}

import type { Block } from "../../python/blocks.ts";
import { type ExpressionNode, Kind } from "../../python/syntax/nodes.ts";
import type { Excerpt } from "./code/source-file.ts";
import { pathIn } from "./definitions.ts";
import { evaluate } from "./expressions.ts";
import { builtin } from "./imports.ts";
import type { Machine } from "./machine.ts";
import { Namespace } from "./namespace.ts";
import { evaluateLate, moduleScopeOf } from "./scopes.ts";
import { contentsOf } from "./values/sequences.ts";
import { entriesOf } from "./values/tables.ts";
import { exactText } from "./values/text.ts";
import { alternativesOf, type Class, type Func, unknown, type Value } from "./values/values.ts";

function once<T>(compute: () => T, meanwhile: T): () => T {
  let result = meanwhile;
  let isStarted = false;
  return () => {
    if (!isStarted) {
      isStarted = true;
      result = compute();
    }
    return result;
  };
}

/** Neither the bases nor the body are evaluated until they are needed. */
export function classOfBlock(m: Machine, block: Block): Class {
  const { scope, excerpt } = m.frame;
  const { file } = excerpt;
  const position = scope.kind === "namespace" ? scope.position : Infinity;
  const argument = (header: Excerpt, node: ExpressionNode): Value => {
    const base = node.nodeType === Kind.Index ? node.d.leftExpr : node;
    const compute = (): Value => evaluateLate(m, scope, header, () => evaluate(m, base));
    // In `class Cursor(Cursor)` the base is what the name meant before.
    const isOwnName = base.nodeType === Kind.Name && base.d.value === block.name;
    const value = scope.kind === "namespace" ? scope.at(position - (isOwnName ? 0.5 : 0), compute) : compute();
    return alternativesOf(value)[0] ?? value;
  };
  const argumentsNamed = (name: string | undefined): Value[] => {
    const ending = block.bodyStart < block.end ? `\n${" ".repeat(block.indent + 1)}pass` : "";
    const header = file.parse({ start: block.headerStart, end: block.headerEnd }, ending);
    const [node] = header.nodes;
    const given = node?.nodeType === Kind.Class ? node.d.arguments : [];
    return given.filter(({ d }) => d.name?.d.value === name).map(({ d }) => argument(header, d.valueExpr));
  };
  const namespace = new Namespace(m, moduleScopeOf(scope).home, file, block.members, scope);
  const cls: Class = {
    kind: "class",
    name: block.name,
    path: pathIn(scope, block.name),
    namespace,
    bases: once(() => argumentsNamed(undefined), [unknown()]),
    metaclass: once(() => argumentsNamed("metaclass")[0] ?? inheritedMetaclass(cls), undefined),
  };
  namespace.owner = cls;
  return cls;
}

/** `type(name, bases, members)`, or the same through a metaclass. */
export function classOfParts(m: Machine, metaclass: Value | undefined, [name, bases, members]: Value[]): Value {
  if (members?.kind === "view" && members.of.kind === "class") return members.of;
  const text = exactText(name);
  if (text === undefined || !bases || members?.kind !== "table") return unknown();
  const { scope, excerpt } = m.frame;
  const namespace = new Namespace(m, moduleScopeOf(scope).home, excerpt.file, [], scope);
  const { items, isOpen } = contentsOf(m, bases);
  const parents = [...items.map(({ value }) => value), ...(isOpen ? [unknown()] : [])];
  const cls: Class = {
    kind: "class",
    name: text,
    path: text,
    namespace,
    bases: () => parents,
    metaclass: () => metaclass ?? inheritedMetaclass(cls),
  };
  namespace.owner = cls;
  for (const { key, value } of entriesOf(m, members)) namespace.set(exactText(key) ?? "", value);
  return cls;
}

function inheritedMetaclass(cls: Class): Value | undefined {
  return cls.bases().flatMap((base) => (base.kind === "class" && base !== cls ? (base.metaclass() ?? []) : []))[0];
}

export function qualifiedNameOf(cls: Class): string {
  return `${cls.namespace.home.name}.${cls.path}`;
}

export function isModel(value: Class | Func): boolean {
  return (value.kind === "class" ? value.namespace : value.definition).file.path === null;
}

/** The order of method resolution. Keeping the last place of each class agrees with C3 on all but odd diamonds. */
export function orderOf(m: Machine, cls: Class): Value[] {
  if (cls.order) return cls.order;
  cls.order = [cls];
  const inherited = cls.bases().flatMap((base) => (base.kind === "class" ? orderOf(m, base) : [base]));
  const all = [...inherited, builtin(m, "object")].filter((each) => each !== cls);
  cls.order = [cls, ...all.filter((each, index) => all.lastIndexOf(each) === index)];
  return cls.order;
}

/** Whether the code of all its ancestors can be read. */
export function isFullyKnown(m: Machine, cls: Class): boolean {
  return orderOf(m, cls).every(({ kind }) => kind === "class");
}

/** A member as it is stored in the class or an ancestor: with `after`, one that comes after that class. */
export function findInClass(m: Machine, cls: Class, name: string, after?: Class): Value | undefined {
  const own = after ? undefined : cls.namespace.get(name);
  if (own) return own;
  const order = orderOf(m, cls);
  for (const ancestor of order.slice(order.indexOf(after ?? cls) + 1)) {
    const member = ancestor.kind === "class" ? ancestor.namespace.get(name) : undefined;
    if (member) return member;
  }
  return undefined;
}

export function isEnum(m: Machine, cls: Class): boolean {
  return orderOf(m, cls).some((each) =>
    /^enum\.\w*(?:Enum|Flag)$/.test(
      each.kind === "external" ? each.name : each.kind === "class" ? qualifiedNameOf(each) : "",
    ),
  );
}

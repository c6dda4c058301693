import { basesOf, metaclassExpressionOf } from "../../python/index/classes.ts";
import { methodOrder } from "../../python/index/method-order.ts";
import { type ClassNode, type ExpressionNode, Kind } from "../../python/syntax/nodes.ts";
import { bodyOf, EMPTY_BODY } from "./body.ts";
import { pathIn } from "./definitions.ts";
import { evaluate } from "./expressions.ts";
import { builtin } from "./imports.ts";
import { isModelFile } from "./library.ts";
import type { Machine } from "./machine.ts";
import { Namespace } from "./namespace.ts";
import { evaluateLate, moduleScopeOf } from "./scopes.ts";
import { contentsOf } from "./values/sequences.ts";
import { entriesOf, lookUp } from "./values/tables.ts";
import { exactText } from "./values/text.ts";
import { alternativesOf, type Class, type Func, str, unknown, type Value } from "./values/values.ts";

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
export function classOfNode(m: Machine, node: ClassNode): Class {
  const { scope } = m.frame;
  const name = node.d.name.d.value;
  const position = scope.kind === "namespace" ? scope.position : Infinity;
  const argument = (base: ExpressionNode): Value => {
    const compute = (): Value => evaluateLate(m, scope, () => evaluate(m, base));
    // In `class Cursor(Cursor)` the base is what the name meant before.
    const isOwnName = base.nodeType === Kind.Name && base.d.value === name;
    const value = scope.kind === "namespace" ? scope.at(position - (isOwnName ? 0.5 : 0), compute) : compute();
    return alternativesOf(value)[0] ?? value;
  };
  const metaclass = metaclassExpressionOf(node);
  const namespace = new Namespace(m, moduleScopeOf(scope).home, bodyOf(node), scope);
  const cls: Class = {
    kind: "class",
    name,
    path: pathIn(scope, name),
    node,
    namespace,
    bases: once(() => basesOf(node).map(argument), [unknown()]),
    metaclass: once(() => (metaclass ? argument(metaclass) : inheritedMetaclass(cls)), undefined),
  };
  namespace.owner = cls;
  return cls;
}

/** `type(name, bases, members)`, or the same through a metaclass. */
export function classOfParts(m: Machine, metaclass: Value | undefined, [name, bases, members]: Value[]): Value {
  if (members?.kind === "view" && members.of.kind === "class") return members.of;
  const text = exactText(name);
  if (text === undefined || !bases || members?.kind !== "table") return unknown();
  const { scope } = m.frame;
  const { home } = moduleScopeOf(scope);
  const module = exactText(lookUp(m, members, str("__module__")).value);
  const namespace = new Namespace(m, { ...home, name: module ?? home.name }, EMPTY_BODY, scope);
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
  return isModelFile(moduleScopeOf(value.kind === "class" ? value.namespace : value.scope).home.file);
}

/** The method resolution order. A base whose code cannot be read stands for its own ancestors too. */
export function orderOf(m: Machine, cls: Class): Value[] {
  if (cls.order) return cls.order;
  cls.order = [cls];
  const object = builtin(m, "object");
  const below = (classes: Value[]): Value[] => classes.filter((each) => each !== object);
  const order = methodOrder<Value>(cls, below(cls.bases()), (base) =>
    base.kind === "class" ? below(orderOf(m, base)) : [base],
  );
  cls.order = [...below(order), object];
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

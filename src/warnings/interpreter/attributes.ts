import { call } from "./calls.ts";
import { findInClass, isEnum, isFullyKnown, isModel, orderOf, qualifiedNameOf } from "./classes.ts";
import { pathIn } from "./definitions.ts";
import { builtin, currentHome, moduleMember, namespaceOf } from "./imports.ts";
import { FALSE, type Formula, TRUE } from "./logic/formulas.ts";
import type { Machine } from "./machine.ts";
import { builtinMethod } from "./models/natives.ts";
import { attributeOfReceiver } from "./receivers.ts";
import { moduleScopeOf } from "./scopes.ts";
import { each, either, holds, narrow } from "./values/choices.ts";
import { lookUp, put } from "./values/tables.ts";
import { typeOf } from "./values/types.ts";
import {
  argumentsOf,
  type Class,
  type Func,
  type Guarded,
  type Instance,
  isLiteral,
  NONE,
  type Super,
  sequence,
  str,
  type Table,
  type Unknown,
  unknown,
  type Value,
} from "./values/values.ts";

/** What tells a function or a class from a text that names one. */
const OF_DEFINITIONS = /^__(?:name|qualname|module|wrapped|func|call)__$/;
const ABSENT: Guarded = { when: FALSE, value: NONE };

export function present(value: Value | undefined): Guarded {
  return value ? { when: TRUE, value } : ABSENT;
}

export function getAttribute(m: Machine, of: Value, name: string): Value {
  return each(m, of, (owner) => {
    if (isMissing(m, owner, name)) return m.raise(builtin(m, "AttributeError"));
    const found = findAttribute(m, owner, name);
    if (m.mustBe(found.when)) return narrow(m, found.value);
    m.unfollowed();
    return either(m, found.when, found.value, owner.kind === "unknown" ? attributeOfUnknown(owner, name) : unknown());
  });
}

function isMissing(m: Machine, owner: Value, name: string): boolean {
  return owner.kind === "module" && owner.module !== undefined && m.lacks(owner.module, name);
}

function attributeOfUnknown(owner: Unknown, name: string): Value {
  owner.attributes ??= new Map();
  const value = owner.attributes.get(name) ?? unknown();
  owner.attributes.set(name, value);
  return value;
}

/** `getattr` with a default. */
export function getAttributeOr(m: Machine, of: Value, name: string, fallback: Value): Value {
  return each(m, of, (owner) => {
    if (isMissing(m, owner, name)) return fallback;
    const found = findAttribute(m, owner, name);
    return either(m, found.when, found.value, isClosed(m, owner) ? fallback : unknown());
  });
}

export function hasAttribute(m: Machine, of: Value, name: string): Formula {
  return holds(m, of, (owner) => {
    if ((isLiteral(owner) && OF_DEFINITIONS.test(name)) || isMissing(m, owner, name)) return FALSE;
    const { when, value } = findAttribute(m, owner, name);
    const isSure = value.kind !== "external" || owner.kind === "instance" || owner.kind === "class";
    if (when === TRUE && isSure)
      return owner.kind === "receiver" && value.kind === "bool" && !value.value ? FALSE : TRUE;
    if (when !== TRUE && isClosed(m, owner)) return when;
    const guess = owner.kind === "argument" || owner.kind === "unknown" ? m.ask(owner, `has ${name}`) : m.opaque();
    return isSure ? m.logic.or(when, guess) : guess;
  });
}

/** Whether all its attributes are known. */
function isClosed(m: Machine, owner: Value): boolean {
  if (owner.kind === "instance") return !owner.attributes.isOpen && isFullyKnown(m, owner.cls);
  if (owner.kind === "class") return isFullyKnown(m, owner) && owner.metaclass() === undefined;
  return owner.kind === "function" || owner.kind === "method" || owner.kind === "none";
}

/** The attribute, and where it is known to be there. */
export function findAttribute(m: Machine, owner: Value, name: string): Guarded {
  if (name === "__class__") return present(typeOf(m, owner));
  switch (owner.kind) {
    case "module":
      return present(moduleMember(m, owner, name, currentHome(m)));
    case "external":
      if (name === "__name__") return present(str(owner.name.slice(owner.name.lastIndexOf(".") + 1)));
      return owner.isEnumMember ? ABSENT : present(m.external(`${owner.name}.${name}`));
    case "instance":
      return attributeOfInstance(m, owner, name);
    case "receiver":
      return attributeOfReceiver(m, owner, name);
    case "class":
      return present(attributeOfClass(m, owner, name));
    case "function":
      return stored(m, owner.attributes, name, () => present(attributeOfFunction(m, owner, name)));
    case "method":
      if (name === "__func__" || name === "__self__") return present(name === "__func__" ? owner.func : owner.self);
      return findAttribute(m, owner.func, name);
    case "super":
      return present(attributeOfSuper(m, owner, name));
    default:
      return present(builtinMethod(m, owner, name));
  }
}

/** An attribute in an object's own `__dict__`, and on the other paths the one that it inherits. */
export function stored(m: Machine, attributes: Table, name: string, inherited: () => Guarded): Guarded {
  if (name === "__dict__") return present(attributes);
  const own = lookUp(m, attributes, str(name));
  if (m.mustBe(own.when)) return present(own.value);
  const other = inherited();
  if (other.when === FALSE) return own;
  return { when: m.logic.or(own.when, other.when), value: either(m, own.when, own.value, other.value) };
}

function attributeOfInstance(m: Machine, owner: Instance, name: string): Guarded {
  if (name === "__dict__" && hasOnlySlots(m, owner.cls)) return ABSENT;
  return stored(m, owner.attributes, name, () => {
    if (name === "__doc__") return present(NONE);
    const member = findInClass(m, owner.cls, name);
    if (member) return present(bind(m, member, owner, owner.cls));
    return present(name.startsWith("__") ? undefined : callSpecial(m, owner, "__getattr__", str(name)));
  });
}

function hasOnlySlots(m: Machine, cls: Class): boolean {
  const ancestors = orderOf(m, cls).slice(0, -1);
  return ancestors.length > 0 && ancestors.every((each) => each.kind !== "class" || each.namespace.has("__slots__"));
}

/** Docstrings are `None`, as under `-OO`, which spares the work that decorators do on them. */
function attributeOfFunction(m: Machine, func: Func, name: string): Value | undefined {
  if (name === "__name__") return str(func.name);
  if (name === "__qualname__") return str(pathIn(func.scope, func.name));
  if (name === "__module__") return str(moduleScopeOf(func.scope).home.name);
  if (name === "__doc__") return NONE;
  if (name === "__call__") return func;
  if (name === "__get__") return { kind: "method", func: m.external("function.__get__"), self: func };
  if (name === "__code__") return call(m, builtin(m, "_Code"), argumentsOf(func));
  if (name === "__defaults__") return call(m, builtin(m, "_defaults"), argumentsOf(func));
  return /^__(?:kwdefaults|annotations|globals|closure)__$/.test(name) ? unknown() : undefined;
}

export function attributeOfClass(m: Machine, cls: Class, name: string, through: Value = cls): Value | undefined {
  if (name === "__name__") return str(cls.name);
  if (name === "__qualname__") return str(cls.path);
  if (name === "__module__") return str(cls.namespace.home.name);
  if (name === "__doc__") return (cls.node ? undefined : cls.namespace.get(name)) ?? NONE;
  if (name === "__dict__") return { kind: "view", of: cls };
  if (name === "__mro__" || name === "__bases__")
    return sequence("tuple", name === "__mro__" ? orderOf(m, cls) : cls.bases());
  const member = findInClass(m, cls, name);
  if (!member) return methodOfMetaclass(m, cls, name, through);
  if (member.kind === "function") return member;
  if (name.startsWith("_") || isModel(cls) || !isEnum(m, cls)) return bind(m, member, NONE, through);
  const enumMember = m.external(`${qualifiedNameOf(cls)}.${name}`);
  enumMember.isEnumMember = true;
  return enumMember;
}

function methodOfMetaclass(m: Machine, cls: Class, name: string, self: Value): Value | undefined {
  const metaclass = cls.metaclass();
  const func = metaclass?.kind === "class" ? findInClass(m, metaclass, name) : undefined;
  return func?.kind === "function" && !name.startsWith("__") ? { kind: "method", func, self } : undefined;
}

function attributeOfSuper(m: Machine, { after, self }: Super, name: string): Value | undefined {
  const own = self.kind === "class" ? self : self.kind === "receiver" ? self.cls : typeOf(m, self);
  const cls = own.kind === "class" && orderOf(m, own).includes(after) ? own : after;
  const member = findInClass(m, cls, name, after);
  if (!member || name === "__new__") return member && bind(m, member, NONE, cls);
  const isClass = (self.kind === "class" && cls === self) || (self.kind === "receiver" && self.isClass);
  return isClass && name !== "__init_subclass__" ? bind(m, member, NONE, self) : bind(m, member, self, typeOf(m, self));
}

/** The descriptor protocol: what a member of a class gives through an instance, or through the class with `None`. */
export function bind(m: Machine, stored: Value, instance: Value, owner: Value): Value {
  return each(m, stored, (member) => {
    if (member.kind === "instance") return callSpecial(m, member, "__get__", instance, owner) ?? member;
    if (member.kind !== "function") return member;
    return each(m, instance, (self) => (self.kind === "none" ? member : { kind: "method", func: member, self }));
  });
}

/** Calls a method that is looked up on the class alone. `undefined` when there is none. */
export function callSpecial(m: Machine, self: Instance, name: string, ...values: Value[]): Value | undefined {
  const method = findInClass(m, self.cls, name);
  return method && call(m, method, argumentsOf(self, ...values));
}

export function callMethod(m: Machine, self: Value, name: string, ...values: Value[]): Value {
  return call(m, getAttribute(m, self, name), argumentsOf(...values));
}

export function setAttribute(m: Machine, of: Value, name: string, value: Value): void {
  each(m, of, (owner) => {
    const hook = owner.kind === "instance" ? findInClass(m, owner.cls, "__setattr__") : undefined;
    if (hook?.kind === "function" && !isModel(hook)) call(m, hook, argumentsOf(owner, str(name), value));
    else storeAttribute(m, owner, name, value);
    return NONE;
  });
}

/** Without regard to `__setattr__`. */
export function storeAttribute(m: Machine, owner: Value, name: string, value: Value): void {
  if (owner.kind === "class") owner.namespace.assign(name, value);
  else if (owner.kind === "module") namespaceOf(m, owner.module)?.assign(name, value);
  else if (owner.kind === "instance" || owner.kind === "function" || owner.kind === "receiver") {
    put(m, owner.attributes, str(name), value);
  } else if (owner.kind === "unknown") owner.attributes?.delete(name);
}

/** Looks attributes up as Python does: in the instance, its classes and their descriptors, and last in `__getattr__`. */

import type { Truth } from "../../../model/use.ts";
import { memberBinders } from "../../index/classes.ts";
import type { Module } from "../../index/modules.ts";
import { exists } from "../../index/referent.ts";
import { receiverOf } from "../../index/signatures.ts";
import { assignedValueOf } from "../../index/targets.ts";
import { Kind } from "../../syntax/nodes.ts";
import { call, decorated } from "./calls.ts";
import { ancestorsOf, classOf, metaclassOf, orderOf, subclassesOf } from "./classes.ts";
import { containerAttribute, namespaceOf } from "./containers.ts";
import type { Inference } from "./inference.ts";
import { assignedFromOutside, instanceState } from "./instance-state.ts";
import { stringMethod } from "./natives.ts";
import {
  type Arguments,
  type ClassValue,
  type FunctionValue,
  type Instance,
  informative,
  NONE,
  native,
  positional,
  text,
  UNKNOWN,
  union,
  type Value,
  type Values,
} from "./values.ts";
import { assigned, ofReferent, orChanged } from "./variables.ts";

/** `undefined` when the value is sure to lack it. `isCalled` says that the attribute is called at once. */
export function attributeOf(inference: Inference, owner: Value, name: string, isCalled = false): Values | undefined {
  if (name === inference.forwarded?.name) inference.forwarded.owners.push(owner);
  if (name === "__class__") return [classOf(inference, owner) ?? { kind: "unknown" }];
  if (name === "__dict__") return namespaceOf(inference, owner);
  switch (owner.kind) {
    case "module":
      return moduleAttribute(inference, owner.module, name);
    case "container":
      return containerAttribute(inference, owner, name);
    case "class":
      return classAttribute(inference, owner, name, isCalled);
    case "instance":
      return instanceAttribute(inference, owner, name, isCalled);
    case "constant": {
      const method = owner.constant.kind === "str" ? stringMethod(owner.constant.value, name) : undefined;
      if (method) return method;
      const of = classOf(inference, owner);
      return of && instanceAttribute(inference, { kind: "instance", of }, name, isCalled);
    }
    case "super": {
      const { receiver, after } = owner;
      const cls = receiver.kind === "instance" ? receiver.of : receiver;
      const order = cls.kind === "class" ? ancestorsOf(inference, cls) : [];
      const stored = storedIn(inference, order.slice(order.findIndex(({ node }) => node === after) + 1), name);
      return stored ? bound(inference, stored, receiver, isCalled) : (objectMethod(name) ?? UNKNOWN);
    }
    // `@size.setter` leaves the getter as it is.
    case "descriptor":
      return native(() => [owner]);
    default:
      return UNKNOWN;
  }
}

/** Calls a method as syntax does, through the class alone. `undefined` when there is none. */
export function callMethod(
  inference: Inference,
  receiver: Value,
  name: string,
  args = positional(),
): Values | undefined {
  if (receiver.kind === "unknown") return UNKNOWN;
  const cls = classOf(inference, receiver);
  const stored = cls && storedIn(inference, ancestorsOf(inference, cls), name);
  const self: Value = receiver.kind === "constant" && cls ? { kind: "instance", of: cls } : receiver;
  const methods =
    receiver.kind === "container" && receiver.type === "namespace"
      ? receiver.entry?.(name)
      : stored && bound(inference, stored, self, true, cls);
  return methods && inference.each(methods, (method) => call(inference, method, args));
}

/** Whether a class's body or an ancestor's has a name. */
export function hasMember(inference: Inference, cls: ClassValue, name: string): Truth {
  const { sources } = inference.namespaces;
  if (ancestorsOf(inference, cls).some(({ node }) => memberBinders(sources, node, name).length > 0)) return true;
  return orderOf(inference, cls).some(({ kind }) => kind === "unknown") ? undefined : false;
}

/** What the first of these classes that has the name holds under it, before any descriptor is applied. */
export function storedIn(inference: Inference, classes: ClassValue[], name: string): Values | undefined {
  for (const { node, closure } of classes) {
    const model = inference.models.ofMember(node, name);
    if (model) return inference.of(model, inference.globals);
    const binders = memberBinders(inference.namespaces.sources, node, name);
    // A setter's definition follows that of its getter, and an implementation follows its overloads.
    const binder = binders.findLast(({ parent }) => parent?.nodeType !== Kind.Function || !isAccessor(parent, name));
    if (!binder) continue;
    const isAlias = binder.parent?.nodeType === Kind.Function || assignedValueOf(binder) !== undefined;
    const values = assigned(inference, binder, closure);
    if (isAlias || informative(values).length > 0 || classes.length === 1) return values;
    return storedIn(inference, classes.slice(classes.findIndex((each) => each.node === node) + 1), name) ?? values;
  }
  return undefined;
}

function isAccessor({ d }: Extract<FunctionValue["node"], { nodeType: typeof Kind.Function }>, name: string): boolean {
  return d.decorators.some(
    ({ d: { expr } }) =>
      expr.nodeType === Kind.MemberAccess && expr.d.leftExpr.nodeType === Kind.Name && expr.d.leftExpr.d.value === name,
  );
}

/** Applies the descriptor protocol. `through` is the metaclass, where a class is the instance. */
function bound(inference: Inference, stored: Values, receiver: Value, isCalled: boolean, through?: ClassValue): Values {
  const isInstance = receiver.kind !== "class" || through !== undefined;
  const cls = through ?? (receiver.kind === "class" ? receiver : classOf(inference, receiver));
  const bindTo = (self: Value | undefined, values: Values): Values =>
    values.map((value) => (value.kind === "function" && !value.receiver ? { ...value, receiver: self } : value));
  const read = (getters: Values): Values =>
    inference.each(getters, (getter) => call(inference, getter, positional([receiver])));
  const apply = (value: Value): Values => {
    if (value.kind === "descriptor") {
      if (value.type === "property") return isInstance ? read(value.of()) : UNKNOWN;
      return value.type === "classmethod" ? bindTo(cls, value.of()) : value.of();
    }
    if (value.kind !== "instance" && value.kind !== "container")
      return isInstance ? bindTo(receiver, [value]) : [value];
    return (
      callMethod(inference, value, "__get__", positional(isInstance ? [receiver] : NONE, cls ? [cls] : UNKNOWN)) ?? [
        value,
      ]
    );
  };
  return inference.each(stored, (value) => {
    if (value.kind !== "function" || value.node.nodeType !== Kind.Function || value.isUndecorated) return apply(value);
    const made = decorated(inference, value);
    const takes = receiverOf(value.node);
    const self = takes === "class" && value.node.d.name.d.value !== "__new__" ? cls : undefined;
    const method = bindTo(takes === "instance" && isInstance ? receiver : self, [value]);
    const isWrapper = (each: Value): boolean =>
      each.kind === "function" || each.kind === "native" || (each.kind === "descriptor" && each.type !== "property");
    if (made.length > 0 && made.every(isWrapper)) return method;
    const results = inference.each(made, apply);
    if (informative(results).length > 0) return results;
    // Decorators that cannot be followed are taken to give a method where it is called, and else a property.
    return isCalled && !made.some(({ kind }) => kind === "descriptor")
      ? method
      : read([{ ...value, isUndecorated: true }]);
  });
}

function moduleAttribute(inference: Inference, module: Module, name: string): Values {
  const { namespaces } = inference;
  const referent = namespaces.member(module, name);
  const values = ofReferent(inference, referent);
  const hook =
    exists(referent) || informative(values).length > 0 ? undefined : namespaces.member(module, "__getattr__");
  if (!hook || !exists(hook)) return values;
  return inference.each(ofReferent(inference, hook), (each) => call(inference, each, positional(text(name))));
}

function objectMethod(name: string): Values | undefined {
  if (name !== "__new__") return undefined;
  return native(({ positional: [cls] }: Arguments) =>
    (cls?.() ?? UNKNOWN).map((of) => (of.kind === "class" ? { kind: "instance", of } : { kind: "unknown" })),
  );
}

function classAttribute(inference: Inference, cls: ClassValue, name: string, isCalled: boolean): Values {
  if (name === "__name__") return cls.isOpen ? UNKNOWN : text(cls.node.d.name.d.value);
  const stored = name === "__new__" ? objectMethod(name) : storedIn(inference, ancestorsOf(inference, cls), name);
  const own = stored && orChanged(bound(inference, stored, cls, isCalled));
  if (own && informative(own).length > 0) return own;
  const metaclass = metaclassOf(inference, cls);
  const ofMetaclass = metaclass && storedIn(inference, ancestorsOf(inference, metaclass), name);
  if (ofMetaclass) return bound(inference, ofMetaclass, cls, isCalled, metaclass);
  const added = union(instanceState(inference, cls, name) ?? [], assignedFromOutside(inference, cls, name));
  if (informative(added).length > 0) return added;
  const below = inSubclasses(inference, cls, (each) => classAttribute(inference, each, name, isCalled));
  return below ?? own ?? callMethod(inference, cls, "__getattr__", positional(text(name))) ?? UNKNOWN;
}

function instanceAttribute(inference: Inference, self: Instance, name: string, isCalled: boolean): Values | undefined {
  const stored = storedIn(inference, ancestorsOf(inference, self.of), name);
  const isMethod = stored?.every(({ kind }) => kind === "function" || kind === "descriptor");
  if (stored && isMethod) return bound(inference, stored, self, isCalled);
  const state = instanceState(inference, self, name);
  const own = (stored || state) && union(state ?? [], stored ? bound(inference, stored, self, isCalled) : []);
  if (own && informative(own).length > 0) return orChanged(own);
  // A mixin or an abstract class leaves the attribute to the classes that inherit it.
  const below = inSubclasses(inference, self.of, (of) => instanceAttribute(inference, { ...self, of }, name, isCalled));
  const added = below ?? assignedFromOutside(inference, self, name);
  if (own || added.length > 0) return union(own ?? [], added, below ? [] : UNKNOWN);
  const hooked = callMethod(inference, self, "__getattr__", positional(text(name)));
  return hooked ?? (self.of.isOpen || hasMember(inference, self.of, name) === undefined ? UNKNOWN : undefined);
}

function inSubclasses(inference: Inference, cls: ClassValue, look: (each: ClassValue) => Values | undefined) {
  const values = inference.each(cls.isOpen ? subclassesOf(inference, cls) : [], (each) => look(each) ?? []);
  return informative(values).length > 0 ? values : undefined;
}

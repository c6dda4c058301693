import { DeclarationType } from "@zzzen/pyright-internal/dist/analyzer/declaration.js";
import type { Symbol as Member } from "@zzzen/pyright-internal/dist/analyzer/symbol.js";
import {
  ClassType,
  isClass,
  isFunction,
  isOverloaded,
  OverloadedType,
} from "@zzzen/pyright-internal/dist/analyzer/types.js";
import { lookUpClassMember } from "@zzzen/pyright-internal/dist/analyzer/typeUtils.js";
import { memo } from "../../model/maps.ts";
import { type ClassNode, dottedPathOf, Kind } from "../syntax/nodes.ts";
import type { Program } from "./program.ts";
import {
  type DefinitionName,
  definitionNameOf,
  type ObjectValue,
  objectOf,
  type Value,
  valuesOfType,
} from "./values.ts";

/** One class in a method resolution order. */
export interface Ancestor {
  /** `undefined` for a class that no `class` statement made. */
  definition: DefinitionName | undefined;
  /** Such as `builtins.object`. */
  fullName: string;
  type: ClassType;
}

/** How a class has a name: in its body, by assignments to `self` alone, or not at all. */
export type Ownership = "class" | "instance" | "none";

const ancestors = new WeakMap<object, Ancestor>();

/** The method resolution order. `undefined` stands for a base that is not known. */
export function methodOrderOf(program: Program, { type }: ObjectValue): (Ancestor | undefined)[] {
  return type.shared.mro.map((base) => {
    if (!isClass(base)) return undefined;
    return memo(ancestors, base.shared, () => {
      const { declaration, fullName } = base.shared;
      return { definition: declaration && definitionNameOf(program, declaration.node), fullName, type: base };
    });
  });
}

function memberOf({ type }: Ancestor, name: string): Member | undefined {
  // The constructor of a dataclass exists only once it is asked for.
  if (name.startsWith("__")) type.shared.synthesizeMethodsDeferred?.();
  return type.shared.fields.get(name);
}

export function ownershipOf(ancestor: Ancestor, name: string): Ownership {
  const member = memberOf(ancestor, name);
  if (!member) return "none";
  const declarations = member.getDeclarations();
  const isAssigned = declarations.every(
    (each) => each.type === DeclarationType.Variable && each.isDefinedByMemberAccess,
  );
  return declarations.length > 0 && isAssigned ? "instance" : "class";
}

export function memberNamesOf({ type }: Ancestor): string[] {
  return [...type.shared.fields.keys()];
}

export function slotsOf({ type }: Ancestor): string[] | undefined {
  return type.shared.localSlotsNames;
}

/** Whether the member is a function that takes no `self` from its caller when it is reached through the class. */
export function bindsToClass(ancestor: Ancestor, name: string): boolean {
  if (name === "__init_subclass__" || name === "__class_getitem__") return true;
  const node = memberOf(ancestor, name)?.getDeclarations().at(-1)?.node;
  if (node?.nodeType !== Kind.Function) return name !== "__init__" && name !== "__new__";
  return (
    name !== "__new__" &&
    node.d.decorators.some(({ d }) => /(?:class|static)method$/.test(dottedPathOf(d.expr)?.at(-1) ?? ""))
  );
}

/** Whether the type system made the member, as it makes a dataclass's `__init__`. */
export function isSynthesised(ancestor: Ancestor, name: string): boolean {
  return memberOf(ancestor, name)?.getDeclarations().length === 0;
}

export function metaclassOf({ type }: ObjectValue): ObjectValue | undefined {
  const metaclass = type.shared.effectiveMetaclass;
  return metaclass && isClass(metaclass) ? objectOf(ClassType.cloneAsInstance(metaclass)) : undefined;
}

export function instanceOf(value: ObjectValue): ObjectValue {
  return value.isInstance ? value : objectOf(ClassType.cloneAsInstance(value.type));
}

export function classOf(value: ObjectValue): ObjectValue {
  return value.isInstance ? objectOf(ClassType.cloneAsInstantiable(value.type)) : value;
}

export function classDefinedBy(program: Program, node: ClassNode): ObjectValue | undefined {
  const type = program.evaluator.getTypeOfClass(node)?.classType;
  return type && objectOf(type);
}

export function isTypedDict({ type }: ObjectValue): boolean {
  return ClassType.isTypedDictClass(type);
}

export function isProtocol({ type }: ObjectValue): boolean {
  return ClassType.isProtocolClass(type);
}

/** What the class body holds under a name, before any descriptor is applied. */
export function classAttributeOf(program: Program, receiver: ObjectValue, name: string): Value[] {
  const member = lookUpClassMember(receiver.type, name);
  const isInBody = member?.symbol
    .getDeclarations()
    .some((each) => each.type !== DeclarationType.Variable || !each.isDefinedByMemberAccess);
  if (
    !member ||
    !isInBody ||
    receiver.type.shared.dataClassEntries?.some((entry) => entry.name === name && !entry.hasDefault)
  )
    return [];
  return valuesOfType(program, program.evaluator.getTypeOfMember(member));
}

/** What a method that takes no arguments returns. */
export function resultOf(program: Program, receiver: ObjectValue, name: string): Value[] {
  const method = program.evaluator.getBoundMagicMethod(receiver.type, name);
  const only = method && isOverloaded(method) ? OverloadedType.getOverloads(method)[0] : method;
  if (!only || !isFunction(only)) return [];
  const declared = only.priv.specializedTypes?.returnType ?? only.shared.declaredReturnType;
  return valuesOfType(program, declared ?? program.evaluator.getInferredReturnType(only));
}

/** The attributes that the positional parts of a class pattern read. */
export function matchArgumentsOf(program: Program, value: ObjectValue): string[] {
  const member = lookUpClassMember(value.type, "__match_args__");
  const declared = member?.symbol.getDeclarations().at(-1);
  const source = declared?.type === DeclarationType.Variable ? declared.inferredTypeSource : undefined;
  if (source?.nodeType === Kind.Tuple) {
    return source.d.items.map((item) => (item.nodeType === Kind.StringList ? (item.d.strings[0]?.d.value ?? "") : ""));
  }
  const type = member && program.evaluator.getTypeOfMember(member);
  const items = type && isClass(type) ? (type.priv.tupleTypeArgs ?? []) : [];
  return items.map((item) => (isClass(item.type) ? String(item.type.priv.literalValue) : ""));
}

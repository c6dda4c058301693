import {
  type ClassType,
  FunctionType,
  isAnyOrUnknown,
  isClass,
  isFunction,
  isModule,
  isNever,
  isOverloaded,
  isUnbound,
  OverloadedType,
  type Type,
  TypeBase,
} from "@zzzen/pyright-internal/dist/analyzer/types.js";
import { doForEachSubtype } from "@zzzen/pyright-internal/dist/analyzer/typeUtils.js";
import type { Module } from "../index/modules.ts";
import { type ExpressionNode, type FunctionNode, Kind, type ParseNode } from "../syntax/nodes.ts";
import { scopeNamesOf } from "./bindings.ts";
import type { Program } from "./program.ts";

/** Where a class or function is defined. `name` is dotted within the module. */
export interface DefinitionName {
  module: Module;
  name: string;
}

/** An instance of a class, or the class itself. `type` is for this folder alone. */
export interface ObjectValue {
  kind: "object";
  isInstance: boolean;
  type: ClassType;
}

export interface FunctionValue {
  kind: "function";
  definition: DefinitionName | undefined;
  /** It is a method that was taken from its class, so that its first argument is `self`. */
  takesSelf: boolean;
  /** It has no return annotation. */
  isResultInferred: boolean;
  type: FunctionType | OverloadedType;
}

/** One member of the type of an expression. */
export type Value = ObjectValue | FunctionValue | { kind: "module"; module: Module } | { kind: "unknown" };

const UNKNOWN: Value = { kind: "unknown" };

export function typeOf(program: Program, node: ExpressionNode): Type | undefined {
  return program.withinBudget(() => program.evaluator.getType(node), node);
}

export function valuesOf(program: Program, node: ExpressionNode): Value[] {
  return valuesOfType(program, typeOf(program, node));
}

export function valuesOfType(program: Program, type: Type | undefined): Value[] {
  if (!type) return [UNKNOWN];
  const values: Value[] = [];
  doForEachSubtype(program.evaluator.makeTopLevelTypeVarsConcrete(type), (member) => {
    if (!isNever(member) && !isUnbound(member)) values.push(describe(program, member));
  });
  return values;
}

export function isBuiltinValue(value: Value): boolean {
  return value.kind === "object" && value.type.shared.fullName.startsWith("builtins.");
}

export function objectOf(type: ClassType): ObjectValue {
  return { kind: "object", isInstance: TypeBase.isInstance(type), type };
}

function describe(program: Program, type: Type): Value {
  if (isAnyOrUnknown(type)) return UNKNOWN;
  if (isClass(type)) return objectOf(type);
  if (isModule(type)) {
    const module = program.moduleAt(type.priv.fileUri);
    return module ? { kind: "module", module } : UNKNOWN;
  }
  if (!isFunction(type) && !isOverloaded(type)) return UNKNOWN;
  const first = isFunction(type) ? type : OverloadedType.getOverloads(type)[0];
  const declaration = first?.shared.declaration;
  // A method that is taken from its class counts as bound to it, and keeps its first parameter all the same.
  const keepsFirst = first?.shared.parameters[0]?.name === declaration?.node.d.params[0]?.d.name?.d.value;
  const takesSelf = Boolean(first && declaration?.isMethod && FunctionType.isInstanceMethod(first) && keepsFirst);
  return {
    kind: "function",
    definition: declaration && definitionNameOf(program, declaration.node),
    takesSelf,
    isResultInferred: declaration !== undefined && !first?.shared.declaredReturnType,
    type,
  };
}

export function definitionNameOf(program: Program, node: ParseNode): DefinitionName | undefined {
  const module = program.fileOf(node)?.module;
  if (!module || (node.nodeType !== Kind.Function && node.nodeType !== Kind.Class)) return undefined;
  return { module, name: [...scopeNamesOf(node), node.d.name.d.value].join(".") };
}

/** What a name at the top of a file holds. Behind a stub, this may be more than the evaluator would find. */
export function globalValues(program: Program, file: string, name: string): Value[] {
  const symbol = program.bind(file)?.scope.lookUpSymbol(name);
  if (!symbol) return [];
  const values = valuesOfType(program, program.evaluator.getEffectiveTypeOfSymbol(symbol));
  const declared = symbol.getDeclarations().at(-1)?.node;
  // The declaration says more than what a wrapping decorator makes of it.
  if (declared?.nodeType === Kind.Function && !values.some(({ kind }) => kind === "function")) {
    return valuesOfType(program, undecorated(program, declared));
  }
  return values;
}

export function undecorated(program: Program, node: FunctionNode): FunctionType | undefined {
  return program.evaluator.getTypeOfFunction(node)?.functionType;
}

/** The declared type that an expression is expected to have where it stands. */
export function expectedValues(program: Program, node: ExpressionNode): Value[] {
  return valuesOfType(program, program.evaluator.getExpectedType(node)?.type);
}

/** The expression inside a string that stands for a type. */
export function annotationIn(program: Program, node: ExpressionNode, evaluate: boolean): ExpressionNode | undefined {
  if (node.nodeType !== Kind.StringList) return undefined;
  if (evaluate) typeOf(program, node);
  return program.nodes.getStringAnnotation(node);
}

/** What the evaluator knows that bears on whether one API can stand in for another. */
import { FunctionType, isAnyOrUnknown, isUnknown, type Type } from "@zzzen/pyright-internal/dist/analyzer/types.js";
import { getSpecializedTupleType, isUnboundedTupleClass } from "@zzzen/pyright-internal/dist/analyzer/typeUtils.js";
import type { Formal } from "../index/signatures.ts";
import { type ExpressionNode, ParameterKind } from "../syntax/nodes.ts";
import { isProtocol } from "./classes.ts";
import type { Program } from "./program.ts";
import type { Signatures } from "./signatures.ts";
import { type ObjectValue, type Value, valuesOfType } from "./values.ts";

/** The parameters of each overload, in the form that `bindArguments` takes. */
export function formalsOfSignatures({ types }: Signatures): Formal[][] {
  return types.map(({ shared: { parameters } }) => {
    const slash = parameters.findIndex(({ category, name }) => category === ParameterKind.Simple && !name);
    const star = parameters.findIndex(({ category }) => category === ParameterKind.ArgsList);
    return parameters.flatMap(({ category, name, _defaultType }, index): Formal[] => {
      if (!name) return [];
      if (category !== ParameterKind.Simple)
        return [{ name, kind: category === ParameterKind.ArgsList ? "args" : "kwargs", isOptional: true }];
      const kind = index < slash ? "positional" : star >= 0 && index > star ? "keyword" : "either";
      return [{ name, kind, isOptional: _defaultType !== undefined }];
    });
  });
}

/** A parameter in the first overload that has it. */
export interface TypedParameter {
  /** `undefined` without an annotation, and for `Any`. */
  annotation: Type | undefined;
  defaultValue: ExpressionNode | undefined;
}

export function parameterOf({ types }: Signatures, name: string): TypedParameter | undefined {
  for (const type of types) {
    const index = type.shared.parameters.findIndex((each) => each.name === name);
    const parameter = type.shared.parameters[index];
    if (!parameter) continue;
    const declared = FunctionType.getParamType(type, index);
    const node = type.shared.declaration?.node.d.params.find(({ d }) => d.name?.d.value === name);
    const isAnnotated = node?.d.annotation !== undefined && !isAnyOrUnknown(declared);
    return { annotation: isAnnotated ? declared : undefined, defaultValue: parameter.defaultExpr };
  }
  return undefined;
}

/** Whether the annotations show that the second parameter takes all that the first does. */
export function takesAllOf({ evaluator }: Program, first: TypedParameter | undefined, second: TypedParameter): boolean {
  return Boolean(first?.annotation && second.annotation && evaluator.assignType(second.annotation, first.annotation));
}

/** What any of the overloads may return. */
export function returnedValues(program: Program, { types }: Signatures): Value[] {
  return types.flatMap((type) => {
    const declared = FunctionType.getEffectiveReturnType(type, false);
    const infer = (): Type => program.evaluator.getInferredReturnType(type);
    return valuesOfType(program, declared && !isUnknown(declared) ? declared : program.withinBudget(infer));
  });
}

/** What `receiver.name` evaluates to, so for a property its result. */
export function memberValues(program: Program, receiver: ObjectValue, name: string, at: ExpressionNode): Value[] {
  const { evaluator } = program;
  const evaluate = () =>
    evaluator.useSpeculativeMode(at, () => evaluator.getTypeOfBoundMember(at, receiver.type, name));
  return valuesOfType(program, program.withinBudget(evaluate)?.type);
}

export function meetsProtocol({ evaluator }: Program, value: ObjectValue, protocol: ObjectValue): boolean {
  return isProtocol(protocol) && evaluator.assignType(protocol.type, value.type);
}

/** Of a tuple or a named tuple, where its type fixes that. */
export function tupleLengthOf({ type }: ObjectValue): number | undefined {
  const tuple = getSpecializedTupleType(type);
  return tuple && !isUnboundedTupleClass(tuple) ? tuple.priv.tupleTypeArgs?.length : undefined;
}

/** Whether a use could meet a condition, judged by its syntax and by bounds. Most calls are ruled out here. */

import type { ArgumentTest, Condition } from "../../model/condition.ts";
import { lastPart } from "../../model/deprecation.ts";
import { type Argument, evaluate, isGeneratorTest, type Truth, type Use, type ValueTest } from "../../model/use.ts";
import type { FunctionSymbol } from "../../python/flow/bounds/functions.ts";
import type { TypeBounds } from "../../python/flow/bounds/type-bounds.ts";
import { ANYTHING, flattened } from "../../python/flow/bounds/values.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import { constantOf, literalMeets } from "../../python/syntax/literals.ts";
import { Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import type { Operand, Operands } from "../../python/types/signatures.ts";
import type { FileInference } from "../lookup/inferred.ts";
import { inferredTruth } from "../lookup/inferred-arguments.ts";

export interface Callee {
  /** Where the positions of its parameters can be read. */
  functions(): FunctionSymbol[];
  /** Arguments may come before those that are written, or the first may be `self`. */
  isShifted: boolean;
}

export interface CandidateUse {
  bounds: TypeBounds;
  inference: FileInference;
  node: ParseNode;
  /** `undefined` when it is not called. */
  operands: Operands | undefined;
  callee: Callee;
  /** A possible finding counts, and not only a certain one. */
  wantsPossible: boolean;
}

type ArgumentCondition = Extract<Condition, { kind: "argument" }>;

/** A class may be an instance of these without deriving from them. */
const IS_ABSTRACT = /^(?:collections\.abc|typing|numbers|os)\.|^builtins\.object$/;
/** No literal, and no result below, is one of these. */
const IS_SET_OR_MAPPING = /^(?:collections\.abc|typing)\.(?:(?:Mutable|Abstract)?(?:Set|Mapping)|\w+View)$/;
const IS_PLAIN = /^(?:None$|builtins\.|types\.)/;
const BUILTIN_RESULTS = new Map(
  Object.entries({ list: "list", sorted: "list", str: "str", int: "int", len: "int" }).map(([name, result]) => [
    `builtins.${name}`,
    result,
  ]),
);

/** Whether the condition may come out as `wanted`. */
export function mayMeet(condition: Condition, use: CandidateUse, wanted = true): boolean {
  switch (condition.kind) {
    case "not":
      return mayMeet(condition.of, use, !wanted);
    case "and":
    case "or":
      return condition.of[(condition.kind === "or") === wanted ? "some" : "every"]((part) =>
        mayMeet(part, use, wanted),
      );
    case "opaque":
      return use.wantsPossible;
    case "access": {
      const isWrite = condition.access === "set" || condition.access === "del";
      return !wanted || !isWrite || accessesOf(use.node).includes(condition.access);
    }
    case "argument":
      return use.operands ? argumentMayBe(condition, wanted, use, use.operands) : !wanted;
    case "overload":
    case "other-keyword":
      return use.operands ? evaluate(condition, useOf(use, use.operands)) !== !wanted : !wanted;
    default:
      return true;
  }
}

function useOf({ bounds }: CandidateUse, operands: Operands): Use {
  const given = ({ node }: Operand): Argument => ({ meets: (test) => node && truthFromSyntax(bounds, node, test) });
  const keywords = new Map([...operands.keywords].map(([name, operand]) => [name, given(operand)]));
  return {
    access: "call",
    call: { ...operands, positional: operands.positional.map(given), keywords },
    onInstance: () => undefined,
    positionOf: () => null,
    selectsOverload: () => undefined,
  };
}

function argumentMayBe(leaf: ArgumentCondition, wanted: boolean, use: CandidateUse, operands: Operands): boolean {
  const { name } = leaf.parameter;
  if (name === "**") return !wanted || operands.keywords.size > 0 || operands.moreKeywords;
  return (
    positionsFor(leaf, use.callee, operands)?.some((position) => {
      const truth = evaluate({ ...leaf, parameter: { name, position } }, useOf(use, operands));
      if (truth !== undefined || use.wantsPossible) return truth !== !wanted;
      const operand = (position === null ? undefined : operands.positional[position]) ?? operands.keywords.get(name);
      if (!operand?.node) return operand !== undefined;
      return (
        mayBeCertain(use.bounds, operand.node, leaf.test, wanted) ||
        inferredTruth(use.inference, operand.node, leaf.test) === wanted
      );
    }) ?? true
  );
}

/** The positions that the parameter may have. `undefined` when they are not known. */
function positionsFor(
  { parameter, test }: ArgumentCondition,
  callee: Callee,
  call: Operands,
): (number | null)[] | undefined {
  const hasNoPositions = call.positional.length === 0 && !call.morePositional && !callee.isShifted;
  if (
    hasNoPositions ||
    parameter.position === null ||
    test.kind === "by-keyword" ||
    (call.keywords.has(parameter.name) && test.kind !== "by-position")
  )
    return [null];
  if (callee.isShifted) return undefined;
  if (parameter.position !== undefined) return [parameter.position];
  const functions = callee.functions();
  const declared = functions.flatMap((each) => each.positionsOf(parameter.name));
  return functions.length === 0 ? undefined : declared.length > 0 ? declared : [null];
}

/** No test of an unknown type is certain. Nor is an argument surely of a class that its bound does not lead to. */
function mayBeCertain(bounds: TypeBounds, node: ParseNode, test: ArgumentTest, wanted: boolean): boolean {
  // For these two the evaluator looks at the argument, or at what this file assigns to it, and at no type.
  const behind = (): ParseNode[] =>
    node.nodeType === Kind.Name ? bindersOf(node).flatMap((binder) => assignedValueOf(binder) ?? []) : [node];
  if (test.kind === "matches") return behind().some((each) => literalMeets(each, test) === wanted);
  if (wanted && isGeneratorTest(test)) return behind().some(({ nodeType }) => nodeType === Kind.Comprehension);
  const bound = flattened(bounds.of(node));
  if (bound.length === 0) return false;
  if (test.kind !== "type" || !wanted || bound.includes(ANYTHING) || test.types.some((type) => IS_ABSTRACT.test(type)))
    return true;
  const names = test.types.map(lastPart);
  const isPlain = test.types.some((type) => IS_PLAIN.test(type));
  return bound.some((value) => {
    if (value.kind !== "instance") return isPlain;
    const classes = [...value.of.itself, ...value.of.ancestors()];
    return classes.some((each) => (each.kind === "class" ? names.includes(each.of.node.d.name.d.value) : isPlain));
  });
}

/** What a literal, or a call such as `sorted(rows)`, says of itself. */
function truthFromSyntax(bounds: TypeBounds, node: ParseNode, test: ValueTest): Truth {
  const className = constantOf(node)?.kind ?? builtinResultOf(bounds, node);
  if (test.kind === "type") return className === undefined ? undefined : isAmong(className, test.types);
  const isNoneTest = test.kind === "value" && test.values.every(({ kind }) => kind === "none");
  return literalMeets(node, test) ?? (className && isNoneTest ? false : undefined);
}

function builtinResultOf(bounds: TypeBounds, node: ParseNode): string | undefined {
  const [only, other] = node.nodeType === Kind.Call ? bounds.referentsOf(node.d.leftExpr) : [];
  return other ? undefined : BUILTIN_RESULTS.get(only?.steps[0]?.qualified ?? "");
}

function isAmong(className: string, types: string[]): Truth {
  const own = className === "none" ? ["None", "NoneType"] : className === "bool" ? ["bool", "int"] : [className];
  if (types.some((type) => own.includes(lastPart(type)))) return true;
  return types.some((type) => IS_ABSTRACT.test(type) && !IS_SET_OR_MAPPING.test(type)) ? undefined : false;
}

/** Operators and subscripts that call a deprecated special method: `a + b`, `-a`, `a < b`, `x in a`, `a[0] = 1`. */

import { accessesOf } from "../../python/syntax/accesses.ts";
import {
  type AugmentedAssignmentNode,
  type BinaryOperationNode,
  type ExpressionNode,
  endOf,
  type IndexNode,
  Kind,
  Operator,
  type UnaryOperationNode,
} from "../../python/syntax/nodes.ts";
import { ARITHMETIC, COMPARISONS, methodsBehind, UNARY } from "../../python/syntax/operators.ts";
import { assignedBehind } from "../../python/types/bindings.ts";
import { metaclassOf, methodOrderOf } from "../../python/types/classes.ts";
import { accepts, signaturesOfFunction } from "../../python/types/signatures.ts";
import { isBuiltinValue, type ObjectValue, type Value } from "../../python/types/values.ts";
import { type Context, type Span, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { positional } from "../lookup/operands.ts";
import { CONTAINMENT } from "../lookup/special-methods.ts";
import { methodSubject, valuesAt } from "../lookup/subjects.ts";
import type { Lookups } from "../prefilter/lookups.ts";
import { useKind } from "../use-kind.ts";
import { findSpecial, firstMethod, mayCallSpecial } from "./protocols.ts";
import { assignedTo } from "./references.ts";

const SUBSCRIPT_METHODS = { set: "__setitem__", del: "__delitem__", get: "__getitem__" };
const SUBSCRIPTING = Object.values(SUBSCRIPT_METHODS);

export const UNARY_OPERATOR = useKind({
  on: [Kind.UnaryOperation],
  mayApply: (lookups, { d }) => mayCallSpecial(lookups, d.expr, methodsBehind(d.operator, true)),
  find: findUnary,
});

export const BINARY_OPERATOR = useKind({
  on: [Kind.BinaryOperation],
  mayApply(lookups, node) {
    const { operator, leftExpr } = node.d;
    const right = rightOperandOf(node);
    if (operator === Operator.In || operator === Operator.NotIn) return mayCallSpecial(lookups, right, CONTAINMENT);
    const methods = methodsBehind(operator);
    return [leftExpr, right].some((operand) => mayBeBlamed(lookups, operand, methods));
  },
  find: findBinary,
});

export const AUGMENTED_ASSIGNMENT = useKind({
  on: [Kind.AugmentedAssignment],
  mayApply: (lookups, { d }) =>
    [d.leftExpr, d.rightExpr].some((operand) => mayBeBlamed(lookups, operand, methodsBehind(d.operator))),
  find: findAugmented,
});

export const SUBSCRIPT = useKind({
  on: [Kind.Index],
  mayApply: (lookups, node) =>
    mayCallSpecial(lookups, node.d.leftExpr, SUBSCRIPTING) ||
    lookups.bounds
      .of(node.d.leftExpr)
      .some((value) => value.kind === "class" && lookups.inReach.ofMember(value.of, "__class_getitem__").length > 0),
  find: findSubscript,
});

function mayBeBlamed(lookups: Lookups, operand: ExpressionNode, methods: readonly string[]): boolean {
  return mayCallSpecial(lookups, operand, methods) && !lookups.wide.mayWellHave(operand, methods);
}

function findUnary(context: Context, node: UnaryOperationNode): void {
  const method = UNARY.get(node.d.operator);
  if (method && !mayBeElementwise(context, node.d.expr))
    findSpecial(context, node.d.expr, [method], { span: { start: node.start, end: node.start + 1 } });
}

/** `a == b` and `isna(a)` give an array for an array. The evaluator falls back on `bool` when it cannot tell. */
function mayBeElementwise(context: Context, node: ExpressionNode): boolean {
  const isPlain = (operand: ExpressionNode): boolean => valuesAt(context, operand).every(isBuiltinValue);
  const isOverloadedByLibrary = (value: Value): boolean =>
    value.kind === "function" &&
    value.definition?.module.home === "installed" &&
    signaturesOfFunction(value).types.length > 1;
  if (!isPlain(node)) return false;
  const source = assignedBehind(context.program, node);
  if (source.nodeType === Kind.Call) return valuesAt(context, source.d.leftExpr).some(isOverloadedByLibrary);
  return (
    source.nodeType === Kind.BinaryOperation &&
    COMPARISONS.has(source.d.operator) &&
    ![source.d.leftExpr, source.d.rightExpr].every(isPlain)
  );
}

function findBinary(context: Context, node: BinaryOperationNode): void {
  const { operator, leftExpr: left } = node.d;
  const right = rightOperandOf(node);
  const span = spanOf(node.d.operatorToken);
  const stem = ARITHMETIC.find(([, , plain]) => plain === operator)?.[0];
  const methods = stem ? ([[`__${stem}__`], [`__r${stem}__`]] as [string[], string[]]) : COMPARISONS.get(operator);
  if (methods) findEitherSide(context, node, left, right, methods, span);
  else if (operator === Operator.In || operator === Operator.NotIn) {
    findSpecial(context, right, CONTAINMENT, { span, operands: positional({ node: left }) });
  }
}

function findAugmented(context: Context, node: AugmentedAssignmentNode): void {
  const { leftExpr: left, rightExpr: right } = node.d;
  const [stem, text = ""] = ARITHMETIC.find(([, , , augmented]) => augmented === node.d.operator) ?? [];
  const start = context.text.indexOf(`${text}=`, endOf(left));
  const span = { start, end: start + text.length + 1 };
  findEitherSide(context, node, left, right, [[`__i${stem}__`, `__${stem}__`], [`__r${stem}__`]], span);
}

function isComparison({ d: { operator } }: BinaryOperationNode): boolean {
  return (
    COMPARISONS.has(operator) ||
    [Operator.In, Operator.NotIn, Operator.Is, Operator.IsNot].some((each) => each === operator)
  );
}

/** The parser nests `a < b < c` as `a < (b < c)`. */
function rightOperandOf(node: BinaryOperationNode): ExpressionNode {
  const { rightExpr: right } = node.d;
  const isChain =
    right.nodeType === Kind.BinaryOperation && !right.d.hasParens && isComparison(right) && isComparison(node);
  return isChain ? right.d.leftExpr : right;
}

/** The left operand goes first and may decline, unless the right one is of a subclass with a reflected method of its own. */
export function findEitherSide(
  context: Context,
  node: ExpressionNode,
  left: ExpressionNode,
  right: ExpressionNode,
  [forward, reflected]: [string[], string[]],
  span: Span,
): void {
  const { program } = context;
  const rights = valuesAt(context, right);
  for (const own of valuesAt(context, left)) {
    if (own.kind !== "object") continue;
    for (const other of rights) {
      const onLeft = {
        operands: positional(other.kind === "object" && rights.length > 1 ? { value: other } : { node: right }),
      };
      const onRight = { operands: positional({ value: own }) };
      const ahead = forward.map((name) => ({ ...onLeft, subject: firstMethod(context, own, [name]) }));
      const back = {
        ...onRight,
        subject: other.kind === "object" ? firstMethod(context, other, reflected) : undefined,
      };
      const goesFirst =
        isSubclass(context, other, own) && back.subject?.owner !== firstMethod(context, own, reflected)?.owner;
      const attempts = goesFirst ? [...ahead.slice(0, -1), back, ...ahead.slice(-1)] : [...ahead, back];
      if (!attempts.some(({ subject }) => subject?.deprecations.length)) continue;
      const taken = attempts.find(
        ({ subject, operands }) => subject && accepts(program, subject.signatures(), operands, node),
      );
      const chosen = taken ?? attempts.find(({ subject }) => subject);
      if (!chosen?.subject?.deprecations.length) continue;
      const methods =
        node.nodeType === Kind.BinaryOperation || node.nodeType === Kind.AugmentedAssignment
          ? methodsBehind(node.d.operator)
          : [];
      if (!context.mayWellHave(chosen === back ? right : left, methods))
        judge(context, chosen.subject, { node, span, access: "call", operands: chosen.operands });
    }
  }
}

function isSubclass({ program }: Context, value: Value, base: ObjectValue): boolean {
  const ancestors = value.kind === "object" ? methodOrderOf(program, value).slice(1) : [];
  return ancestors.includes(methodOrderOf(program, base)[0]);
}

function findSubscript(context: Context, node: IndexNode): void {
  const { leftExpr, items, trailingComma } = node.d;
  const key = items.length === 1 && !trailingComma ? { node: items[0]?.d.valueExpr } : {};
  const span = { start: context.text.indexOf("[", endOf(leftExpr)), end: endOf(node) };
  for (const access of accessesOf(node)) {
    const method = SUBSCRIPT_METHODS[access === "set" || access === "del" ? access : "get"];
    const operands = access === "set" ? positional(key, assignedTo(node)) : positional(key);
    findSpecial(context, leftExpr, [method], { span, operands });
    if (method !== "__getitem__") continue;
    for (const value of valuesAt(context, leftExpr)) {
      const metaclass = value.kind === "object" && !value.isInstance ? metaclassOf(value) : undefined;
      const subject =
        value.kind === "object" &&
        metaclass &&
        !methodSubject(context, metaclass, method) &&
        methodSubject(context, value, "__class_getitem__");
      if (subject) judge(context, subject, { node, span, access: "call", operands });
    }
  }
}

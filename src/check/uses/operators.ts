/** Operators and subscripts that call a deprecated special method: `a + b`, `-a`, `a < b`, `x in a`, `a[0] = 1`. */
import { lineageOf, metaclassOf } from "../../python/engine/classes.ts";
import { accepts } from "../../python/engine/signatures.ts";
import type { ObjectValue, Value } from "../../python/engine/values.ts";
import {
  type AugmentedAssignmentNode,
  type BinaryOperationNode,
  type ExpressionNode,
  endOf,
  type IndexNode,
  Kind,
  Operator,
  type UnaryOperationNode,
} from "../../python/syntax.ts";
import { type Context, type Span, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { positional } from "../operands.ts";
import { ARITHMETIC, COMPARISONS, CONTAINMENT, UNARY } from "../special-methods.ts";
import { methodSubject, valuesAt } from "../subjects.ts";
import { findSpecial, findTruthTest, firstMethod } from "./protocols.ts";
import { accessesOf, assignedTo } from "./references.ts";

const SUBSCRIPT_METHODS = { set: "__setitem__", del: "__delitem__", get: "__getitem__" };

export function findUnary(context: Context, node: UnaryOperationNode): void {
  const method = UNARY.get(node.d.operator);
  if (method) findSpecial(context, node.d.expr, [method], { span: { start: node.start, end: node.start + 1 } });
  else findTruthTest(context, node.d.expr);
}

export function findBinary(context: Context, node: BinaryOperationNode): void {
  const { operator, leftExpr: left } = node.d;
  if (operator === Operator.And || operator === Operator.Or) {
    findTruthTest(context, left);
    return;
  }
  const right = isComparison(node) ? nextInChain(node.d.rightExpr) : node.d.rightExpr;
  const span = spanOf(node.d.operatorToken);
  const stem = ARITHMETIC.find(([, , plain]) => plain === operator)?.[0];
  const methods = stem ? ([[`__${stem}__`], [`__r${stem}__`]] as [string[], string[]]) : COMPARISONS.get(operator);
  if (methods) findEitherSide(context, node, left, right, methods, span);
  else if (operator === Operator.In || operator === Operator.NotIn) {
    findSpecial(context, right, CONTAINMENT, { span, operands: positional({ node: left }) });
  }
}

export function findAugmented(context: Context, node: AugmentedAssignmentNode): void {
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
function nextInChain(node: ExpressionNode): ExpressionNode {
  return node.nodeType === Kind.BinaryOperation && !node.d.hasParens && isComparison(node) ? node.d.leftExpr : node;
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
  const { interest, program } = context;
  if (![...forward, ...reflected].some((name) => interest.asksMember(name))) return;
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
      if (!attempts.some(({ subject }) => subject?.knowns.length)) continue;
      const taken = attempts.find(
        ({ subject, operands }) => subject && accepts(program, subject.signatures(), operands, node),
      );
      const chosen = taken ?? attempts.find(({ subject }) => subject);
      if (chosen?.subject) judge(context, chosen.subject, { node, span, access: "call", operands: chosen.operands });
    }
  }
}

function isSubclass({ program }: Context, value: Value, base: ObjectValue): boolean {
  const ancestors = value.kind === "object" ? lineageOf(program, value).slice(1) : [];
  return ancestors.includes(lineageOf(program, base)[0]);
}

export function findSubscript(context: Context, node: IndexNode): void {
  const { leftExpr, items, trailingComma } = node.d;
  const key = items.length === 1 && !trailingComma ? { node: items[0]?.d.valueExpr } : {};
  const span = { start: context.text.indexOf("[", endOf(leftExpr)), end: endOf(node) };
  for (const access of accessesOf(node)) {
    const method = SUBSCRIPT_METHODS[access === "set" || access === "del" ? access : "get"];
    const operands = access === "set" ? positional(key, assignedTo(node)) : positional(key);
    findSpecial(context, leftExpr, [method], { span, operands });
    if (method !== "__getitem__" || !context.interest.asksMember("__class_getitem__")) continue;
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

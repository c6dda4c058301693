/** Statements that call a deprecated special method: truth tests, `for`, unpacking, `with`, `await`, f-strings. */
import { metaclassOf, resultOf } from "../../python/engine/classes.ts";
import type { Operands } from "../../python/engine/signatures.ts";
import type { ObjectValue } from "../../python/engine/values.ts";
import { constantOf } from "../../python/literals.ts";
import {
  type ExpressionNode,
  endOf,
  type FormatStringNode,
  Kind,
  Operator,
  type WithNode,
} from "../../python/syntax.ts";
import type { Context, Span } from "../context.ts";
import { judge } from "../judge.ts";
import { positional } from "../operands.ts";
import { FORMATTING, ITERATION, TEXT, TRUTH } from "../special-methods.ts";
import { methodSubject, valuesAt } from "../subjects.ts";
import { nameSpanOf } from "./references.ts";

const GIVES_BOOL: Operator[] = [Operator.Is, Operator.IsNot, Operator.In, Operator.NotIn, Operator.Not];
const OPEN: Operands = { ...positional(), morePositional: true };

/** The first of the methods that the value's class has. For a class, that is its metaclass. */
export function firstMethod(context: Context, value: ObjectValue, names: string[]): ReturnType<typeof methodSubject> {
  const receiver = value.isInstance ? value : metaclassOf(value);
  for (const name of names) {
    const subject = receiver && methodSubject(context, receiver, name);
    if (subject) return subject;
  }
  return undefined;
}

/** Syntax that calls the first of `names` that an expression has. */
export function findSpecial(
  context: Context,
  node: ExpressionNode,
  names: string[],
  at: { span?: Span; operands?: Operands } = {},
): void {
  // A fallback takes other arguments than the first choice, as `__getitem__` does for `__iter__`.
  const operandsFor = (name: string | undefined): Operands =>
    name === names[0] ? (at.operands ?? positional()) : OPEN;
  if (!names.some((name) => context.interest.asksMember(name))) return;
  for (const value of valuesAt(context, node)) {
    const name = value.kind === "object" ? names.find((each) => firstMethod(context, value, [each])) : undefined;
    const subject = value.kind === "object" && name && firstMethod(context, value, [name]);
    if (subject)
      judge(context, subject, { node, span: at.span ?? nameSpanOf(node), access: "call", operands: operandsFor(name) });
  }
}

export function findTruthTest(context: Context, node: ExpressionNode | undefined): void {
  if (!node || constantOf(node)) return;
  if (node.nodeType === Kind.BinaryOperation || node.nodeType === Kind.UnaryOperation) {
    if (GIVES_BOOL.includes(node.d.operator)) return;
    if (
      node.nodeType === Kind.BinaryOperation &&
      (node.d.operator === Operator.And || node.d.operator === Operator.Or)
    ) {
      // The operator itself accounts for its left operand.
      findTruthTest(context, node.d.rightExpr);
      return;
    }
  }
  findSpecial(context, node, TRUTH);
}

export function findIteration(context: Context, node: ExpressionNode, isAsync = false): void {
  const [opening, step] = isAsync ? ["__aiter__", "__anext__"] : ["__iter__", "__next__"];
  findSpecial(context, node, isAsync ? [opening] : ITERATION);
  if (!context.interest.asksMember(step)) return;
  for (const value of valuesAt(context, node)) {
    for (const iterator of value.kind === "object" && value.isInstance
      ? resultOf(context.program, value, opening)
      : []) {
      const subject = iterator.kind === "object" && firstMethod(context, iterator, [step]);
      if (subject) judge(context, subject, { node, span: nameSpanOf(node), access: "call", operands: positional() });
    }
  }
}

export function findWith(context: Context, node: WithNode): void {
  const prefix = node.d.isAsync ? "a" : "";
  for (const { d } of node.d.withItems) {
    findSpecial(context, d.expr, [`__${prefix}enter__`]);
    findSpecial(context, d.expr, [`__${prefix}exit__`], { operands: positional({}, {}, {}) });
  }
}

export function findFormatting(context: Context, node: FormatStringNode): void {
  // A template string keeps its values as they are.
  if (/^r?t/i.test(context.text.slice(node.start, node.start + 2))) return;
  for (const field of node.d.fieldExprs) {
    const [, equals, conversion] =
      /^[\s)]*(=)?\s*(![rsa]|:)?/.exec(context.text.slice(endOf(field), endOf(node))) ?? [];
    const isRepr = conversion === "!r" || conversion === "!a" || (equals && !conversion);
    if (isRepr || conversion === "!s") findSpecial(context, field, isRepr ? ["__repr__"] : TEXT);
    else findSpecial(context, field, FORMATTING, { operands: positional({}) });
  }
}

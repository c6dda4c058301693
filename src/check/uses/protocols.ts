/** Statements that call a deprecated special method: truth tests, `for`, unpacking, `with`, `await`, f-strings. */

import { contentsOf } from "../../python/flow/bounds/values.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import type { BinaryOperationNode, ParseNode } from "../../python/syntax/nodes.ts";
import {
  ArgumentKind,
  type ExpressionNode,
  endOf,
  type FormatStringNode,
  Kind,
  Operator,
  type WithNode,
} from "../../python/syntax/nodes.ts";
import { metaclassOf, resultOf } from "../../python/types/classes.ts";
import type { Operands } from "../../python/types/signatures.ts";
import { isBuiltinValue, type ObjectValue } from "../../python/types/values.ts";
import type { Context, Span } from "../context.ts";
import { judge } from "../judge.ts";
import { isNone } from "../lookup/inferred-values.ts";
import { positional } from "../lookup/operands.ts";
import { FORMATTING, ITERATION, LOOPING, TEXT, TRUTH } from "../lookup/special-methods.ts";
import { methodSubject, valuesAt } from "../lookup/subjects.ts";
import type { Lookups } from "../prefilter/lookups.ts";
import { useKind } from "../use-kind.ts";
import { nameSpanOf } from "./references.ts";

const GIVES_BOOL: Operator[] = [Operator.Is, Operator.IsNot, Operator.In, Operator.NotIn, Operator.Not];
const OPEN: Operands = { ...positional(), morePositional: true };

const MANAGING = ["__enter__", "__exit__", "__aenter__", "__aexit__"];

export const TRUTH_TEST = useKind({
  on: [
    Kind.If,
    Kind.While,
    Kind.Assert,
    Kind.Ternary,
    Kind.ComprehensionIf,
    Kind.Case,
    Kind.UnaryOperation,
    Kind.BinaryOperation,
  ],
  mayApply: (lookups, node) => mayCallSpecial(lookups, testedBy(node), TRUTH),
  find(context, node) {
    const tested = testedBy(node);
    if (tested) findSpecial(context, tested, TRUTH);
  },
});

export const LOOP = useKind({
  on: [Kind.For, Kind.ComprehensionFor, Kind.YieldFrom, Kind.Unpack, Kind.Argument, Kind.Assignment],
  mayApply: (lookups, node) => mayCallSpecial(lookups, iteratedBy(node), LOOPING),
  find(context, node) {
    const iterated = iteratedBy(node);
    if (iterated) findIteration(context, iterated, "isAsync" in node.d && node.d.isAsync);
  },
});

export const AWAIT = useKind({
  on: [Kind.Await],
  mayApply: (lookups, { d }) => mayCallSpecial(lookups, d.expr, ["__await__"]),
  find: (context, { d }) => findSpecial(context, d.expr, ["__await__"]),
});

export const WITH = useKind({
  on: [Kind.With],
  mayApply: (lookups, node) => node.d.withItems.some(({ d }) => mayCallSpecial(lookups, d.expr, MANAGING)),
  find: findWith,
});

export const FORMAT_FIELD = useKind({
  on: [Kind.FormatString],
  mayApply: (lookups, node) => node.d.fieldExprs.some((field) => mayCallSpecial(lookups, field, FORMATTING)),
  find: findFormatting,
});

/** The prefilter's side of `findSpecial` and `findIteration`. */
export function mayCallSpecial(lookups: Lookups, node: ParseNode | undefined, methods: readonly string[]): boolean {
  if (!node || methods.length === 0) return false;
  const bound = lookups.bounds.of(node);
  return lookups.special(methods === LOOPING ? contentsOf(bound) : bound, methods);
}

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

  const values = valuesAt(context, node);
  const mayBeOther = values.some((value) => !isBuiltinValue(value) && !isNone(value));
  for (const value of values) {
    // `~mask` is written for the array that `mask` may be, and not for the `bool` that it is on another path.
    if (mayBeOther && isBuiltinValue(value)) continue;
    const name = value.kind === "object" ? names.find((each) => firstMethod(context, value, [each])) : undefined;
    const subject = value.kind === "object" && name && firstMethod(context, value, [name]);
    if (subject)
      judge(context, subject, { node, span: at.span ?? nameSpanOf(node), access: "call", operands: operandsFor(name) });
  }
}

/** The expression whose truth a node takes. */
function testedBy(node: ParseNode): ExpressionNode | undefined {
  if (node.nodeType === Kind.UnaryOperation)
    return node.d.operator === Operator.Not ? lastOperandOf(node.d.expr) : undefined;
  if (node.nodeType === Kind.BinaryOperation) return isAndOr(node) ? lastOperandOf(node.d.leftExpr) : undefined;
  return lastOperandOf(
    node.nodeType === Kind.Case ? node.d.guardExpr : "testExpr" in node.d ? node.d.testExpr : undefined,
  );
}

function isAndOr({ d: { operator } }: BinaryOperationNode): boolean {
  return operator === Operator.And || operator === Operator.Or;
}

/** In `if a or b`, the operator itself accounts for `a`. `undefined` for what is sure to be a plain value. */
function lastOperandOf(node: ExpressionNode | undefined): ExpressionNode | undefined {
  if (node?.nodeType === Kind.BinaryOperation && isAndOr(node)) return lastOperandOf(node.d.rightExpr);
  const isOperation = node?.nodeType === Kind.BinaryOperation || node?.nodeType === Kind.UnaryOperation;
  return !node || constantOf(node) || (isOperation && GIVES_BOOL.includes(node.d.operator)) ? undefined : node;
}

/** The expression that a node loops over or unpacks. */
function iteratedBy(node: ParseNode): ExpressionNode | undefined {
  switch (node.nodeType) {
    case Kind.For:
    case Kind.ComprehensionFor:
      return node.d.iterableExpr;
    case Kind.YieldFrom:
    case Kind.Unpack:
      return node.d.expr;
    case Kind.Argument:
      return node.d.argCategory === ArgumentKind.UnpackedList ? node.d.valueExpr : undefined;
    case Kind.Assignment:
      return node.d.leftExpr.nodeType === Kind.Tuple || node.d.leftExpr.nodeType === Kind.List
        ? node.d.rightExpr
        : undefined;
    default:
      return undefined;
  }
}

export function findIteration(context: Context, node: ExpressionNode, isAsync = false): void {
  const [opening, step] = isAsync ? ["__aiter__", "__anext__"] : ["__iter__", "__next__"];
  findSpecial(context, node, isAsync ? [opening] : ITERATION);

  for (const value of valuesAt(context, node)) {
    for (const iterator of value.kind === "object" && value.isInstance
      ? resultOf(context.program, value, opening)
      : []) {
      const subject = iterator.kind === "object" && firstMethod(context, iterator, [step]);
      if (subject) judge(context, subject, { node, span: nameSpanOf(node), access: "call", operands: positional() });
    }
  }
}

function findWith(context: Context, node: WithNode): void {
  const prefix = node.d.isAsync ? "a" : "";
  for (const { d } of node.d.withItems) {
    findSpecial(context, d.expr, [`__${prefix}enter__`]);
    findSpecial(context, d.expr, [`__${prefix}exit__`], { operands: positional({}, {}, {}) });
  }
}

function findFormatting(context: Context, node: FormatStringNode): void {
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

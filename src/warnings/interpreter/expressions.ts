import {
  ArgumentKind,
  type BinaryOperationNode,
  type CallNode,
  type DictionaryNode,
  type ExpressionNode,
  endOf,
  type FormatStringNode,
  type IndexNode,
  isBytes,
  Keyword,
  Kind,
  Operator,
  type ParseNode,
  type StringListNode,
  type UnaryOperationNode,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { assign } from "./assignments.ts";
import { getAttribute } from "./attributes.ts";
import { call } from "./calls.ts";
import { functionOf } from "./definitions.ts";
import { handsOnArguments } from "./following.ts";
import { FALSE } from "./logic/formulas.ts";
import { comprehend } from "./loops.ts";
import type { Machine } from "./machine.ts";
import { readName, writeName } from "./scopes.ts";
import { arithmetic } from "./values/arithmetic.ts";
import { boolOf, branch, each, narrow } from "./values/choices.ts";
import { compare, isComparison } from "./values/comparisons.ts";
import { getItem, getSlice } from "./values/items.ts";
import { append, extend, newSequence } from "./values/sequences.ts";
import { newTable, put, update } from "./values/tables.ts";
import { show } from "./values/text.ts";
import { truthOf } from "./values/truth.ts";
import { int, NO, NONE, type Sequence, sequence, str, unknown, type Value, YES } from "./values/values.ts";

export function evaluate(m: Machine, node: ExpressionNode): Value {
  if (m.path === FALSE) return unknown();
  m.spend();
  switch (node.nodeType) {
    case Kind.Name:
      return readName(m, node.d.value);
    case Kind.MemberAccess:
      return getAttribute(m, evaluate(m, node.d.leftExpr), node.d.member.d.value);
    case Kind.Call:
      return evaluateCall(m, node);
    case Kind.StringList:
      return evaluateString(m, node);
    case Kind.Number:
      if (node.d.isImaginary || typeof node.d.value === "bigint") return unknown();
      return { kind: node.d.isInteger ? "int" : "float", value: node.d.value };
    case Kind.Constant:
      return node.d.constType === Keyword.None ? NONE : node.d.constType === Keyword.False ? NO : YES;
    case Kind.Ellipsis:
      return m.external("builtins.Ellipsis");
    case Kind.BinaryOperation:
      return evaluateBinary(m, node);
    case Kind.UnaryOperation:
      return evaluateUnary(m, node);
    case Kind.Ternary:
      return branch(
        m,
        truthOf(m, evaluate(m, node.d.testExpr)),
        () => evaluate(m, node.d.ifExpr),
        () => evaluate(m, node.d.elseExpr),
      );
    case Kind.Index:
      return evaluateIndex(m, node);
    case Kind.Tuple:
      return collect(m, "tuple", node.d.items);
    case Kind.List:
      return collect(m, "list", node.d.items);
    case Kind.Set:
      return collect(m, "set", node.d.items);
    case Kind.Comprehension:
      return collect(m, "list", [node]);
    case Kind.Dictionary:
      return evaluateDictionary(m, node);
    case Kind.Lambda:
      return functionOf(m, node);
    case Kind.Assignment: {
      const value = evaluate(m, node.d.rightExpr);
      if (m.path !== FALSE) assign(m, node.d.leftExpr, value);
      return value;
    }
    case Kind.AssignmentExpression: {
      const value = evaluate(m, node.d.rightExpr);
      writeName(m, node.d.name.d.value, value);
      return value;
    }
    case Kind.Await:
      return evaluate(m, node.d.expr);
    case Kind.Yield:
    case Kind.YieldFrom:
      if (node.d.expr) evaluate(m, node.d.expr);
      m.frame.yielded = m.run.silenced;
      return m.unfollowed();
    default:
      return unknown();
  }
}

function evaluateCall(m: Machine, node: CallNode): Value {
  const { d } = node;
  const { frame } = m;
  const isForwarding = handsOnArguments(m, node);
  const callee = evaluate(m, d.leftExpr);
  const positional = newSequence(m, "tuple");
  const keywords = newTable(m);
  for (const { d: argument } of d.args) {
    const value = evaluate(m, argument.valueExpr);
    if (argument.argCategory === ArgumentKind.UnpackedList) extend(m, positional, value);
    else if (argument.argCategory === ArgumentKind.UnpackedDictionary) update(m, keywords, value);
    else if (argument.name) put(m, keywords, str(argument.name.d.value), value);
    else append(m, positional, value);
  }
  frame.isForwarding = isForwarding;
  const result = call(m, callee, { positional, keywords });
  frame.isForwarding = false;
  return result;
}

function evaluateString(m: Machine, node: StringListNode): Value {
  const parts = node.d.strings.map((part) => (part.nodeType === Kind.String ? part.d.value : interpolate(m, part)));
  return { kind: isBytes(node) ? "bytes" : "str", value: parts.join("") };
}

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", "\n": "", "\r\n": "", '"': '"', "'": "'", "\\": "\\" };

/** The tree leaves out the `=` and the `!r` after a field. */
const FIELD_SUFFIX = /[\s)]*(=)?\s*(![ra])?/y;

function interpolate(m: Machine, node: FormatStringNode): string {
  const { d } = node;
  const file = sourceFileOf(node);
  const literals = d.middleTokens.map(({ start, escapedValue }) => ({
    start,
    text: escapedValue
      .replace(/([{}])\1/g, "$1")
      .replace(/\\(\r\n|.)/gs, (whole, code: string) => ESCAPES[code] ?? whole),
  }));
  const fields = d.fieldExprs.map((field) => {
    const label = file.textOf(field);
    FIELD_SUFFIX.lastIndex = endOf(field);
    const [, isLabelled, conversion] = FIELD_SUFFIX.exec(file.text) ?? [];
    const text = show(m, evaluate(m, field), { label, asRepr: Boolean(isLabelled ?? conversion) });
    return { start: field.start, text: isLabelled ? `${label}=${text}` : text };
  });
  return [...literals, ...fields]
    .sort((a, b) => a.start - b.start)
    .map(({ text }) => text)
    .join("");
}

function evaluateBinary(m: Machine, node: BinaryOperationNode): Value {
  const { operator, leftExpr, rightExpr } = node.d;
  const left = evaluate(m, leftExpr);
  if (operator === Operator.And || operator === Operator.Or) {
    const truth = truthOf(m, left);
    const goesOn = operator === Operator.And ? truth : m.logic.not(truth);
    return branch(
      m,
      goesOn,
      () => evaluate(m, rightExpr),
      () => narrow(m, left),
    );
  }
  return isComparison(operator) ? evaluateChain(m, left, node) : arithmetic(m, operator, left, evaluate(m, rightExpr));
}

/** `a < b < c` is parsed as `a < (b < c)` without parentheses. */
function evaluateChain(m: Machine, left: Value, { d }: BinaryOperationNode): Value {
  const next = d.rightExpr;
  if (next.nodeType !== Kind.BinaryOperation || next.d.hasParens || !isComparison(next.d.operator)) {
    return boolOf(m, compare(m, d.operator, left, evaluate(m, next)));
  }
  const middle = evaluate(m, next.d.leftExpr);
  return branch(
    m,
    compare(m, d.operator, left, middle),
    () => evaluateChain(m, middle, next),
    () => NO,
  );
}

function evaluateUnary(m: Machine, { d }: UnaryOperationNode): Value {
  const operand = evaluate(m, d.expr);
  if (d.operator === Operator.Not) return boolOf(m, m.logic.not(truthOf(m, operand)));
  return d.operator === Operator.Subtract ? arithmetic(m, Operator.Subtract, int(0), operand) : m.unfollowed();
}

export function evaluateSubscript(m: Machine, { d }: IndexNode): Value {
  const keys = d.items.map((item) => evaluate(m, item.d.valueExpr));
  return keys.length === 1 && !d.trailingComma ? (keys[0] as Value) : sequence("tuple", keys);
}

function evaluateIndex(m: Machine, node: IndexNode): Value {
  const owner = evaluate(m, node.d.leftExpr);
  // The arguments of a generic class are types, which cost much to look up and change nothing.
  if (owner.kind === "class") return owner;
  const slice = node.d.items.length === 1 ? node.d.items[0]?.d.valueExpr : undefined;
  if (slice?.nodeType !== Kind.Slice) return getItem(m, owner, evaluateSubscript(m, node));
  if (slice.d.stepValue) return m.unfollowed();
  const [start, end] = [slice.d.startValue, slice.d.endValue].map((bound) => (bound ? evaluate(m, bound) : NONE));
  return each(m, owner, (sliced) =>
    each(m, start as Value, (from) => each(m, end as Value, (to) => getSlice(m, sliced, from, to))),
  );
}

function collect(m: Machine, type: Sequence["type"], nodes: ExpressionNode[]): Value {
  const result = newSequence(m, type);
  const add = (node: ParseNode): void => {
    if (node.nodeType === Kind.Unpack) extend(m, result, evaluate(m, node.d.expr));
    else append(m, result, evaluate(m, node as ExpressionNode));
  };
  for (const node of nodes) {
    if (node.nodeType === Kind.Comprehension && (nodes.length === 1 || !node.d.hasParens)) comprehend(m, node, add);
    else add(node);
  }
  return result;
}

function evaluateDictionary(m: Machine, { d }: DictionaryNode): Value {
  const result = newTable(m);
  const add = (node: ParseNode): void => {
    if (node.nodeType === Kind.Comprehension) comprehend(m, node, add);
    else if (node.nodeType === Kind.DictionaryExpandEntry) update(m, result, evaluate(m, node.d.expr));
    else if (node.nodeType === Kind.DictionaryKeyEntry) {
      put(m, result, evaluate(m, node.d.keyExpr), evaluate(m, node.d.valueExpr));
    }
  };
  d.items.forEach(add);
  return result;
}

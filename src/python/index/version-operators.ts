/** The operators in version tests. Each is given the function that evaluates its operands. */
import type { Truth } from "../../model/use.ts";
import {
  type BinaryOperationNode,
  type IndexNode,
  Kind,
  Operator,
  type ParseNode,
  type StringListNode,
} from "../syntax/nodes.ts";
import * as values from "./version-values.ts";
import { combined, EQUAL, GREATER, type Known, LESS, negated } from "./version-values.ts";

const COMPARISONS = new Map<Operator, (a: Known, b: Known) => Truth>([
  [Operator.LessThan, (a, b) => values.compares(a, b, LESS)],
  [Operator.LessThanOrEqual, (a, b) => values.compares(a, b, LESS | EQUAL)],
  [Operator.GreaterThan, (a, b) => values.compares(a, b, GREATER)],
  [Operator.GreaterThanOrEqual, (a, b) => values.compares(a, b, GREATER | EQUAL)],
  [Operator.Equals, (a, b) => values.compares(a, b, EQUAL)],
  [Operator.NotEquals, (a, b) => values.compares(a, b, LESS | GREATER)],
  [Operator.In, (a, b) => values.contains(b, a)],
  [Operator.NotIn, (a, b) => negated(values.contains(b, a))],
  [Operator.Is, isIdentical],
  [Operator.IsNot, (a, b) => negated(isIdentical(a, b))],
]);

export const ARITHMETIC = new Map<Operator, (...operands: Known[]) => Known>([
  [Operator.Add, values.sum],
  [Operator.Mod, interpolated],
  [Operator.Multiply, values.product],
]);

/** `"%d.%d" % sys.version_info[:2]`. */
function interpolated(template: Known, operand: Known): Known {
  const items = operand?.kind === "sequence" ? operand.items : [operand];
  const pieces = values.exactText(template)?.split(/%[dis]/);
  if (pieces?.length !== items.length + 1) return undefined;
  return values.joined(pieces.flatMap((piece, at) => [values.text(piece), ...items.slice(at, at + 1)]));
}

function isIdentical(a: Known, b: Known): Truth {
  return a && b && (a.kind === "none" || b.kind === "none") ? a.kind === b.kind : undefined;
}

/** The parser nests `a < b < c` as `a < (b < c)`. */
export function compared(left: ParseNode, { d }: BinaryOperationNode, evaluate: (node: ParseNode) => Known): Truth {
  const holds = COMPARISONS.get(d.operator);
  if (!holds) return undefined;
  const next = d.rightExpr;
  const goesOn = next.nodeType === Kind.BinaryOperation && !next.d.hasParens && COMPARISONS.has(next.d.operator);
  const right = goesOn ? next.d.leftExpr : next;
  const b = evaluate(right);
  const truth = b && holds(evaluate(left), b);
  return goesOn ? combined([truth, compared(right, next, evaluate)], false) : truth;
}

/** `f"{major}.{minor}"`. */
export function formatted({ d: { strings } }: StringListNode, evaluate: (node: ParseNode) => Known): Known {
  const [only, other] = strings;
  if (only?.nodeType !== Kind.FormatString || other || only.d.formatExprs.length > 0) return undefined;
  const pieces = [
    ...only.d.middleTokens.map(({ start, escapedValue }) => ({ start, value: values.text(escapedValue) })),
    ...only.d.fieldExprs.map((field) => ({ start: field.start, value: evaluate(field) })),
  ];
  return values.joined(pieces.sort((a, b) => a.start - b.start).map(({ value }) => value));
}

export function indexed({ d: { leftExpr, items } }: IndexNode, evaluate: (node: ParseNode) => Known): Known {
  const key = items.length === 1 ? items[0]?.d.valueExpr : undefined;
  const numberAt = (node: ParseNode | undefined, omitted?: number): number | undefined =>
    node ? values.exactNumber(evaluate(node)) : omitted;
  if (key?.nodeType !== Kind.Slice) {
    const index = numberAt(key);
    return index === undefined ? undefined : values.itemOf(evaluate(leftExpr), index);
  }
  const [start, end] = [numberAt(key.d.startValue, 0), numberAt(key.d.endValue, Infinity)];
  const isPlain = start !== undefined && end !== undefined && !key.d.stepValue;
  return isPlain ? values.sliceOf(evaluate(leftExpr), start, end) : undefined;
}

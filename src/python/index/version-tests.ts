/** Decides the tests that depend on the version of Python alone, however they are spelled and whatever they are called. */
import type { Truth } from "../../model/use.ts";
import { constantOf } from "../syntax/literals.ts";
import { type BinaryOperationNode, type IndexNode, Kind, Operator, type ParseNode } from "../syntax/nodes.ts";
import { constantSourceOf } from "./constants.ts";
import type { Sources } from "./sources.ts";

/** A tuple of numbers, or one number. `undefined` parts are those that the version checked against leaves open. */
interface Operand {
  parts: (number | undefined)[];
  /** It comes from `sys`, and is no mere literal. */
  isVersion: boolean;
}

const MAX_DEPTH = 12;
const COMPARISONS = new Map<Operator, (order: number) => boolean>([
  [Operator.LessThan, (order) => order < 0],
  [Operator.LessThanOrEqual, (order) => order <= 0],
  [Operator.GreaterThan, (order) => order > 0],
  [Operator.GreaterThanOrEqual, (order) => order >= 0],
  [Operator.Equals, (order) => order === 0],
  [Operator.NotEquals, (order) => order !== 0],
]);

export function versionTruth(sources: Sources, test: ParseNode, depth = 0): Truth {
  if (depth > MAX_DEPTH) return undefined;
  const inner = (node: ParseNode): Truth => versionTruth(sources, node, depth + 1);
  if (test.nodeType === Kind.UnaryOperation) {
    const truth = test.d.operator === Operator.Not ? inner(test.d.expr) : undefined;
    return truth === undefined ? undefined : !truth;
  }
  if (test.nodeType !== Kind.BinaryOperation) {
    const source = constantSourceOf(sources, test);
    return source?.kind === "assigned" ? inner(source.value) : undefined;
  }
  const { operator, leftExpr, rightExpr } = test.d;
  if (operator !== Operator.And && operator !== Operator.Or) return comparisonTruth(sources, leftExpr, test);
  return combined([inner(leftExpr), inner(rightExpr)], operator === Operator.Or);
}

function combined(truths: Truth[], decisive: boolean): Truth {
  return truths.includes(decisive) ? decisive : truths.includes(undefined) ? undefined : !decisive;
}

/** The parser nests `a < b < c` as `a < (b < c)`. */
function comparisonTruth(sources: Sources, left: ParseNode, { d }: BinaryOperationNode): Truth {
  const holds = COMPARISONS.get(d.operator);
  if (!holds) return undefined;
  const next = d.rightExpr;
  const goesOn = next.nodeType === Kind.BinaryOperation && !next.d.hasParens && COMPARISONS.has(next.d.operator);
  const right = goesOn ? next.d.leftExpr : next;
  const b = operandOf(sources, right);
  const a = b && operandOf(sources, left);
  const order = a && b && (a.isVersion || b.isVersion) ? orderOf(a, b) : undefined;
  const truth = order === undefined ? undefined : holds(order);
  return goesOn ? combined([truth, comparisonTruth(sources, right, next)], false) : truth;
}

function orderOf({ parts: left }: Operand, { parts: right }: Operand): number | undefined {
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    // Every release is at or after the `.0` of its series.
    const a = left[index] ?? (right[index] === 0 ? 1 : undefined);
    const b = right[index] ?? (left[index] === 0 ? 1 : undefined);
    if (a === undefined || b === undefined) return undefined;
    if (a !== b) return a - b;
  }
  return left.length - right.length;
}

function operandOf(sources: Sources, node: ParseNode, depth = 0): Operand | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const inner = (part: ParseNode): Operand | undefined => operandOf(sources, part, depth + 1);
  const constant = constantOf(node);
  if (constant) return constant.kind === "int" ? { parts: partsOfNumber(constant.value), isVersion: false } : undefined;
  if (node.nodeType === Kind.Index) return indexed(inner(node.d.leftExpr), node);
  if (node.nodeType === Kind.Tuple) {
    const items = node.d.items.map(inner);
    if (!items.every((item): item is Operand => item?.parts.length === 1)) return undefined;
    return { parts: items.flatMap(({ parts }) => parts), isVersion: items.some(({ isVersion }) => isVersion) };
  }
  const source = constantSourceOf(sources, node);
  if (source?.kind === "assigned") return inner(source.value);
  if (source?.kind === "stdlib" && (source.name === "sys.version_info" || source.name === "sys.hexversion")) {
    const [major = 3, minor = 0] = sources.pythonVersion.split(".").map(Number);
    return { parts: [major, minor, undefined, undefined], isVersion: true };
  }
  const field = node.nodeType === Kind.MemberAccess ? ["major", "minor"].indexOf(node.d.member.d.value) : -1;
  const whole = node.nodeType === Kind.MemberAccess && field >= 0 ? inner(node.d.leftExpr) : undefined;
  return whole && { ...whole, parts: [whole.parts[field]] };
}

/** A number such as `0x030C0000` is one for `sys.hexversion`. */
function partsOfNumber(value: number): number[] {
  return value >= 0x1000000 ? [value >>> 24, (value >>> 16) & 255, value & 0xffff] : [value];
}

function indexed(whole: Operand | undefined, { d: { items } }: IndexNode): Operand | undefined {
  const key = items.length === 1 ? items[0]?.d.valueExpr : undefined;
  if (!whole || !key) return undefined;
  const numberOf = (node: ParseNode | undefined, omitted: number): number => {
    const constant = node ? constantOf(node) : { kind: "int" as const, value: omitted };
    return constant?.kind === "int" && constant.value >= 0 ? constant.value : Number.NaN;
  };
  const isSlice = key.nodeType === Kind.Slice && !key.d.stepValue;
  const start = numberOf(isSlice ? key.d.startValue : key, 0);
  const end = isSlice ? numberOf(key.d.endValue, whole.parts.length) : start + 1;
  return start < end ? { ...whole, parts: whole.parts.slice(start, end) } : undefined;
}

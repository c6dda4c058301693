import { isEqualConstant, isSameConstant } from "../../../model/constant.ts";
import { Operator } from "../../../python/syntax/nodes.ts";
import { callSpecial } from "../attributes.ts";
import { findInClass, isFullyKnown, orderOf } from "../classes.ts";
import { FALSE, type Formula, formulaOf, TRUE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { isBelow, isOneOf } from "./argument-tests.ts";
import { holds } from "./choices.ts";
import { holdsUnknown } from "./containers.ts";
import { contentsOf, valuesOf } from "./sequences.ts";
import { lookUp } from "./tables.ts";
import { exactText, fitsTemplate, isExact } from "./text.ts";
import { truthOf } from "./truth.ts";
import { type Guarded, isLiteral, numberOf, type Receiver, type Value } from "./values.ts";

type Comparison = (m: Machine, a: Value, b: Value) => Formula;

const denial =
  (comparison: Comparison): Comparison =>
  (m, a, b) =>
    m.logic.not(comparison(m, a, b));

const COMPARISONS = new Map<Operator, Comparison>([
  [Operator.Equals, equals],
  [Operator.NotEquals, denial(equals)],
  [Operator.Is, (m, a, b) => equals(m, a, b, true)],
  [Operator.IsNot, denial((m, a, b) => equals(m, a, b, true))],
  [Operator.In, (m, a, b) => contains(m, b, a)],
  [Operator.NotIn, denial((m, a, b) => contains(m, b, a))],
  [Operator.LessThan, isLess],
  [Operator.GreaterThan, (m, a, b) => isLess(m, b, a)],
  [Operator.GreaterThanOrEqual, denial(isLess)],
  [Operator.LessThanOrEqual, denial((m, a, b) => isLess(m, b, a))],
]);

export function isComparison(operator: Operator): boolean {
  return COMPARISONS.has(operator);
}

export function compare(m: Machine, operator: Operator, a: Value, b: Value): Formula {
  return COMPARISONS.get(operator)?.(m, a, b) ?? m.opaque();
}

function forPairs(m: Machine, left: Value, right: Value, test: (a: Value, b: Value) => Formula): Formula {
  return holds(m, left, (a) => holds(m, right, (b) => test(a, b)));
}

/** `==`, or with `identical`, `is`. */
export function equals(m: Machine, left: Value, right: Value, identical = false): Formula {
  return forPairs(m, left, right, (a, b) => {
    m.spend();
    if (a === b) return TRUE;
    return equalsFrom(m, a, b, identical) ?? equalsFrom(m, b, a, identical) ?? areEqualObjects(m, a, b, identical);
  });
}

/** The answer where the first value, being only partly known, has to give it. */
function equalsFrom(m: Machine, a: Value, b: Value, identical: boolean): Formula | undefined {
  if (a.kind === "argument") return isOneOf(m, a, [b], identical);
  if (b.kind === "argument") return undefined;
  if (a.kind === "unknown") return isLiteral(b) ? m.ask(a, JSON.stringify(b)) : m.opaque();
  if (b.kind === "unknown") return undefined;
  if (a.kind === "receiver") return isReceiver(m, a, b);
  if (a.kind === "str" && !isExact(a.value) && b.kind === "str") return fitsTemplate(m, a.value, b.value);
  if (a.kind !== "external") return undefined;
  const isDistinct = (value: Value): boolean =>
    value.kind !== "external" || value.isEnumMember === true || value.name.startsWith("builtins.");
  if (b.kind === "none" || b.kind === "instance" || (isDistinct(a) && isDistinct(b) && (identical || !isLiteral(b))))
    return FALSE;
  return isLiteral(b) ? m.ask(a, JSON.stringify(b)) : m.opaque();
}

function isReceiver(m: Machine, receiver: Receiver, other: Value): Formula {
  if (isLiteral(other)) return FALSE;
  if (!receiver.isClass || other.kind !== "class") return m.opaque();
  if (other === receiver.cls) return receiver.isExact;
  return orderOf(m, other).includes(receiver.cls) ? m.logic.unless(m.opaque(), receiver.isExact) : FALSE;
}

function areEqualObjects(m: Machine, a: Value, b: Value, identical: boolean): Formula {
  if (isLiteral(a) && isLiteral(b)) return formulaOf((identical ? isSameConstant : isEqualConstant)(a, b));
  if (identical) return FALSE;
  const decides = (value: Value): boolean =>
    value.kind === "instance" && (!isFullyKnown(m, value.cls) || findInClass(m, value.cls, "__eq__") !== undefined);
  if (decides(a) || decides(b)) return m.opaque();
  const isContainer = a.kind === "sequence" || a.kind === "table";
  if (!isContainer || a.kind !== b.kind) return a.kind === "method" && b.kind === "method" ? m.opaque() : FALSE;
  const [left, right] = [valuesOf(m, a), valuesOf(m, b)];
  if (left?.length === 0 || right?.length === 0) return m.logic.not(truthOf(m, left?.length === 0 ? b : a));
  if (!left || !right || a.kind === "table" || a.type === "set") return m.opaque();
  if (left.length !== right.length) return FALSE;
  return left.reduce((all, item, index) => m.logic.and(all, equals(m, item, right[index] as Value)), TRUE);
}

export function isAmong(m: Machine, item: Value, candidates: Guarded[]): Formula {
  return holds(m, item, (value) => {
    if (value.kind === "unknown") return candidates.length > 0 ? m.opaque() : FALSE;
    // One test for a whole table, where each of its constants would otherwise be a variable.
    const isPlain = ({ when, value: candidate }: Guarded): boolean =>
      value.kind === "argument" && candidate !== value && candidate.kind !== "choice" && m.mustBe(when);
    const plain = candidates.filter(isPlain).map((candidate) => candidate.value);
    const others = candidates.filter((candidate) => !isPlain(candidate));
    return m.logic.any([
      value.kind === "argument" ? isOneOf(m, value, plain, false) : FALSE,
      ...others.map(({ when, value: candidate }) => m.logic.and(when, equals(m, value, candidate))),
    ]);
  });
}

export function contains(m: Machine, haystack: Value, item: Value): Formula {
  return holds(m, haystack, (container) => {
    switch (container.kind) {
      case "view":
        return lookUp(m, container, item).when;
      case "table":
        return m.logic.or(lookUp(m, container, item).when, holdsUnknown(m, container));
      case "sequence":
        return m.logic.or(isAmong(m, item, contentsOf(m, container).items), holdsUnknown(m, container));
      case "str":
        return holds(m, item, (value) => {
          const part = exactText(value);
          if (part !== undefined && container.value.includes(part)) return TRUE;
          return part !== undefined && isExact(container.value) ? FALSE : m.opaque();
        });
      default: {
        const answer = container.kind === "instance" ? callSpecial(m, container, "__contains__", item) : undefined;
        return answer ? truthOf(m, answer) : m.opaque();
      }
    }
  });
}

function isLess(m: Machine, left: Value, right: Value): Formula {
  return forPairs(m, left, right, (a, b) => {
    const [x, y] = [numberOf(a), numberOf(b)];
    if (a.kind === "argument" && y !== undefined) return isBelow(m, a, y);
    if (b.kind === "argument" && x !== undefined) {
      return m.logic.not(b.view === "length" ? isBelow(m, b, x + 1) : m.logic.or(isBelow(m, b, x), equals(m, b, a)));
    }
    const sign = signOf(m, a, b);
    return sign === undefined ? m.opaque() : formulaOf(sign < 0);
  });
}

/** Negative when `a` sorts first. */
export function signOf(m: Machine, a: Value, b: Value): number | undefined {
  const [x, y] = a.kind === "str" ? [exactText(a), exactText(b)] : [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) return x === y ? 0 : x < y ? -1 : 1;
  const [left, right] = a.kind === "sequence" && b.kind === "sequence" ? [valuesOf(m, a), valuesOf(m, b)] : [];
  if (!left || !right) return undefined;
  for (const [index, item] of left.slice(0, right.length).entries()) {
    const sign = signOf(m, item, right[index] as Value);
    if (sign !== 0) return sign;
  }
  return left.length - right.length;
}

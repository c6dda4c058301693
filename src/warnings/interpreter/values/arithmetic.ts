import { Operator } from "../../../python/syntax/nodes.ts";
import { callMethod } from "../attributes.ts";
import type { Machine } from "../machine.ts";
import { each } from "./choices.ts";
import { formatPercent } from "./formatting.ts";
import { extend, newSequence } from "./sequences.ts";
import { newTable, update } from "./tables.ts";
import { show } from "./text.ts";
import { numberOf, sequence, str, type Value } from "./values.ts";

const MAX_TEXT = 20_000;

const NUMERIC = new Map<Operator, (a: number, b: number) => number>([
  [Operator.Add, (a, b) => a + b],
  [Operator.Subtract, (a, b) => a - b],
  [Operator.Multiply, (a, b) => a * b],
  [Operator.BitwiseAnd, (a, b) => Number(BigInt(Math.trunc(a)) & BigInt(Math.trunc(b)))],
]);

const SET_METHODS = new Map<Operator, string>([
  [Operator.Subtract, "difference"],
  [Operator.BitwiseAnd, "intersection"],
  [Operator.BitwiseOr, "union"],
]);

export function arithmetic(m: Machine, operator: Operator, left: Value, right: Value): Value {
  return each(m, left, (a) => each(m, right, (b) => combine(m, operator, a, b) ?? m.unfollowed()));
}

function combine(m: Machine, operator: Operator, a: Value, b: Value): Value | undefined {
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) {
    const value = NUMERIC.get(operator)?.(x, y);
    return value === undefined
      ? undefined
      : { kind: a.kind === "float" || b.kind === "float" ? "float" : "int", value };
  }
  if (operator === Operator.Mod && a.kind === "str") return str(formatPercent(m, a.value, b));
  if (operator === Operator.Add && (a.kind === "str" || b.kind === "str")) {
    const text = show(m, a) + show(m, b);
    return text.length > MAX_TEXT ? undefined : str(text);
  }
  const method = SET_METHODS.get(operator);
  if (a.kind === "sequence" && a.type === "set" && method) return callMethod(m, a, method, b);
  if (a.kind === "sequence" && operator === Operator.Add) {
    const joined = newSequence(m, a.type);
    for (const part of [a, b]) extend(m, joined, part);
    return joined;
  }
  return operator === Operator.BitwiseOr ? union(m, a, b) : undefined;
}

function union(m: Machine, a: Value, b: Value): Value | undefined {
  if (a.kind === "table") {
    const merged = newTable(m);
    for (const part of [a, b]) update(m, merged, part);
    return merged;
  }
  // `int | str` serves `isinstance` as a tuple does.
  const isType = (value: Value): boolean =>
    value.kind === "class" ||
    value.kind === "sequence" ||
    (value.kind === "external" && value.name.startsWith("builtins."));
  return isType(a) || isType(b) ? sequence("tuple", [a, b]) : undefined;
}

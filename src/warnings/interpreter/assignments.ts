import { type AugmentedAssignmentNode, type ExpressionNode, Kind, Operator } from "../../python/syntax/nodes.ts";
import { setAttribute } from "./attributes.ts";
import { evaluate, evaluateSubscript } from "./expressions.ts";
import type { Machine } from "./machine.ts";
import { writeName } from "./scopes.ts";
import { arithmetic } from "./values/arithmetic.ts";
import { each } from "./values/choices.ts";
import { deleteItem, setItem } from "./values/items.ts";
import { extend, valuesOf } from "./values/sequences.ts";
import { NONE, sequence, unknown, type Value } from "./values/values.ts";

const IN_PLACE = new Map<Operator, Operator>([
  [Operator.AddEqual, Operator.Add],
  [Operator.SubtractEqual, Operator.Subtract],
  [Operator.MultiplyEqual, Operator.Multiply],
  [Operator.ModEqual, Operator.Mod],
  [Operator.BitwiseOrEqual, Operator.BitwiseOr],
  [Operator.BitwiseAndEqual, Operator.BitwiseAnd],
]);

export function assign(m: Machine, target: ExpressionNode, value: Value): unknown {
  switch (target.nodeType) {
    case Kind.Name:
      return writeName(m, target.d.value, value);
    case Kind.TypeAnnotation:
      return assign(m, target.d.valueExpr, value);
    case Kind.MemberAccess:
      return setAttribute(m, evaluate(m, target.d.leftExpr), target.d.member.d.value, value);
    case Kind.Index:
      return setItem(m, evaluate(m, target.d.leftExpr), evaluateSubscript(m, target), value);
    case Kind.Tuple:
    case Kind.List:
      return each(m, value, (option) => unpack(m, target.d.items, option));
    default:
      return undefined;
  }
}

function unpack(m: Machine, targets: ExpressionNode[], value: Value): Value {
  const star = targets.findIndex(({ nodeType }) => nodeType === Kind.Unpack);
  const known = valuesOf(m, value);
  const fits = known && (star < 0 ? known.length === targets.length : known.length >= targets.length - 1);
  if (!fits) m.unfollowed();
  for (const [index, target] of targets.entries()) {
    const values = fits ? known : undefined;
    const fromEnd = (values?.length ?? 0) - targets.length + index;
    if (target.nodeType !== Kind.Unpack)
      assign(m, target, values?.[star < 0 || index < star ? index : fromEnd] ?? unknown());
    else assign(m, target.d.expr, values ? sequence("list", values.slice(index, fromEnd + 1)) : unknown());
  }
  return NONE;
}

export function augment(m: Machine, { d }: AugmentedAssignmentNode): void {
  const left = evaluate(m, d.leftExpr);
  const right = evaluate(m, d.rightExpr);
  const operator = IN_PLACE.get(d.operator);
  if (left.kind === "sequence" && left.type === "list" && operator === Operator.Add) extend(m, left, right);
  else assign(m, d.leftExpr, operator === undefined ? m.unfollowed() : arithmetic(m, operator, left, right));
}

/** A name that is deleted keeps its value: nothing reads it afterwards but closures and lookups made late. */
export function remove(m: Machine, target: ExpressionNode): void {
  if (target.nodeType === Kind.Index) deleteItem(m, evaluate(m, target.d.leftExpr), evaluateSubscript(m, target));
  else if (target.nodeType === Kind.MemberAccess) assign(m, target, m.unfollowed());
}

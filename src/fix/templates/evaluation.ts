/** Whether a form evaluates the parts of a call as often as the call did, and in an order that cannot matter. */

import { scopeOf } from "../../python/index/scopes.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import {
  ancestorsOf,
  dottedPathOf,
  Kind,
  type NameNode,
  Operator,
  type ParseNode,
  walk,
} from "../../python/syntax/nodes.ts";
import type { FixContext } from "../context.ts";
import { bindersAt } from "../imports/bindings.ts";
import type { Form } from "./forms.ts";
import type { Part } from "./parts.ts";

/**
 * `fixed` always gives the same object: a constant, or a variable that nothing in the call can rebind. `arithmetic`
 * combines such values, `lookup` reads attributes or items, and `effect` may do anything.
 */
type Purity = "fixed" | "arithmetic" | "lookup" | "effect";

const EFFECTS = new Set<ParseNode["nodeType"]>([
  Kind.Call,
  Kind.Await,
  Kind.Yield,
  Kind.YieldFrom,
  Kind.AssignmentExpression,
  Kind.Comprehension,
  Kind.Unpack,
]);

export function keepsEvaluation(context: FixContext, { shape, slots }: Form, parts: Map<string, Part>): boolean {
  const names = [...parts.keys()];
  const purities = new Map([...parts].map(([name, part]) => [name, purityOf(context, part)]));
  const places: ParseNode[] = [];
  walk(shape, (node) => (node.nodeType === Kind.Name && slots.has(node.start) ? places.push(node) : true));
  const moving = places
    .map((node) => ({ node, name: slots.get(node.start)?.name ?? "" }))
    .filter(({ name }) => purities.get(name) !== "fixed");
  // The right side of an assignment runs before its target.
  const pivot = shape.nodeType === Kind.Assignment ? shape.d.rightExpr.start : 0;
  const order = moving
    .toSorted((a, b) => Number(a.node.start < pivot) - Number(b.node.start < pivot) || a.node.start - b.node.start)
    .map(({ name }) => name);
  if (new Set(order).size < order.length || moving.some(({ node }) => isConditional(node))) return false;
  const receiver = parts.get("self");
  // In `self.worker.setName(self.name)` the order of the two attribute reads is taken not to matter.
  if (receiver?.kind === "expression" && purities.get("self") === "lookup" && dottedPathOf(receiver.node))
    purities.set("self", "arithmetic");
  return order.every((name, index) =>
    order
      .slice(index + 1)
      .every((later) => names.indexOf(name) < names.indexOf(later) || commute(purities.get(name), purities.get(later))),
  );
}

function commute(a: Purity | undefined, b: Purity | undefined): boolean {
  return a !== "effect" && b !== "effect" && (a === "arithmetic" || b === "arithmetic");
}

function purityOf(context: FixContext, part: Part): Purity {
  if (part.kind === "keywords") return "effect";
  const { node } = part;
  if (constantOf(node)) return "fixed";
  if (node.nodeType === Kind.Name) return canBeRebound(context, node) ? "arithmetic" : "fixed";
  const kinds = new Set<ParseNode["nodeType"]>();
  walk(node, ({ nodeType }) => kinds.add(nodeType));
  if ([...kinds].some((kind) => EFFECTS.has(kind))) return "effect";
  return kinds.has(Kind.MemberAccess) || kinds.has(Kind.Index) ? "lookup" : "arithmetic";
}

/** A call can only change a variable that some function declares `global` or `nonlocal`, or that a `:=` binds. */
function canBeRebound(context: FixContext, node: NameNode): boolean {
  return bindersAt(context, node, node.d.value).some((binder) => {
    const scope = scopeOf(binder);
    return (
      binder.parent?.nodeType === Kind.AssignmentExpression ||
      scope.scopeOfName(scope.mangled(binder.d.value)) !== scope
    );
  });
}

/** Whether a place in a form may be skipped, or reached later or more than once. */
function isConditional(place: ParseNode): boolean {
  for (const [outer, inner] of ancestorsOf(place)) {
    // The first iterable of a comprehension is evaluated once, where the comprehension stands.
    if (
      outer.nodeType === Kind.ComprehensionFor &&
      inner === outer.d.iterableExpr &&
      outer.parent?.nodeType === Kind.Comprehension
    )
      return outer.parent.d.forIfNodes[0] !== outer || isConditional(outer.parent);
    if (outer.nodeType === Kind.Lambda || outer.nodeType === Kind.Comprehension || outer.nodeType === Kind.Ternary)
      return true;
    const isShortCircuit =
      outer.nodeType === Kind.BinaryOperation &&
      (outer.d.operator === Operator.And || outer.d.operator === Operator.Or);
    if (isShortCircuit && inner === outer.d.rightExpr) return true;
  }
  return false;
}

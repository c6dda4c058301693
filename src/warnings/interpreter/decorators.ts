import { type DecoratorNode, dottedPathOf, Kind, stringOf } from "../../python/syntax/nodes.ts";
import { call } from "./calls.ts";
import { findInClass, isModel } from "./classes.ts";
import { evaluate } from "./expressions.ts";
import { modelled } from "./imports.ts";
import type { Machine } from "./machine.ts";
import { alternativesOf, argumentsOf, type Value } from "./values/values.ts";

/** Applies the decorators that could matter. Any other is taken to give what it gets, or a wrapper around that. */
export function decorate(m: Machine, decorators: DecoratorNode[], bare: Value): Value {
  let value = bare;
  const isHook = bare.kind === "class" && bare.name === "__getattr__";
  for (const node of decorators.toReversed()) {
    const inner = value;
    m.frame.statement = node;
    const result = isHook || matters(m, node) ? call(m, evaluate(m, node.d.expr), argumentsOf(inner)) : undefined;
    if (!result || result.kind === "unknown") {
      if (inner.kind === "function") inner.hasUnreadDecorator = true;
      continue;
    }
    for (const outer of alternativesOf(result)) {
      if (outer.kind === "function" && outer !== inner) outer.decorated ??= { inner, decorator: node };
    }
    value = result;
  }
  return value;
}

function matters(m: Machine, { d: { expr } }: DecoratorNode): boolean {
  const callee = expr.nodeType === Kind.Call ? expr.d.leftExpr : expr;
  const path = dottedPathOf(callee);
  if (!path) return true;
  const isCandidate = path.some((name) => m.candidates.includes(name));
  return alternativesOf(evaluate(m, callee)).some((decorator) => {
    // In its plain form this one is read as a declaration, which serves stubs and overloads as well.
    if (decorator === modelled(m, "warnings", "deprecated")) {
      return expr.nodeType !== Kind.Call || stringOf(expr.d.args[0]?.d.valueExpr) === undefined;
    }
    return isCandidate || changesBinding(m, decorator);
  });
}

/** Whether it is a descriptor such as `property`, another built-in decorator, or one made on the spot. */
function changesBinding(m: Machine, decorator: Value): boolean {
  if (decorator.kind === "method") return changesBinding(m, decorator.func);
  if (decorator.kind === "class") return isModel(decorator) || findInClass(m, decorator, "__get__") !== undefined;
  return (
    decorator.kind === "function" &&
    (isModel(decorator) || (decorator.scope.kind === "locals" && m.frame.func !== undefined))
  );
}

/** When a statement of a scope runs, going by the `if`, `try` and loop statements around it. */
import { type IfNode, Kind, lastNameOf, Operator, type ParseNode } from "../syntax/nodes.ts";
import type { Sources } from "./sources.ts";
import { versionTruth } from "./version-tests.ts";

/**
 * `typing` is under `if TYPE_CHECKING` and `runtime` in its `else`. `attempt` is in a `try` and `fallback` in an
 * `except`. `never` is ruled out by the version checked against.
 */
export type Branch = "always" | "runtime" | "typing" | "attempt" | "maybe" | "fallback" | "never";

/** Of two branches that are nested, the later in this list describes what is in both. */
const WEAKNESS: Branch[] = ["always", "runtime", "typing", "attempt", "maybe", "fallback", "never"];

/** Within the node's own function, class or module. */
export function branchOf(sources: Sources, node: ParseNode): Branch {
  let branch: Branch = "always";
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    if (inner.nodeType === Kind.Suite && (outer.nodeType === Kind.Function || outer.nodeType === Kind.Class)) break;
    const own = branchWithin(sources, outer, inner);
    if (own !== "always" && WEAKNESS.indexOf(own) > WEAKNESS.indexOf(branch)) branch = own;
  }
  return branch;
}

/** Whether the version checked against lets a node run, and each definition around it. */
export function canRun(sources: Sources, node: ParseNode): boolean {
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    if (outer.nodeType === Kind.If && branchWithin(sources, outer, inner) === "never") return false;
  }
  return true;
}

function branchWithin(sources: Sources, outer: ParseNode, inner: ParseNode): Branch {
  switch (outer.nodeType) {
    case Kind.If:
      return inner === outer.d.testExpr ? "always" : branchesOf(sources, outer)[inner === outer.d.ifSuite ? 0 : 1];
    case Kind.Try:
      return inner.nodeType === Kind.Except ? "fallback" : inner === outer.d.finallySuite ? "always" : "attempt";
    case Kind.For:
    case Kind.While:
    case Kind.Case:
      return "maybe";
    default:
      return "always";
  }
}

/** Those of the `if` and of the `else`. */
export function branchesOf(sources: Sources, { d: { testExpr } }: IfNode): [Branch, Branch] {
  const isNegated = testExpr.nodeType === Kind.UnaryOperation && testExpr.d.operator === Operator.Not;
  // Type checkers know these two by name, wherever they come from.
  const name = lastNameOf(isNegated ? testExpr.d.expr : testExpr);
  if (name === "TYPE_CHECKING" || name === "MYPY") return isNegated ? ["runtime", "typing"] : ["typing", "runtime"];
  const truth = versionTruth(sources, testExpr);
  if (truth === undefined) return ["maybe", "maybe"];
  return truth ? ["always", "never"] : ["never", "always"];
}

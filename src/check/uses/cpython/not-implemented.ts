/** The truth of `NotImplemented`: `if NotImplemented:`, and `not self.__eq__(other)` where `__eq__` can return it. */
import type { Catalog } from "../../../catalog/catalog.ts";
import { scopeOf } from "../../../python/index/scopes.ts";
import {
  callOf,
  type ExpressionNode,
  Kind,
  type MemberAccessNode,
  Operator,
  type ParseNode,
} from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { stdlibNameOf, untypedKind } from "../../lookup/behaviours.ts";

const id = "not-implemented-truth";
const MENTIONS = /\bNotImplemented\b/g;
const TESTING_FUNCTIONS = ["builtins.bool", "operator.truth", "operator.not_"];
const COMPARISONS = new Set(["__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__"]);

export const NOT_IMPLEMENTED = untypedKind([Kind.Name, Kind.MemberAccess], (catalog, node) => {
  if (node.nodeType === Kind.Name)
    return isNotImplemented(catalog, node) && isTested(catalog, node) ? [{ id, node }] : undefined;
  const call = COMPARISONS.has(node.d.member.d.value) ? callOf(node) : undefined;
  if (!call || !isTested(catalog, call) || !mayDecline(catalog, node)) return undefined;
  return [{ id, node: node.d.member, proviso: "the method declines its operand" }];
});

function isNotImplemented(catalog: Catalog, node: ParseNode | undefined): boolean {
  const isNamed = node?.nodeType === Kind.Name && node.d.value === "NotImplemented";
  return isNamed && stdlibNameOf(catalog, node) === "builtins.NotImplemented";
}

function isTested(catalog: Catalog, node: ExpressionNode): boolean {
  const { parent } = node;
  if (!parent) return false;
  switch (parent.nodeType) {
    case Kind.UnaryOperation:
      return parent.d.operator === Operator.Not;
    case Kind.BinaryOperation: {
      const isAndOr = parent.d.operator === Operator.And || parent.d.operator === Operator.Or;
      return isAndOr && (parent.d.leftExpr === node || isTested(catalog, parent));
    }
    case Kind.Argument: {
      const callee = parent.parent?.nodeType === Kind.Call && stdlibNameOf(catalog, parent.parent.d.leftExpr);
      return TESTING_FUNCTIONS.includes(callee || "");
    }
    case Kind.Case:
      return parent.d.guardExpr === node;
    default:
      return "testExpr" in parent.d && parent.d.testExpr === node;
  }
}

/** Whether it is `self.method`, and the class's own method has a `return NotImplemented`. */
function mayDecline(catalog: Catalog, { d: { leftExpr, member } }: MemberAccessNode): boolean {
  const { owner } = scopeOf(leftExpr);
  if (owner.nodeType !== Kind.Function || leftExpr.nodeType !== Kind.Name) return false;
  const cls = scopeOf(owner);
  if (cls.owner.nodeType !== Kind.Class || owner.d.params[0]?.d.name?.d.value !== leftExpr.d.value) return false;
  const file = catalog.sources.file(sourceFileOf(member).path);
  // The evaluator's tree may lack the method's body.
  return file.nodesMatching(MENTIONS).some((name) => {
    const method = scopeOf(name).owner;
    const isInMethod =
      method.nodeType === Kind.Function &&
      cls.bindersOf(member.d.value).some(({ start }) => start === method.d.name.start);
    return isInMethod && name.parent?.nodeType === Kind.Return && isNotImplemented(catalog, name);
  });
}

import type { Access } from "../../model/condition.ts";
import { Kind, type ParseNode } from "./nodes.ts";

/** What the code around an expression does with it, calls apart. `x += 1` reads and writes, and `x: int` does neither. */
export function accessesOf(node: ParseNode): Access[] {
  const { parent } = node;
  switch (parent?.nodeType) {
    case Kind.Assignment:
      return [parent.d.leftExpr === node ? "set" : "get"];
    case Kind.AugmentedAssignment:
      return parent.d.leftExpr === node ? ["get", "set"] : ["get"];
    case Kind.TypeAnnotation:
      return parent.d.valueExpr === node ? [] : ["get"];
    case Kind.For:
    case Kind.ComprehensionFor:
      return [parent.d.targetExpr === node ? "set" : "get"];
    case Kind.WithItem:
      return [parent.d.target === node ? "set" : "get"];
    case Kind.Del:
      return ["del"];
    case Kind.Tuple:
    case Kind.List:
    case Kind.Unpack:
      return accessesOf(parent).map((access) => (access === "subclass" ? "get" : access));
    case Kind.Index:
      return parent.d.leftExpr === node && accessesOf(parent).includes("subclass") ? ["subclass"] : ["get"];
    case Kind.Argument:
      return [parent.parent?.nodeType === Kind.Class && !parent.d.name ? "subclass" : "get"];
    default:
      return ["get"];
  }
}

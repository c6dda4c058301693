/** The declared types that an expression has to fit. They give a lambda its parameters, and make a display a `TypedDict`. */
import { type CallNode, Kind, type ParseNode } from "../../syntax/nodes.ts";
import { declaredResultAround } from "./functions.ts";
import type { TypeBounds } from "./type-bounds.ts";
import { type Bound, contentsOf, flattened, GENERIC, PLAIN, solutionsFrom, UNKNOWN, union, unionOf } from "./values.ts";

export function expectedBound(bounds: TypeBounds, node: ParseNode): Bound {
  const { parent } = node;
  switch (parent?.nodeType) {
    case Kind.Argument:
      return parent.parent?.nodeType === Kind.Call ? expectedArgument(bounds, parent.parent, parent) : UNKNOWN;
    case Kind.Call:
      // A lambda that is called on the spot.
      return unionOf(parent.d.args, (argument) => bounds.of(argument));
    case Kind.Assignment:
    case Kind.AugmentedAssignment: {
      const { leftExpr } = parent.d;
      const comment = parent.nodeType === Kind.Assignment ? bounds.ofAnnotation(parent.d.annotationComment) : UNKNOWN;
      if (leftExpr.nodeType === Kind.TypeAnnotation) return bounds.ofAnnotation(leftExpr.d.annotation);
      return union(comment, bounds.of(leftExpr));
    }
    case Kind.Parameter:
      return bounds.ofAnnotation(parent.d.annotation ?? parent.d.annotationComment);
    case Kind.Return:
    case Kind.Yield:
      return declaredResultAround(bounds, node);
    case Kind.StatementList:
    case undefined:
      return UNKNOWN;
    default:
      return contentsOf(bounds.expected(parent as ParseNode));
  }
}

/** What the callee's parameters are declared to be, and what its type variables may be solved to. */
function expectedArgument(bounds: TypeBounds, call: CallNode, argument: ParseNode): Bound {
  const { leftExpr, args } = call.d;
  const receiver = leftExpr.nodeType === Kind.MemberAccess ? bounds.of(leftExpr.d.leftExpr) : UNKNOWN;
  const declared = unionOf(flattened(bounds.of(leftExpr)), (value) => {
    if (value.kind === "function" || value.kind === "class") return value.of.parameters();
    const methods = value.kind === "instance" ? value.of.members.functions("__call__") : [];
    return union(
      [value],
      unionOf(methods, (method) => method.parameters()),
    );
  });
  if (!declared.includes(GENERIC) && !receiver.includes(PLAIN)) return declared;
  const others = unionOf(args, (other) => (other === argument ? UNKNOWN : bounds.of(other)));
  return union(union(declared, contentsOf(receiver)), solutionsFrom(others));
}

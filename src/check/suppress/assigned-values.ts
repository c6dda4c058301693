/** The one expression that a variable or an attribute of `self` can hold where it is read. */
import { selfTargetsOf } from "../../python/index/classes.ts";
import { bindersOf, scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { receiverOf } from "../../python/index/signatures.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { ancestorsOf, Kind, type MemberAccessNode, type NameNode, type ParseNode } from "../../python/syntax/nodes.ts";

export function assignedValueAt(node: ParseNode): ParseNode | undefined {
  const targets =
    node.nodeType === Kind.Name ? earlierBinders(node) : node.nodeType === Kind.MemberAccess ? ownTargets(node) : [];
  const [only, other] = targets;
  return only && !other ? assignedValueOf(only) : undefined;
}

/** In `f = getattr(lib, "new", None)`, `if f is None: f = lib.old`, only the first assignment reaches the test. */
function earlierBinders(node: NameNode): ParseNode[] {
  const binders = bindersOf(node);
  const isInLoop = [...ancestorsOf(node)].some(([{ nodeType }]) => nodeType === Kind.For || nodeType === Kind.While);
  const isStraight = !isInLoop && binders.every((binder) => scopeOf(binder) === scopeOf(node));
  return isStraight ? binders.filter(({ start }) => start < node.start) : [];
}

function ownTargets({ d: { leftExpr, member } }: MemberAccessNode): ParseNode[] {
  const [binder] = leftExpr.nodeType === Kind.Name ? bindersOf(leftExpr) : [];
  const method = binder?.parent?.parent;
  if (method?.nodeType !== Kind.Function || method.d.params[0] !== binder?.parent || receiverOf(method) === "none")
    return [];
  const { owner } = scopeOf(method);
  if (owner.nodeType !== Kind.Class) return [];
  return [...scopeOwnedBy(owner).bindersOf(member.d.value), ...selfTargetsOf(owner, member.d.value)];
}

/**
 * Members of an instance of a class that is gone: `SafeConfigParser().readfp(file)`. The class has no type any more, so
 * the one that replaces it stands in. One run then shows all the work.
 */
import type { Catalog } from "../../catalog/catalog.ts";
import { classesOf } from "../../python/index/classes.ts";
import type { Definition } from "../../python/index/referent.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { Kind, type MemberAccessNode } from "../../python/syntax/nodes.ts";
import { instanceOf } from "../../python/types/classes.ts";
import { globalValues } from "../../python/types/values.ts";
import { isRead } from "../absence/report.ts";
import { judge } from "../judge.ts";
import { attributeSubject } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";
import { callAt, nameSpanOf } from "./references.ts";

export const MEMBER_OF_REMOVED_CLASS = useKind({
  on: [Kind.MemberAccess],
  mayApply: ({ catalog, bounds }, node) =>
    bounds.of(node.d.leftExpr).length === 0 && successorAt(catalog, node) !== undefined,
  find(context, node) {
    const successor = isRead(node) && successorAt(context.catalog, node);
    const [cls] = successor ? globalValues(context.program, successor.file, successor.name) : [];
    const subject = cls?.kind === "object" && attributeSubject(context, instanceOf(cls), node.d.member.d.value);
    const operands = callAt(context, node);
    if (subject) judge(context, subject, { node, span: nameSpanOf(node), access: operands ? "call" : "get", operands });
  },
});

/** The one class that a registry offers in place of the removed one that made the receiver. */
function successorAt(catalog: Catalog, { d: { leftExpr } }: MemberAccessNode): Definition | undefined {
  const { namespaces } = catalog;
  const binders = leftExpr.nodeType === Kind.Name ? bindersOf(leftExpr) : [];
  const made = binders.length === 1 && binders[0] ? assignedValueOf(binders[0]) : leftExpr;
  const referent = made?.nodeType === Kind.Call ? namespaces.referentOf(made.d.leftExpr) : undefined;
  if (!referent || referent.definitions.length > 0) return undefined;
  const removal = catalog
    .ofReferent(referent)
    .find(({ stage, target }) => stage === "removed" && target.kind === "class");
  const [replacement, other] = removal?.advice.replacements ?? [];
  const successor = replacement && !other ? namespaces.qualified(replacement.name) : undefined;
  const isClass = successor?.rest.length === 0 && classesOf(namespaces, successor.referent).length > 0;
  return isClass ? successor.referent.definitions[0] : undefined;
}

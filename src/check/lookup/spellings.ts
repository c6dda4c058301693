import type { Namespaces } from "../../python/index/namespaces.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import { declarationOf } from "../../python/index/targets.ts";
import { Kind, type ParseNode } from "../../python/syntax/nodes.ts";

const MOST_LINKS = 8;

/**
 * The ways in which data could name an expression, whether or not its package is installed: by qualified names, with `()`
 * for what a call gives, and `<name>` for a parameter, which to pytest is the fixture of that name.
 */
export function spellingsOf(namespaces: Namespaces, node: ParseNode, depth = 0): string[] {
  if (depth > MOST_LINKS) return [];
  const extended = (inner: ParseNode | undefined, suffix: string): string[] =>
    inner ? spellingsOf(namespaces, inner, depth + 1).map((each) => each + suffix) : [];
  if (node.nodeType === Kind.Call) return extended(node.d.leftExpr, "()");
  const qualified = namespaces.referentOf(node)?.steps.map((step) => step.qualified) ?? [];
  if (qualified.length > 0) return qualified;
  if (node.nodeType === Kind.MemberAccess) return extended(node.d.leftExpr, `.${node.d.member.d.value}`);
  if (node.nodeType !== Kind.Name) return [];
  const binder = bindersOf(node).findLast(({ start }) => start < node.start);
  const declaration = binder && declarationOf(binder);
  if (declaration?.kind === "parameter") return [`<${node.d.value}>`, ...extended(declaration.node.d.annotation, "()")];
  return declaration?.kind === "with" || declaration?.kind === "assignment" ? extended(declaration.value, "") : [];
}

/** A keyword that is none of a syntax node's fields: `ast.Name(id="pot", colour="red")`. */
import type { Catalog } from "../../../catalog/catalog.ts";
import { ancestryOf, classesOf } from "../../../python/index/classes.ts";
import { scopeOwnedBy } from "../../../python/index/scopes.ts";
import { type CallNode, Kind, type NameNode } from "../../../python/syntax/nodes.ts";
import { isInForce, reportOccurrence, stdlibNameOf } from "../../lookup/behaviours.ts";
import { useKind } from "../../use-kind.ts";

const id = "ast-unknown-fields";
const IN_AST = /^_?ast\./;

export const AST_KEYWORD = useKind({
  on: [Kind.Call],
  mayApply: (lookups, node) =>
    node.d.args.some(({ d }) => d.name) &&
    lookups.refersTo(node.d.leftExpr, (name) => IN_AST.test(name)) &&
    isInForce(lookups.catalog, id) &&
    unknownKeywordsIn(lookups.catalog, node).length > 0,
  find(context, call) {
    for (const node of unknownKeywordsIn(context.catalog, call)) reportOccurrence(context, { id, node });
  },
});

/** The stubs declare each field, and the position where a node has one. */
function unknownKeywordsIn(catalog: Catalog, { d: { leftExpr, args } }: CallNode): NameNode[] {
  const { namespaces } = catalog;
  if (!IN_AST.test(stdlibNameOf(catalog, leftExpr) ?? "")) return [];
  const { classes } = ancestryOf(namespaces, classesOf(namespaces, namespaces.referentOf(leftExpr)));
  if (!classes.some(({ d }) => d.name.d.value === "AST")) return [];
  const isField = ({ d }: NameNode): boolean => classes.some((cls) => scopeOwnedBy(cls).binders.has(d.value));
  return args.flatMap(({ d: { name } }) => (name && !isField(name) ? [name] : []));
}

/** A variable that a framework looks for at the top of a module, and warns about: `default_app_config = "..."`. */
import { basename } from "node:path";
import type { Catalog } from "../../../catalog/catalog.ts";
import type { StagedDeprecation } from "../../../catalog/staged.ts";
import { scopeOf } from "../../../python/index/scopes.ts";
import { type AssignmentNode, Kind, type NameNode } from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { spanOf } from "../../context.ts";
import { judge } from "../../judge.ts";
import { plainSubject } from "../../lookup/subjects.ts";
import { useKind } from "../../use-kind.ts";

export const CONVENTIONAL_VARIABLE = useKind({
  on: [Kind.Assignment],
  mayApply: ({ catalog }, node) => deprecationsOf(catalog, node).length > 0,
  find(context, node) {
    const span = spanOf(globalAssignedBy(node) ?? node);
    judge(context, plainSubject(deprecationsOf(context.catalog, node)), { node, span, access: "set" });
  },
});

function deprecationsOf({ conventions }: Catalog, node: AssignmentNode): StagedDeprecation[] {
  const name = conventions.variables.length > 0 ? globalAssignedBy(node)?.d.value : undefined;
  if (!name) return [];
  return conventions.variables
    .filter((each) => each.name === name && (!each.file || each.file === basename(sourceFileOf(node).path)))
    .flatMap((each) => conventions.ofVariable(each));
}

/** The name that a statement at the top of a module assigns. */
export function globalAssignedBy({ d: { leftExpr } }: AssignmentNode): NameNode | undefined {
  const target = leftExpr.nodeType === Kind.TypeAnnotation ? leftExpr.d.valueExpr : leftExpr;
  return target.nodeType === Kind.Name && !scopeOf(target).parent ? target : undefined;
}

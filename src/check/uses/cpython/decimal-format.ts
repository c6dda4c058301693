/** The format type `N` for a `Decimal`: `format(price, "N")`, `f"{price:N}"`, `"{:N}".format(price)`. */

import type { Catalog } from "../../../catalog/catalog.ts";
import {
  type CallNode,
  type ExpressionNode,
  endOf,
  type FormatStringNode,
  Kind,
  lastNameOf,
  stringOf,
} from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { isInstance, reportOccurrence, stdlibNameOf } from "../../lookup/behaviours.ts";
import { useKind } from "../../use-kind.ts";

/** What follows the expression of an f-string's field. */
const SPECIFIED_AS_N = /^[\s)]*=?:[^{}]*N\}/;
/** A doubled brace, or a field of `str.format` with its argument's name and the rest. */
const FIELD = /\{\{|\{(\w*)([^{}]*)\}/g;

export const DECIMAL_FORMAT = useKind({
  on: [Kind.Call, Kind.FormatString],
  mayApply: ({ catalog }, node) => formattedAsN(catalog, node).length > 0,
  find(context, node) {
    for (const value of formattedAsN(context.catalog, node))
      if (isInstance(context, value, ["decimal.Decimal"]))
        reportOccurrence(context, { id: "decimal-format-N", node: value });
  },
});

function formattedAsN(catalog: Catalog, node: CallNode | FormatStringNode): ExpressionNode[] {
  if (node.nodeType === Kind.FormatString) {
    const { text } = sourceFileOf(node);
    return node.d.fieldExprs.filter((field) => SPECIFIED_AS_N.test(text.slice(endOf(field), endOf(node))));
  }
  const { leftExpr, args } = node.d;
  if (lastNameOf(leftExpr) !== "format") return [];
  if (leftExpr.nodeType === Kind.MemberAccess) return argumentsAsN(stringOf(leftExpr.d.leftExpr) ?? "", node);
  const [value, specifier] = args.map(({ d }) => d.valueExpr);
  return value && stringOf(specifier)?.endsWith("N") && stdlibNameOf(catalog, leftExpr) === "builtins.format"
    ? [value]
    : [];
}

function argumentsAsN(template: string, { d: { args } }: CallNode): ExpressionNode[] {
  if (!template.includes("N}")) return [];
  const fields = [...template.matchAll(FIELD)].filter(([, name]) => name !== undefined);
  return fields.flatMap(([, name, rest = ""], index) => {
    const given = args.find(({ d }, position) => (d.name?.d.value ?? String(position)) === (name || String(index)));
    return given && /^:.*N$/.test(rest) ? [given.d.valueExpr] : [];
  });
}

/**
 * The last resort, for `--possible`: `rows.iteritems()`, where nothing is known of `rows`, and each class within reach
 * that has an `iteritems` deprecates it.
 */
import { provided } from "../../catalog/staged.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import { Kind } from "../../python/syntax/nodes.ts";
import { judge } from "../judge.ts";
import { isNone } from "../lookup/inferred-values.ts";
import { plainSubject, referentOf, valuesAt } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";
import { callAt, nameSpanOf } from "./references.ts";

export const UNKNOWN_RECEIVER = useKind({
  on: [Kind.MemberAccess],
  mayApply: ({ inference }, node) => inference.byNameAlone(node).length > 0,
  find(context, node) {
    const deprecations = context.inference.byNameAlone(node);
    if (deprecations.length === 0 || referentOf(context, node)) return;
    const values = valuesAt(context, node.d.leftExpr).filter((value) => !isNone(value));
    if (values.length === 0 || values.some(({ kind }) => kind !== "unknown")) return;
    const subject = plainSubject(deprecations.map((each) => provided(each, "the receiver is of that class")));
    const operands = callAt(context, node);
    for (const access of operands ? ["call" as const] : accessesOf(node))
      judge(context, { ...subject, onInstance: true }, { node, span: nameSpanOf(node), access, operands });
  },
});

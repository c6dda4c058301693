/** Where Python calls `__index__` to get a whole number: `rows[slot]`, `rows[:slot]`, `range(slot)`. */
import { type CallNode, type ExpressionNode, type IndexNode, Kind, lastNameOf } from "../../python/syntax/nodes.ts";
import { isInstance } from "../lookup/behaviours.ts";
import { isCallOf } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";
import { findSpecial, mayCallSpecial } from "./protocols.ts";

const INDEX = ["__index__"];
const SEQUENCES = ["list", "tuple", "str", "bytes", "bytearray", "range"].map((name) => `builtins.${name}`);

export const INDEX_CONVERSION = useKind({
  on: [Kind.Index, Kind.Call],
  mayApply(lookups, node) {
    return indexesOf(node).some((each) => mayCallSpecial(lookups, each, INDEX));
  },
  find(context, node) {
    const indexes = indexesOf(node);
    if (indexes.length === 0) return;
    const converts =
      node.nodeType === Kind.Call
        ? isCallOf(context, node, "builtins.range")
        : isInstance(context, node.d.leftExpr, SEQUENCES);
    for (const each of converts ? indexes : []) findSpecial(context, each, INDEX);
  },
});

function indexesOf(node: IndexNode | CallNode): ExpressionNode[] {
  if (node.nodeType === Kind.Call)
    return lastNameOf(node.d.leftExpr) === "range" ? node.d.args.map(({ d }) => d.valueExpr) : [];
  const index = node.d.items.length === 1 ? node.d.items[0]?.d.valueExpr : undefined;
  const parts = index?.nodeType === Kind.Slice ? [index.d.startValue, index.d.endValue, index.d.stepValue] : [index];
  return parts.flatMap((each) =>
    each && each.nodeType !== Kind.Number && each.nodeType !== Kind.StringList ? [each] : [],
  );
}

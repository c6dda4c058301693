/** Bare coroutines in the list that `asyncio.wait` is given: `asyncio.wait([fetch(url) for url in urls])`. */

import type { Sources } from "../../../python/index/sources.ts";
import { argumentOf } from "../../../python/syntax/literals.ts";
import { type CallNode, type ExpressionNode, Kind } from "../../../python/syntax/nodes.ts";
import { isInstance, reportOccurrence } from "../../lookup/behaviours.ts";
import { itemsOf } from "../../lookup/display-items.ts";
import { isCallOf } from "../../lookup/subjects.ts";
import { useKind } from "../../use-kind.ts";

const WAIT = "asyncio.tasks.wait";
const COROUTINES = ["types.CoroutineType", "typing.Coroutine"];

export const AWAITED_COROUTINE = useKind({
  on: [Kind.Call],
  mayApply: (lookups, node) =>
    lookups.refersTo(node.d.leftExpr, (name) => name === WAIT) && awaitedBy(lookups.catalog.sources, node).length > 0,
  find(context, node) {
    if (!isCallOf(context, node, WAIT)) return;
    if (!awaitedBy(context.catalog.sources, node).some((item) => isInstance(context, item, COROUTINES))) return;
    const callee = node.d.leftExpr;
    const name = callee.nodeType === Kind.MemberAccess ? callee.d.member : callee;
    reportOccurrence(context, { id: "asyncio.wait-coroutines", node: name });
  },
});

function awaitedBy(sources: Sources, call: CallNode): ExpressionNode[] {
  const given = argumentOf(call, 0, "fs");
  return given ? itemsOf(sources, given) : [];
}

/** An attribute that is named by a string: `getattr(lib, "old")`. With a default it is a probe, and no use. */

import { concernsCall } from "../../model/condition.ts";
import type { CallNode } from "../../python/syntax/nodes.ts";
import { Kind } from "../../python/syntax/nodes.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { stringsOf } from "../lookup/literal-strings.ts";
import { isCallOf, memberSubjects } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";

export const NAMED_ATTRIBUTE = useKind({
  on: [Kind.Call],
  mayApply(lookups, { d: { leftExpr, args } }) {
    const [receiver, name] = args;
    if (!receiver || !name || args.length > 2 || !lookups.refersTo(leftExpr, (each) => each === "builtins.getattr"))
      return false;
    const names = stringsOf(name.d.valueExpr);
    if (names.length === 0) return false;
    const bound = lookups.bounds.of(receiver.d.valueExpr);
    if (lookups.bounds.referentsOf(receiver.d.valueExpr).some(({ absent }) => absent !== undefined)) return true;
    if (bound.some(({ kind }) => kind === "module")) return true;
    return names.some((each) => lookups.member(bound, each, name));
  },
  find: findNamedAttribute,
});

function findNamedAttribute(context: Context, node: CallNode): void {
  const [receiver, name, fallback] = node.d.args.map(({ d }) => d.valueExpr);
  if (!receiver || !name || fallback || !isCallOf(context, node, "builtins.getattr")) return;
  for (const subject of stringsOf(name).flatMap((each) => memberSubjects(context, receiver, each))) {
    const deprecations = subject.deprecations.filter(({ when }) => !concernsCall(when));
    judge(context, { ...subject, deprecations }, { node: name, span: spanOf(name), access: "get" });
  }
}

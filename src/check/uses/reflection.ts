/** An attribute that is named by a string: `getattr(lib, "old")`. With a default it is a probe, and no use. */
import { concernsCall } from "../../model/condition.ts";
import type { CallNode } from "../../python/syntax.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { stringsOf } from "../literal-strings.ts";
import { isCallOf, memberSubjects } from "../subjects.ts";

export function findNamedAttribute(context: Context, node: CallNode): void {
  const [receiver, name, fallback] = node.d.args.map(({ d }) => d.valueExpr);
  if (
    !receiver ||
    !name ||
    fallback ||
    !context.interest.asksMember("getattr") ||
    !isCallOf(context, node, "builtins.getattr")
  )
    return;
  for (const subject of stringsOf(context, name).flatMap((each) => memberSubjects(context, receiver, each))) {
    const knowns = subject.knowns.filter(({ when }) => !concernsCall(when));
    judge(context, { ...subject, knowns }, { node: name, span: spanOf(name), access: "get" });
  }
}

/** The attributes that a class pattern reads: `case Box(weight=1)`, and `case Box(1)` by `__match_args__`. */

import type { PatternClassNode } from "../../python/syntax/nodes.ts";
import { Kind } from "../../python/syntax/nodes.ts";
import { instanceOf, matchArgumentsOf } from "../../python/types/classes.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { attributeSubject, valuesAt } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";

export const CLASS_PATTERN = useKind({
  on: [Kind.PatternClass],
  mayApply: (lookups, { d }) => d.args.length > 0 && lookups.anyMember(lookups.bounds.of(d.className)),
  find: findClassPattern,
});

function findClassPattern(context: Context, node: PatternClassNode): void {
  for (const value of node.d.args.length > 0 ? valuesAt(context, node.d.className) : []) {
    if (value.kind !== "object") continue;
    for (const [index, part] of node.d.args.entries()) {
      const name = part.d.name?.d.value ?? matchArgumentsOf(context.program, value)[index];
      const subject = name && attributeSubject(context, instanceOf(value), name);
      if (subject) judge(context, subject, { node: part, span: spanOf(part.d.name ?? part), access: "get" });
    }
  }
}

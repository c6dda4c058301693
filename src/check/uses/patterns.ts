/** The attributes that a class pattern reads: `case Box(weight=1)`, and `case Box(1)` by `__match_args__`. */
import { instanceOf, matchArgumentsOf } from "../../python/engine/classes.ts";
import type { PatternClassNode } from "../../python/syntax.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { attributeSubject, valuesAt } from "../subjects.ts";

export function findClassPattern(context: Context, node: PatternClassNode): void {
  for (const value of node.d.args.length > 0 ? valuesAt(context, node.d.className) : []) {
    if (value.kind !== "object") continue;
    for (const [index, part] of node.d.args.entries()) {
      const name = part.d.name?.d.value ?? matchArgumentsOf(context.program, value)[index];
      const subject = name && attributeSubject(context, instanceOf(value), name);
      if (subject) judge(context, subject, { node: part, span: spanOf(part.d.name ?? part), access: "get" });
    }
  }
}

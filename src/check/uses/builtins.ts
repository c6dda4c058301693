/** Functions that call a deprecated special method of an argument: `len(feed)`, `sorted(feed)`, `divmod(a, b)`. */

import type { CallNode } from "../../python/syntax/nodes.ts";
import { Kind } from "../../python/syntax/nodes.ts";
import type { Context } from "../context.ts";
import { operandsOf, positional, withoutFirst } from "../lookup/operands.ts";
import {
  BINARY,
  CLASS_CHECKS,
  DISPATCHERS,
  ITERATING_FROM,
  ITERATING_ONE,
  methodsCalledBy,
  TEXT,
} from "../lookup/special-methods.ts";
import { referentOf } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";
import { findEitherSide } from "./operators.ts";
import { findIteration, findSpecial, mayCallSpecial } from "./protocols.ts";
import { nameSpanOf } from "./references.ts";

/** With a second argument these do something else, as `iter(callable, sentinel)` does. */
const TAKES_ONE = /^builtins\.(?:iter|str|int|bytes|complex|min|max)$/;

export const DISPATCH = useKind({
  on: [Kind.Call],
  mayApply(lookups, { d: { leftExpr, args } }) {
    return lookups.refersTo(leftExpr, (name) => {
      const methods = methodsCalledBy(name);
      if (!methods) return false;
      return args.some(({ d }) => mayCallSpecial(lookups, d.valueExpr, methods));
    });
  },
  find: findDispatch,
});

function findDispatch(context: Context, node: CallNode): void {
  const name = referentOf(context, node.d.leftExpr)?.steps.find(({ module }) => module?.home === "stdlib")?.qualified;
  if (!name || node.d.args.length === 0) return;
  const operands = operandsOf(node.d.args);
  const args = operands.positional.flatMap((operand) => operand.node ?? []);
  const [first, second] = args;
  if (!first || (second && TAKES_ONE.test(name))) return;
  const span = nameSpanOf(node.d.leftExpr);
  const methods = DISPATCHERS[name];
  const check = CLASS_CHECKS[name];
  const stem = BINARY[name];
  if (methods)
    findSpecial(context, first, methods, {
      span,
      operands: { ...withoutFirst(operands), morePositional: name !== "builtins.round" },
    });
  else if (ITERATING_ONE.has(name)) findIteration(context, first);
  else if (name in ITERATING_FROM) for (const each of args.slice(ITERATING_FROM[name])) findIteration(context, each);
  else if (name === "builtins.print") for (const each of args) findSpecial(context, each, TEXT);
  else if (check && second) findSpecial(context, second, [check], { span, operands: positional({ node: first }) });
  else if (stem && second) findEitherSide(context, node, first, second, [[`__${stem}__`], [`__r${stem}__`]], span);
}

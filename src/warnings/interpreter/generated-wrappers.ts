/**
 * Some decorators turn a function into a decorator through generated or compiled code:
 *
 *     @make_decorator
 *     def warned(func, *args, **kwargs):
 *         warn(...)
 *         return func(*args, **kwargs)
 *
 * What they do shows in the function: it takes another function with that one's arguments, and calls it.
 */
import { ArgumentKind, lastNameOf } from "../../python/syntax/nodes.ts";
import { call } from "./calls.ts";
import { callsIn } from "./functions.ts";
import { builtin } from "./imports.ts";
import type { Machine } from "./machine.ts";
import { type Arguments, argumentsOf, type Func, type Value } from "./values/values.ts";

/** The model of the wrapper, by the kinds of such a function's parameters. */
const WRAPPERS = new Map([
  ["either,args,kwargs", "_wrap_spreading"],
  ["either,either,either,either", "_wrap_packing"],
]);

/** The wrapper that results when such a function is given a function alone, and so is used as a decorator. */
export function generatedWrapper(m: Machine, around: Func, { positional, keywords }: Arguments): Value | undefined {
  const wrapped = positional.items[0]?.value;
  const isGivenFunction = wrapped?.kind === "function" && positional.items.length === 1 && keywords.entries.size === 0;
  if (!around.hasUnreadDecorator || !isGivenFunction) return undefined;
  const { formals, node } = around;
  const model = WRAPPERS.get(formals.map(({ kind }) => kind).join());
  const callsWrapped = callsIn(node).some(
    ({ d }) => lastNameOf(d.leftExpr) === formals[0]?.name && d.args[0]?.d.argCategory === ArgumentKind.UnpackedList,
  );
  if (!model || !callsWrapped) return undefined;
  return call(m, builtin(m, model), argumentsOf({ ...around, hasUnreadDecorator: false }, wrapped));
}

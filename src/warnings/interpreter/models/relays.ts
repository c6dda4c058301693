import { call } from "../calls.ts";
import { codeText } from "../code/definition.ts";
import { builtin } from "../imports.ts";
import type { Machine } from "../machine.ts";
import { type Arguments, argumentsOf, type Func, type Value } from "../values/values.ts";

/**
 * Some decorators turn a function into a decorator through generated or compiled code. What they do shows in the
 * function: it takes another function with that one's arguments, and calls it. When such a function is given a
 * function alone, it is being used as the decorator that it has become, and this is the wrapper that results.
 */
export function wrapperFrom(m: Machine, relay: Func, { positional, keywords }: Arguments): Value | undefined {
  const wrapped = positional.items[0]?.value;
  if (!relay.isVeiled || wrapped?.kind !== "function" || positional.items.length > 1 || keywords.entries.size > 0)
    return undefined;
  const { formals } = relay.definition.header();
  if (!codeText(relay.definition).includes(`${formals[0]?.name}(*`)) return undefined;
  const shape = formals.map(({ kind }) => kind).join();
  const model =
    shape === "either,*args,**kwargs"
      ? "_relay_spread"
      : shape === "either,either,either,either"
        ? "_relay_packed"
        : undefined;
  return model && call(m, builtin(m, model), argumentsOf({ ...relay, isVeiled: false }, wrapped));
}

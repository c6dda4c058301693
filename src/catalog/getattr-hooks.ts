import { ALWAYS } from "../model/condition.ts";
import { constantMeets, evaluate } from "../model/use.ts";
import { provided, type StagedDeprecation } from "./staged.ts";

/** What the deprecations of a `__getattr__` say of one name that it is asked for. */
export function viaGetattr(hooks: StagedDeprecation[], name: string): StagedDeprecation[] {
  if (name.startsWith("__") && name.endsWith("__")) return [];
  return hooks.flatMap((hook) => {
    const truth = evaluate(hook.when, {
      access: "call",
      call: {
        positional: [{ meets: (test) => constantMeets({ kind: "str", value: name }, test) }],
        keywords: new Map(),
        morePositional: false,
        moreKeywords: false,
      },
      onInstance: () => true,
      positionOf: () => 0,
      selectsOverload: () => undefined,
    });
    if (truth === false) return [];
    const target = {
      ...hook.target,
      name: hook.target.name.replace(/__getattr(?:ibute)?__$/, name),
      kind: "attribute",
    };
    const advice = { ...hook.advice, message: hook.advice.message?.replaceAll("<name>", name) ?? null };
    const specific = { ...hook, target, advice, when: ALWAYS };
    return [truth ? specific : provided(specific, "the name is one of those that warn")];
  });
}

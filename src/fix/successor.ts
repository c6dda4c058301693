import { PYTHON } from "../catalog/staged.ts";
import type { Match } from "../check/context.ts";
import { lastPart } from "../model/deprecation.ts";
import type { FixContext } from "./context.ts";
import { type Forward, forwardOf, versionAdded } from "./forwards/forward.ts";

/** What to use in place of something deprecated. */
export interface Successor {
  /** Qualified, or bare where its source gave no more. */
  name: string;
  template: string | null;
  /** The first release that has it, where a registry or its docstring says. */
  since: string | null;
  /** A registry or the library's code shows that it behaves the same. */
  isEquivalent: boolean;
  /** Set when it is what the old name's own code forwards to. */
  forward?: Forward;
}

/** "If it is JSON use `a`, otherwise use `b`." */
function offersChoice(message: string | null): boolean {
  return new Set(message?.toLowerCase().match(/\buse `+[\w.]+/g)).size > 1;
}

/** The candidates, the best first: a registry's replacement, then what the code forwards to, then a name from prose. */
export function successorsOf(context: FixContext, { deprecations, parameter }: Match): Successor[] {
  const listed = (fromRegistry: boolean): Successor[] =>
    deprecations
      .filter(({ origin }) => (origin.kind === "registry") === fromRegistry)
      // Among several names, only a person can choose.
      .flatMap(({ advice: { replacements, message } }) =>
        replacements.length === 1 && (fromRegistry || !offersChoice(message)) ? replacements : [],
      )
      .flatMap((each) => {
        const { name, template, since, dropIn: isEquivalent } = each;
        // A template's line `rename` keeps the plain rename, for the uses whose arguments fit the new name.
        const templates = /^\s*rename\s*$/m.test(template ?? "") ? [null, template] : [template];
        return templates.map((chosen) => ({ name, template: chosen, since, isEquivalent }));
      });
  const [entries, fromProse] = [listed(true), listed(false)];
  const isBare = ({ isEquivalent, template }: Successor): boolean =>
    !isEquivalent && !template && deprecations[0].package !== PYTHON;
  const forward =
    !parameter && entries.every(isBare)
      ? deprecations.map((deprecation) => forwardOf(context.catalog, deprecation)).find(Boolean)
      : undefined;
  const forwarded = forward ? [successorOfForward(forward)] : [];
  // An entry that only repeats a name from the code, as a drafted one does, leaves it to the code to prove the fix.
  const isInCode = ({ name }: Successor): boolean =>
    [...forwarded, ...fromProse].some((each) => lastPart(each.name) === lastPart(name));
  return [...(entries.every(isInCode) ? forwarded : []), ...entries, ...fromProse];
}

function successorOfForward(forward: Forward): Successor {
  const { target, template = null, isPure } = forward;
  return { name: target.name, template, since: versionAdded(target) ?? null, isEquivalent: isPure, forward };
}

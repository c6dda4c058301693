import { memo } from "../../model/maps.ts";
import { bindArguments, type DeclaredFormal, takesPosition } from "../../python/index/signatures.ts";
import { evaluate } from "./expressions.ts";
import { FALSE, type Formula } from "./logic/formulas.ts";
import type { Machine } from "./machine.ts";
import { defer, evaluateLate, type Stored } from "./scopes.ts";
import { merge } from "./values/choices.ts";
import { newSequence, positionsOf } from "./values/sequences.ts";
import { newTable, OTHER_KEYWORD } from "./values/tables.ts";
import { exactText } from "./values/text.ts";
import { type Arguments, type Func, type Guarded, nameKey, unknown, type Value } from "./values/values.ts";

export function defaultOf(m: Machine, func: Func, { name, node }: DeclaredFormal): Value | undefined {
  const { defaultValue } = node.d;
  return defaultValue && memo(func.defaults, name, () => evaluateLate(m, func.scope, () => evaluate(m, defaultValue)));
}

/** Gives each parameter its value. Arguments that do not fit are not an error: they are left out, or unknown. */
export function bindParameters(m: Machine, func: Func, given: Arguments, variables: Map<string, Stored>): void {
  const { formals } = func;
  const { items, isOpen } = positionsOf(m, given.positional);
  const { entries, isOpen: mayHaveKeywords } = given.keywords;
  // An argument may come by position on some paths and by keyword on others, so the two are matched apart.
  const byPosition = bindArguments(formals, { positional: items, keywords: new Map() });
  const keywords = new Map([...entries].map(([id, entry]) => [exactText(entry.key) ?? id, entry]));
  const byKeyword = bindArguments(formals, { positional: [], keywords }).named;
  const other = entries.get(OTHER_KEYWORD)?.key;
  m.spend(formals.length);
  for (const formal of formals) {
    const { name, kind } = formal;
    if (kind === "args") variables.set(name, newSequence(m, "tuple", { items: byPosition.extraPositional, isOpen }));
    else if (kind === "kwargs") {
      const rest = new Map(entries);
      for (const taken of byKeyword.keys()) rest.delete(nameKey(taken));
      variables.set(name, { ...newTable(m), entries: rest, isOpen: mayHaveKeywords });
    } else {
      if (!byKeyword.has(name) && other?.kind === "argument" && formal.isOptional) other.slot.comparedWith?.add(name);
      const sources = [byPosition.named.get(name), byKeyword.get(name)].filter((each) => each !== undefined);
      const mayBeHidden = mayHaveKeywords || (isOpen && takesPosition(formal));
      variables.set(
        name,
        valueFrom(m, sources, () => (mayBeHidden ? unknown() : defaultOf(m, func, formal))),
      );
    }
  }
}

function valueFrom(m: Machine, sources: Guarded[], fallback: () => Value | undefined): Stored {
  const [first] = sources;
  if (first && m.mustBe(first.when)) return first.value;
  const { logic, path } = m;
  return defer(() => {
    const options: Guarded[] = [];
    let taken: Formula = FALSE;
    for (const { when, value } of sources) {
      options.push({ when: logic.unless(when, taken), value });
      taken = logic.or(taken, when);
    }
    const otherwise = logic.implies(path, taken) ? undefined : fallback();
    return merge(m, otherwise ? [...options, { when: logic.not(taken), value: otherwise }] : options);
  });
}

import { type Formal, takesPosition } from "./code/definition.ts";
import { evaluate } from "./expressions.ts";
import { FALSE, type Formula } from "./logic/formulas.ts";
import type { Machine } from "./machine.ts";
import { defer, evaluateLate, type Stored } from "./scopes.ts";
import { merge } from "./values/choices.ts";
import { newSequence, placesOf } from "./values/sequences.ts";
import { newTable, OTHER_KEYWORD } from "./values/tables.ts";
import { type Arguments, type Func, type Guarded, nameKey, unknown, type Value } from "./values/values.ts";

export function defaultOf(m: Machine, func: Func, { name, fallback }: Formal): Value | undefined {
  if (!fallback) return undefined;
  const value =
    func.defaults.get(name) ??
    evaluateLate(m, func.scope, func.definition.header().excerpt, () => evaluate(m, fallback));
  func.defaults.set(name, value);
  return value;
}

/** Gives each parameter its value. Arguments that do not fit are not an error: they are left out, or unknown. */
export function bindParameters(m: Machine, func: Func, given: Arguments, variables: Map<string, Stored>): void {
  const { formals } = func.definition.header();
  const { items, isOpen } = placesOf(m, given.positional);
  const { keywords } = given;
  const unclaimed = new Map(keywords.entries);
  m.spend(formals.length);
  for (const [index, formal] of formals.entries()) {
    if (formal.kind === "*args")
      variables.set(formal.name, newSequence(m, "tuple", { items: items.slice(index), isOpen }));
    else if (formal.kind === "**kwargs") {
      variables.set(formal.name, { ...newTable(m), entries: unclaimed, isOpen: keywords.isOpen });
    } else {
      const key = nameKey(formal.name);
      const byKeyword = formal.kind === "positional-only" ? undefined : keywords.entries.get(key);
      const other = keywords.entries.get(OTHER_KEYWORD)?.key;
      if (byKeyword) unclaimed.delete(key);
      else if (other?.kind === "argument" && formal.fallback) other.slot.comparedWith?.add(formal.name);
      const sources = [takesPosition(formal) ? items[index] : undefined, byKeyword].filter(
        (each) => each !== undefined,
      );
      const mayBeHidden = keywords.isOpen || (isOpen && takesPosition(formal));
      variables.set(
        formal.name,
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

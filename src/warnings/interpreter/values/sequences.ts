import { FALSE, type Formula, TRUE } from "../logic/formulas.ts";
import type { Logic } from "../logic/logic.ts";
import type { Machine } from "../machine.ts";
import { merge, narrow } from "./choices.ts";
import { mayHoldMore, open, presenceIn } from "./containers.ts";
import { entriesOf } from "./tables.ts";
import { isExact } from "./text.ts";
import { type Guarded, int, type Sequence, str, unknown, type Value } from "./values.ts";

export interface Contents {
  items: Guarded[];
  /** Unknown items may follow. */
  isOpen: boolean;
}

export function newSequence(m: Machine, type: Sequence["type"], contents?: Contents): Sequence {
  return {
    kind: "sequence",
    type,
    items: [...(contents?.items ?? [])],
    isOpen: contents?.isOpen ?? false,
    alive: m.path,
  };
}

/** What iteration gives, without the items that the current path rules out. */
export function contentsOf(m: Machine, iterable: Value): Contents {
  const value = narrow(m, iterable);
  switch (value.kind) {
    case "sequence":
      return { items: value.items.filter(({ when }) => m.canBe(when)), isOpen: mayHoldMore(value) };
    case "table":
    case "view": {
      const items = entriesOf(m, value, false).map(({ when, key }) => ({ when, value: key }));
      return { items, isOpen: value.kind === "table" && mayHoldMore(value) };
    }
    case "choice": {
      const parts = value.options.map(({ when, value: option }) => ({ when, ...contentsOf(m, option) }));
      const items = parts.flatMap((part) =>
        part.items.map((item) => ({ ...item, when: m.logic.and(part.when, item.when) })),
      );
      return { items, isOpen: parts.some(({ isOpen }) => isOpen) };
    }
    case "str":
      if (!isExact(value.value) || value.value.length > 64) return { items: [], isOpen: true };
      return { items: [...value.value].map((character) => ({ when: TRUE, value: str(character) })), isOpen: false };
    default:
      return { items: [], isOpen: true };
  }
}

/** All the items, when the same ones are there on every current path. */
export function valuesOf(m: Machine, iterable: Value): Value[] | undefined {
  const { items, isOpen } = contentsOf(m, iterable);
  return isOpen || items.some(({ when }) => !m.mustBe(when)) ? undefined : items.map(({ value }) => value);
}

/**
 * The items by their positions. That takes each to be present only where the one before is, as in `*args`; at the
 * first that is not, the rest are unknown.
 */
export function positionsOf(m: Machine, iterable: Value): Contents {
  const contents = contentsOf(m, iterable);
  const { items } = contents;
  const gap = items.findIndex(
    ({ when }, index) => index > 0 && m.canBe(m.logic.unless(when, (items[index - 1] as Guarded).when)),
  );
  if (gap < 0) return contents;
  return { items: items.slice(0, gap).filter(({ when }) => m.mustBe(when)), isOpen: true };
}

export function replaceItems(m: Machine, target: Sequence, items: Guarded[]): void {
  const old = target.items;
  m.willChange(target, () => {
    target.items = old;
  });
  target.items = items;
}

export function append(m: Machine, target: Sequence, value: Value, when: Formula = TRUE): void {
  if (m.path === FALSE) return;
  // After unknown items, the position of a known one is not known either.
  const item = target.isOpen && target.type === "tuple" ? unknown() : value;
  const { items } = target;
  m.willChange(target, () => items.pop());
  items.push({ when: m.logic.and(when, presenceIn(m, target)), value: item });
  if (m.run.vagueLoops > 0 && target.type !== "tuple" && target.alive !== m.path) open(m, target);
}

export function extend(m: Machine, target: Sequence, source: Value): void {
  const { items, isOpen } = contentsOf(m, source);
  m.spend(items.length);
  for (const { when, value } of items) append(m, target, value, when);
  if (isOpen) open(m, target);
}

export function lengthOf(m: Machine, value: Value): Value {
  const { items, isOpen } = contentsOf(m, value);
  if (isOpen) return m.unfollowed();
  const optional = items.filter(({ when }) => !m.mustBe(when));
  const { logic } = m;
  const counts = countsOf(
    logic,
    optional.map(({ when }) => when),
  );
  return merge(
    m,
    counts.map((when, n) => ({ when, value: int(items.length - optional.length + n) })),
  );
}

/** For each n, where exactly n of the formulas hold. */
function countsOf(logic: Logic, formulas: Formula[]): Formula[] {
  // In `*args` each item is there only where the one before is, which spares work that grows with the square.
  if (formulas.every((each, at) => logic.implies(each, formulas[at - 1] ?? TRUE)))
    return [TRUE, ...formulas].map((each, at) => logic.unless(each, formulas[at] ?? FALSE));
  let counts = [TRUE];
  for (const when of formulas) {
    const before = counts;
    counts = [...before, FALSE].map((same, n) =>
      logic.or(logic.unless(same, when), logic.and(before[n - 1] ?? FALSE, when)),
    );
  }
  return counts;
}

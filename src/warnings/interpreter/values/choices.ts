import { FALSE, type Formula, TRUE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { type Guarded, isLiteral, NO, unknown, type Value, YES } from "./values.ts";

const MAX_OPTIONS = 16;
/** `len(args)` has one option for each parameter. */
const MAX_NUMBERS = 80;

function isSame(a: Value, b: Value): boolean {
  if (a === b) return true;
  return (
    a.kind === b.kind && isLiteral(a) && isLiteral(b) && (a.kind === "none" || b.kind === "none" || a.value === b.value)
  );
}

/** One value out of those of paths that exclude each other. The paths that are left out get the last. */
export function merge(m: Machine, guarded: Guarded[]): Value {
  if (guarded.length < 2) return guarded[0]?.value ?? unknown();
  const { logic } = m;
  const options: Guarded[] = [];
  const add = (when: Formula, value: Value): void => {
    if (when === FALSE) return;
    const same = options.find((option) => isSame(option.value, value));
    if (same) same.when = logic.or(same.when, when);
    else options.push({ when, value });
  };
  for (const { when, value } of guarded) {
    if (value.kind !== "choice") add(when, value);
    else for (const inner of value.options) add(logic.and(when, inner.when), inner.value);
  }
  const last = options.pop();
  if (!last || options.length === 0) return last?.value ?? unknown();
  const limit = options.every(({ value }) => value.kind === "int") ? MAX_NUMBERS : MAX_OPTIONS;
  if (options.length >= limit) return unknown(options[0]?.value);
  options.push({ when: logic.not(logic.any(options.map(({ when }) => when))), value: last.value });
  return { kind: "choice", options };
}

export function either(m: Machine, when: Formula, then: Value, otherwise: Value): Value {
  if (when === TRUE || when === FALSE) return when === TRUE ? then : otherwise;
  return merge(m, [
    { when, value: then },
    { when: m.logic.not(when), value: otherwise },
  ]);
}

export function boolOf(m: Machine, truth: Formula): Value {
  return either(m, truth, YES, NO);
}

/** Without the options that the current path rules out. */
export function narrow(m: Machine, value: Value): Value {
  if (value.kind !== "choice") return value;
  const options = value.options.filter(({ when }) => m.canBe(when));
  return options.length === value.options.length ? value : merge(m, options);
}

/** Does each action on its own share of the current path, and goes on along those that come through. */
export function split(m: Machine, ways: [when: Formula, action: () => Value][]): Value {
  const entry = m.path;
  const results: Guarded[] = [];
  let exit = FALSE;
  for (const [when, action] of ways) {
    m.path = m.logic.and(entry, when);
    if (m.path === FALSE) continue;
    const value = action();
    if (m.path !== FALSE) results.push({ when, value });
    exit = m.logic.or(exit, m.path);
  }
  m.path = exit;
  return merge(m, results);
}

export function branch(m: Machine, when: Formula, then: () => Value, otherwise: () => Value): Value {
  if (when === TRUE || when === FALSE) return when === TRUE ? then() : otherwise();
  return split(m, [
    [when, then],
    [m.logic.not(when), otherwise],
  ]);
}

/** Does the action only on the paths where the formula holds. The others go past it. */
export function where(m: Machine, when: Formula, action: () => void): void {
  const passing = m.logic.unless(m.path, when);
  m.path = m.logic.and(m.path, when);
  if (m.path !== FALSE) action();
  m.path = m.logic.or(m.path, passing);
}

/** Does the action with each option of a choice. */
export function each(m: Machine, value: Value, action: (option: Value) => Value): Value {
  if (value.kind !== "choice") return action(value);
  return split(
    m,
    value.options.map((option) => [option.when, () => action(option.value)]),
  );
}

/** Where a test holds of a value that may be a choice. */
export function holds(m: Machine, value: Value, test: (option: Value) => Formula): Formula {
  if (value.kind !== "choice") return test(value);
  const live = value.options.filter(({ when }) => m.canBe(when));
  return m.logic.any(live.map((option) => m.logic.and(option.when, test(option.value))));
}

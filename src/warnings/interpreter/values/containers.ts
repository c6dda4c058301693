import { FALSE, type Formula, TRUE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { alternativesOf, type Container, table, type Value } from "./values.ts";

/** Where something that is put in the container now is present. */
export function presenceIn(m: Machine, container: Container): Formula {
  const { guard } = m;
  return m.logic.implies(container.alive, guard) ? TRUE : guard;
}

export function mayHoldMore({ isOpen, isState }: Container): boolean {
  return isOpen || isState === true;
}

export function open(m: Machine, container: Container): void {
  if (container.isOpen) return;
  const close = (): void => {
    container.isOpen = false;
  };
  if (m.run.subject) m.run.undo.push(close);
  container.isOpen = true;
}

/** Where the container holds something that it is not known to hold. */
export function holdsUnknown(m: Machine, container: Container): Formula {
  if (!mayHoldMore(container)) return FALSE;
  const guess = m.opaque();
  if (container.isState) m.run.guesses.set(container, [...(m.run.guesses.get(container) ?? []), guess]);
  return guess;
}

/** A value that outlives the summary that reads it, as that sees it. A cache is taken as empty, as at the first call. */
export function lasting(name: string, value: Value): Value {
  if (name === "__all__") return value;
  if (/cache|memo/i.test(name)) return value.kind === "table" && value.isOpen ? table() : value;
  if (value.kind === "table" && value.entries.size === 0) value.isState = true;
  if (value.kind === "sequence" && value.type !== "tuple" && value.items.length === 0) value.isState = true;
  return value;
}

/** Code that is not followed gets hold of the value, and may add to it or change its attributes. */
export function release(m: Machine, released: Value): void {
  for (const value of alternativesOf(released)) {
    if (value.kind === "table" || (value.kind === "sequence" && value.type !== "tuple")) open(m, value);
    else if (value.kind === "instance") open(m, value.attributes);
    else if (value.kind === "receiver") {
      for (const [key, entry] of value.attributes.entries) {
        if (!alternativesOf(entry.value).some(({ kind }) => kind === "argument")) value.attributes.entries.delete(key);
      }
    }
  }
}

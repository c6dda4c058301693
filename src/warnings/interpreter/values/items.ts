import { callSpecial } from "../attributes.ts";
import { currentHome, importModule } from "../imports.ts";
import { FALSE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { branch, each, narrow } from "./choices.ts";
import { holdsUnknown, open } from "./containers.ts";
import { newSequence, positionsOf, replaceItems, valuesOf } from "./sequences.ts";
import { drop, lookUp, put } from "./tables.ts";
import { exactText, isExact } from "./text.ts";
import { NONE, numberOf, type Sequence, sequence, str, type Table, unknown, type Value, type View } from "./values.ts";

function isSysModules(value: Value): boolean {
  return value.kind === "external" && value.name === "sys.modules";
}

export function getItem(m: Machine, container: Value, key: Value): Value {
  return each(m, container, (owner) => {
    if (owner.kind === "table" || owner.kind === "view") return getEntry(m, owner, key);
    if (owner.kind === "sequence") return each(m, key, (index) => getElement(m, owner, numberOf(index)));
    if (owner.kind === "instance") return callSpecial(m, owner, "__getitem__", key) ?? m.unfollowed();
    const name = exactText(key);
    if (isSysModules(owner) && name !== undefined) {
      const module = importModule(m, name, currentHome(m));
      return module.standIn ?? module;
    }
    const [text, index] = [exactText(owner), numberOf(key)];
    const character = index === undefined ? undefined : text?.at(index);
    return character === undefined ? m.unfollowed() : str(character);
  });
}

function getEntry(m: Machine, mapping: Table | View, key: Value): Value {
  const found = lookUp(m, mapping, key);
  const missing = (): Value =>
    branch(m, mapping.kind === "table" ? holdsUnknown(m, mapping) : m.opaque(), unknown, () =>
      m.raise(m.external("builtins.KeyError")),
    );
  return branch(m, found.when, () => narrow(m, found.value), missing);
}

function getElement(m: Machine, owner: Sequence, index: number | undefined): Value {
  if (index === undefined) return m.unfollowed();
  if (index < 0) return valuesOf(m, owner)?.at(index) ?? m.unfollowed();
  const { items, isOpen } = positionsOf(m, owner);
  const item = items[index] ?? { when: FALSE, value: NONE };
  return branch(
    m,
    item.when,
    () => narrow(m, item.value),
    () => (isOpen ? m.unfollowed() : m.raise(m.external("builtins.IndexError"))),
  );
}

export function getSlice(m: Machine, owner: Value, start: Value, end: Value): Value {
  const [from, to] = [numberOf(start), numberOf(end)];
  if ((from === undefined && start.kind !== "none") || (to === undefined && end.kind !== "none")) return m.unfollowed();
  if (owner.kind === "str" && isExact(owner.value)) return str(owner.value.slice(from, to));
  if (owner.kind !== "sequence") return m.unfollowed();
  if ((from ?? 0) < 0 || (to ?? 0) < 0) {
    const values = valuesOf(m, owner);
    return values ? sequence(owner.type, values.slice(from, to)) : unknown();
  }
  const { items, isOpen } = positionsOf(m, owner);
  return newSequence(m, owner.type, {
    items: items.slice(from, to),
    isOpen: isOpen && (to ?? Infinity) > items.length,
  });
}

/** The places of a list's items are no longer known. */
export function scramble(m: Machine, list: Sequence): void {
  replaceItems(m, list, []);
  open(m, list);
}

export function setItem(m: Machine, container: Value, key: Value, value: Value): void {
  each(m, container, (owner) => {
    const name = exactText(key);
    if (owner.kind === "table" || owner.kind === "view") put(m, owner, key, value);
    else if (owner.kind === "sequence") scramble(m, owner);
    else if (isSysModules(owner) && name !== undefined && !m.run.subject) {
      importModule(m, name, currentHome(m)).standIn = value;
    } else m.unfollowed();
    return NONE;
  });
}

export function deleteItem(m: Machine, container: Value, key: Value): void {
  each(m, container, (owner) => {
    if (owner.kind === "sequence") scramble(m, owner);
    if (owner.kind !== "table") return m.unfollowed();
    getEntry(m, owner, key);
    drop(m, owner, key);
    return NONE;
  });
}

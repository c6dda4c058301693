import { namespaceOf } from "../imports.ts";
import { FALSE, type Formula, formulaOf, TRUE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import type { Namespace } from "../namespace.ts";
import { each, either, merge, narrow, where } from "./choices.ts";
import { equals, isAmong } from "./comparisons.ts";
import { mayHoldMore, open, presenceIn } from "./containers.ts";
import { contentsOf, valuesOf } from "./sequences.ts";
import { exactText, isExact } from "./text.ts";
import {
  type Entry,
  type Guarded,
  isLiteral,
  NONE,
  nameKey,
  numberOf,
  str,
  type Table,
  unknown,
  type Value,
  type View,
} from "./values.ts";

/** The key under which `**kwargs` holds the keywords that the code does not know by name. */
export const OTHER_KEYWORD = "other keyword";
const MAX_COMPARED = 16;

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

export function newTable(m: Machine): Table {
  return { kind: "table", entries: new Map(), isOpen: false, alive: m.path };
}

/** `undefined` when it is not known which other keys it equals. */
function keyOf(m: Machine, key: Value): string | undefined {
  if (key.kind === "str") return isExact(key.value) ? nameKey(key.value) : undefined;
  if (isLiteral(key)) return key.kind === "bytes" ? `bytes ${key.value}` : `number ${numberOf(key)}`;
  if (key.kind === "argument") return key.slot.parameter.name === OTHER_KEYWORD ? OTHER_KEYWORD : undefined;
  if (key.kind === "unknown" || key.kind === "choice" || key.kind === "receiver") return undefined;
  if (key.kind === "sequence") {
    const parts = valuesOf(m, key)?.map((part) => keyOf(m, part));
    return parts?.every((part) => part !== undefined) ? JSON.stringify(parts) : undefined;
  }
  if (!identities.has(key)) identities.set(key, nextIdentity++);
  return `object ${identities.get(key)}`;
}

export function namespaceIn(m: Machine, { of }: View): Namespace | undefined {
  return of.kind === "class" ? of.namespace : namespaceOf(m, of.module);
}

/** Without `withValues`, the statements of a namespace give unknown values, and the dear ones need not run. */
export function entriesOf(m: Machine, mapping: Table | View, withValues = true): Entry[] {
  if (mapping.kind === "table") return [...mapping.entries.values()].filter(({ when }) => m.canBe(when));
  const namespace = namespaceIn(m, mapping);
  return (namespace?.names() ?? []).flatMap((name) => {
    const value = withValues ? namespace?.get(name) : unknown();
    return value ? [{ key: str(name), when: TRUE, value }] : [];
  });
}

/** The known entry for a key, and where there is one. */
export function lookUp(m: Machine, mapping: Table | View, key: Value): Guarded {
  if (key.kind === "choice") {
    const found = key.options.map(({ when, value }) => ({ when, found: lookUp(m, mapping, value) }));
    const guarded = found.map(({ when, found }) => ({ when: m.logic.and(when, found.when), value: found.value }));
    return { when: m.logic.any(guarded.map(({ when }) => when)), value: merge(m, guarded) };
  }
  const name = exactText(key);
  if (mapping.kind === "view" && name !== undefined) {
    const value = namespaceIn(m, mapping)?.get(name);
    return { when: formulaOf(value !== undefined), value: value ?? unknown() };
  }
  const id = keyOf(m, key);
  if (mapping.kind === "view" || id === undefined || id === OTHER_KEYWORD) return search(m, mapping, key);
  const entry = mapping.entries.get(id);
  const other = mapping.entries.get(OTHER_KEYWORD)?.key;
  if (!entry && other?.kind === "argument" && name !== undefined) other.slot.comparedWith?.add(name);
  if (!entry) return { when: FALSE, value: unknown() };
  const isSetting = mapping.isPublic && m.run.subject && (entry.value.kind === "bool" || entry.value.kind === "none");
  return { when: entry.when, value: isSetting ? unknown(entry.value) : narrow(m, entry.value) };
}

function search(m: Machine, mapping: Table | View, key: Value): Guarded {
  const isProbe = key.kind === "argument" && key.slot.comparedWith !== undefined;
  if (mapping.kind === "view") return { when: isProbe ? FALSE : m.opaque(), value: unknown() };
  const entries = entriesOf(m, mapping);
  if (key.kind === "unknown" || entries.length > MAX_COMPARED) {
    const keys = entries.map((entry) => ({ when: entry.when, value: entry.key }));
    return { when: isAmong(m, key, keys), value: unknown() };
  }
  const guarded = entries.map(({ when, key: known, value }) => ({
    when: m.logic.and(when, equals(m, key, known)),
    value,
  }));
  return { when: m.logic.any(guarded.map(({ when }) => when)), value: merge(m, guarded) };
}

function setEntry(m: Machine, target: Table, id: string, entry: Entry): void {
  const old = target.entries.get(id);
  m.willChange(target, () => (old ? target.entries.set(id, old) : target.entries.delete(id)));
  target.entries.set(id, entry);
}

export function put(m: Machine, target: Table | View, key: Value, value: Value, when: Formula = TRUE): void {
  if (m.path === FALSE) return;
  if (key.kind === "choice") {
    for (const option of key.options) put(m, target, option.value, value, m.logic.and(when, option.when));
  } else if (target.kind === "view") {
    const name = exactText(key);
    if (name !== undefined) where(m, when, () => namespaceIn(m, target)?.assign(name, value));
  } else putEntry(m, target, { key, value, when: m.logic.and(when, presenceIn(m, target)) });
}

function putEntry(m: Machine, target: Table, entry: Entry): void {
  const id = keyOf(m, entry.key);
  if (id === undefined) {
    m.willChange(target, () => undefined);
    open(m, target);
    return;
  }
  const old = target.entries.get(id);
  if (!old || old.when === FALSE) setEntry(m, target, id, entry);
  else {
    const value = either(m, entry.when, entry.value, old.value);
    setEntry(m, target, id, { key: entry.key, when: m.logic.or(entry.when, old.when), value });
  }
}

export function drop(m: Machine, target: Table, dropped: Value): void {
  each(m, dropped, (key) => {
    const id = keyOf(m, key);
    const staying = m.logic.not(presenceIn(m, target));
    for (const [known, entry] of id === undefined ? target.entries : [[id, target.entries.get(id)] as const]) {
      // An unknown key may be any of them.
      const stays = id === undefined ? m.logic.or(staying, m.opaque()) : staying;
      if (entry) setEntry(m, target, known, { ...entry, when: m.logic.and(entry.when, stays) });
    }
    return NONE;
  });
}

/** `dict.update`, from a mapping or from pairs. */
export function update(m: Machine, target: Table | View, source: Value): void {
  each(m, source, (option) => {
    const isMapping = option.kind === "table" || option.kind === "view";
    const { items, isOpen } = isMapping
      ? { items: [], isOpen: option.kind === "table" && mayHoldMore(option) }
      : contentsOf(m, option);
    const pairs = items.map(({ when, value: pair }) => {
      const [key = unknown(), value = unknown()] = valuesOf(m, pair) ?? [];
      return { when, key, value };
    });
    for (const { when, key, value } of isMapping ? entriesOf(m, option) : pairs) {
      m.spend();
      put(m, target, key, value, when);
    }
    if (isOpen && target.kind === "table") open(m, target);
    return NONE;
  });
}

import { FALSE, TRUE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { boolOf, each, either } from "../values/choices.ts";
import { equals, signOf } from "../values/comparisons.ts";
import { holdsUnknown, mayHoldMore } from "../values/containers.ts";
import { scramble } from "../values/items.ts";
import {
  append,
  contentsOf,
  extend,
  lengthOf,
  newSequence,
  positionsOf,
  replaceItems,
  valuesOf,
} from "../values/sequences.ts";
import { drop, entriesOf, lookUp, newTable, update } from "../values/tables.ts";
import { exactText } from "../values/text.ts";
import {
  type Entry,
  int,
  NONE,
  numberOf,
  type Sequence,
  sequence,
  str,
  unknown,
  type Value,
  YES,
} from "../values/values.ts";
import type { Native } from "./natives.ts";

const MAX_RANGE = 64;

function conversion(type: Sequence["type"]): Native {
  return (m, [source = sequence(type)]) => each(m, source, (option) => newSequence(m, type, contentsOf(m, option)));
}

function mutation(change: (m: Machine, self: Sequence, value: Value) => void): Native {
  return (m, [self, value = NONE]) => {
    if (self?.kind === "sequence") change(m, self, value);
    return NONE;
  };
}

function projection(type: Sequence["type"], pick: (entry: Entry) => Value): Native {
  return (m, [self]) => {
    if (self?.kind !== "table" && self?.kind !== "view") return undefined;
    const items = entriesOf(m, self, type !== "set").map((entry) => ({ when: entry.when, value: pick(entry) }));
    return newSequence(m, type, { items, isOpen: self.kind === "table" && mayHoldMore(self) });
  };
}

function extreme(sign: number): Native {
  return (m, values, keywords) => {
    const candidates = values.length === 1 ? valuesOf(m, values[0] as Value) : values;
    if (!candidates?.length || keywords.entries.size > 0) return undefined;
    return candidates.reduce((best, next) =>
      each(m, best, (a) =>
        each(m, next, (b) => {
          const order = signOf(m, a, b);
          return order === undefined ? unknown() : order * sign >= 0 ? a : b;
        }),
      ),
    );
  };
}

const discard = mutation((m, self, value) => {
  const removed = (item: Value) => m.logic.and(m.guard, equals(m, item, value));
  replaceItems(
    m,
    self,
    self.items.map((item) => ({ ...item, when: m.logic.unless(item.when, removed(item.value)) })),
  );
});

const dictionary: Native = (m, sources, keywords) => {
  const result = newTable(m);
  for (const source of [...sources, keywords]) update(m, result, source);
  return result;
};

export const CONTAINER_NATIVES: Record<string, Native> = {
  "builtins.tuple": conversion("tuple"),
  "builtins.list": conversion("list"),
  "builtins.set": conversion("set"),
  "builtins.frozenset": conversion("set"),
  "builtins.dict": dictionary,
  "collections.OrderedDict": dictionary,
  "types.MappingProxyType": dictionary,
  "collections.defaultdict": (m, [factory]) =>
    factory?.kind === "external" && factory.name === "builtins.str" ? { ...newTable(m), missing: str("") } : undefined,
  "builtins.len": (m, [sized = unknown()]) =>
    each(m, sized, (value) => {
      if (value.kind === "argument") return value.view === "itself" ? { ...value, view: "length" } : unknown();
      const text = exactText(value);
      return text === undefined ? lengthOf(m, value) : int(text.length);
    }),
  "builtins.sorted": (m, [source = unknown()], keywords) => {
    const contents = contentsOf(m, source);
    if (keywords.entries.size === 0) contents.items.sort((a, b) => signOf(m, a.value, b.value) ?? 0);
    return newSequence(m, "list", contents);
  },
  "builtins.reversed": (m, [source]) => {
    const values = source && valuesOf(m, source);
    return values && sequence("list", values.toReversed());
  },
  "builtins.range": (_, bounds) => {
    const [from, to] = (bounds.length === 1 ? [int(0), ...bounds] : bounds).map(numberOf);
    if (bounds.length > 2 || from === undefined || to === undefined || to - from > MAX_RANGE) return undefined;
    return sequence(
      "list",
      Array.from({ length: Math.max(0, to - from) }, (_, index) => int(from + index)),
    );
  },
  "builtins.enumerate": (m, [source = unknown(), start = int(0)], keywords) => {
    const first = keywords.entries.size > 0 ? undefined : numberOf(start);
    const places = positionsOf(m, source);
    const { items, isOpen } = places.isOpen ? contentsOf(m, source) : places;
    const numbered = items.map(({ when, value }, index) => {
      const number = first === undefined || places.isOpen ? unknown() : int(first + index);
      return { when, value: sequence("tuple", [number, value]) };
    });
    return newSequence(m, "list", { items: numbered, isOpen });
  },
  "builtins.zip": (m, sources) => {
    const columns = sources.map((source) => positionsOf(m, source));
    const rows = Math.min(...columns.map(({ items }) => items.length));
    const items = Array.from({ length: columns.length > 0 ? rows : 0 }, (_, row) => {
      const entries = columns.flatMap((column) => column.items[row] ?? []);
      const when = entries.reduce((all, entry) => m.logic.and(all, entry.when), TRUE);
      return {
        when,
        value: sequence(
          "tuple",
          entries.map(({ value }) => value),
        ),
      };
    });
    return newSequence(m, "list", {
      items,
      isOpen: columns.every((column) => column.isOpen || column.items.length > rows),
    });
  },
  "builtins._has": (m, [items = unknown(), place]) => {
    const { items: places, isOpen } = positionsOf(m, items);
    const when = places[numberOf(place) ?? -1]?.when ?? FALSE;
    return isOpen ? either(m, when, YES, unknown()) : boolOf(m, when);
  },
  "builtins._drop": (m, [self, key]) => {
    if (self?.kind === "table" && key) drop(m, self, key);
    return NONE;
  },
  "builtins.min": extreme(-1),
  "builtins.max": extreme(1),

  "sequence.append": mutation(append),
  "sequence.add": mutation(append),
  "sequence.extend": mutation(extend),
  "sequence.update": mutation(extend),
  "sequence.remove": discard,
  "sequence.discard": discard,
  "sequence.sort": () => NONE,
  "sequence.insert": mutation(scramble),
  "sequence.clear": mutation(scramble),
  "sequence.pop": (m, [self]) => {
    if (self?.kind === "sequence") scramble(m, self);
    return undefined;
  },
  "sequence.copy": (m, [self]) => (self?.kind === "sequence" ? newSequence(m, self.type, self) : undefined),

  "mapping.keys": projection("set", ({ key }) => key),
  "mapping.values": projection("list", ({ value }) => value),
  "mapping.items": projection("list", ({ key, value }) => sequence("tuple", [key, value])),
  "mapping.copy": dictionary,
  "mapping.get": (m, [self, key, fallback = NONE]) => {
    if (!key || (self?.kind !== "table" && self?.kind !== "view")) return undefined;
    const found = lookUp(m, self, key);
    if (m.mustBe(found.when)) return found.value;
    return either(
      m,
      found.when,
      found.value,
      self.kind === "table" ? either(m, holdsUnknown(m, self), unknown(), fallback) : fallback,
    );
  },
  "mapping.update": (m, [self, ...sources], keywords) => {
    if (self?.kind === "table" || self?.kind === "view")
      for (const source of [...sources, keywords]) update(m, self, source);
    return NONE;
  },
};

/** Built-in collections: displays, their items, unpacking, iteration, and the methods that give out what they hold. */
import type { UnpackPath } from "../../index/targets.ts";
import {
  type DictionaryNode,
  Kind,
  type ListNode,
  type ParseNode,
  type SetNode,
  stringOf,
  type TupleNode,
} from "../../syntax/nodes.ts";
import { attributeOf, callMethod } from "./attributes.ts";
import { builtinNameOf } from "./classes.ts";
import type { Inference } from "./inference.ts";
import {
  type Container,
  type Frame,
  informative,
  type Lazy,
  NONE,
  native,
  onlyConstant,
  onlyText,
  text,
  UNKNOWN,
  union,
  type Value,
  type Values,
} from "./values.ts";

/** Of a long display, these items speak for the rest. */
const MAX_ITEMS = 12;

export function collection(type: Container["type"], contents: Lazy, keys?: Lazy): Values {
  return [{ kind: "container", type, contents, keys }];
}

export function sequence(inference: Inference, type: Container["type"], items: Lazy[]): Values {
  return [{ kind: "container", type, items, contents: anyOf(inference, items) }];
}

function anyOf(inference: Inference, items: Lazy[]): Lazy {
  const some = items.length > MAX_ITEMS ? [...items.slice(0, MAX_ITEMS), () => UNKNOWN] : items;
  return () => inference.once(items, "contents", () => inference.each(some, (item) => item()));
}

/** A dict with these string keys. `others` are the values under any other. */
export function mapping(
  inference: Inference,
  entries: ReadonlyMap<string, Lazy>,
  others?: Lazy,
  keys?: Lazy,
): Container {
  return {
    kind: "container",
    type: "dict",
    contents: anyOf(inference, [...entries.values(), ...(others ? [others] : [])]),
    keys: anyOf(inference, [
      ...[...entries.keys()].map((key) => () => text(key)),
      ...(others ? [keys ?? (() => UNKNOWN)] : []),
    ]),
    entry: (key) => (entries.get(key) ?? others)?.(),
    spread: { entries, isComplete: !others },
  };
}

/** `vars(owner)`. */
export function namespaceOf(inference: Inference, owner: Value): Values {
  const entry = (key: string): Values | undefined => attributeOf(inference, owner, key);
  return owner.kind === "module" ? [{ kind: "container", type: "dict", contents: () => UNKNOWN, entry }] : UNKNOWN;
}

export function displayOf(
  inference: Inference,
  node: TupleNode | ListNode | SetNode | DictionaryNode,
  frame: Frame,
): Values {
  const of = (part: ParseNode): Lazy => inference.lazily(part, frame);
  const items: ParseNode[] = node.d.items;
  if (node.nodeType === Kind.Dictionary) {
    const entries = new Map<string, Lazy>();
    const [others, keys]: [Lazy[], Lazy[]] = [[], []];
    for (const item of items) {
      const entry = item.nodeType === Kind.Comprehension ? item.d.expr : item;
      const key = entry === item && entry.nodeType === Kind.DictionaryKeyEntry ? stringOf(entry.d.keyExpr) : undefined;
      const isPair = entry.nodeType === Kind.DictionaryKeyEntry;
      if (isPair && key !== undefined) entries.set(key, of(entry.d.valueExpr));
      else {
        others.push(isPair ? of(entry.d.valueExpr) : () => UNKNOWN);
        keys.push(isPair ? of(entry.d.keyExpr) : () => UNKNOWN);
      }
    }
    return [
      mapping(inference, entries, others.length > 0 ? anyOf(inference, others) : undefined, anyOf(inference, keys)),
    ];
  }
  const type = node.nodeType === Kind.Tuple ? "tuple" : node.nodeType === Kind.List ? "list" : "set";
  const isMany = ({ nodeType }: ParseNode): boolean => nodeType === Kind.Unpack || nodeType === Kind.Comprehension;
  if (!items.some(isMany)) return sequence(inference, type, items.map(of));
  const parts = items.map((item): Lazy => {
    if (!isMany(item)) return of(item);
    return () => iterated(inference, of(item.nodeType === Kind.Unpack ? item.d.expr : item)());
  });
  return collection(type, anyOf(inference, parts));
}

function orUnknown(values: Values): Values {
  return values.length > 0 ? values : UNKNOWN;
}

/** What a loop over the values gives. */
export function iterated(inference: Inference, values: Values): Values {
  const step = (iterator: Value): Values => {
    if (iterator.kind === "container")
      return orUnknown(iterator.type === "dict" ? (iterator.keys?.() ?? []) : iterator.contents());
    return callMethod(inference, iterator, "__next__") ?? callMethod(inference, iterator, "__anext__") ?? UNKNOWN;
  };
  return inference.each(values, (value) => {
    if (value.kind === "container" && value.type !== "namespace") return step(value);
    if (value.kind === "constant" && value.constant.kind === "none") return [];
    const iterators = callMethod(inference, value, "__iter__") ?? callMethod(inference, value, "__aiter__");
    return iterators ? inference.each(iterators, step) : itemOf(inference, value, () => UNKNOWN);
  });
}

export function unpacked(inference: Inference, values: Values, path: UnpackPath): Values {
  return path.reduce((outer, index) => {
    if (index === "rest") return collection("list", () => iterated(inference, outer));
    return inference.each(outer, (value) =>
      value.kind === "container" && value.items ? (value.items.at(index)?.() ?? []) : iterated(inference, [value]),
    );
  }, values);
}

/** `owner[key]`. */
export function itemOf(inference: Inference, owner: Value, key: Lazy): Values {
  if (owner.kind !== "container" || owner.type === "namespace") {
    const item = callMethod(inference, owner, "__getitem__", { positional: [key], keywords: new Map() });
    // `Base[int]` is `Base`.
    return item ?? (owner.kind === "class" ? [owner] : owner.kind === "constant" ? [] : UNKNOWN);
  }
  if (owner.type === "dict") return entryOf(owner, key()) ?? UNKNOWN;
  const index = onlyConstant(key());
  if (index?.kind === "int" && owner.items) return owner.items.at(index.value)?.() ?? UNKNOWN;
  const isSlice = key().some((each) => each.kind === "instance" && builtinNameOf(each.of) === "slice");
  return isSlice ? collection(owner.type, owner.contents) : orUnknown(owner.contents());
}

function entryOf({ entry, contents }: Container, key: Values): Values | undefined {
  const name = onlyText(key);
  return name !== undefined && entry ? entry(name) : orUnknown(contents());
}

export function containerAttribute(inference: Inference, owner: Container, name: string): Values | undefined {
  const { type, contents, keys = () => UNKNOWN } = owner;
  if (type === "namespace") return owner.entry?.(name);
  switch (name) {
    case "get":
    case "pop":
    case "setdefault":
      if (type !== "dict") return native(() => orUnknown(contents()));
      return native(({ positional: [key = () => UNKNOWN, fallback = () => NONE] }) => {
        const found = entryOf(owner, key());
        const isSure = found && informative(found).length > 0 && owner.spread?.entries.has(onlyText(key()) ?? "");
        return isSure ? found : union(found ?? [], fallback());
      });
    case "values":
    case "keys":
      return native(() => collection("iterator", name === "keys" ? keys : contents));
    case "items":
      return native(() => collection("iterator", () => sequence(inference, "tuple", [keys, contents])));
    case "copy":
      return native(() => [owner]);
    case "__next__":
      return native(contents);
    default:
      return UNKNOWN;
  }
}

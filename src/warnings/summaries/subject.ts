import { findInClass, isModel } from "../interpreter/classes.ts";
import type { Machine } from "../interpreter/machine.ts";
import { alternativesOf, type Func, nameKey, type Value } from "../interpreter/values/values.ts";

const HOOKS = ["__call__", "__get__", "__set__", "__delete__"];
const MAX_PARTS = 40;

/** What a name is bound to, taken apart into the wrappers and what they wrap. */
export interface Subject {
  parts: Set<Value>;
  /** The functions that wrap no other, and so do the work. */
  innermost: Set<Value>;
}

export function subjectOf(m: Machine, value: Value): Subject {
  const parts = new Set(alternativesOf(value));
  const machinery = new Set<Value>();
  for (const part of parts) {
    if (parts.size < MAX_PARTS) for (const inner of wrappedBy(part)) parts.add(inner);
    const hooks =
      part.kind === "instance" ? HOOKS.map((name) => findInClass(m, part.cls, name)) : [attribute(part, "__around__")];
    for (const hook of hooks) if (hook) machinery.add(hook);
  }
  const innermost = [...parts].filter(
    (part) => part.kind === "function" && !isModel(part) && wrappedBy(part).length === 0,
  );
  return { parts: new Set([...parts, ...machinery]), innermost: new Set(innermost) };
}

function attribute(value: Value, name: string): Value | undefined {
  return value.kind === "function" || value.kind === "instance"
    ? value.attributes.entries.get(nameKey(name))?.value
    : undefined;
}

function wrappedBy(value: Value): Value[] {
  if (value.kind === "method") return alternativesOf(value.func);
  const held = value.kind === "instance" ? [...value.attributes.entries.values()].map((entry) => entry.value) : [];
  const inner =
    value.kind === "function" ? [value.decorated?.inner ?? attribute(value, "__wrapped__") ?? []].flat() : held;
  return inner
    .flatMap(alternativesOf)
    .filter(({ kind }) => kind === "function" || kind === "method" || kind === "instance");
}

/** The function whose parameters a call of the value fills, and how many of them are filled already. */
export interface Signature {
  func: Func;
  filled: number;
  isWrapped: boolean;
}

export function signatureOf(callable: Value, depth = 0): Signature | undefined {
  const [value = callable] = alternativesOf(callable);
  const [wrapped] = depth < MAX_PARTS ? wrappedBy(value) : [];
  const isForwarding = value.kind !== "function" || value.formals.some(({ kind }) => kind === "args");
  const inner = wrapped && isForwarding ? signatureOf(wrapped, depth + 1) : undefined;
  if (!inner) return value.kind === "function" ? { func: value, filled: 0, isWrapped: false } : undefined;
  if (value.kind === "method") return { ...inner, filled: inner.filled + 1 };
  const given = attribute(value, "args");
  return {
    func: inner.func,
    filled: inner.filled + (given?.kind === "sequence" ? given.items.length : 0),
    isWrapped: true,
  };
}

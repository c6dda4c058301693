import type { Constant } from "./constant.ts";

/**
 * What a use does with its target. `call` and `subclass` also read the name, so they meet a condition on `get`.
 */
export type Access = "get" | "set" | "del" | "call" | "subclass";

/** A parameter as the caller sees it. */
export interface Parameter {
  name: string;
  /**
   * Its place among the positional arguments of the bound callable, so `self` and `cls` do not count. `null`
   * when it can only be passed by keyword. Absent when the target's signature has to say.
   */
  position?: number | null;
}

/** A test of one argument. Each is false when the argument is omitted: whoever builds a condition folds the default. */
export type ArgumentTest =
  | { kind: "passed" }
  | { kind: "by-position" }
  | { kind: "by-keyword" }
  | { kind: "truthy" }
  /** `isinstance`, by the qualified names of classes: `builtins.str`, `collections.abc.Sequence`, `None`. */
  | { kind: "type"; types: string[] }
  /** `==` or, with `identical`, `is`, against any one of the values. */
  | { kind: "value"; values: Constant[]; identical?: boolean }
  /** The number, or its `len()`, is less than the bound. */
  | { kind: "less-than" | "shorter-than"; bound: number }
  /** The text matches this JavaScript regular expression. */
  | { kind: "matches"; pattern: string };

/** When a use of a target is deprecated. Plain data, so that it can be cached and sent between threads. */
export type Condition =
  | { kind: "always" }
  | { kind: "never" }
  | { kind: "access"; access: Access }
  /** A member is reached through an instance, and not through its class. */
  | { kind: "on-instance" }
  | { kind: "argument"; parameter: Parameter; test: ArgumentTest }
  /** The call passes a keyword other than these. */
  | { kind: "other-keyword"; except: string[] }
  /** The call selects the overload whose `def` is on this line of the origin's file. */
  | { kind: "overload"; line: number }
  | { kind: "and" | "or"; of: Condition[] }
  | { kind: "not"; of: Condition }
  /** Prose, or state that only a run can know. */
  | { kind: "opaque"; text: string };

export const ALWAYS: Condition = { kind: "always" };
export const NEVER: Condition = { kind: "never" };

export function argument(parameter: Parameter, test: ArgumentTest = { kind: "passed" }): Condition {
  return { kind: "argument", parameter, test };
}

export function not(condition: Condition): Condition {
  if (condition.kind === "always") return NEVER;
  if (condition.kind === "never") return ALWAYS;
  return condition.kind === "not" ? condition.of : { kind: "not", of: condition };
}

export function and(...conditions: Condition[]): Condition {
  return join("and", conditions, ALWAYS, NEVER);
}

export function or(...conditions: Condition[]): Condition {
  return join("or", conditions, NEVER, ALWAYS);
}

function join(kind: "and" | "or", conditions: Condition[], neutral: Condition, decisive: Condition): Condition {
  const parts = new Map<string, Condition>();
  for (const part of conditions.flatMap((each) => (each.kind === kind ? each.of : [each]))) {
    if (part.kind === decisive.kind) return decisive;
    if (part.kind !== neutral.kind) parts.set(JSON.stringify(part), part);
  }
  const of = [...parts.values()];
  return of.length > 1 ? { kind, of } : (of[0] ?? neutral);
}

/** The parts of a condition that are not `and`, `or` or `not`. */
export function leavesOf(condition: Condition): Condition[] {
  if (condition.kind === "not") return leavesOf(condition.of);
  return condition.kind === "and" || condition.kind === "or" ? condition.of.flatMap(leavesOf) : [condition];
}

/** Whether the condition looks at a call's arguments. A use that is not a call never meets such a one. */
export function concernsCall(condition: Condition): boolean {
  return leavesOf(condition).some(({ kind }) => kind === "argument" || kind === "other-keyword" || kind === "overload");
}

export function parametersOf(when: Condition): string[] {
  return [...new Set(leavesOf(when).flatMap((leaf) => (leaf.kind === "argument" ? [leaf.parameter.name] : [])))];
}

/** It holds for every use, or for every use of one kind, whatever the arguments and the state. */
export function isUnconditional(when: Condition): boolean {
  return leavesOf(when).every(
    (leaf) =>
      leaf.kind === "always" || leaf.kind === "on-instance" || (leaf.kind === "access" && leaf.access !== "subclass"),
  );
}

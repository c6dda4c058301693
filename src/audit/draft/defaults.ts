/** Finds the values that a function treats as no argument at all, such as the `None` of `if fan is not None`. */

import { ALWAYS, argument, type Condition, leavesOf, NEVER, parametersOf } from "../../model/condition.ts";
import { type Constant, isSameConstant } from "../../model/constant.ts";
import { lastPart } from "../../model/deprecation.ts";
import type { DeclaredFormal } from "../../python/index/signatures.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import { Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { isEquivalent, mapLeaves } from "../inventory/terms.ts";

export interface WithoutDefaults {
  /** The condition for calls that pass none of those values. */
  when: Condition;
  /** By parameter. */
  defaults: Map<string, Constant[]>;
}

const NONE: Constant = { kind: "none" };
const FALSE: Constant = { kind: "bool", value: false };

export function withoutDefaults(condition: Condition, signature: DeclaredFormal[] | null): WithoutDefaults {
  let when = condition;
  const defaults = new Map<string, Constant[]>();
  for (const name of parametersOf(condition)) {
    const fallback = signature?.find((each) => each.name === name)?.node.d.defaultValue;
    when = withoutSentinelClass(when, name, fallback);
    const tests = leavesOf(when).flatMap((leaf) => (isTestOf(leaf, name) ? [leaf.test] : []));
    const literal = fallback && constantOf(fallback);
    const omitted = given(when, name, undefined);
    const isQuiet = isEquivalent(omitted, NEVER);
    // `if fan:` is how many functions ask whether an argument was given.
    if (
      isQuiet &&
      tests.some(({ kind }) => kind === "truthy") &&
      tests.every(({ kind }) => /truthy|passed/.test(kind))
    ) {
      const passed = mapLeaves(when, (leaf) => (isTestOf(leaf, name) ? argument(leaf.parameter) : leaf));
      const values = [literal ?? NONE, NONE, FALSE].filter(
        (each, at, all) => all.findIndex((other) => isSameConstant(each, other)) === at,
      );
      if (values.every((value) => isEquivalent(given(when, name, value), NEVER)) && !isEquivalent(passed, NEVER)) {
        defaults.set(name, values);
        when = passed;
        continue;
      }
    }
    // Where omitting it warns, another value that warns is a case of its own, and not a way to say "omitted".
    const mayBeDefault = (value: Constant): boolean =>
      isQuiet || value.kind === "named" || isSameConstant(value, literal ?? NONE);
    const values = tests
      .flatMap((test) => (test.kind === "value" ? test.values : []))
      .filter((value, at, all) => all.findIndex((other) => isSameConstant(value, other)) === at)
      .filter((value) => mayBeDefault(value) && isEquivalent(given(when, name, value), omitted));
    defaults.set(name, values);
    when = mapLeaves(when, (leaf) => {
      if (!isTestOf(leaf, name) || leaf.test.kind !== "value") return leaf;
      const others = leaf.test.values.filter((each) => !values.some((value) => isSameConstant(each, value)));
      return others.length > 0 ? { ...leaf, test: { ...leaf.test, values: others } } : NEVER;
    });
  }
  return { when, defaults };
}

/** With `fan=Unset()`, `isinstance(fan, Unset)` asks whether it was omitted. */
function withoutSentinelClass(condition: Condition, name: string, fallback: ParseNode | undefined): Condition {
  const callee = fallback?.nodeType === Kind.Call && fallback.d.args.length === 0 ? fallback.d.leftExpr : undefined;
  if (callee?.nodeType !== Kind.Name) return condition;
  const isSentinel = (type: string): boolean => !type.startsWith("builtins.") && lastPart(type) === callee.d.value;
  return mapLeaves(condition, (leaf) =>
    isTestOf(leaf, name) && leaf.test.kind === "type" && leaf.test.types.every(isSentinel) ? NEVER : leaf,
  );
}

function isTestOf(leaf: Condition, name: string): leaf is Extract<Condition, { kind: "argument" }> {
  return leaf.kind === "argument" && leaf.parameter.name === name;
}

/** What is left of a condition when the parameter has this value or, with `undefined`, is omitted. */
function given(condition: Condition, name: string, value: Constant | undefined): Condition {
  const truth = (holds: boolean): Condition => (holds ? ALWAYS : NEVER);
  return mapLeaves(condition, (leaf) => {
    if (!isTestOf(leaf, name)) return leaf;
    const { test } = leaf;
    if (value === undefined || test.kind === "passed") return truth(value !== undefined);
    if (test.kind === "value") return truth(test.values.some((each) => isSameConstant(each, value)));
    if (test.kind === "truthy" && value.kind !== "named") return truth(value.kind !== "none" && Boolean(value.value));
    if (test.kind === "type" && value.kind === "none") return truth(test.types.includes("None"));
    return leaf;
  });
}

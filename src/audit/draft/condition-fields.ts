/** A condition in a registry's fields. What no field expresses becomes prose in `behavior`, and is never dropped. */

import { ALWAYS, and, argument, type Condition, concernsCall, not, or } from "../../model/condition.ts";
import { type Constant, showConstant } from "../../model/constant.ts";
import type { Deprecation } from "../../model/deprecation.ts";
import type { DeclaredFormal } from "../../python/index/signatures.ts";
import {
  type ArgumentFields,
  type Fields,
  listOf,
  OTHER_KEYWORDS,
  OTHER_POSITIONS,
  oneOrMore,
} from "../../registry/fields.ts";
import { parseLiteral } from "../../registry/literal.ts";
import { mapLeaves, type Term, termsOf } from "../inventory/terms.ts";
import { isPrivate } from "../library/public-api.ts";
import { withoutDefaults } from "./defaults.ts";
import { behaviorOf, IN_SOME_CASES } from "./prose.ts";

type ConditionFields = Pick<Fields, "arg" | "args" | "behavior">;
type Table = ArgumentFields & { name: string };

interface Context {
  signature: DeclaredFormal[] | null;
  defaults: Map<string, Constant[]>;
  /** Whether an argument that may not be omitted will be required, and not just get another default. */
  willBeRequired: boolean;
}

const CALLABLE = /^(?:function|method|classmethod|staticmethod)$/;

/** One set of fields for each entry that it takes. Alternatives that fields can express get an entry each. */
export function fieldsOf(deprecation: Deprecation, signature: DeclaredFormal[] | null): ConditionFields[] {
  const { when, defaults } = withoutDefaults(inOrdinaryUse(deprecation), signature);
  const terms = termsOf(when);
  if (!terms || terms.length === 0) return [{ behavior: IN_SOME_CASES }];
  const accesses = terms.flatMap(([only, other]) => (only?.kind === "access" && !other ? [only.access] : []));
  if (accesses.length === terms.length)
    return [accesses.includes("get") && accesses.includes("set") ? {} : { behavior: accesses }];

  const willBeRequired = /\b(?:required?|mandatory|must)\b|will (?:be|raise) an error/.test(
    deprecation.advice.message ?? "",
  );
  const context = { signature, defaults, willBeRequired };
  const each = terms.map((term) => ({ term, fields: termFields(term, [], context) }));
  const exact = each.flatMap(({ fields }) => (fields.behavior === undefined ? [fields] : []));
  const rest = each.flatMap(({ term, fields }) => (fields.behavior === undefined ? [] : [term]));
  // The alternatives that need prose share one entry, whose fields are what they have in common.
  const isShared = (literal: Condition): boolean =>
    rest.every((term) => term.some((other) => JSON.stringify(other) === JSON.stringify(literal)));
  const differences = rest.length > 1 ? [or(...rest.map((term) => and(...term.filter((one) => !isShared(one)))))] : [];
  return [...withJoinedNames(exact), ...(rest[0] ? [termFields(rest[0].filter(isShared), differences, context)] : [])];
}

/** Leaves out what goes without saying: a function is called, and an attribute has an instance. */
function inOrdinaryUse({ when, target }: Deprecation): Condition {
  const isCalled = CALLABLE.test(target.kind) || concernsCall(when);
  const ordinary = mapLeaves(when, (leaf) =>
    leaf.kind === "on-instance" || (leaf.kind === "access" && leaf.access === "call" && isCalled) ? ALWAYS : leaf,
  );
  return ordinary.kind === "never" ? when : ordinary;
}

/** Entries that differ only in the parameter that they name become one. */
function withJoinedNames(all: ConditionFields[]): ConditionFields[] {
  const groups = new Map<unknown, ConditionFields>();
  for (const fields of all) {
    const { name = "", ...narrowing } = fields.arg ?? {};
    const key = fields.arg && !("index" in narrowing) && name !== OTHER_KEYWORDS ? JSON.stringify(narrowing) : fields;
    const known = groups.get(key)?.arg;
    groups.set(key, known ? { arg: { ...known, name: [known.name, name].flat() } } : fields);
  }
  return [...groups.values()];
}

function termFields(term: Term, prose: Condition[], context: Context): ConditionFields {
  const tables = new Map<string, Table>();
  const rest: Condition[] = [];
  for (const literal of term) {
    const fields = argumentFields(literal, context);
    const known = fields && tables.get(fields.name);
    const isNew = Object.keys(fields ?? {}).every((key) => key === "name" || !(key in (known ?? {})));
    if (fields && isValid(fields) && isNew && !(known && (isOmission(known) || isOmission(fields))))
      tables.set(fields.name, { ...known, ...fields });
    else rest.push(literal);
  }
  rest.push(...prose);
  const provisos: Condition[] = [];
  const args = [...tables.values()].map((table) => {
    // Nobody passes a sentinel.
    const values = context.defaults.get(table.name)?.filter(({ kind }) => kind !== "named") ?? [];
    if (values.length === 0 || isOmission(table) || "value" in table || "type" in table) return table;
    provisos.push(not(argument({ name: table.name }, { kind: "value", values })));
    return rest.length > 0 ? table : { ...table, except: oneOrMore(values.map(showConstant)) };
  });
  return {
    ...(args.length > 1 ? { args } : args[0] && { arg: args[0] }),
    ...(rest.length > 0 && { behavior: behaviorOf(and(...provisos, ...rest)) }),
  };
}

/** A value may have no literal, and a pattern no equivalent. */
function isValid({ value, matches }: ArgumentFields): boolean {
  return listOf(value).every((each) => parseLiteral(each)) && matches === matches?.trim() && matches !== "";
}

function isOmission({ kind }: ArgumentFields): boolean {
  return kind === "optional" || kind === "default";
}

function argumentFields(literal: Condition, { signature, willBeRequired }: Context): Table | undefined {
  if (literal.kind === "other-keyword") {
    const isBeyondSignature = literal.except.every((name) => signature?.some((each) => each.name === name));
    return isBeyondSignature ? { name: OTHER_KEYWORDS } : undefined;
  }
  const leaf = literal.kind === "not" ? literal.of : literal;
  if (leaf.kind !== "argument") return undefined;
  const { test, parameter } = leaf;
  const { name, position } = parameter;
  if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) {
    const isAnyFrom = leaf === literal && /^\*(?!\*)/.test(name) && /^(?:passed|by-position)$/.test(test.kind);
    return isAnyFrom && typeof position === "number" ? { name: OTHER_POSITIONS, index: position } : undefined;
  }
  if (leaf !== literal)
    return test.kind === "passed" ? { name, kind: willBeRequired ? "optional" : "default" } : undefined;
  // A decorator may accept by position what the signature under it does not.
  const declared = signature?.find((each) => each.name === name);
  const isHidden = typeof position === "number" && signature !== null && (declared?.kind ?? "keyword") === "keyword";
  const place = { name, ...(isHidden && test.kind !== "by-keyword" && { index: position }) };
  switch (test.kind) {
    case "passed":
      return place;
    case "by-position":
      return { ...place, kind: "position" };
    case "by-keyword":
      return { ...place, kind: "keyword" };
    case "matches":
      return { ...place, matches: test.pattern };
    case "type":
      return { ...place, type: oneOrMore(test.types.map((type) => type.replace(/^builtins\./, ""))) };
    case "value":
      return test.values.some((each) => each.kind === "named" && isPrivate(each.name))
        ? undefined
        : { ...place, value: oneOrMore(test.values.map(showConstant)) };
    default:
      return undefined;
  }
}

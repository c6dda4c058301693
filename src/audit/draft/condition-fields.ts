/** A condition in a registry's fields. What no field expresses becomes prose in `behavior`, and is never dropped. */

import {
  ALWAYS,
  and,
  argument,
  type Condition,
  concernsCall,
  leavesOf,
  not,
  or,
  parametersOf,
} from "../../model/condition.ts";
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
import { argumentsOf } from "../../registry/registry.ts";
import { hasOpaque, mapLeaves, type Term, termsOf } from "../inventory/terms.ts";
import { isPrivate } from "../library/public-api.ts";
import { circumstanceIn } from "./circumstance.ts";
import { withoutDefaults } from "./defaults.ts";
import { behaviorOf, IN_SOME_CASES } from "./prose.ts";

type ConditionFields = Pick<Fields, "arg" | "args" | "behavior">;
type Table = ArgumentFields & { name: string };

interface Context {
  signature: DeclaredFormal[] | null;
  defaults: Map<string, Constant[]>;
  /** Whether an argument that may not be omitted will be required, and not just get another default. */
  willBeRequired: boolean;
  /** The message's own words for the condition, which read better than a long list of tests. */
  circumstance: string | undefined;
}

/** Whether no object is of both classes, as far as the code shows. */
export type AreUnrelated = (a: string, b: string) => boolean;

const BECOMES_REQUIRED = /\b(?:required?|mandatory|must)\b|will (?:be|raise) an error/;
const CHANGES_DEFAULT = /default|chang|behaviou?r|silence|suppress|will (?:return|use|be set)|^$/i;
const CALLABLE = /^(?:function|method|classmethod|staticmethod)$/;

/** One set of fields for each entry that it takes. Alternatives that fields can express get an entry each. */
export function fieldsOf(
  deprecation: Deprecation,
  signature: DeclaredFormal[] | null,
  areUnrelated: AreUnrelated,
): ConditionFields[] {
  const { when, defaults } = withoutDefaults(inOrdinaryUse(deprecation), signature);
  const circumstance = circumstanceIn(deprecation, signature?.map(({ name }) => name) ?? []);
  const terms = termsOf(when)?.map((term) => withoutEarlierBranches(term, areUnrelated));
  if (!terms || terms.length === 0) return [{ behavior: circumstance ?? IN_SOME_CASES }];
  const accesses = terms.flatMap(([only, other]) => (only?.kind === "access" && !other ? [only.access] : []));
  if (accesses.length === terms.length)
    return [accesses.includes("get") && accesses.includes("set") ? {} : { behavior: accesses }];

  const message = deprecation.advice.message ?? "";
  const willBeRequired = BECOMES_REQUIRED.test(message) || !CHANGES_DEFAULT.test(message);
  const context = { signature, defaults, willBeRequired, circumstance };
  const each = terms.map((term) => ({ term, fields: termFields(term, [], context) }));
  const exact = each.flatMap(({ fields }) => (fields.behavior === undefined ? [fields] : []));
  const rest = each.flatMap(({ term, fields }) => (fields.behavior === undefined ? [] : [term]));
  const named = exact.flatMap((fields) => argumentsOf(fields).map(({ name }) => name));
  // A second, vaguer entry about the same parameters would tell a reader nothing.
  const isEcho = (term: Term): boolean =>
    term.some(hasOpaque) && parametersOf(and(...term)).some((name) => named.includes(name));
  if (rest.every(isEcho)) return joined(exact);
  // The alternatives that need prose share one entry, whose fields are what they have in common.
  const isShared = (literal: Condition): boolean =>
    rest.every((term) => term.some((other) => JSON.stringify(other) === JSON.stringify(literal)));
  const differences = rest.length > 1 ? [or(...rest.map((term) => and(...term.filter((one) => !isShared(one)))))] : [];
  return [...joined(exact), termFields(rest[0]?.filter(isShared) ?? [], differences, context)];
}

/** Under `if isinstance(x, Tray): ... elif isinstance(x, tuple):`, it goes without saying that a tuple is no tray. */
function withoutEarlierBranches(term: Term, areUnrelated: AreUnrelated): Term {
  const typesOf = (literal: Condition): string[] =>
    literal.kind === "argument" && literal.test.kind === "type" ? literal.test.types : [];
  const isRuledOutBy = (excluded: Condition, other: Condition): boolean =>
    typesOf(other).length > 0 &&
    parametersOf(other)[0] === parametersOf(excluded)[0] &&
    typesOf(excluded).length > 0 &&
    typesOf(excluded).every((a) => typesOf(other).every((b) => areUnrelated(a, b)));
  return term.filter((each) => each.kind !== "not" || !term.some((other) => isRuledOutBy(each.of, other)));
}

/** Leaves out what goes without saying: a function is called, and an attribute has an instance. */
function inOrdinaryUse({ when, target }: Deprecation): Condition {
  const isCalled = CALLABLE.test(target.kind) || concernsCall(when);
  const ordinary = mapLeaves(when, (leaf) =>
    leaf.kind === "on-instance" || (leaf.kind === "access" && leaf.access === "call" && isCalled) ? ALWAYS : leaf,
  );
  return ordinary.kind === "never" ? when : ordinary;
}

/** Entries that differ only in the value, the type or the name of their argument become one. */
function joined(all: ConditionFields[]): ConditionFields[] {
  return joinedOn("name", joinedOn("type", joinedOn("value", all)));
}

function joinedOn(field: "name" | "type" | "value", all: ConditionFields[]): ConditionFields[] {
  const groups = new Map<unknown, ConditionFields>();
  for (const fields of all) {
    const { arg } = fields;
    const takesList = arg?.[field] !== undefined && arg.index === undefined && arg.name !== OTHER_KEYWORDS;
    const key = takesList ? JSON.stringify({ ...arg, [field]: null }) : fields;
    const known = groups.get(key)?.arg;
    const items = new Set([known?.[field], arg?.[field]].flat());
    groups.set(key, known ? { arg: { ...known, [field]: oneOrMore([...items]) } } : fields);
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
  const unsaid = and(...provisos, ...rest);
  const isTangled = hasOpaque(unsaid) || leavesOf(and(...rest)).length > 1;
  const parameters = context.signature?.map(({ name }) => name) ?? [];
  return {
    ...(args.length > 1 ? { args } : args[0] && { arg: args[0] }),
    ...(rest.length > 0 && { behavior: (isTangled && context.circumstance) || behaviorOf(unsaid, parameters) }),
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
  const table = { name, ...(isHidden && test.kind !== "by-keyword" && { index: position }) };
  switch (test.kind) {
    case "passed":
      return table;
    case "by-position":
      return { ...table, kind: "position" };
    case "by-keyword":
      return { ...table, kind: "keyword" };
    case "matches":
      return { ...table, matches: test.pattern };
    case "type":
      return { ...table, type: oneOrMore(test.types.map((type) => type.replace(/^builtins\./, ""))) };
    case "value":
      return test.values.some((each) => each.kind === "named" && isPrivate(each.name))
        ? undefined
        : { ...table, value: oneOrMore(test.values.map(showConstant)) };
    default:
      return undefined;
  }
}

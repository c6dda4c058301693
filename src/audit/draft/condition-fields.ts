/** A condition in a registry's fields. It is never widened: what no field expresses becomes prose in `behavior`. */
import { and, type Condition, concernsCall } from "../../model/condition.ts";
import { showConstant } from "../../model/constant.ts";
import type { Deprecation } from "../../model/deprecation.ts";
import type { ArgumentFields, Fields } from "../../registry/fields.ts";
import { alternativesOf } from "../inventory/overlap.ts";
import { clauseOf } from "./prose.ts";

type ConditionFields = Pick<Fields, "arg" | "args" | "behavior">;

const USUAL_ACCESS: Record<string, string> = {
  function: "call",
  method: "call",
  classmethod: "call",
  staticmethod: "call",
};

/** One set of fields for each entry that it takes. Alternatives that fields can express get an entry each. */
export function fieldsOf(deprecation: Deprecation): ConditionFields[] {
  const { when } = deprecation;
  const alternatives = alternativesOf(when);
  const accesses = alternatives.flatMap((each) => (each.kind === "access" ? [each.access] : []));
  // For a function, "when it is called" goes without saying.
  if (accesses.length === alternatives.length && accesses.join() === USUAL_ACCESS[deprecation.target.kind]) return [{}];
  if (accesses.length === alternatives.length) return [{ behavior: accesses }];
  const each = alternatives.map((alternative) => conjunctionFields(alternative, deprecation));
  const names = each.flatMap(({ arg, behavior }) =>
    arg && Object.keys(arg).length === 1 && !behavior ? arg.name : [],
  );
  if (names.length > 1 && names.length === each.length) return [{ arg: { name: names } }];
  const exact = each.filter(({ behavior }) => behavior === undefined);
  const rest = alternatives.filter((_, at) => each[at]?.behavior !== undefined);
  if (rest.length < 2) return each;
  return [...exact, { behavior: `when ${clauseOf({ kind: "or", of: rest })}` }];
}

function conjunctionFields(condition: Condition, { target, advice }: Deprecation): ConditionFields {
  const tables = new Map<string, ArgumentFields>();
  const rest: Condition[] = [];
  const isCallable = target.kind in USUAL_ACCESS || concernsCall(condition);
  for (const part of condition.kind === "and" ? condition.of : [condition]) {
    if (part.kind === "always" || (part.kind === "access" && part.access === "call" && isCallable)) continue;
    const fields = argumentFields(part, /\brequired\b|\bmandatory\b/.test(advice.message ?? ""));
    const known = fields && tables.get(fields.name);
    const isNew = Object.keys(fields ?? {}).every((key) => key === "name" || !(key in (known ?? {})));
    if (fields && isNew && !(known && (isOmission(known) || isOmission(fields))))
      tables.set(fields.name, { ...known, ...fields });
    else rest.push(part);
  }
  const args = [...tables.values()];
  return {
    ...(args.length > 1 ? { args } : args[0] && { arg: args[0] }),
    ...(rest.length > 0 && { behavior: `when ${clauseOf(and(...rest))}` }),
  };
}

function isOmission({ kind }: ArgumentFields): boolean {
  return kind === "optional" || kind === "default";
}

function argumentFields(part: Condition, willBeRequired: boolean): (ArgumentFields & { name: string }) | undefined {
  if (part.kind === "not" && part.of.kind === "argument" && part.of.test.kind === "passed") {
    return { name: part.of.parameter.name, kind: willBeRequired ? "optional" : "default" };
  }
  if (part.kind !== "argument" || !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(part.parameter.name)) return undefined;
  const {
    test,
    parameter: { name },
  } = part;
  switch (test.kind) {
    case "passed":
      return { name };
    case "by-position":
      return { name, kind: "position" };
    case "by-keyword":
      return { name, kind: "keyword" };
    case "type":
      return { name, type: test.types.map((type) => type.replace(/^builtins\./, "")) };
    case "value":
      return test.values.some(({ kind }) => kind === "named")
        ? undefined
        : { name, value: test.values.map(showConstant) };
    default:
      return undefined;
  }
}

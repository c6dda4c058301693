import type { Access, ArgumentTest, Condition, Parameter } from "./condition.ts";
import { type Constant, isEqualConstant, isSameConstant } from "./constant.ts";

/** `undefined` is unknown. */
export type Truth = boolean | undefined;

/** The tests that look at an argument's value, and not at how it is passed. */
export type ValueTest = Exclude<ArgumentTest, { kind: "passed" | "by-position" | "by-keyword" }>;

export interface Argument {
  meets(test: ValueTest): Truth;
}

/** The arguments of a call as the bound callable gets them, without `self`. */
export interface Call<A extends Argument = Argument> {
  positional: A[];
  keywords: Map<string, A>;
  /** More may follow, from a `*args` or a `**kwargs` whose contents are not known. */
  morePositional: boolean;
  moreKeywords: boolean;
}

/** What a condition can ask of one use. The answers that cost time are functions. */
export interface Use<A extends Argument = Argument> {
  access: Access;
  call: Call<A> | null;
  onInstance(): Truth;
  /** From the target's signature: `null` when the parameter is keyword-only or is not in it. */
  positionOf(parameter: string): number | null;
  selectsOverload(line: number): Truth;
}

export function argumentFor<A extends Argument>(use: Use<A>, parameter: Parameter): A | undefined {
  const position = positionOf(use, parameter);
  return (position === null ? undefined : use.call?.positional[position]) ?? use.call?.keywords.get(parameter.name);
}

function positionOf(use: Use, { name, position }: Parameter): number | null {
  return position === undefined ? use.positionOf(name) : position;
}

/** True is a certain finding, unknown a possible one. */
export function evaluate(condition: Condition, use: Use): Truth {
  switch (condition.kind) {
    case "always":
      return true;
    case "never":
      return false;
    case "opaque":
      return undefined;
    case "access":
      return condition.access === use.access || (condition.access === "get" && isRead(use.access));
    case "on-instance":
      return use.onInstance();
    case "overload":
      return use.selectsOverload(condition.line);
    case "other-keyword":
      if ([...(use.call?.keywords.keys() ?? [])].some((name) => !condition.except.includes(name))) return true;
      return use.call?.moreKeywords ? undefined : false;
    case "argument":
      return testArgument(condition.parameter, condition.test, use);
    case "not": {
      const truth = evaluate(condition.of, use);
      return truth === undefined ? undefined : !truth;
    }
    case "and":
    case "or": {
      const decisive = condition.kind === "or";
      let result: Truth = !decisive;
      for (const part of condition.of) {
        const truth = evaluate(part, use);
        if (truth === decisive) return decisive;
        if (truth === undefined) result = undefined;
      }
      return result;
    }
  }
}

function isRead(access: Access): boolean {
  return access !== "set" && access !== "del";
}

function testArgument(parameter: Parameter, test: ArgumentTest, use: Use): Truth {
  const { call } = use;
  if (!call) return false;
  const position = positionOf(use, parameter);
  const positional = position === null ? undefined : call.positional[position];
  const given = positional ?? call.keywords.get(parameter.name);
  const mayBePositional = position !== null && call.morePositional;
  if (!given) {
    const isOpen =
      test.kind === "by-position"
        ? mayBePositional
        : call.moreKeywords || (test.kind !== "by-keyword" && mayBePositional);
    return isOpen ? undefined : false;
  }
  if (test.kind === "passed") return true;
  if (test.kind === "by-position") return given === positional;
  if (test.kind === "by-keyword") return given !== positional;
  return given.meets(test);
}

export function isGeneratorTest(test: ArgumentTest): boolean {
  return test.kind === "type" && test.types.join() === "types.GeneratorType";
}

/** The tests that a constant settles alone. A test of type needs the class hierarchy. */
export function constantMeets(constant: Constant, test: ValueTest): Truth {
  const value = "value" in constant ? constant.value : undefined;
  switch (test.kind) {
    case "value":
      return test.values.some((each) => (test.identical ? isSameConstant : isEqualConstant)(each, constant));
    case "truthy":
      return constant.kind === "named" ? undefined : Boolean(value);
    case "less-than":
      return value === undefined || typeof value === "string" ? undefined : Number(value) < test.bound;
    case "shorter-than":
      return typeof value === "string" ? [...value].length < test.bound : undefined;
    case "matches":
      return typeof value === "string" ? new RegExp(test.pattern).test(value) : undefined;
    case "type":
      return constant.kind === "str" && test.types.includes("builtins.str") ? true : undefined;
  }
}

/** Whether some use could make the condition true, and not merely unknown. */
export function canBeCertain(condition: Condition, wanted = true): boolean {
  switch (condition.kind) {
    case "opaque":
      return false;
    case "always":
    case "never":
      return wanted === (condition.kind === "always");
    case "not":
      return canBeCertain(condition.of, !wanted);
    case "and":
    case "or":
      return (condition.kind === "or") === wanted
        ? condition.of.some((part) => canBeCertain(part, wanted))
        : condition.of.every((part) => canBeCertain(part, wanted));
    default:
      return true;
  }
}

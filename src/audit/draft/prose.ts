/** Conditions as English text. */
import { type ArgumentTest, and, type Condition, leavesOf } from "../../model/condition.ts";
import { showConstant } from "../../model/constant.ts";
import { lastPart } from "../../model/deprecation.ts";
import { isReadable } from "../inventory/code-tests.ts";
import { hasOpaque } from "../inventory/terms.ts";
import { asCode } from "./markup.ts";

export const IN_SOME_CASES = "in some cases";

const MOST_TESTS = 4;

const ACCESSES = {
  get: "it is read",
  set: "it is assigned",
  del: "it is deleted",
  call: "it is called",
  subclass: "it is subclassed",
};

/** A condition as a clause that can follow "when". */
function clauseOf(condition: Condition, isNegated = false): string {
  const is = isNegated ? "is not" : "is";
  switch (condition.kind) {
    case "always":
    case "never":
      return `it ${(condition.kind === "always") === isNegated ? "is not" : "is"} used`;
    case "access":
      return ACCESSES[condition.access].replace("is", is);
    case "on-instance":
      return `it ${is} reached through an instance`;
    case "argument":
      if (isNegated && condition.test.kind === "truthy") return `\`\`${condition.parameter.name}\`\` is false or empty`;
      return `\`\`${condition.parameter.name}\`\` ${is} ${predicateOf(condition.test)}`;
    case "other-keyword":
      return `${isNegated ? "no" : "an"} extra keyword argument is passed`;
    case "overload":
      return `the call ${isNegated ? "does not match" : "matches"} a deprecated overload`;
    case "opaque":
      return opaqueClause(condition.text, isNegated);
    case "not":
      return clauseOf(condition.of, !isNegated);
    case "and":
    case "or": {
      const clauses = condition.of.map((part) =>
        isCompound(part) ? `(${clauseOf(part, isNegated)})` : clauseOf(part, isNegated),
      );
      return [...new Set(clauses)].join((condition.kind === "and") === isNegated ? " or " : " and ");
    }
  }
}

/** The text is a test from the code, whose outcome is not recorded, or a sentence from the docs. */
function opaqueClause(text: string, isNegated: boolean): string {
  // A registry's `behavior` is written to follow its target, and may bring its own conjunction.
  const clause = /^(?:when|while|if) (.+)/s.exec(text)?.[1];
  if (clause && !isNegated) return clause.replace(/\.$/, "");
  return isReadable(text) ? `it depends on ${asCode(text)}` : "a further condition holds";
}

/** A condition as the prose of a `behavior`. What is too tangled to read is left to the entry's description. */
export function behaviorOf(condition: Condition, parameters?: string[]): string {
  const parts = condition.kind === "and" ? condition.of : [condition];
  // Beside a test that cannot be stated, a list of alternatives only obscures.
  const most = hasOpaque(condition) ? 1 : MOST_TESTS;
  const clear = parts.filter((part) => !hasOpaque(part) && leavesOf(part).length <= most);
  const shown = clear.filter((part) => part.kind !== "access" || part.access !== "call" || parts.length === 1);
  const unclear = parts.filter((part) => !clear.includes(part)).flatMap(leavesOf);
  const tests = [
    ...new Set(
      unclear.flatMap((leaf) => (leaf.kind === "opaque" && isReadable(leaf.text, parameters) ? [leaf.text] : [])),
    ),
  ];
  const further =
    tests.length > 0 && tests.length < 3 ? `depending on ${tests.map(asCode).join(" and ")}` : IN_SOME_CASES;
  return [
    ...(shown.length > 0 ? [`when ${clauseOf(and(...shown))}`] : []),
    ...(unclear.length > 0 ? [further] : []),
  ].join(", ");
}

function isCompound(condition: Condition): boolean {
  return condition.kind === "not" ? isCompound(condition.of) : condition.kind === "and" || condition.kind === "or";
}

function predicateOf(test: ArgumentTest): string {
  switch (test.kind) {
    case "passed":
      return "passed";
    case "by-position":
      return "passed by position";
    case "by-keyword":
      return "passed by keyword";
    case "truthy":
      return "true";
    case "type":
      return `of type ${test.types.map((type) => asCode(lastPart(type))).join(" or ")}`;
    case "value":
      return test.values.map((value) => `\`\`${showConstant(value)}\`\``).join(" or ");
    case "less-than":
      return `less than ${test.bound}`;
    case "shorter-than":
      return `shorter than ${test.bound}`;
    case "matches":
      return `a match for \`\`${test.pattern}\`\``;
  }
}

/** "when `fan` is passed" as plain text, and nothing for a deprecation that always holds. */
export function whenOf(condition: Condition): string {
  if (condition.kind === "always") return "";
  const isWritten = condition.kind === "opaque" && /^(?:when|while|if) /.test(condition.text);
  return (isWritten ? `when ${clauseOf(condition)}` : behaviorOf(condition)).replaceAll("``", "`");
}

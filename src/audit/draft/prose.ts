/** Conditions and messages as English text. */
import { type ArgumentTest, and, type Condition } from "../../model/condition.ts";
import { showConstant } from "../../model/constant.ts";

const ACCESSES = {
  get: "it is read",
  set: "it is assigned",
  del: "it is deleted",
  call: "it is called",
  subclass: "it is subclassed",
};

/** A condition as a clause that can follow "when". */
export function clauseOf(condition: Condition, isNegated = false): string {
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

/** The text is a test from the code, or a sentence from the docs. */
function opaqueClause(text: string, isNegated: boolean): string {
  // A registry's `behavior` is written to follow its target, and may bring its own conjunction.
  const clause = /^(?:when|while|if) (.+)/s.exec(text)?.[1];
  if (clause && !isNegated) return clause.replace(/\.$/, "");
  const isProse =
    /`|^[A-Z]\w* (?!is (?:not )?[A-Z]|and |or |in |[=<>!])|(?:^| )(?!(?:is|not|in|and|or|if|else|for) )[A-Za-z]+ (?!(?:is|not|in|and|or|if|else|for)\b)[a-z]+(?: |\.?$)/.test(
      text,
    );
  if (isProse) return `this ${isNegated ? "does not hold" : "holds"}: ${asMarkup(text).replace(/\.$/, "")}`;
  return `\`\`${text.replace(/\s+/g, " ").trim()}\`\` is ${isNegated ? "false" : "true"}`;
}

/** Plain text as reStructuredText that reads the same. What stands in backticks is code. */
export function asMarkup(text: string): string {
  const pieces = text
    .replace(/\s+/g, " ")
    .trim()
    .split(/(?::[\w:]+:)?`+ ?([^`\s](?:[^`]*[^`\s])?) ?`+/);
  const marked = (piece: string, at: number): string => {
    if (at % 2) return `\`\`${piece}\`\``;
    // Inline markup has to begin and end at a space or at punctuation.
    const before = at > 0 && /^[^\s.,:;!?)'"/-]/.test(piece) ? "\\ " : "";
    const after = at < pieces.length - 1 && /[^\s('"/:-]$/.test(piece) ? "\\ " : "";
    return before + piece.replace(/[\\*`|]|_(?!\w)/g, "\\$&") + after;
  };
  return pieces.map(marked).join("").replace(/::$/, ":");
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
      return `of type ${test.types.map((type) => `\`\`${type.replace(/^builtins\./, "")}\`\``).join(" or ")}`;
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
  const parts =
    condition.kind === "and"
      ? condition.of.filter((part) => !(part.kind === "access" && part.access === "call"))
      : [condition];
  return condition.kind === "always"
    ? ""
    : `when ${clauseOf(and(...parts))
        .replaceAll("``", "`")
        .replace(/\\ |\\([*_|`])/g, "$1")}`;
}

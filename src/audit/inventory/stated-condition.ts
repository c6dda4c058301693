/** The code knows each test on the way to a warning, and the message knows which of them the author meant. */
import { type Extent, extentOf, subjectIn } from "../../catalog/docstrings/extent.ts";
import { and, argument, type Condition, concernsCall, leavesOf, or, parametersOf } from "../../model/condition.ts";
import { type Deprecation, lastPart, qualifiedName } from "../../model/deprecation.ts";
import { mayLookAt } from "./code-tests.ts";
import { statementsIn } from "./sentences.ts";
import { hasOpaque, type Term, termsOf } from "./terms.ts";

/**
 * Leaves out the tests that only stand on the way, where the message plainly deprecates the target or a parameter:
 *
 *     if self.closed:
 *         raise RuntimeError
 *     if fan is not None and blower is None:
 *         warn("fan is deprecated")            # Only `fan is not None` is left.
 */
export function withoutIncidentalTests(deprecation: Deprecation, parameters: string[]): Condition {
  const { target, when, advice } = deprecation;
  const extent = extentIn(deprecation, parameters);
  const terms = termsOf(when);
  // "The arguments `fan` and `heat` are deprecated" says more than a row of comparisons with their defaults.
  const isList = extent.kind === "parameters" && extent.names.length > 1 && (!terms || hasOpaque(when));
  if (isList) return or(...extent.names.map((name) => argument({ name })));
  // A test of an argument that cannot be followed, such as `heat > len(food)`, is never incidental.
  if (!terms || leavesOf(when).some((leaf) => leaf.kind === "opaque" && mayLookAt(leaf.text, parameters))) return when;
  const meant = meantParameter(deprecation, parameters);
  if (meant !== undefined) return onParameter(terms, meant) ?? when;
  if (concernsCall(when) || !terms.every((term) => term.some(hasOpaque))) return when;
  // A decorator may look for its keyword in a way that cannot be followed.
  if (extent.kind === "parameters") return or(...extent.names.map((name) => argument({ name })));
  const isNamed = hasWord(subjectIn(advice.message ?? ""), lastPart(qualifiedName(target)));
  return isNamed && extent.kind === "whole"
    ? or(...terms.map((term) => and(...term.filter((each) => !hasOpaque(each)))))
    : when;
}

function hasWord(text: string | undefined, word: string): boolean {
  return text?.split(/\W+/).includes(word) ?? false;
}

/** The one parameter of the condition that the message deprecates as a whole. */
function meantParameter(deprecation: Deprecation, parameters: string[]): string | undefined {
  const { when, advice } = deprecation;
  const notice = statementsIn(advice.message).find((each) => /deprecat|renamed/i.test(each));
  const [name, other] = parametersOf(when).filter(
    (each) =>
      hasWord(notice, each) &&
      !advice.replacements.some((replacement) => replacement.name === each) &&
      extentIn(deprecation, parameters, each).kind === "whole",
  );
  return other === undefined ? name : undefined;
}

/** `undefined` if another argument matters by its value, and not only by whether it is given. */
function onParameter(terms: Term[], name: string): Condition | undefined {
  const isOwn = (literal: Condition): boolean => parametersOf(literal).includes(name);
  const own = terms.filter((term) => term.some((each) => each.kind === "argument" && isOwn(each)));
  const others = own.flat().filter((each) => !isOwn(each));
  if (own.length === 0 || others.flatMap(leavesOf).some(testsValue)) return undefined;
  // `if fan or blower:` warns of both, although the message names one.
  const siblings = terms.filter(
    (term) => !own.includes(term) && !term.some(hasOpaque) && parametersOf(and(...term)).length === 1,
  );
  const kept = own.map((term) => term.filter((each) => isOwn(each) || each.kind === "access"));
  return or(...[...kept, ...siblings].map((term) => and(...term)));
}

function testsValue(leaf: Condition): boolean {
  if (leaf.kind !== "argument") return leaf.kind === "overload";
  const { test } = leaf;
  if (test.kind === "value") return test.values.some(({ kind }) => !["none", "bool", "named"].includes(kind));
  return !["passed", "by-keyword", "by-position", "truthy"].includes(test.kind);
}

/** How much the message deprecates, of the target or of one of its parameters. */
export function extentIn({ target, advice }: Deprecation, parameters: string[], parameter?: string): Extent {
  const names = [...(parameter ? [parameter] : []), lastPart(qualifiedName(target))];
  const notice = { text: advice.message ?? "", preamble: "", isAside: false };
  return extentOf(notice, { names, isParameter: parameter !== undefined, parameters });
}

/**
 * A condition in disjunctive normal form, with what is redundant taken out. A condition that was read from code repeats
 * every test on the way to the warning, and an author would write only those that matter.
 */
import { and, type Condition, leavesOf, not, or } from "../../model/condition.ts";

/** Leaves and negated leaves that must all hold. */
export type Term = Condition[];

const MAX_TERMS = 200;

const keyOf = (literal: Condition): string => JSON.stringify(literal);

/** The condition with each leaf replaced. */
export function mapLeaves(condition: Condition, replace: (leaf: Condition) => Condition): Condition {
  if (condition.kind === "not") return not(mapLeaves(condition.of, replace));
  if (condition.kind !== "and" && condition.kind !== "or") return replace(condition);
  return { and, or }[condition.kind](...condition.of.map((part) => mapLeaves(part, replace)));
}

/** Whether it has a test that only a run can decide. */
export function hasOpaque(condition: Condition): boolean {
  return leavesOf(condition).some(({ kind }) => kind === "opaque");
}

/** The alternatives of a condition, or `undefined` if there are too many to be of use. */
export function termsOf(condition: Condition): Term[] | undefined {
  const expanded = expand(condition, false);
  return expanded && reduce(expanded);
}

export function isEquivalent(a: Condition, b: Condition): boolean {
  const [first, second] = [a, b].map((each) =>
    termsOf(each)
      ?.map((term) => `(${term.map(keyOf).sort().join()})`)
      .sort()
      .join("|"),
  );
  return first !== undefined && first === second;
}

function expand(condition: Condition, isNegated: boolean): Term[] | undefined {
  if (condition.kind === "not") return expand(condition.of, !isNegated);
  if (condition.kind === "always" || condition.kind === "never")
    return (condition.kind === "always") === isNegated ? [] : [[]];
  if (condition.kind !== "and" && condition.kind !== "or") return [[isNegated ? not(condition) : condition]];
  const isProduct = (condition.kind === "and") !== isNegated;
  let terms: Term[] = isProduct ? [[]] : [];
  for (const part of condition.of) {
    const others = expand(part, isNegated);
    if (!others) return undefined;
    terms = isProduct ? terms.flatMap((term) => others.map((other) => [...term, ...other])) : [...terms, ...others];
    terms = terms.filter((term) => !term.some((a) => term.some((b) => implies(a, not(b)))));
    if (terms.length > MAX_TERMS) return undefined;
  }
  return terms;
}

/** Whether one literal is enough for another: any test of an argument needs that it is passed. */
function implies(a: Condition, b: Condition): boolean {
  if (a.kind === "not" && b.kind === "not") return implies(b.of, a.of);
  if (a.kind === "argument" && b.kind === "argument" && b.test.kind === "passed")
    return a.parameter.name === b.parameter.name;
  return keyOf(a) === keyOf(b);
}

function covers(wide: Term, narrow: Term): boolean {
  return wide.every((needed) => narrow.some((literal) => implies(literal, needed)));
}

function reduce(expanded: Term[]): Term[] {
  const terms = [...expanded];
  // A literal can go if the rest of its term implies it, or if another term covers the case that it is false.
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const [index, term] of terms.entries()) {
      const spare = term.findIndex((literal, at) => {
        const rest = term.toSpliced(at, 1);
        return (
          covers([literal], rest) || terms.some((other) => other !== term && covers(other, [...rest, not(literal)]))
        );
      });
      if (spare >= 0) terms[index] = term.toSpliced(spare, 1);
      hasChanged ||= spare >= 0;
    }
  }
  const isCovered = (term: Term, index: number): boolean =>
    terms.some((other, at) => at !== index && covers(other, term) && (at < index || !covers(term, other)));
  return terms.filter((term, index) => !isCovered(term, index));
}

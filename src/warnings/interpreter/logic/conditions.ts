import { and, argument, type Condition, NEVER, not, or } from "../../../model/condition.ts";
import { consistencyOf } from "./consistency.ts";
import { FALSE, type Formula, type Term } from "./formulas.ts";
import type { Logic } from "./logic.ts";

/** A condition of more alternatives than this says nothing that a reader could follow. */
const MAX_TERMS = 40;

export interface Verdict {
  /** The uses that warn whatever the state of the program, unless they fail. */
  certain: Formula;
  /** The uses that warn in some state. */
  possible: Formula;
  /** Where it makes no difference what is said, since the use raises. */
  failing: Formula;
  /** The test that only a run can decide. */
  openQuestion: string;
}

/** Whether a variable is about the state of the program, which a use does not show. */
function isHidden(logic: Logic, variable: number): boolean {
  const { kind } = logic.atomOf(variable);
  return kind === "opaque" || kind === "exact-class";
}

/** The uses for which the formula holds in some state of the program, or in every state. */
export function inStates(logic: Logic, formula: Formula, how: "some" | "every"): Formula {
  return logic.without(formula, (variable) => (isHidden(logic, variable) ? how : undefined));
}

/** Splits the paths that warn by whether the use alone decides that they are taken. */
export function verdictOn(logic: Logic, warns: Formula, raises: Formula): Verdict {
  // A warning on the way to an error says nothing about the uses that succeed.
  const excused = logic.implies(warns, raises) ? FALSE : raises;
  const possible = inStates(logic, warns, "some");
  const failing = inStates(logic, logic.or(warns, excused), "every");
  const last = logic.variablesOf(warns).findLast((variable) => isHidden(logic, variable));
  const atom = last === undefined ? undefined : logic.atomOf(last);
  const openQuestion = atom?.kind === "opaque" ? atom.describe() : "the class of the receiver";
  // A use that fails in every state is no evidence for a warning that only some states give.
  const isEvidence = logic.or(inStates(logic, logic.unless(warns, excused), "some"), inStates(logic, warns, "every"));
  return { certain: logic.and(isEvidence, failing), possible, failing, openQuestion };
}

/** `keywords` are those that the code knows by name. */
export function conditionOf(logic: Logic, verdict: Verdict, keywords: string[]): Condition {
  const spell = (terms: Term[]): Condition => or(...terms.map((term) => spellTerm(logic, term, keywords)));
  const undecided: Condition = { kind: "opaque", text: verdict.openQuestion };
  const certain = termsOf(logic, verdict.certain, verdict.failing);
  if (certain.length > MAX_TERMS) return undecided;
  const sure = certain.length > 0 ? spell(certain) : NEVER;
  if (verdict.possible === verdict.certain) return sure;
  const exact = termsOf(logic, verdict.possible, FALSE);
  const possible = exact.length > MAX_TERMS ? termsOf(logic, verdict.possible, verdict.failing) : exact;
  return or(sure, possible.length > MAX_TERMS ? undecided : and(spell(possible), undecided));
}

function termsOf(logic: Logic, formula: Formula, indifferent: Formula): Term[] {
  if (formula === FALSE) return [];
  const consistent = consistencyOf(logic, logic.variablesOf(formula));
  const impossible = logic.not(consistent);
  const allowed = logic.or(formula, indifferent);
  const { terms } = logic.cover(logic.and(formula, consistent), logic.or(formula, impossible));
  if (allowed === formula) return terms;
  const widest = logic.or(allowed, logic.not(consistencyOf(logic, logic.variablesOf(allowed))));
  if (logic.not(widest) === FALSE && terms.length > 0) return [new Map()];
  const kept: Term[] = [];
  for (const term of terms.map((each) => widen(logic, each, widest)).sort((a, b) => a.size - b.size)) {
    const covered = logic.any([impossible, ...kept.map((each) => logic.ofTerm(each))]);
    if (!logic.implies(logic.ofTerm(term), covered)) kept.push(term);
  }
  return kept;
}

/** Drops the tests that only rule out failing uses. Denials go first: what is asserted is what the warning is about. */
function widen(logic: Logic, term: Term, widest: Formula): Term {
  let result = term;
  for (const [variable] of [...term].sort((a, b) => Number(a[1]) - Number(b[1]) || a[0] - b[0])) {
    const wider = new Map([...result].filter(([each]) => each !== variable));
    if (logic.implies(logic.ofTerm(wider), widest)) result = wider;
  }
  return result;
}

function spellTerm(logic: Logic, term: Term, keywords: string[]): Condition {
  const literals = [...term].sort((a, b) => a[0] - b[0]).map(([each, value]) => ({ atom: logic.atomOf(each), value }));
  const parts = literals.map(({ atom, value }): Condition => {
    const signed = (condition: Condition): Condition => (value ? condition : not(condition));
    if (atom.kind === "other-keyword") return signed({ kind: "other-keyword", except: keywords });
    if (atom.kind !== "argument") return signed({ kind: "on-instance" });
    const has = (kind: string, truth: boolean): boolean =>
      literals.some(
        (other) =>
          other.atom.kind === "argument" &&
          other.atom.slot === atom.slot &&
          other.atom.test.kind === kind &&
          other.value === truth,
      );
    const isByKeyword = has("passed", true) && has("by-position", false);
    if (isByKeyword && (atom.test.kind === "passed" || atom.test.kind === "by-position")) {
      return argument(atom.slot.parameter, { kind: "by-keyword" });
    }
    return signed(argument(atom.slot.parameter, atom.test));
  });
  return and(...parts);
}

import type { Condition } from "../../model/condition.ts";
import type { Facts } from "../../model/message-facts.ts";
import type { ParseNode } from "../../python/syntax/nodes.ts";
import { call } from "../interpreter/calls.ts";
import { conditionOf, verdictOn } from "../interpreter/logic/conditions.ts";
import { FALSE, type Formula } from "../interpreter/logic/formulas.ts";
import { type Machine, Run } from "../interpreter/machine.ts";
import type { Namespace } from "../interpreter/namespace.ts";
import type { Value } from "../interpreter/values/values.ts";
import type { Warning } from "../interpreter/warn.ts";
import { type Blame, type BlamedFrame, blameFor } from "./blame.ts";
import { anyCall } from "./caller.ts";
import { factsOf } from "./stated-facts.ts";
import { type Subject, signatureOf } from "./subject.ts";

const MAX_EXTRA_KEYWORDS = 80;
const MAX_WALKS = 3;

/** One warning that a use of the subject may give. */
export interface Summary {
  when: Condition;
  /** The condition for the class being summarised itself, where that is another than for its subclasses. */
  whenExact: Condition | undefined;
  /** Some use is sure to give it. */
  canBeCertain: boolean;
  category: string | null;
  message: string;
  facts: Facts;
  blamed: BlamedFrame;
  /** The statement or decorator that leads to it. */
  node: ParseNode | undefined;
  quotesArgument: boolean;
  /** It comes from PEP 702's decorator. */
  isDeclared: boolean;
}

/** Walks what `act` does, as code in the given namespace, and reads the warnings. `act` gives the known keywords. */
export function summarise(m: Machine, scope: Namespace, subject: Subject, act: () => string[] | undefined): Summary[] {
  const run = new Run(subject.parts);
  run.frames.push({ scope, statement: undefined, returned: [] });
  const summaries = m.attempt(run, () => {
    const keywords = act();
    for (const warning of run.warnings) warning.stack.shift();
    return keywords ? summariesOf(m, run, subject, keywords) : [];
  });
  return summaries ?? [];
}

/** The warnings of any call. The walk is done again when it turns out that the code looks for more keywords. */
export function summariseCall(m: Machine, scope: Namespace, subject: Subject, callable: () => Value): Summary[] {
  const extra = new Set<string>();
  // A private keyword such as `_skip_warning` is for the package itself, and its users never pass it.
  const keywordPattern = scope.home.module?.home === "project" ? /^[A-Za-z_]\w*$/ : /^[A-Za-z]\w*$/;
  for (let walks = 1; ; walks++) {
    let isComplete = true;
    const summaries = summarise(m, scope, subject, () => {
      const callee = callable();
      const caller = anyCall(m, signatureOf(callee), [...extra]);
      m.untilSpent(() => call(m, callee, caller.given));
      const wanted = [...caller.wanted].filter((name) => keywordPattern.test(name) && !caller.keywords.includes(name));
      isComplete = wanted.length === 0;
      for (const name of wanted) extra.add(name);
      if (isComplete) return caller.keywords;
      return isLastWalk(walks) ? [...caller.keywords, ...wanted] : undefined;
    });
    if (isComplete || isLastWalk(walks)) return summaries;
  }

  function isLastWalk(walks: number): boolean {
    return walks >= MAX_WALKS || extra.size > MAX_EXTRA_KEYWORDS;
  }
}

interface Group extends Blame {
  when: Formula;
  warning: Warning;
}

export function summariesOf(m: Machine, run: Run, subject: Subject, keywords: string[]): Summary[] {
  const { logic } = m;
  const groups = groupsOf(m, run, subject);
  const raised = beforeFirstWarning(m, run, run.raised);
  const summaryOf = ({ when, warning, blamed, node, helpers }: Group): Summary => {
    const verdict = verdictOn(logic, when, raised);
    const forExact = (formula: Formula): Formula =>
      logic.without(formula, (variable) => (logic.atomOf(variable).kind === "exact-class" ? true : undefined));
    const exact = forExact(when) === when ? verdict : verdictOn(logic, forExact(when), forExact(raised));
    return {
      when: conditionOf(logic, verdict, keywords),
      whenExact: exact.certain === verdict.certain ? undefined : conditionOf(logic, exact, keywords),
      canBeCertain: verdict.certain !== FALSE,
      category: warning.category,
      message: warning.message,
      facts: factsOf(warning, helpers),
      blamed,
      node,
      quotesArgument: warning.quotesArgument,
      isDeclared: warning.isDeclared && warning.facts.entries.size === 0,
    };
  };
  const summaries = groups.map(summaryOf);
  const known = groups.filter(({ warning }) => warning.category !== null);
  const [first] = known;
  if (!first || known.length < 2 || summaries.some(({ when }) => when.kind === "always")) return summaries;
  // Warnings on different paths may between them cover more than each is sure to.
  const union = logic.any(known.map(({ when }) => when));
  const together = summaryOf({ ...first, when: union });
  if (together.when.kind === "always") return [together];
  const apart = logic.any(known.map(({ when }) => verdictOn(logic, when, raised).certain));
  const gained = logic.unless(verdictOn(logic, union, raised).certain, apart);
  const nearest = known.find(({ when }) => logic.and(when, gained) !== FALSE);
  return nearest ? [summaryOf({ ...nearest, when: gained }), ...summaries] : summaries;
}

function groupsOf(m: Machine, run: Run, subject: Subject): Group[] {
  const { logic } = m;
  const groups = new Map<string, Group>();
  for (const warning of run.warnings) {
    const when = beforeFirstWarning(m, run, warning.when);
    const { certain, failing } = verdictOn(logic, when, run.raised);
    const dependsOnArguments = certain === FALSE || logic.not(failing) !== FALSE;
    const blame = when === FALSE ? undefined : blameFor(warning, subject, dependsOnArguments);
    if (!blame) continue;
    const key = JSON.stringify([warning.message, warning.category, blame.node?.start]);
    const group = groups.get(key) ?? { when: FALSE, warning, ...blame };
    group.when = logic.or(group.when, when);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** A global container that the walk both consults and adds to records the warnings given so far, and is taken as empty. */
function beforeFirstWarning(m: Machine, run: Run, formula: Formula): Formula {
  const guesses = [...run.guesses].flatMap(([container, formulas]) => (run.changed.has(container) ? formulas : []));
  const flags = new Set(guesses.flatMap((guess) => m.logic.variablesOf(guess)));
  return flags.size === 0 ? formula : m.logic.without(formula, (variable) => (flags.has(variable) ? false : undefined));
}

import {
  type ComprehensionNode,
  type ExpressionNode,
  type ForNode,
  Kind,
  type ParseNode,
  type SuiteNode,
  type WhileNode,
  walk,
} from "../../python/syntax/nodes.ts";
import { assign } from "./assignments.ts";
import { evaluate } from "./expressions.ts";
import { takesEveryBranch } from "./following.ts";
import { FALSE, type Formula } from "./logic/formulas.ts";
import type { Machine } from "./machine.ts";
import { newLocals, writeName } from "./scopes.ts";
import { execute } from "./statements.ts";
import { where } from "./values/choices.ts";
import { contentsOf } from "./values/sequences.ts";
import { truthOf } from "./values/truth.ts";
import { unknown, type Value } from "./values/values.ts";

export function leaveLoop(m: Machine, how: "broken" | "continued"): void {
  const { loop } = m.frame;
  if (loop) loop[how] = m.logic.or(loop[how], m.path);
  m.path = FALSE;
}

export function executeFor(m: Machine, { d }: ForNode): void {
  const iterable = evaluate(m, d.iterableExpr);
  loop(m, d.elseSuite, () =>
    iterate(m, iterable, d.forSuite, (item) => {
      assign(m, d.targetExpr, item);
      round(m, d.forSuite);
    }),
  );
}

export function executeWhile(m: Machine, node: WhileNode): void {
  const { testExpr, whileSuite, elseSuite } = node.d;
  const enters = truthOf(m, evaluate(m, testExpr));
  loop(m, elseSuite, () => someRounds(m, enters, node, () => round(m, whileSuite)));
}

function loop(m: Machine, otherwise: SuiteNode | undefined, rounds: () => void): void {
  const { frame } = m;
  const outer = frame.loop;
  const exits = { broken: FALSE, continued: FALSE };
  frame.loop = exits;
  rounds();
  frame.loop = outer;
  if (otherwise) execute(m, [otherwise]);
  m.path = m.logic.or(m.path, exits.broken);
}

function round(m: Machine, body: SuiteNode): void {
  execute(m, [body]);
  const { loop: exits } = m.frame;
  if (!exits) return;
  m.path = m.logic.or(m.path, exits.continued);
  exits.continued = FALSE;
}

/** Visits each known item, and then one that stands for all the unknown ones. */
function iterate(m: Machine, iterable: Value, body: ParseNode, visit: (item: Value) => void): void {
  const { items, isOpen } = contentsOf(m, iterable);
  for (const { when, value } of items) where(m, when, () => visit(value));
  const isForced = items.length === 0 && takesEveryBranch(m);
  if ((isOpen || isForced) && m.path !== FALSE) someRounds(m, m.opaque(), body, () => visit(m.unfollowed()));
}

/** One round stands for any number of them, so nothing is known of the variables that a round assigns. */
function someRounds(m: Machine, enters: Formula, body: ParseNode, action: () => void): void {
  const names = namesAssignedIn(body);
  const forget = (): void => {
    for (const name of names) writeName(m, name, unknown());
  };
  where(m, enters, () => {
    forget();
    m.run.vagueLoops++;
    action();
    m.run.vagueLoops--;
    if (m.path !== FALSE) forget();
  });
}

function namesAssignedIn(body: ParseNode): Set<string> {
  const names = new Set<string>();
  const add = (target: ParseNode): void => {
    if (target.nodeType === Kind.Name) names.add(target.d.value);
    else if (target.nodeType === Kind.Tuple || target.nodeType === Kind.List) target.d.items.forEach(add);
    else if (target.nodeType === Kind.TypeAnnotation) add(target.d.valueExpr);
  };
  walk(body, (node) => {
    if (node.nodeType === Kind.Assignment || node.nodeType === Kind.AugmentedAssignment) add(node.d.leftExpr);
    return node.nodeType !== Kind.Function && node.nodeType !== Kind.Class && node.nodeType !== Kind.Call;
  });
  return names;
}

/** Calls `produce` with the comprehension's element, on each path on which one is produced. */
export function comprehend(m: Machine, { d }: ComprehensionNode, produce: (element: ParseNode) => void): void {
  const { frame } = m;
  const clause = (index: number): void => {
    const node = d.forIfNodes[index];
    m.spend();
    if (!node) produce(d.expr);
    else if (node.nodeType === Kind.ComprehensionIf) {
      where(m, truthOf(m, evaluate(m, node.d.testExpr)), () => clause(index + 1));
    } else {
      iterate(m, evaluate(m, node.d.iterableExpr), node.d.targetExpr, (item) =>
        bindItem(node.d.targetExpr, item, index),
      );
    }
  };
  const bindItem = (target: ExpressionNode, item: Value, index: number): void => {
    const outer = frame.scope;
    frame.scope = newLocals(m, outer);
    assign(m, target, item);
    clause(index + 1);
    frame.scope = outer;
  };
  clause(0);
}

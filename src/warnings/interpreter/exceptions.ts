import type { ExceptNode, TryNode } from "../../python/syntax/nodes.ts";
import { evaluate } from "./expressions.ts";
import { FALSE, type Formula, formulaOf, TRUE } from "./logic/formulas.ts";
import type { Handler, Machine } from "./machine.ts";
import { writeName } from "./scopes.ts";
import { execute } from "./statements.ts";
import { holds } from "./values/choices.ts";
import { lineageOf } from "./values/types.ts";
import { type Guarded, unknown, type Value } from "./values/values.ts";

const PARENTS = new Map([
  ["builtins.KeyError", "builtins.LookupError"],
  ["builtins.IndexError", "builtins.LookupError"],
  ["builtins.ModuleNotFoundError", "builtins.ImportError"],
]);

export function executeTry(m: Machine, node: TryNode): void {
  const entry = m.path;
  const { trySuite, exceptClauses, finallySuite } = node.d;
  if (exceptClauses.length > 0) executeGuarded(m, node);
  else execute(m, [trySuite]);
  if (!finallySuite) return;
  const onward = m.path;
  m.path = entry;
  execute(m, [finallySuite]);
  m.path = m.logic.and(m.path, onward);
}

function executeGuarded(m: Machine, { d }: TryNode): void {
  const { logic } = m;
  const handler: Handler = { caught: [] };
  m.run.handlers.push(handler);
  execute(m, [d.trySuite]);
  m.run.handlers.pop();
  if (d.elseSuite) execute(m, [d.elseSuite]);
  let onward = m.path;
  let pending = handler.caught;
  for (const clause of d.exceptClauses) {
    m.path = logic.any(pending.map(({ when }) => when));
    if (m.path === FALSE) break;
    const taken = takenBy(m, clause, pending, clause === d.exceptClauses.at(-1));
    pending = pending.map(({ when, value }) => ({ when: logic.unless(when, taken), value }));
    m.path = taken;
    if (clause.d.name && taken !== FALSE) writeName(m, clause.d.name.d.value, unknown());
    execute(m, [clause.d.exceptSuite]);
    onward = logic.or(onward, m.path);
  }
  for (const { when, value } of pending) {
    m.path = when;
    if (when !== FALSE) m.raise(value);
  }
  m.path = onward;
}

/** An unknown exception is one that some clause expects, or else there would be no `try`. */
function takenBy(m: Machine, { d }: ExceptNode, pending: Guarded[], isLast: boolean): Formula {
  const expected = d.typeExpr && evaluate(m, d.typeExpr);
  const classes = expected?.kind === "sequence" ? expected.items.map(({ value }) => value) : [expected];
  const catches = (exception: Value): Formula => {
    const raised = lineageOf(m, exception);
    if (!expected) return TRUE;
    if (raised.length === 0) return isLast ? TRUE : m.opaque();
    const kinds = [
      ...raised,
      ...raised.map((name) => PARENTS.get(name)),
      "builtins.Exception",
      "builtins.BaseException",
    ];
    return formulaOf(classes.some((cls) => cls && kinds.includes(lineageOf(m, cls)[0] ?? "builtins.Exception")));
  };
  return m.logic.any(pending.map(({ when, value }) => m.logic.and(when, holds(m, value, catches))));
}

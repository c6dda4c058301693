import { Kind, type MatchNode, type ParseNode, walk } from "../../python/syntax/nodes.ts";
import { evaluate } from "./expressions.ts";
import { FALSE, type Formula, TRUE } from "./logic/formulas.ts";
import type { Machine } from "./machine.ts";
import { writeName } from "./scopes.ts";
import { execute } from "./statements.ts";
import { equals } from "./values/comparisons.ts";
import { truthOf } from "./values/truth.ts";
import { isInstance } from "./values/types.ts";
import { unknown, type Value } from "./values/values.ts";

export function executeMatch(m: Machine, { d }: MatchNode): void {
  const { logic } = m;
  const subject = evaluate(m, d.expr);
  let onward = FALSE;
  for (const { d: clause } of d.cases) {
    const entry = m.path;
    if (entry === FALSE) break;
    let taken = logic.and(entry, matches(m, clause.pattern, subject));
    m.path = taken;
    if (clause.guardExpr && taken !== FALSE) taken = logic.and(taken, truthOf(m, evaluate(m, clause.guardExpr)));
    m.path = taken;
    execute(m, [clause.suite]);
    onward = logic.or(onward, m.path);
    m.path = logic.unless(entry, taken);
  }
  m.path = logic.or(m.path, onward);
}

function matches(m: Machine, pattern: ParseNode, subject: Value): Formula {
  switch (pattern.nodeType) {
    case Kind.PatternAs:
      if (pattern.d.target) writeName(m, pattern.d.target.d.value, subject);
      return m.logic.any(pattern.d.orPatterns.map((each) => matches(m, each, subject)));
    case Kind.PatternCapture:
      if (!pattern.d.isWildcard) writeName(m, pattern.d.target.d.value, subject);
      return TRUE;
    case Kind.PatternLiteral:
    case Kind.PatternValue:
      return equals(m, subject, evaluate(m, pattern.d.expr), pattern.d.expr.nodeType === Kind.Constant);
    case Kind.PatternClass: {
      const isOfClass = isInstance(m, subject, evaluate(m, pattern.d.className));
      return pattern.d.args.length === 0 ? isOfClass : m.logic.and(isOfClass, takeApart(m, pattern));
    }
    default:
      return takeApart(m, pattern);
  }
}

function takeApart(m: Machine, pattern: ParseNode): Formula {
  walk(pattern, (node) => {
    if (node.nodeType === Kind.PatternCapture) writeName(m, node.d.target.d.value, unknown());
  });
  return m.opaque();
}

import { type ExpressionNode, type IfNode, Kind, type ParseNode, type WithNode } from "../../python/syntax/nodes.ts";
import { assign, augment, remove } from "./assignments.ts";
import { define } from "./definitions.ts";
import { executeTry } from "./exceptions.ts";
import { evaluate } from "./expressions.ts";
import { takesEveryBranch } from "./following.ts";
import { executeImport, executeImportFrom } from "./imports.ts";
import { FALSE } from "./logic/formulas.ts";
import { executeFor, executeWhile, leaveLoop } from "./loops.ts";
import { type Machine, Unparsable } from "./machine.ts";
import { executeMatch } from "./patterns.ts";
import { branch } from "./values/choices.ts";
import { truthOf } from "./values/truth.ts";
import { NONE, unknown } from "./values/values.ts";

/** Walks statements along all the paths in `m.path`, and leaves in it those that reach their end. */
export function execute(m: Machine, statements: ParseNode[]): void {
  for (const statement of statements) {
    if (m.run.guide?.stopsAt(statement)) m.path = FALSE;
    if (m.path === FALSE) return;
    m.spend();
    m.frame.statement = statement;
    executeOne(m, statement);
  }
}

function executeOne(m: Machine, node: ParseNode): unknown {
  switch (node.nodeType) {
    case Kind.StatementList:
    case Kind.Suite:
      return execute(m, node.d.statements);
    case Kind.If:
      return executeIf(m, node);
    case Kind.For:
      return executeFor(m, node);
    case Kind.While:
      return executeWhile(m, node);
    case Kind.Break:
      return leaveLoop(m, "broken");
    case Kind.Continue:
      return leaveLoop(m, "continued");
    case Kind.Try:
      return executeTry(m, node);
    case Kind.With:
      return executeWith(m, node);
    case Kind.Match:
      return executeMatch(m, node);
    case Kind.Return:
      return executeReturn(m, node.d.expr);
    case Kind.Raise:
      return executeRaise(m, node.d.expr);
    case Kind.Function:
    case Kind.Class:
      return define(m, node);
    case Kind.Import:
      return executeImport(m, node);
    case Kind.ImportFrom:
      return executeImportFrom(m, node);
    case Kind.AugmentedAssignment:
      return augment(m, node);
    case Kind.Del:
      return node.d.targets.map((target) => remove(m, target));
    case Kind.Assert:
      return m.unfollowed();
    case Kind.Error:
      throw new Unparsable();
    case Kind.Global:
    case Kind.Nonlocal:
    case Kind.Pass:
    case Kind.TypeAlias:
    case Kind.TypeAnnotation:
      return undefined;
    default:
      return evaluate(m, node as ExpressionNode);
  }
}

function executeIf(m: Machine, { d }: IfNode): void {
  const walk = (suite: ParseNode | undefined) => () => {
    if (suite) execute(m, [suite]);
    return NONE;
  };
  const truth = truthOf(m, evaluate(m, d.testExpr));
  const isForced = takesEveryBranch(m);
  const { path, raised } = m.run;
  branch(m, isForced ? m.opaque() : truth, walk(d.ifSuite), walk(d.elseSuite));
  // Forgetting which paths have left keeps the formulas small.
  if (isForced) Object.assign(m.run, { path, raised });
}

export function executeReturn(m: Machine, expression: ExpressionNode | undefined): void {
  const value = expression ? evaluate(m, expression) : NONE;
  if (m.path !== FALSE) m.frame.returned.push({ when: m.path, value });
  m.path = FALSE;
}

/** Only the class of an exception matters, so its message is not worked out. */
function executeRaise(m: Machine, expression: ExpressionNode | undefined): void {
  const cls = expression?.nodeType === Kind.Call ? expression.d.leftExpr : expression;
  m.raise(cls && m.run.handlers.length > 0 ? evaluate(m, cls) : unknown());
}

function executeWith(m: Machine, { d }: WithNode): void {
  const { silenced } = m.run;
  for (const { d: item } of d.withItems) {
    evaluate(m, item.expr);
    if (item.target) assign(m, item.target, unknown());
  }
  execute(m, d.suite.d.statements);
  m.run.silenced = silenced;
}

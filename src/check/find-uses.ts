/** Shows each candidate of a file to the kinds of use that it triggers. */
import { branchesOf } from "../python/index/branches.ts";
import { versionTruth } from "../python/index/version-tests.ts";
import {
  type IfNode,
  Kind,
  type ParseNode,
  type StringListNode,
  stringOf,
  variablesIn,
} from "../python/syntax/nodes.ts";
import { annotationIn } from "../python/types/values.ts";
import type { Context } from "./context.ts";
import { EXHAUSTIVE_PLAN, type Plan } from "./prefilter/plan.ts";
import { childrenWithUses, kindsTriggeredBy } from "./uses/all.ts";

export function findUses(context: Context, plan: Plan): void {
  const { tree, doctests } = context.file;
  for (const root of [tree, ...doctests]) findUsesIn(context, plan, root);
}

function findUsesIn(context: Context, plan: Plan, root: ParseNode): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!plan.leadsInto(node)) continue;
    for (const kind of kindsTriggeredBy(node)) if (plan.wants(kind, node)) kind.find(context, node);
    const quoted = node.nodeType === Kind.StringList && plan.opens(node) ? quotedType(context, node) : undefined;
    if (quoted) findUsesIn(context, EXHAUSTIVE_PLAN, quoted);
    for (const child of liveChildren(context, node).toReversed()) pending.push(child);
  }
}

/** Those that can run under the version checked against. */
function liveChildren(context: Context, node: ParseNode): readonly ParseNode[] {
  switch (node.nodeType) {
    case Kind.If:
      return liveBranches(context, node);
    case Kind.Ternary: {
      const { testExpr, ifExpr, elseExpr } = node.d;
      const truth = versionTruth(context.catalog.sources, testExpr);
      return [testExpr, ...(truth === false ? [] : [ifExpr]), ...(truth === true ? [] : [elseExpr])];
    }
    case Kind.Module:
    case Kind.Suite:
      return liveStatements(context, node.d.statements);
    default:
      return childrenWithUses(node);
  }
}

/** `TYPE_CHECKING` rules a branch out for the binder, but both can run in some sense, and both are checked. */
function liveBranches({ catalog, program }: Context, node: IfNode): ParseNode[] {
  const { testExpr, ifSuite, elseSuite } = node.d;
  const isForCheckers =
    branchesOf(catalog.sources, node).includes("typing") || variablesIn(testExpr).has("TYPE_CHECKING");
  const truth = isForCheckers ? undefined : program.nodes.getStaticConditionValue(node);
  return [testExpr, ...(truth === false ? [] : [ifSuite]), ...(truth === true || !elseSuite ? [] : [elseSuite])];
}

function liveStatements({ program: { nodes } }: Context, statements: ParseNode[]): ParseNode[] {
  const [first] = statements;
  const isSkippedByBinder = !first || !nodes.getFlowNode(first) || nodes.isCodeUnreachable(first);
  return statements.filter((statement) => isSkippedByBinder || !nodes.isCodeUnreachable(statement));
}

/** Outside an annotation, only the evaluator knows whether a string is a type, as in `cast("Row", value)`. */
function quotedType({ program }: Context, node: StringListNode): ParseNode | undefined {
  const text = node.parent?.nodeType === Kind.StatementList ? undefined : stringOf(node);
  // Two words in a row are prose, which is not worth the question.
  const isWorthAsking = text !== undefined && text !== "" && !/^[^[]*\w \w/.test(text);
  return annotationIn(program, node, false) ?? (isWorthAsking ? annotationIn(program, node, true) : undefined);
}

import { annotationIn } from "../python/engine/values.ts";
import {
  ArgumentKind,
  childrenOf,
  type ExpressionNode,
  endOf,
  type IfNode,
  Kind,
  type ParseNode,
  type StringListNode,
  stringOf,
} from "../python/syntax.ts";
import type { Context } from "./context.ts";
import type { Plan } from "./sieve/plan.ts";
import { findDispatch } from "./uses/builtins.ts";
import { findCall } from "./uses/calls.ts";
import { findOverride, findSubclassing } from "./uses/classes.ts";
import { findDynamicImport, findImportedModule, findImportedNames } from "./uses/imports.ts";
import { findKey } from "./uses/keys.ts";
import { findAugmented, findBinary, findSubscript, findUnary } from "./uses/operators.ts";
import { findClassPattern } from "./uses/patterns.ts";
import { findPrivateName } from "./uses/private-names.ts";
import { findFormatting, findIteration, findSpecial, findTruthTest, findWith } from "./uses/protocols.ts";
import { findReference } from "./uses/references.ts";
import { findNamedAttribute } from "./uses/reflection.ts";

type Finders = { [K in ParseNode["nodeType"]]?: (context: Context, node: Extract<ParseNode, { nodeType: K }>) => void };

const FINDERS: Finders = {
  [Kind.Name]: findNamed,
  [Kind.MemberAccess]: findNamed,
  [Kind.ImportAs]: (context, node) => void findImportedModule(context, node.d.module),
  [Kind.ImportFrom]: findImportedNames,
  [Kind.Call]: (context, node) => {
    findDynamicImport(context, node);
    findNamedAttribute(context, node);
    findDispatch(context, node);
    findCall(context, node);
  },
  [Kind.Index]: (context, node) => {
    findSubscript(context, node);
    findCall(context, node);
  },
  [Kind.Ternary]: (context, node) => {
    findTruthTest(context, node.d.testExpr);
    findCall(context, node);
  },
  [Kind.UnaryOperation]: findUnary,
  [Kind.BinaryOperation]: findBinary,
  [Kind.AugmentedAssignment]: findAugmented,
  [Kind.If]: (context, { d }) => findTruthTest(context, d.testExpr),
  [Kind.While]: (context, { d }) => findTruthTest(context, d.testExpr),
  [Kind.Assert]: (context, { d }) => findTruthTest(context, d.testExpr),
  [Kind.ComprehensionIf]: (context, { d }) => findTruthTest(context, d.testExpr),
  [Kind.Case]: (context, { d }) => findTruthTest(context, d.guardExpr),
  [Kind.For]: (context, { d }) => findIteration(context, d.iterableExpr, d.isAsync),
  [Kind.ComprehensionFor]: (context, { d }) => findIteration(context, d.iterableExpr, d.isAsync),
  [Kind.YieldFrom]: (context, { d }) => findIteration(context, d.expr),
  [Kind.Unpack]: (context, { d }) => findIteration(context, d.expr),
  [Kind.Argument]: (context, { d }) => {
    if (d.argCategory === ArgumentKind.UnpackedList) findIteration(context, d.valueExpr);
  },
  [Kind.Assignment]: (context, { d }) => {
    if (d.leftExpr.nodeType === Kind.Tuple || d.leftExpr.nodeType === Kind.List) findIteration(context, d.rightExpr);
  },
  [Kind.Await]: (context, { d }) => findSpecial(context, d.expr, ["__await__"]),
  [Kind.With]: findWith,
  [Kind.FormatString]: findFormatting,
  [Kind.StringList]: findKey,
  [Kind.Class]: findSubclassing,
  [Kind.Function]: findOverride,
  [Kind.PatternClass]: findClassPattern,
};

function findNamed(
  context: Context,
  node: Extract<ParseNode, { nodeType: typeof Kind.Name | typeof Kind.MemberAccess }>,
): void {
  findReference(context, node);
  findCall(context, node);
  findPrivateName(context, node);
}

/** Shows each node of the planned code to the finder for its kind. */
export function findUses(context: Context, plan: Plan): void {
  const pending: ParseNode[] = [context.file.tree];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!plan.touches(node.start, endOf(node))) continue;
    const { start } = node.nodeType === Kind.Function || node.nodeType === Kind.Class ? node.d.name : node;
    const interest = plan.interestAt(start);
    if (interest) {
      context.interest = interest;
      (FINDERS[node.nodeType] as ((context: Context, node: ParseNode) => void) | undefined)?.(context, node);
    }
    for (const child of liveChildren(context, node).reverse()) pending.push(child);
  }
}

/** The children that can run and that refer to something. A name that is being bound does not. */
function liveChildren(context: Context, node: ParseNode): ParseNode[] {
  switch (node.nodeType) {
    case Kind.Import:
      return [...node.d.list];
    case Kind.ImportAs:
    case Kind.ImportFrom:
    case Kind.Global:
    case Kind.Nonlocal:
    case Kind.PatternCapture:
    case Kind.PatternMappingExpandEntry:
      return [];
    case Kind.MemberAccess:
      return [node.d.leftExpr];
    case Kind.PatternAs:
      return [...node.d.orPatterns];
    case Kind.StringList:
      return [...node.d.strings.filter(({ nodeType }) => nodeType === Kind.FormatString), ...quotedType(context, node)];
    case Kind.If:
      return liveBranches(context, node);
    case Kind.Ternary: {
      const { testExpr, ifExpr, elseExpr } = node.d;
      const truth = context.catalog.namespaces.versionTruthIn(context.file.path, textOf(context, testExpr));
      return [testExpr, ...(truth === false ? [] : [ifExpr]), ...(truth === true ? [] : [elseExpr])];
    }
    case Kind.Module:
    case Kind.Suite:
    case Kind.StatementList:
      return liveStatements(context, node, node.d.statements);
    default: {
      const bound = "name" in node.d ? node.d.name : undefined;
      return childrenOf(node).filter((child) => child !== bound);
    }
  }
}

function textOf({ text }: Context, { start, length }: ParseNode): string {
  return text.slice(start, start + length);
}

/** `TYPE_CHECKING` rules a branch out for the binder, but both can run in some sense, and both are checked. */
function liveBranches(context: Context, node: IfNode): ParseNode[] {
  const { testExpr, ifSuite, elseSuite } = node.d;
  const truth = textOf(context, testExpr).includes("TYPE_CHECKING")
    ? undefined
    : context.program.nodes.getStaticConditionValue(node);
  return [testExpr, ...(truth === false ? [] : [ifSuite]), ...(truth === true || !elseSuite ? [] : [elseSuite])];
}

function liveStatements({ program: { nodes } }: Context, holder: ParseNode, statements: ParseNode[]): ParseNode[] {
  const [first] = statements;
  const isSkippedByBinder =
    !first || !nodes.getFlowNode(first) || nodes.isCodeUnreachable(first) || holder.nodeType === Kind.StatementList;
  return statements.filter((statement) => isSkippedByBinder || !nodes.isCodeUnreachable(statement));
}

/** Outside an annotation, only the evaluator knows whether a string is a type, as in `cast("Row", value)`. */
function quotedType(context: Context, node: StringListNode): ExpressionNode[] {
  const parsed = annotationIn(context.program, node, false);
  if (parsed) return [parsed];
  const text = node.parent?.nodeType === Kind.StatementList ? undefined : stringOf(node);
  const evaluated =
    text && context.interest.asksQuotedTypes() && !/^[^[]*\w \w/.test(text)
      ? annotationIn(context.program, node, true)
      : undefined;
  return evaluated ? [evaluated] : [];
}

/** Changes to a tree before it is bound, which tell the evaluator what it could not know and spare it needless work. */

import { ConstantNode, ErrorExpressionCategory, ErrorNode } from "@zzzen/pyright-internal/dist/parser/parseNodes.js";
import { KeywordToken } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";
import { mayAssignAttribute, selfTargetsIn } from "../index/classes.ts";
import { hasInferredResult, resultsOf } from "../index/results.ts";
import { scopeOf } from "../index/scopes.ts";
import type { Sources } from "../index/sources.ts";
import { blocksOf } from "../index/targets.ts";
import { versionTruth } from "../index/version-tests.ts";
import { endOf, type FunctionNode, type IfNode, Keyword, Kind, type ParseNode } from "../syntax/nodes.ts";
import { skipBodies } from "../syntax/skip-bodies.ts";
import type { SourceFile } from "../syntax/source-file.ts";

/** A header that is plainly annotated: it has no string, comment or default that could hold the arrow. */
const IS_ANNOTATED = /^[^"'#:(]*\((?:[^"'#()]|\([^"'#()]*\))*\)\s*->/;
const GLOBAL = /\bglobal\b/g;
const YIELD = /\byield\b/g;
/** A function without any of these returns `None`, as an empty one does. */
const MAY_DECIDE_RESULT = /\b(?:return|raise|yield|while|exit)\b/g;

/** Whether a function's body plainly gives no type to the code outside it. `code` starts at its `def`. */
export function givesNoTypes(code: string): boolean {
  const mayGiveResult = code.search(IS_ANNOTATED.test(code) ? YIELD : MAY_DECIDE_RESULT) >= 0;
  return !mayGiveResult && code.search(GLOBAL) < 0 && !mayAssignAttribute(code);
}

/** The text without such bodies, which are not worth parsing. */
export function withoutIdleBodies(text: string, isKept: (start: number, end: number) => boolean): string {
  return skipBodies(text, (start, end) => !isKept(start, end) && givesNoTypes(text.slice(start, end))).skeleton;
}

/** Gives the functions that have no return annotation. `isKept` names those that have to be checked. */
export function prepareTree(
  sources: Sources,
  file: SourceFile,
  isKept: (start: number, end: number) => boolean,
): FunctionNode[] {
  const unannotated: FunctionNode[] = [];
  const visit = (node: ParseNode | undefined): void => {
    if (!node) return;
    if (node.nodeType === Kind.If) foldVersionTest(sources, node);
    if (node.nodeType === Kind.Function) {
      if (file.isStub) return;
      if (!node.d.returnAnnotation) unannotated.push(node);
      if (scopeOf(node).owner.nodeType !== Kind.Function) limitInference(file, node, isKept(node.start, endOf(node)));
    }
    const isBlock = node.nodeType === Kind.Module || node.nodeType === Kind.Suite;
    const isDefinition = node.nodeType === Kind.Function || node.nodeType === Kind.Class;
    for (const child of isBlock ? node.d.statements : isDefinition ? [node.d.suite] : blocksOf(node)) visit(child);
  };
  visit(file.tree);
  return unannotated;
}

/** The binder knows one spelling of a version test, and code has many: slices, `.major`, a flag from another module. */
function foldVersionTest(sources: Sources, node: IfNode): void {
  const { start, length } = node.d.testExpr;
  const truth = versionTruth(sources, node.d.testExpr);
  if (truth === undefined) return;
  const token = KeywordToken.create(start, length, truth ? Keyword.True : Keyword.False, undefined);
  node.d.testExpr = ConstantNode.create(node.a, token);
  node.d.testExpr.parent = node;
}

/** Declares a result unknown if it is not to be inferred, and empties a body that gives no type to the code outside. */
function limitInference(file: SourceFile, node: FunctionNode, isKept: boolean): void {
  const { d } = node;
  const isDeclared = d.returnAnnotation !== undefined || d.funcAnnotationComment !== undefined;
  const isNone = d.name.d.value === "__init__" || !file.mentions(MAY_DECIDE_RESULT, d.suite);
  const isInferred = !isDeclared && !isNone && hasInferredResult(node);
  if (!isDeclared && !isNone && !isInferred) {
    const range = { start: d.suite.start, length: 0 };
    d.returnAnnotation = ErrorNode.create(node.a, range, ErrorExpressionCategory.MissingExpression);
    d.returnAnnotation.parent = node;
  }
  const givesTypes =
    isKept ||
    isInferred ||
    file.mentions(GLOBAL, d.suite) ||
    // Without a `yield`, an asynchronous generator would pass for a coroutine.
    (d.isAsync && file.mentions(YIELD, d.suite) && resultsOf(node).length > 0) ||
    (scopeOf(node).owner.nodeType === Kind.Class && selfTargetsIn(node).length > 0);
  if (!givesTypes) d.suite.d.statements = [];
}

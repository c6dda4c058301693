import { ErrorExpressionCategory, ErrorNode } from "@zzzen/pyright-internal/dist/parser/parseNodes.js";
import type { Block } from "../blocks.ts";
import { declaresResult, hasInferredResult } from "../interface-text.ts";
import { type FunctionNode, Kind, type ModuleNode, walk } from "../syntax.ts";
import { HOLDS_STATEMENTS } from "./fold-version-tests.ts";
import type { Program } from "./program.ts";

/** From this complexity on, the evaluator infers a function's result once, and not again for each call. */
const NO_INFERENCE_PER_CALL = 8;

export function functionsIn(tree: ModuleNode): FunctionNode[] {
  const functions: FunctionNode[] = [];
  walk(tree, (node) => {
    if (node.nodeType === Kind.Function && !node.d.returnAnnotation) functions.push(node);
    return HOLDS_STATEMENTS.has(node.nodeType);
  });
  return functions;
}

/** Declares an unknown result for each function whose result is not to be inferred. To be done before binding. */
export function declareUnknownResults(functions: FunctionNode[], text: string, blocks: Block[]): void {
  const unknown = new Set<number>();
  const visit = (block: Block): void => {
    block.members.forEach(visit);
    const isUnknown =
      block.kind === "def" &&
      block.name !== "__init__" &&
      !declaresResult(text, block) &&
      !hasInferredResult(text, block);
    if (isUnknown) unknown.add(block.bodyStart);
  };
  blocks.forEach(visit);
  for (const node of functions.filter(({ d }) => unknown.has(d.suite.d.statements[0]?.start ?? -1))) {
    node.d.returnAnnotation = ErrorNode.create(
      node.a,
      { start: node.d.suite.start, length: 0 },
      ErrorExpressionCategory.MissingExpression,
    );
    node.d.returnAnnotation.parent = node;
  }
}

/** Inference for each call walks a body again with the call's types, and so on down: it can take minutes. */
export function stopInferencePerCall({ nodes }: Program, functions: FunctionNode[]): void {
  for (const node of functions)
    nodes.setCodeFlowComplexity(node, Math.max(nodes.getCodeFlowComplexity(node), NO_INFERENCE_PER_CALL));
}

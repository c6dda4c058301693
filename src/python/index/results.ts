/** Where a function gives its result, and whether that is simple enough to be inferred. */
import { type FunctionNode, Kind, type ReturnNode, type YieldFromNode, type YieldNode } from "../syntax/nodes.ts";
import { sourceFileOf } from "../syntax/source-file.ts";
import { scopeOf, walkOwnCode } from "./scopes.ts";

const MAX_INFERRED_NODES = 800;
const MAX_INFERRED_RETURNS = 4;

/** Its own `return` statements and `yield` expressions. */
export function resultsOf(node: FunctionNode): (ReturnNode | YieldNode | YieldFromNode)[] {
  const results: (ReturnNode | YieldNode | YieldFromNode)[] = [];
  walkOwnCode(node.d.suite, (each) => {
    if (each.nodeType === Kind.Return || each.nodeType === Kind.Yield || each.nodeType === Kind.YieldFrom)
      results.push(each);
  });
  return results;
}

/**
 * Whether the evaluator infers the result of a function without an annotation. That of a long function with many ways
 * out is a union that says little, and working it out leads through whole libraries, so it counts as unknown.
 */
export function hasInferredResult(node: FunctionNode): boolean {
  if (sourceFileOf(node).isStub) return false;
  if (scopeOf(node).owner.nodeType === Kind.Function) return true;
  let [nodes, returns] = [0, 0];
  walkOwnCode(node.d.suite, ({ nodeType }) => {
    nodes++;
    if (nodeType === Kind.Return) returns++;
  });
  return nodes <= MAX_INFERRED_NODES && returns <= MAX_INFERRED_RETURNS;
}

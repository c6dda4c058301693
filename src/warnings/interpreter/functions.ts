/** What the syntax of a function says about it, without running it. */
import { memo } from "../../model/maps.ts";
import { selfTargetsIn } from "../../python/index/classes.ts";
import { resultsOf } from "../../python/index/results.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import {
  type CallNode,
  docstringOf,
  type FunctionNode,
  Kind,
  type LambdaNode,
  type ParseNode,
  walk,
} from "../../python/syntax/nodes.ts";

export type FunctionSyntax = FunctionNode | LambdaNode;

const contents = new WeakMap<FunctionSyntax, { size: number; calls: CallNode[] }>();

export function isPrivate(name: string): boolean {
  return name.startsWith("_") && !name.endsWith("__");
}

export function codeOf(func: FunctionSyntax): ParseNode {
  return func.nodeType === Kind.Lambda ? func.d.expr : func.d.suite;
}

function contentsOf(func: FunctionSyntax): { size: number; calls: CallNode[] } {
  return memo(contents, func, () => {
    const docstring = func.nodeType === Kind.Function ? docstringOf(func)?.parent : undefined;
    const found = { size: 0, calls: [] as CallNode[] };
    walk(codeOf(func), (node) => {
      if (node === docstring) return false;
      found.size++;
      if (node.nodeType === Kind.Call) found.calls.push(node);
      return node.nodeType !== Kind.StringList;
    });
    return found;
  });
}

/** In nodes, so that comments, docstrings and layout make no difference. */
export function sizeOf(func: FunctionSyntax): number {
  return contentsOf(func).size;
}

/** In source order, with those of its inner functions. */
export function callsIn(func: FunctionSyntax): CallNode[] {
  return contentsOf(func).calls;
}

/** Whether it yields, or returns anything but `None`. */
export function givesResult(func: FunctionNode): boolean {
  return resultsOf(func).some(
    ({ nodeType, d: { expr } }) => nodeType !== Kind.Return || (expr && constantOf(expr)?.kind !== "none"),
  );
}

/** It gives nothing back and keeps nothing, so it is there for its warning. */
export function onlyWarns(func: FunctionSyntax): boolean {
  return func.nodeType === Kind.Lambda || (!givesResult(func) && selfTargetsIn(func).length === 0);
}

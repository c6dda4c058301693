/** A `return`, `break` or `continue` that leaves a `finally` block, and so drops the exception under way (PEP 765). */
import { childrenOf, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { spanOf } from "../context.ts";
import type { CompileTimeKind } from "./kind.ts";

export const JUMP_OUT_OF_FINALLY: CompileTimeKind = {
  near: /\bfinally\b/g,
  find(node) {
    const block = node.nodeType === Kind.Try ? node.d.finallySuite : undefined;
    return (block ? jumpsOutOf(block) : []).map((jump) => ({ id: "jump-out-of-finally", span: spanOf(jump) }));
  },
};

function jumpsOutOf(node: ParseNode): ParseNode[] {
  switch (node.nodeType) {
    case Kind.Return:
    case Kind.Break:
    case Kind.Continue:
      return [node];
    case Kind.Function:
      return [];
    // The compiler passes over all of a loop's body, even a `return` in it.
    case Kind.For:
    case Kind.While:
      return node.d.elseSuite ? jumpsOutOf(node.d.elseSuite) : [];
    // An inner `finally` has a turn of its own.
    case Kind.Try:
      return childrenOf(node).flatMap((child) => (child === node.d.finallySuite ? [] : jumpsOutOf(child)));
    default:
      return childrenOf(node).flatMap(jumpsOutOf);
  }
}

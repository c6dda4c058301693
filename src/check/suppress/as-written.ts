import type { ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import type { Context } from "../context.ts";

/**
 * The evaluator's tree has version tests folded away and bodies cut out. This gives the innermost node at the same
 * offset in the file as it was written.
 */
export function asWritten({ catalog }: Context, node: ParseNode): ParseNode {
  return catalog.sources.file(sourceFileOf(node).path).nodeAt(node.start);
}

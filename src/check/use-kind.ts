import type { ParseNode } from "../python/syntax/nodes.ts";
import type { Context } from "./context.ts";
import type { Lookups } from "./prefilter/lookups.ts";

type NodeType = ParseNode["nodeType"];

/** One way of using something deprecated. `uses/all.ts` lists them. */
export interface UseKind<N extends ParseNode = ParseNode> {
  /** The nodes that trigger it. */
  on: readonly NodeType[];
  /**
   * What `find` looks up, asked of the prefilter. It has to be true wherever `find` could report something. Without it,
   * every node that triggers this kind goes to the evaluator.
   */
  mayApply?(lookups: Lookups, node: N): boolean;
  /** Judges the node with the evaluator's types. */
  find(context: Context, node: N): void;
}

/** Gives the two functions the type of node that `on` names. */
export function useKind<T extends NodeType>(
  kind: UseKind<Extract<ParseNode, { nodeType: T }>> & { on: readonly T[] },
): UseKind {
  return kind as UseKind;
}

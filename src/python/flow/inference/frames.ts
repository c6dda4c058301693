/** Finds the frame in which a piece of code runs. */
import { type Scope, scopeOf } from "../../index/scopes.ts";
import { Kind, type ParseNode } from "../../syntax/nodes.ts";
import type { Inference } from "./inference.ts";
import type { Frame } from "./values.ts";

/** That of a scope, as seen from `inner`. Where `inner` does not run inside it, the frame stands for every call. */
export function frameOfScope(inference: Inference, { owner, parent }: Scope, inner?: Frame): Frame {
  if (!parent) return inference.globals;
  if (owner.nodeType !== Kind.Function && owner.nodeType !== Kind.Lambda) return frameOfScope(inference, parent, inner);
  for (let frame = inner; frame; frame = frame.closure) if (frame.owner === owner) return frame;
  return inference.openFrame(owner, () => frameOfScope(inference, parent));
}

export function frameAt(inference: Inference, node: ParseNode): Frame {
  return frameOfScope(inference, scopeOf(node));
}

import type { Context, Match, Subject } from "../check/context.ts";
import { Kind } from "../python/syntax/nodes.ts";
import { acceptsShape } from "../python/types/signatures.ts";
import { adaptedArguments, isInterchangeable } from "./forwards/arguments.ts";
import type { Change } from "./rewrite.ts";
import type { Successor } from "./successor.ts";

/** Whether a use still works with another name in front of its arguments, and what those need for that. */
export function callFit(
  { text }: Context,
  { site, subject }: Match,
  { forward, isEquivalent }: Successor,
  replacement: Subject,
): { safe: boolean; changes: Change[] } | undefined {
  const { parent } = site.node;
  const call = parent?.nodeType === Kind.Call && parent.d.leftExpr === site.node ? parent : undefined;
  const through = forward?.through;
  const adapted = through && call && !subject.takesSelf ? adaptedArguments(through, text, call) : undefined;
  if (adapted) return { safe: isEquivalent, changes: adapted };
  const signatures = site.operands && replacement.signatures();
  if (site.operands && signatures && !acceptsShape(signatures, site.operands, subject.takesSelf ? 1 : 0))
    return undefined;
  // A method that became a property has no signature, and must not be called.
  const isCallable = !signatures || signatures.types.length > 0;
  if (!isCallable && !isEquivalent) return undefined;
  return { safe: isEquivalent && (!through || isInterchangeable(through)), changes: [] };
}

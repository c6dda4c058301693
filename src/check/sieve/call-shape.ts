import type { Known } from "../../catalog/known.ts";
import { leavesOf } from "../../model/condition.ts";
import { type Argument, evaluate } from "../../model/use.ts";
import { literalMeets } from "../../python/engine/argument-facts.ts";
import type { Operand, Operands } from "../../python/engine/signatures.ts";

/** Whether a call could meet a condition, judged by its syntax alone. Most calls are ruled out before any type is needed. */
export function mayMeet({ when }: Known, operands: Operands): boolean {
  const given = ({ node }: Operand): Argument => ({ meets: (test) => node && literalMeets(node, test) });
  const parameters = leavesOf(when).flatMap((leaf) => (leaf.kind === "argument" ? [leaf.parameter] : []));
  const needsSignature = operands.positional.length > 0 && parameters.some(({ position }) => position === undefined);
  const truth = evaluate(when, {
    access: "call",
    call: {
      positional: operands.positional.map(given),
      keywords: new Map([...operands.keywords].map(([name, operand]) => [name, given(operand)])),
      morePositional: operands.morePositional || needsSignature,
      moreKeywords: operands.moreKeywords || parameters.some(({ name }) => name === "**"),
    },
    onInstance: () => undefined,
    // A place that no argument has, so that it is open exactly when more may be passed by position.
    positionOf: () => operands.positional.length,
    selectsOverload: () => undefined,
  });
  return truth !== false || leavesOf(when).some(({ kind }) => kind === "access");
}

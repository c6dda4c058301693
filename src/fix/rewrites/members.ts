/**
 * A method or attribute that was renamed. Safe for a drop-in or a proven forward.
 *
 *     logger.warn("x")  ->  logger.warning("x")
 */
import type { Context, Sighting } from "../../check/context.ts";
import { attributeSubject, lookUp, valuesAt } from "../../check/subjects.ts";
import { lineageOf } from "../../python/engine/classes.ts";
import type { ObjectValue } from "../../python/engine/values.ts";
import { ancestorsOf, Kind, type MemberAccessNode } from "../../python/syntax.ts";
import { callFit } from "../call-fit.ts";
import { type Rewrite, replace } from "../rewrite.ts";
import type { Successor } from "../successor.ts";

export function renameMember(
  context: Context,
  sighting: Sighting,
  node: MemberAccessNode,
  successor: Successor,
): Rewrite | undefined {
  const old = node.d.member.d.value;
  const name = successor.name.slice(successor.name.lastIndexOf(".") + 1);
  const receivers = valuesAt(context, node.d.leftExpr).filter(
    (value): value is ObjectValue => value.kind === "object" && !value.type.shared.fullName.endsWith(".NoneType"),
  );
  const [receiver] = receivers;
  if (!receiver || name === old || !receivers.every((each) => has(context, each, successor.name, name)))
    return undefined;
  // Inside an override of the new method, the old name may be how it reaches the original.
  if ([...ancestorsOf(node)].some(([outer]) => outer.nodeType === Kind.Function && outer.d.name.d.value === name))
    return undefined;
  const subject = attributeSubject(context, receiver, name);
  const fit = subject && callFit(sighting, successor, subject);
  if (!fit) return undefined;
  return {
    title: `Replace \`${old}\` with \`${name}\``,
    safe: fit.safe,
    changes: [replace(node.d.member, name), ...fit.changes],
  };
}

/** Whether the successor is a member of this receiver, and not something of the same name elsewhere. */
function has(context: Context, receiver: ObjectValue, qualified: string, name: string): boolean {
  const { owner, knowns } = lookUp(context, receiver, name);
  if (!owner || knowns.some(({ when }) => when.kind === "always")) return false;
  const className = qualified.split(".").at(-2);
  if (className === undefined || className === "self") return true;
  return lineageOf(context.program, receiver).some((ancestor) => ancestor?.fullName.endsWith(`.${className}`));
}

/**
 * A method or attribute that was renamed. Safe for a drop-in or a proven forward.
 *
 *     logger.warn("x")  ->  logger.warning("x")
 */

import type { Context, Match } from "../../check/context.ts";
import { isCallOf, lookUp, valuesAt } from "../../check/lookup/subjects.ts";
import { lastPart } from "../../model/deprecation.ts";
import { memberBinders } from "../../python/index/classes.ts";
import { ancestorsOf, Kind, type MemberAccessNode } from "../../python/syntax/nodes.ts";
import { scopeNamesOf } from "../../python/types/bindings.ts";
import { methodOrderOf } from "../../python/types/classes.ts";
import type { ObjectValue, Value } from "../../python/types/values.ts";
import { type Rewrite, replace } from "../rewrite.ts";
import { adaptUse, resolveMember } from "../safety/compatibility.ts";
import type { Successor } from "../successor.ts";

export function renameMember(
  context: Context,
  match: Match,
  node: MemberAccessNode,
  successor: Successor,
): Rewrite | undefined {
  const old = node.d.member.d.value;
  const name = lastPart(successor.name);
  const receivers = receiversAt(context, node).filter((value) => value.kind === "object");
  const receiver = receivers.find((each) => isMemberOf(context, each, successor.name));
  if (!receiver || name === old || !receivers.every((each) => has(context, each, name))) return undefined;
  // Inside an override of the new method, the old name may be how it reaches the original.
  if (scopeNamesOf(node).includes(name)) return undefined;
  const resolved = resolveMember(context, match, receiver, name);
  const adapted = resolved && adaptUse(context, match, successor, resolved);
  if (!adapted) return undefined;
  // The old method may call `self.new()`, which reaches this class's override where `super().new()` would not.
  const skipsOverride =
    isCallOf(context, node.d.leftExpr, "builtins.super") &&
    [...ancestorsOf(node)].some(
      ([outer]) => outer.nodeType === Kind.Class && memberBinders(context.catalog.sources, outer, name).length > 0,
    );
  const reachesOverride = !successor.forward && isOverridden(context, match, name);
  return {
    title: `Replace \`${old}\` with \`${name}\``,
    safe: adapted.safe && !skipsOverride && !reachesOverride,
    changes: [replace(node.d.member, name), ...adapted.changes],
  };
}

/** The possible receivers of an attribute. `None` is left out, as it fails with either name. */
export function receiversAt(context: Context, node: MemberAccessNode): Value[] {
  return valuesAt(context, node.d.leftExpr).filter(
    (value) => value.kind !== "object" || !value.type.shared.fullName.endsWith(".NoneType"),
  );
}

function has(context: Context, receiver: ObjectValue, name: string): boolean {
  const { owner, deprecations } = lookUp(context, receiver, name);
  return owner !== undefined && !deprecations.some(({ when }) => when.kind === "always");
}

/** An alias such as `old = new` in a class body never reaches a subclass's `new`, and the new spelling would. */
export function isOverridden(
  context: Context,
  { site: { node }, deprecations: [{ target }] }: Match,
  name: string,
): boolean {
  const top = (module: string): string => module.replace(/^_/, "").split(".")[0] ?? "";
  return (node.nodeType === Kind.MemberAccess ? receiversAt(context, node) : []).some((receiver) => {
    const home = receiver.kind === "object" && lookUp(context, receiver, name).owner?.definition?.module.name;
    return home && top(home) !== top(target.module);
  });
}

/** Whether the successor is a member of this receiver's class, and not something of the same name elsewhere. */
function isMemberOf(context: Context, receiver: ObjectValue, qualified: string): boolean {
  const className = qualified.split(".").at(-2);
  if (className === undefined || className === "self") return true;
  return methodOrderOf(context.program, receiver).some((ancestor) => ancestor?.fullName.endsWith(`.${className}`));
}

/** Signs in a file that the old name does not always lead to the deprecated code. Any of them makes a fix unsafe. */

import type { Context, Match } from "../check/context.ts";
import { isCallOf } from "../check/lookup/subjects.ts";
import { dottedPathOf, Kind, type MemberAccessNode, type ParseNode, walk } from "../python/syntax/nodes.ts";
import { bindingsNamed } from "../python/types/bindings.ts";
import { classDefinedBy, methodOrderOf } from "../python/types/classes.ts";
import { receiversAt } from "./rewrites/members.ts";

export function mayLeadElsewhere(context: Context, match: Match): boolean {
  const { node } = match.site;
  // The arguments of a call are fixed where they stand, and the name before them stays.
  if (match.parameter) return false;
  if (isPatched(context, match)) return true;
  if (match.subject.referent) return isRebound(context, node);
  return node.nodeType === Kind.MemberAccess && isOverriddenBelow(context, node);
}

/** `from logging import warn`, and then `if quiet: warn = print`. A module's `None` fallback has no attributes to tell apart. */
function isRebound({ program }: Context, node: ParseNode): boolean {
  const [root, attribute] = dottedPathOf(node) ?? [];
  const bindings = root ? bindingsNamed(program, node, root) : [];
  return (
    bindings.some(({ kind }) => kind === "import") &&
    bindings.some((each) => each.kind !== "import" && !(attribute && "isFallback" in each && each.isFallback))
  );
}

/** `logger.warn = record`, `mock.patch("logging.warn")` and `setattr(logger, "warn", record)`. */
function isPatched({ matches, text }: Context, { deprecations: [{ target }] }: Match): boolean {
  if (!/function|method|class/.test(target.kind)) return false;
  const name = target.name.split(".").at(-1);
  return (
    new RegExp(`\\b(?:patch|patch\\.object|setattr)\\([^()]*["'.]${name}["']`).test(text) ||
    matches.some(({ site, deprecations: [other] }) => site.access === "set" && other.target.name === target.name)
  );
}

/** A subclass in this file has a method of the old name, and the receiver may be one of its instances. */
function isOverriddenBelow(context: Context, node: MemberAccessNode): boolean {
  const { program, file, text } = context;
  const name = node.d.member.d.value;
  if (!text.includes(`def ${name}`) || isCallOf(context, node.d.leftExpr, "builtins.super")) return false;
  const classes = receiversAt(context, node).flatMap((each) =>
    each.kind === "object" && each.isInstance ? each.type.shared.fullName : [],
  );
  let isFound = false;
  walk(file.tree, (each) => {
    const owner = each.nodeType === Kind.Function && each.d.name.d.value === name ? each.parent?.parent : undefined;
    const value = owner?.nodeType === Kind.Class ? classDefinedBy(program, owner) : undefined;
    const bases = value ? methodOrderOf(program, value).slice(1) : [];
    isFound ||= bases.some((base) => base !== undefined && classes.includes(base.fullName));
    return !isFound;
  });
  return isFound;
}

/** Signs in a file that the old name does not always lead to the deprecated code. Any of them makes a fix unsafe. */
import type { Match } from "../../check/context.ts";
import { isCallOf } from "../../check/lookup/subjects.ts";
import { lastPart } from "../../model/deprecation.ts";
import { branchOf } from "../../python/index/branches.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import { dottedPathOf, Kind, type MemberAccessNode, type ParseNode, stringOf } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { classDefinedBy, methodOrderOf } from "../../python/types/classes.ts";
import type { FixContext } from "../context.ts";
import { bindersAt, itemAround, stringsWithWord, variablesNamed } from "../imports/bindings.ts";
import { receiversAt } from "../rewrites/members.ts";

export function mayBeOverridden(context: FixContext, match: Match): boolean {
  const { node } = match.site;
  // A fix of a call's arguments leaves the name before them as it is.
  if (match.parameter) return false;
  if (isPatched(context, match)) return true;
  if (match.subject.referent) return isRebound(context, node);
  return node.nodeType === Kind.MemberAccess && isOverriddenInSubclass(context, node);
}

/**
 * `from logging import warn`, and then `if quiet: warn = print`. An attribute of `module = None` in an `except` cannot
 * be meant.
 */
function isRebound(context: FixContext, node: ParseNode): boolean {
  const [root, attribute] = dottedPathOf(node) ?? [];
  const binders = root ? bindersAt(context, node, root) : [];
  const isFallback = (binder: ParseNode): boolean => branchOf(context.catalog.sources, binder) === "fallback";
  return binders.some(itemAround) && binders.some((each) => !itemAround(each) && !(attribute && isFallback(each)));
}

/**
 * `logger.warn = record`, or a call that names it in a string: `patch("logging.warn")`, `setattr(logger, "warn", f)`.
 */
function isPatched({ matches, source }: FixContext, { deprecations: [{ target }] }: Match): boolean {
  if (!/function|method|class/.test(target.kind)) return false;
  const name = lastPart(target.name);
  const namesIt = (string: ParseNode): boolean => {
    const call = string.parent?.parent;
    const [first, second] = call?.nodeType === Kind.Call ? call.d.args.filter(({ d }) => !d.name) : [];
    const text = stringOf(string) ?? "";
    if (string.parent === second) return text === name && first?.d.valueExpr.nodeType !== Kind.StringList;
    return string.parent === first && text.endsWith(`.${name}`) && /^[\w.]+$/.test(text);
  };
  return (
    stringsWithWord(source, name).some(namesIt) ||
    matches.some(({ site, deprecations: [other] }) => site.access === "set" && other.target.name === target.name)
  );
}

/** A subclass in this file binds the old name, and the receiver may be one of its instances. */
function isOverriddenInSubclass(context: FixContext, node: MemberAccessNode): boolean {
  const { program, file } = context;
  if (isCallOf(context, node.d.leftExpr, "builtins.super")) return false;
  const receivers = receiversAt(context, node).flatMap((each) =>
    each.kind === "object" && each.isInstance ? each.type.shared.fullName : [],
  );
  return variablesNamed(sourceFileOf(file.tree), node.d.member.d.value).some((binder) => {
    const { owner } = scopeOf(binder);
    const cls = owner.nodeType === Kind.Class ? classDefinedBy(program, owner) : undefined;
    const bases = cls ? methodOrderOf(program, cls).slice(1) : [];
    return bases.some((base) => base !== undefined && receivers.includes(base.fullName));
  });
}

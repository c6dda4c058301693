/** Signs in the project that the old name does not always lead to the deprecated code. Any of them makes a fix unsafe. */

import { inProject } from "../../check/absence/suppliers.ts";
import type { Match } from "../../check/context.ts";
import { isCallOf } from "../../check/lookup/subjects.ts";
import { lastPart, qualifiedName } from "../../model/deprecation.ts";
import { branchOf } from "../../python/index/branches.ts";
import { ancestryOf } from "../../python/index/classes.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import { dottedPathOf, Kind, type MemberAccessNode, type ParseNode, stringOf } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import type { FixContext } from "../context.ts";
import { bindersAt, itemAround, stringsWithWord } from "../imports/bindings.ts";
import { receiversAt } from "../rewrites/members.ts";

export function mayBeOverridden(context: FixContext, match: Match): boolean {
  const { node } = match.site;
  // A fix of a call's arguments leaves the name before them as it is.
  if (match.parameter) return false;
  if (isPatched(context, match) || isPatchedElsewhere(context, match)) return true;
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

/** A test with `patch("app.views.log")` and `log.warn.assert_called()`, or with `patch("logging.warn")`. */
function isPatchedElsewhere(context: FixContext, { site, deprecations: [{ target }] }: Match): boolean {
  if (!/function|method|class/.test(target.kind)) return false;
  const [root] = dottedPathOf(site.node) ?? [];
  const files = context.inference.search.filesSpelling(lastPart(target.name));
  const isNamed = (dotted: string): boolean =>
    inProject(context)
      .find(String.raw`\(\s*["']${dotted.slice(0, dotted.lastIndexOf("."))}\.`, lastPart(dotted), `[."']`)
      .some((node) => node.nodeType === Kind.String && files.includes(sourceFileOf(node).path));
  return isNamed(qualifiedName(target)) || (root !== undefined && isNamed(`${context.file.module.name}.${root}`));
}

/** A subclass in the project binds the old name, and may be what the receiver is, or what is patched in for it. */
function isOverriddenInSubclass(context: FixContext, node: MemberAccessNode): boolean {
  const { namespaces } = context.catalog;
  if (isCallOf(context, node.d.leftExpr, "builtins.super")) return false;
  const receivers = receiversAt(context, node).flatMap((each) => (each.kind === "object" ? each.type.shared.name : []));
  return inProject(context)
    .binders(node.d.member.d.value)
    .some((binder) => {
      const { owner } = scopeOf(binder);
      const bases = owner.nodeType === Kind.Class ? ancestryOf(namespaces, [owner]).classes.slice(1) : [];
      return bases.some(({ d }) => receivers.includes(d.name.d.value));
    });
}

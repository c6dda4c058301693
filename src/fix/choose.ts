/** Chooses the kind of rewrite that suits a use and one of its successors. */
import type { Match } from "../check/context.ts";
import { isCompatibilityCode } from "../check/suppress/guards.ts";
import { leavesOf } from "../model/condition.ts";
import { isAbsence, lastPart } from "../model/deprecation.ts";
import { memo } from "../model/maps.ts";
import { callOf, Kind, lastNameOf, type ParseNode } from "../python/syntax/nodes.ts";
import type { FixContext } from "./context.ts";
import { isInterchangeable } from "./forwards/arguments.ts";
import { boundName, type ImportItem, itemAround, soleImportOf } from "./imports/bindings.ts";
import { type ImportPath, importPathOf, isDeprecated, offers, publicPathOf } from "./imports/paths.ts";
import type { Rewrite } from "./rewrite.ts";
import { renameKeyword } from "./rewrites/arguments.ts";
import { removeUnusedImport, replaceImport, replaceSourceModule } from "./rewrites/imports.ts";
import { renameMember } from "./rewrites/members.ts";
import { replaceName } from "./rewrites/names.ts";
import { fillTemplate } from "./rewrites/templates.ts";
import { adaptUse, resolvePath } from "./safety/compatibility.ts";
import type { Successor } from "./successor.ts";

export function rewriteFor(context: FixContext, match: Match, successor: Successor): Rewrite | undefined {
  const { site, subject, parameter, deprecations } = match;
  const { node } = site;
  const call = callOf(node);
  const { target, when, origin } = deprecations[0];
  const isNamed = node.nodeType === Kind.Name || node.nodeType === Kind.MemberAccess;
  // In `getattr(lib, name)` the old name is a string, which other code may read too.
  if (isReflected(node)) return undefined;
  // Syntax that calls a special method, such as `a + b`, has no name to replace.
  if (/\.__\w+__$/.test(target.name) && lastNameOf(node) !== lastPart(target.name) && !parameter) return undefined;
  if (successor.template) {
    if (isNamed) return fillTemplate(context, match, call, successor);
    const item = importItemOf(context, node);
    return item && removeUnusedImport(context, item, successor.isEquivalent);
  }
  if (parameter) {
    const isRenamed = !successor.name.includes(".") && (origin.kind === "registry" || isAboutPassing(match));
    return call && isRenamed ? renameKeyword(context, match, call, successor) : undefined;
  }
  if (leavesOf(when).some(({ kind }) => kind === "overload" || kind === "argument" || kind === "other-keyword"))
    return undefined;
  if (subject.onInstance !== undefined)
    return node.nodeType === Kind.MemberAccess ? renameMember(context, match, node, successor) : undefined;
  const path = pathOfSuccessor(context, match, successor);
  return path && rewriteGlobal(context, match, successor, path);
}

function isReflected({ parent }: ParseNode): boolean {
  const call = parent?.parent;
  return call?.nodeType === Kind.Call && call.d.args[1] === parent && lastNameOf(call.d.leftExpr) === "getattr";
}

/** A module, or a name in one. Its import is rewritten with all its uses if that can be, and else this use alone. */
function rewriteGlobal(context: FixContext, match: Match, successor: Successor, path: ImportPath): Rewrite | undefined {
  const { site, subject, deprecations } = match;
  const { node } = site;
  const { isEquivalent } = successor;
  const item = importItemOf(context, node);
  if (node.nodeType === Kind.ModuleName && !item) return replaceSourceModule(context, node, path, isEquivalent);
  // After `from old_module import name`, it is the module's own finding that mends the import.
  if (item?.nodeType === Kind.ImportFromAs && deprecations[0].target.name === "" && !subject.referent?.module)
    return undefined;
  const whole =
    item && suitsEveryUse(context, match, item, successor, path) && replaceImport(context, item, path, isEquivalent);
  if (whole) return whole;
  if (node.nodeType === Kind.Name || node.nodeType === Kind.MemberAccess)
    return replaceName(context, match, node, successor, path);
  return item && removeUnusedImport(context, item, isEquivalent);
}

const verdicts = new WeakMap<Match[], Map<string, boolean>>();

/**
 * Whether each use of an imported name works with the new object as it stands, and none is there for the old one's
 * sake.
 */
function suitsEveryUse(
  context: FixContext,
  match: Match,
  item: ImportItem,
  successor: Successor,
  path: ImportPath,
): boolean {
  const delegation = successor.forward?.delegation;
  if (delegation && successor.isEquivalent && !isInterchangeable(delegation)) return false;
  const [name] = path.attributes;
  const suits = (use: Match): boolean => {
    if (name !== match.deprecations[0].target.name && isCompatibilityCode(context, use, [successor.name])) return false;
    const resolved = successor.isEquivalent ? undefined : resolvePath(context, use, path);
    return !resolved || adaptUse(context, use, successor, resolved)?.changes.length === 0;
  };
  const isUse = ({ site: { node } }: Match): boolean =>
    (node.start === item.start || lastNameOf(node) === boundName(item)) && importItemOf(context, node) === item;
  // Each use asks, and the answer is the same for all.
  const known = memo(verdicts, context.matches, () => new Map<string, boolean>());
  const key = `${item.start} ${successor.name} ${successor.isEquivalent}`;
  return name === undefined || memo(known, key, () => context.matches.filter(isUse).every(suits));
}

/** When only some values are deprecated, a name in the message is more likely a value than a parameter. */
function isAboutPassing({ deprecations }: Match): boolean {
  return leavesOf(deprecations[0].when).every(
    (leaf) =>
      leaf.kind !== "argument" ||
      (leaf.test.kind !== "type" &&
        (leaf.test.kind !== "value" || leaf.test.values.every(({ kind }) => kind === "none" || kind === "named"))),
  );
}

/** The import item that a node is part of or, for a name, the one that binds it. */
export function importItemOf(context: FixContext, node: ParseNode): ImportItem | undefined {
  if (node.nodeType === Kind.Name) return soleImportOf(context, node, node.d.value);
  return itemAround(node) && itemAround(context.source.nodeAt(node.start));
}

/** A module's name stands for the same name in that module. */
function pathOfSuccessor(
  context: FixContext,
  match: Match,
  { name, forward, isEquivalent }: Successor,
): ImportPath | undefined {
  const { target, origin } = match.deprecations[0];
  const found = forward ? importPathOf(context, name) : pathOfAdvice(context, target.module, name);
  if (!found || target.name === "" || target.kind === "module")
    return found?.attributes.length === 0 ? found : undefined;
  const path = found.attributes.length > 0 ? found : importPathOf(context, `${found.moduleName}.${target.name}`);
  if (!path || isDeprecated(context, path.referent)) return undefined;
  if (isAbsence(origin.kind) && !isEquivalent && isDistant(target.module, path.moduleName)) return undefined;
  return (forward && publicPathOf(context, path)) ?? path;
}

/**
 * For a missing name, one of the same spelling is suggested. In a distant part of the package it is likely to be
 * something else, as `django.template.defaulttags.url` is to `django.conf.urls.url`.
 */
function isDistant(first: string, second: string): boolean {
  const [a, b] = [first.split("."), second.split(".")];
  const shared = a.findIndex((part, index) => part !== b[index]);
  return shared > 0 && Math.min(a.length, b.length) > shared + 1;
}

/** A name that is not qualified in full is looked for in the old one's module, and in the packages above that. */
function pathOfAdvice(context: FixContext, module: string, name: string): ImportPath | undefined {
  const qualified = importPathOf(context, name);
  if (qualified && name.includes(".")) return qualified;
  const homes = module.split(".").map((_, index, parts) => parts.slice(0, parts.length - index).join("."));
  const nearby = homes.map((home) => importPathOf(context, `${home}.${name}`)).find(Boolean);
  const [first] = nearby?.attributes ?? [];
  if (!nearby || !first) return nearby ?? qualified;
  return offers(context, nearby.module, first, nearby.referent) ? nearby : publicPathOf(context, nearby);
}

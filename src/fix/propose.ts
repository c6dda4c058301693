import { isDeepStrictEqual } from "node:util";
import { PYTHON } from "../catalog/staged.ts";
import type { Context, Match } from "../check/context.ts";
import type { Locator } from "../check/findings/locator.ts";
import { attributeSubject } from "../check/lookup/subjects.ts";
import { isCompatibilityCode } from "../check/suppress/guards.ts";
import { leavesOf } from "../model/condition.ts";
import type { Fix } from "../model/finding.ts";
import { docstringAround } from "../python/syntax/doctests.ts";
import { type CallNode, dottedPathOf, Kind, type ParseNode } from "../python/syntax/nodes.ts";
import { commentsIn } from "../python/syntax/tokens.ts";
import { bindingsOf } from "../python/types/bindings.ts";
import type { FixContext } from "./context.ts";
import { mayLeadElsewhere } from "./doubts.ts";
import { isQuotedInOutput } from "./extent.ts";
import { isInterchangeable } from "./forwards/arguments.ts";
import { type ImportItem, isImportItem } from "./import-statements.ts";
import type { Change, Rewrite } from "./rewrite.ts";
import { passByKeyword, passByPosition, renameKeyword } from "./rewrites/arguments.ts";
import { removeUnusedImport, replaceImport, replaceSourceModule } from "./rewrites/imports.ts";
import { receiversAt, renameMember } from "./rewrites/members.ts";
import { replaceName } from "./rewrites/names.ts";
import { fillTemplate } from "./rewrites/templates.ts";
import { boundToRaise } from "./safety/availability.ts";
import { type Address, addressOf } from "./spelling.ts";
import { type Successor, successorsOf } from "./successor.ts";

/** The fix for one use, if there is one. It is valid alone, and together with any other that it does not overlap. */
export function proposeFix(given: Omit<FixContext, "source">, match: Match, locator: Locator): Fix | null {
  // A rewrite knows nothing of prompts, nor of the output that an example expects.
  if (docstringAround(match.site.node)) return null;
  const context = { ...given, source: given.catalog.sources.file(given.file.path) };
  const rewrite = bestRewrite(context, match);
  if (rewrite && isCompatibilityCode(context, match)) return null;
  if (!rewrite || rewrite.changes.some((change) => losesComment(context, change))) return null;
  const edits = rewrite.changes.map((change) => {
    const { path: _path, ...range } = locator.locate(change);
    return { ...range, text: change.text };
  });
  const safe =
    rewrite.safe &&
    match.isCertain &&
    !mayLeadElsewhere(context, match) &&
    !isQuotedInOutput(context.text, match.site.node) &&
    (!match.subject.isOneOfSeveral || isAgreed(context, match, rewrite));
  return { title: rewrite.title, safe, edits };
}

function losesComment({ text }: Context, change: Change): boolean {
  return commentsIn(change.text).length < commentsIn(text.slice(change.start, change.end)).length;
}

function bestRewrite(context: FixContext, match: Match): Rewrite | undefined {
  const call = callAt(match.site.node);
  const withinBounds = (rewrite: Rewrite | undefined, successor?: Successor): Rewrite | undefined => {
    const bound = rewrite && boundToRaise(context, match, successor);
    return bound ? { ...rewrite, title: `${rewrite.title} (${bound})`, safe: false } : rewrite;
  };
  const rewrites = [
    match.parameter && call && withinBounds(passByKeyword(match, call) ?? passByPosition(context, match, call)),
    ...successorsOf(context, match).map((each) => withinBounds(rewriteFor(context, match, each), each)),
    dropRetiredModule(context, match),
  ];
  return rewrites.find((each): each is Rewrite => Boolean(each));
}

/** Whether every member of the receiver's union is deprecated in the same way, and is safely mended by the same edits. */
function isAgreed(context: FixContext, match: Match, { changes }: Rewrite): boolean {
  const { node } = match.site;
  if (node.nodeType !== Kind.MemberAccess) return false;
  return receiversAt(context, node).every((receiver) => {
    const subject = receiver.kind === "object" ? attributeSubject(context, receiver, node.d.member.d.value) : undefined;
    const [deprecation, ...others] =
      subject?.deprecations.filter(({ when }) => isDeepStrictEqual(when, match.deprecations[0].when)) ?? [];
    const own =
      subject && deprecation && bestRewrite(context, { ...match, subject, deprecations: [deprecation, ...others] });
    return own?.safe === true && isDeepStrictEqual(own.changes, changes);
  });
}

/** `import pipes` fails on a newer Python even after its last use has been rewritten. */
function dropRetiredModule(
  context: FixContext,
  { site: { node }, deprecations: [deprecation] }: Match,
): Rewrite | undefined {
  const item =
    deprecation.package === PYTHON && deprecation.target.kind === "module" ? importItemOf(context, node) : undefined;
  return item?.nodeType === Kind.ImportAs ? removeUnusedImport(context, item, true) : undefined;
}

function callAt(node: ParseNode): CallNode | undefined {
  return node.parent?.nodeType === Kind.Call && node.parent.d.leftExpr === node ? node.parent : undefined;
}

function rewriteFor(context: FixContext, match: Match, successor: Successor): Rewrite | undefined {
  const { site, subject, parameter, deprecations } = match;
  const { node } = site;
  const call = callAt(node);
  const { target, when, origin } = deprecations[0];
  const isNamed = node.nodeType === Kind.Name || node.nodeType === Kind.MemberAccess;
  // Syntax that calls a special method has no name to replace.
  if (
    /\.__\w+__$/.test(target.name) &&
    dottedPathOf(node.nodeType === Kind.MemberAccess ? node.d.member : node)?.[0] !== target.name.split(".").at(-1) &&
    !parameter
  )
    return undefined;
  const item = importItemOf(context, node);
  if (successor.template) {
    if (item && !isNamed) return removeUnusedImport(context, item, successor.isEquivalent);
    return isNamed ? fillTemplate(context, match, call, successor) : undefined;
  }
  if (parameter)
    return call && !successor.name.includes(".") && (origin.kind === "registry" || isAboutPassing(match))
      ? renameKeyword(match, call, successor)
      : undefined;
  if (leavesOf(when).some(({ kind }) => kind === "overload" || kind === "argument" || kind === "other-keyword"))
    return undefined;
  if (subject.onInstance !== undefined)
    return node.nodeType === Kind.MemberAccess ? renameMember(context, match, node, successor) : undefined;

  const address = addressFor(context, match, successor);
  if (!address) return undefined;
  if (node.nodeType === Kind.ModuleName && !item)
    return replaceSourceModule(context, node, address, successor.isEquivalent);
  const through = successor.forward?.through;
  const isUniform = !through || isInterchangeable(through) || !successor.isEquivalent;
  const isOwnImport = item && (target.name !== "" || item.nodeType === Kind.ImportAs || subject.referent?.module);
  const whole = isOwnImport && isUniform ? replaceImport(context, item, address, successor.isEquivalent) : undefined;
  if (whole || (item && !isOwnImport)) return whole;
  if (isNamed) return replaceName(context, match, node, successor, address);
  return item && removeUnusedImport(context, item, successor.isEquivalent);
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

/** The import that a node is part of, or that alone binds the name which it is. */
function importItemOf({ program }: Context, node: ParseNode): ImportItem | undefined {
  if (isImportItem(node)) return node;
  if (node.nodeType === Kind.ModuleName) return isImportItem(node.parent) ? node.parent : undefined;
  const [binding, other] = node.nodeType === Kind.Name ? bindingsOf(program, node) : [];
  return binding?.kind === "import" && !other && isImportItem(binding.node) ? binding.node : undefined;
}

/** A bare name is looked for beside the old one, and a module's name stands for the same name in that module. */
function addressFor(context: Context, { deprecations: [{ target }] }: Match, { name }: Successor): Address | undefined {
  const homes = target.module.split(".").map((_, index, parts) => parts.slice(0, parts.length - index).join("."));
  const found = [name, ...homes.map((home) => `${home}.${name}`)]
    .sort((a, b) => Number(a === name && !name.includes(".")) - Number(b === name && !name.includes(".")))
    .map((each) => addressOf(context, each))
    .find(Boolean);
  const isModule = target.name === "" || target.kind === "module";
  if (!found || isModule) return found?.attributes.length === 0 ? found : undefined;
  const address = found.attributes.length > 0 ? found : addressOf(context, `${found.moduleName}.${target.name}`);
  return address && !context.catalog.ofReferent(address.referent).some(({ when }) => when.kind === "always")
    ? address
    : undefined;
}

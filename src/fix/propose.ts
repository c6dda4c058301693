/** Makes the fix of a finding, and decides whether it is safe. */
import { isDeepStrictEqual } from "node:util";
import { PYTHON } from "../catalog/staged.ts";
import type { Context, Match } from "../check/context.ts";
import type { Locator } from "../check/findings/locator.ts";
import { attributeSubject } from "../check/lookup/subjects.ts";
import { isCompatibilityCode } from "../check/suppress/guards.ts";
import type { Fix } from "../model/finding.ts";
import { docstringAround } from "../python/syntax/doctests.ts";
import { callOf, Kind } from "../python/syntax/nodes.ts";
import { commentsIn } from "../python/syntax/tokens.ts";
import { importItemOf, rewriteFor } from "./choose.ts";
import type { FixContext } from "./context.ts";
import type { Change, Rewrite } from "./rewrite.ts";
import { passByKeyword, passByPosition } from "./rewrites/arguments.ts";
import { removeUnusedImport } from "./rewrites/imports.ts";
import { receiversAt } from "./rewrites/members.ts";
import { boundToRaise } from "./safety/availability.ts";
import { mayBeOverridden } from "./safety/overrides.ts";
import { isQuotedInOutput } from "./spans.ts";
import { type Successor, successorsOf } from "./successor.ts";

/** The fix for one use, if there is one. It is valid alone, and together with any other that it does not overlap. */
export function proposeFix(given: Omit<FixContext, "source">, match: Match, locator: Locator): Fix | null {
  // A rewrite knows nothing of prompts, nor of the output that an example expects.
  if (docstringAround(match.site.node)) return null;
  const context = { ...given, source: given.catalog.sources.file(given.file.path) };
  const rewrite = bestRewrite(context, match);
  if (!rewrite || rewrite.changes.some((change) => losesComment(context, change))) return null;
  const successors = successorsOf(context, match).map(({ name }) => name);
  if (isCompatibilityCode(context, match, successors)) return null;
  const edits = rewrite.changes.map((change) => {
    const { path: _path, ...range } = locator.locate(change);
    return { ...range, text: change.text };
  });
  const safe =
    rewrite.safe &&
    match.isCertain &&
    match.subject.inferred?.isComplete !== false &&
    !mayBeOverridden(context, match) &&
    !isQuotedInOutput(context.text, match.site.node) &&
    (!match.subject.isOneOfSeveral || holdsForWholeUnion(context, match, rewrite));
  return { title: rewrite.title, safe, edits };
}

function losesComment({ text }: Context, change: Change): boolean {
  return commentsIn(change.text).length < commentsIn(text.slice(change.start, change.end)).length;
}

function bestRewrite(context: FixContext, match: Match): Rewrite | undefined {
  const withinBounds = (rewrite: Rewrite, successor?: Successor): Rewrite => {
    const bound = boundToRaise(context, match, rewrite, successor);
    return bound ? { ...rewrite, title: `${rewrite.title} (${bound})`, safe: false } : rewrite;
  };
  const call = match.parameter ? callOf(match.site.node) : undefined;
  const passing = call && (passByKeyword(match, call) ?? passByPosition(context, match, call));
  if (passing) return withinBounds(passing);
  for (const successor of successorsOf(context, match)) {
    const rewrite = rewriteFor(context, match, successor);
    if (rewrite) return withinBounds(rewrite, successor);
  }
  return removeUnusedStdlibModule(context, match);
}

/**
 * Whether every member of the receiver's union is deprecated in the same way, and is safely mended by the same edits.
 */
function holdsForWholeUnion(context: FixContext, match: Match, { changes }: Rewrite): boolean {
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
function removeUnusedStdlibModule(
  context: FixContext,
  { site, deprecations: [deprecation] }: Match,
): Rewrite | undefined {
  const isModule = deprecation.package === PYTHON && deprecation.target.kind === "module";
  const item = isModule ? importItemOf(context, site.node) : undefined;
  return item?.nodeType === Kind.ImportAs ? removeUnusedImport(context, item, true) : undefined;
}

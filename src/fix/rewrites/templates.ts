/**
 * A registry's `replace.template`, over the parts of a call. Safe for a drop-in. It is not offered where an argument
 * or a comment would be lost, or an argument with effects would run twice or out of turn.
 *
 *     worker.setDaemon(True)           ->  worker.daemon = True
 *     sorted(all, key=Thread.getName)  ->  sorted(all, key=lambda self: self.name)
 */
import type { Match } from "../../check/context.ts";
import { isCallOf, referentOf } from "../../check/lookup/subjects.ts";
import { lastPart } from "../../model/deprecation.ts";
import { type ArgumentNode, type CallNode, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { commentsIn } from "../../python/syntax/tokens.ts";
import { scopeNamesOf } from "../../python/types/bindings.ts";
import type { FixContext } from "../context.ts";
import type { Rewrite } from "../rewrite.ts";
import { bareSpanOf, fieldAround, replaceInside, textOf } from "../spans.ts";
import type { Successor } from "../successor.ts";
import { keepsEvaluation } from "../templates/evaluation.ts";
import { type Filled, fill, isStatement } from "../templates/fill.ts";
import { type Form, formsOf } from "../templates/forms.ts";
import { matchForm, type Part } from "../templates/parts.ts";
import { isOverridden } from "./members.ts";

/**
 * Keywords whose value is only ever called. Elsewhere a function may be pickled, compared or named, and a lambda
 * differs.
 */
const CALLBACK_KEYWORD = /^(?:key|(?:default_)?factory)$/;
const MAX_SHOWN = 80;

/** The first form that fits, and a safe one before any other. */
export function fillTemplate(
  context: FixContext,
  match: Match,
  call: CallNode | undefined,
  { name, template, isEquivalent }: Successor,
): Rewrite | undefined {
  // `cls.utcnow()` never calls a subclass's `now`, and may well be how that is written.
  const reachesOverride = isOverridden(context, match, lastPart(name));
  if (reachesOverride && scopeNamesOf(match.site.node).includes(lastPart(name))) return undefined;
  const rewrites = formsOf(template ?? "").flatMap((form) => rewriteAs(context, match, call, form) ?? []);
  const best = rewrites.find(({ safe }) => safe) ?? rewrites[0];
  return best && { ...best, safe: best.safe && isEquivalent && !reachesOverride };
}

function rewriteAs(context: FixContext, match: Match, call: CallNode | undefined, form: Form): Rewrite | undefined {
  const { site, deprecations } = match;
  if (form.isInstanceTest) {
    const test = site.node.parent?.parent;
    const args = test?.nodeType === Kind.Call && isCallOf(context, test, "builtins.isinstance") ? test.d.args : [];
    return test && args.length === 2 && args[1] === site.node.parent
      ? rewriteUse(context, match, form, test, args.slice(0, 1))
      : undefined;
  }
  if (call) return rewriteUse(context, match, form, call, call.d.args);
  if (site.access !== "get") return undefined;
  return /function|method|class/.test(deprecations[0].target.kind)
    ? rewriteCallback(context, match, form)
    : rewriteUse(context, match, form, site.node, []);
}

function rewriteUse(
  context: FixContext,
  match: Match,
  form: Form,
  use: ParseNode,
  args: ArgumentNode[],
): Rewrite | undefined {
  const isWholeStatement =
    use.parent?.nodeType === Kind.StatementList && bareSpanOf(context.text, use).start === use.start;
  if (isStatement(form.shape) && !isWholeStatement) return undefined;
  const matched = matchForm(context, match, form, args);
  const filled = matched && keepsEvaluation(context, form, matched.parts) && fill(context, use, form, matched.parts);
  return filled ? toRewrite(context, use, filled, matched.isCertain) : undefined;
}

/** A function that is passed on and not called becomes a lambda. Its receiver must be a class that an import gives. */
function rewriteCallback(context: FixContext, { site, subject, deprecations }: Match, form: Form): Rewrite | undefined {
  const { node } = site;
  const { parent } = node;
  const receiver =
    node.nodeType === Kind.MemberAccess && subject.onInstance !== undefined ? node.d.leftExpr : undefined;
  const isImported = !receiver || (!subject.onInstance && referentOf(context, receiver)?.isConditional === false);
  if (
    parent?.nodeType !== Kind.Argument ||
    deprecations[0].target.kind === "class" ||
    isStatement(form.shape) ||
    !isImported
  )
    return undefined;
  const names = [...new Set([...form.slots.values()].map(({ name }) => name))];
  const bound = receiver && !subject.takesSelf ? textOf(context.text, receiver) : undefined;
  const parameters = names.filter((name) => name !== "self" || bound === undefined);
  // With more, their order would be a guess.
  if (parameters.length > 1 || parameters.includes("function")) return undefined;
  const parts = new Map(
    names.map((name): [string, Part] => [
      name,
      { kind: "expression", node, text: parameters.includes(name) ? name : (bound ?? "") },
    ]),
  );
  const filled = fill(context, node, form, parts);
  const isCaptured = parameters.some(
    (name) => bound?.split(".")[0] === name || filled?.imports.some(({ text }) => text.endsWith(` ${name}`)),
  );
  if (!filled || isCaptured || form.head?.some(({ type, isRest }) => type || isRest)) return undefined;
  const text = `${["lambda", ...parameters].join(" ")}: ${filled.text}`;
  return toRewrite(context, node, { ...filled, text }, isOnlyCalled(context, parent, parameters.length));
}

function isOnlyCalled(context: FixContext, argument: ArgumentNode, count: number): boolean {
  const { name } = argument.d;
  if (name) return CALLBACK_KEYWORD.test(name.d.value) && count === (name.d.value === "key" ? 1 : 0);
  const call = argument.parent;
  const args =
    call?.nodeType === Kind.Call && isCallOf(context, call, "builtins.map", "builtins.filter") ? call.d.args : [];
  return args[0] === argument && args.length === 2 && count === 1;
}

function toRewrite(context: FixContext, use: ParseNode, { text, imports }: Filled, safe: boolean): Rewrite | undefined {
  const change = replaceInside(context.text, use, text);
  const old = context.text.slice(change.start, change.end);
  // Before Python 3.12 a field cannot hold the quotes of its f-string.
  const addsQuotes = fieldAround(use) && text.split(/["']/).length > old.split(/["']/).length;
  if (addsQuotes || commentsIn(text).length !== commentsIn(old).length) return undefined;
  const line = text.replace(/\s+/g, " ").replaceAll("`", "'");
  const shown = line.length <= MAX_SHOWN ? line : `${line.slice(0, MAX_SHOWN - 1)}…`;
  return { title: `Rewrite as \`${shown}\``, safe, changes: [change, ...imports] };
}

/**
 * A keyword that was renamed, and arguments that must now be passed by keyword or by position.
 *
 *     draw(colour="red")      ->  draw(ink="red")
 *     re.split(",", text, 1)  ->  re.split(",", text, maxsplit=1)
 *     db.set_trace_callback(trace_callback=print)  ->  db.set_trace_callback(print)
 */
import type { Context, Match } from "../../check/context.ts";
import { leavesOf } from "../../model/condition.ts";
import { bindArguments } from "../../python/index/signatures.ts";
import { ArgumentKind, type ArgumentNode, type CallNode, endOf } from "../../python/syntax/nodes.ts";
import { formalsOfSignatures } from "../../python/types/compatibility.ts";
import { parameterNames, positionalParameters } from "../../python/types/signatures.ts";
import { canBeNamed } from "../call-arguments.ts";
import { insert, type Rewrite, replace } from "../rewrite.ts";
import { boundOperands, hasRoomFor, valueFits } from "../safety/arguments.ts";
import { textOf } from "../spans.ts";
import type { Successor } from "../successor.ts";

function argumentAt(call: CallNode, { span }: Match): ArgumentNode | undefined {
  return call.d.args.find((each) => each.start <= span.start && span.end <= endOf(each));
}

export function passByKeyword(match: Match, call: CallNode): Rewrite | undefined {
  const { subject, deprecations, site, parameter } = match;
  const tests = leavesOf(deprecations[0].when).filter(
    (leaf) => leaf.kind === "argument" && leaf.parameter.name === parameter,
  );
  const given = argumentAt(call, match);
  if (
    !given ||
    !site.operands ||
    tests.length === 0 ||
    !tests.every((leaf) => leaf.kind === "argument" && leaf.test.kind === "by-position")
  )
    return undefined;
  const skipped = subject.takesSelf ? 1 : 0;
  const first = call.d.args.indexOf(given);
  const later = call.d.args
    .slice(first)
    .filter(({ d }) => !d.name && d.argCategory !== ArgumentKind.UnpackedDictionary);
  const signatures = subject.signatures();
  const listed = leavesOf(deprecations[0].when).flatMap((leaf) => (leaf.kind === "argument" ? [leaf.parameter] : []));
  const names = later.map(
    (_, index) =>
      listed.find(({ position }) => position === first + index - skipped)?.name ??
      positionalParameters(signatures)[first + index - skipped] ??
      "",
  );
  if (names.includes("") || !later.every(canBeNamed) || site.operands.morePositional) return undefined;
  const keywords = new Map([...site.operands.keywords, ...names.map((name): [string, object] => [name, {}])]);
  const operands = { ...site.operands, positional: site.operands.positional.slice(0, first), keywords };
  if (!hasRoomFor(signatures, boundOperands(subject, operands))) return undefined;
  return {
    title: `Pass ${names.map((name) => `\`${name}\``).join(" and ")} by keyword`,
    safe: true,
    changes: later.map((each, index) => insert(each.start, `${names[index]}=`)),
  };
}

/** Only keywords that stand in the order of their parameters, since no argument may move. */
export function passByPosition({ text }: Context, match: Match, call: CallNode): Rewrite | undefined {
  const { subject, deprecations, parameter } = match;
  const tests = leavesOf(deprecations[0].when).flatMap((leaf) => (leaf.kind === "argument" ? [leaf] : []));
  const given = argumentAt(call, match);
  if (!given || tests.length === 0 || !tests.every(({ test }) => test.kind === "by-keyword")) return undefined;
  const declared = positionalParameters(subject.signatures());
  const placeOf = (name: string): number =>
    (tests.find((each) => each.parameter.name === name)?.parameter.position ?? declared.indexOf(name)) +
    (subject.takesSelf ? 1 : 0);
  const { args } = call.d;
  const last = args.findLastIndex(({ d }) => tests.some((each) => each.parameter.name === d.name?.d.value));
  const leading = args.slice(0, last + 1);
  const named = leading.filter(({ d }) => d.name);
  const isInPlace = ({ d }: ArgumentNode, index: number): boolean =>
    d.argCategory === ArgumentKind.Simple && (!d.name || placeOf(d.name.d.value) === index);
  const hasComment = named.some((each) => text.slice(each.start, each.d.valueExpr.start).includes("#"));
  const isFollowed = args.slice(last + 1).some(({ d }) => d.argCategory === ArgumentKind.UnpackedList);
  if (!named.includes(given) || !leading.every(isInPlace) || hasComment || isFollowed) return undefined;
  return {
    title: `Pass \`${parameter}\` by position`,
    safe: true,
    changes: named.map((each) => replace(each, textOf(text, each.d.valueExpr))),
  };
}

export function renameKeyword(
  context: Context,
  match: Match,
  call: CallNode,
  { name, isEquivalent }: Successor,
): Rewrite | undefined {
  const { subject, parameter, site, deprecations } = match;
  const given = argumentAt(call, match);
  if (!given || !site.operands || name === parameter || given.d.argCategory !== ArgumentKind.Simple) return undefined;
  const signatures = subject.signatures();
  const operands = boundOperands(subject, site.operands);
  const isPassed =
    operands.keywords.has(name) ||
    formalsOfSignatures(signatures).some((formals) => bindArguments(formals, operands).named.has(name));
  const exists =
    parameterNames(signatures).includes(name) || (deprecations[0].origin.kind === "registry" && /^\w+$/.test(name));
  if (!exists || isPassed || !(isEquivalent || valueFits(context, match, name, given.d.valueExpr))) return undefined;
  const isLastByPosition =
    call.d.args.slice(call.d.args.indexOf(given) + 1).every(({ d }) => d.name) && canBeNamed(given);
  const change = given.d.name ? replace(given.d.name, name) : isLastByPosition && insert(given.start, `${name}=`);
  // A `**kwargs` may hold the new keyword already.
  return change
    ? {
        title: `Replace \`${parameter}\` with \`${name}\``,
        safe: isEquivalent && !operands.moreKeywords,
        changes: [change],
      }
    : undefined;
}

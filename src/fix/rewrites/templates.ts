/**
 * A registry's `replace.template`, over the parts of a call. Safe for a drop-in. It is not offered where an argument
 * or a comment would be lost, or an argument with effects would run twice or out of turn.
 *
 *     worker.setDaemon(True)  ->  worker.daemon = True
 */
import type { Context, Sighting } from "../../check/context.ts";
import { commentsIn } from "../../python/comments.ts";
import { positionalParameters } from "../../python/engine/signatures.ts";
import { constantOf } from "../../python/literals.ts";
import { parse } from "../../python/parse.ts";
import {
  ArgumentKind,
  ancestorsOf,
  type CallNode,
  dottedPathOf,
  endOf,
  Kind,
  type ParseNode,
  walk,
} from "../../python/syntax.ts";
import { applied, type Change, type Rewrite, replace } from "../rewrite.ts";
import { addressOf, spell } from "../spelling.ts";
import type { Successor } from "../successor.ts";

const PLACEHOLDER = /\{(\w+)\}/g;
const ATOMS = new Set<ParseNode["nodeType"]>([
  Kind.Name,
  Kind.MemberAccess,
  Kind.Call,
  Kind.Index,
  Kind.Constant,
  Kind.StringList,
  Kind.List,
  Kind.Dictionary,
  Kind.Set,
]);
/** Where any expression but a bare tuple can stand. */
const ROOMY = new Set<ParseNode["nodeType"] | undefined>([
  Kind.Argument,
  Kind.Assignment,
  Kind.StatementList,
  Kind.Return,
  Kind.List,
  Kind.If,
  Kind.While,
]);

/** One part of the call: its expression, and its text with any parentheses. */
interface Part {
  node: ParseNode;
  text: string;
}

export function fillTemplate(
  context: Context,
  sighting: Sighting,
  use: ParseNode,
  { template, isEquivalent }: Successor,
): Rewrite | undefined {
  if (!template) return undefined;
  // `{name}` becomes `_name_`, which is as long, so that offsets in the parse are offsets in the template.
  const slots = new Map([...template.matchAll(PLACEHOLDER)].map((match) => [match.index, match[1] ?? ""]));
  const { tree, errors } = parse(template.replace(PLACEHOLDER, "_$1_"));
  const [list] = tree.d.statements;
  const shape = errors.length === 0 && list?.nodeType === Kind.StatementList ? list.d.statements[0] : undefined;
  const parts = partsOf(context, sighting, use, [...new Set(slots.values())]);
  const isStatement =
    shape?.nodeType === Kind.Assignment || shape?.nodeType === Kind.AugmentedAssignment || shape?.nodeType === Kind.Del;
  if (
    !shape ||
    !parts ||
    (isStatement && use.parent?.nodeType !== Kind.StatementList) ||
    !keepsEvaluation(shape, slots, parts)
  )
    return undefined;

  const fills: Change[] = [];
  const imports: Change[] = [];
  let isComplete = true;
  walk(shape, (node) => {
    const path = dottedPathOf(node);
    const isKeyword = node.parent?.nodeType === Kind.Argument && node.parent.d.name === node;
    const isMember = node.parent?.nodeType === Kind.MemberAccess && node.parent.d.member === node;
    if (!path || isKeyword || isMember) return true;
    const part = parts.get(slots.get(node.start) ?? "");
    if (part && path.length > 1) return true;
    const address = part ? undefined : addressOf(context, path.join("."));
    const spelled = address && spell(context, use, address);
    if (part) fills.push(replace(node, fitted(part, node)));
    else if (spelled) fills.push(replace(node, spelled.text));
    else isComplete = false;
    imports.push(...(spelled?.changes ?? []));
    return false;
  });
  const filled = applied(template, fills);
  const text = ATOMS.has(shape.nodeType) || ROOMY.has(use.parent?.nodeType) ? filled : `(${filled})`;
  const inFormatString = [...ancestorsOf(use)].some(([outer]) => outer.nodeType === Kind.FormatString);
  const keepsComments = commentsIn(text).length === commentsIn(context.text.slice(use.start, endOf(use))).length;
  if (!isComplete || !keepsComments || (inFormatString && /["']/.test(template))) return undefined;
  const title = `Rewrite as \`${template.replace(PLACEHOLDER, "$1")}\``;
  return {
    title,
    safe: isEquivalent,
    changes: [replace(use, text), ...new Map(imports.map((each) => [each.text, each])).values()],
  };
}

/** By placeholder, in the order of evaluation. `undefined` unless the arguments are exactly those that the template names. */
function partsOf(
  { text }: Context,
  { subject }: Sighting,
  use: ParseNode,
  names: string[],
): Map<string, Part> | undefined {
  const call: CallNode | undefined = use.nodeType === Kind.Call ? use : undefined;
  const callee = call?.d.leftExpr ?? use;
  const parts = new Map<string, Part>();
  const receiver =
    callee.nodeType === Kind.MemberAccess && subject.onInstance !== undefined && !subject.takesSelf
      ? callee.d.leftExpr
      : undefined;
  if (receiver && callee.nodeType === Kind.MemberAccess) {
    const written = text.slice(use.start, text.lastIndexOf(".", callee.d.member.start)).trimEnd();
    if (names.includes("self")) parts.set("self", { node: receiver, text: written });
    else if (!dottedPathOf(receiver)) return undefined;
  }
  // What was removed has no signature left, and then the template's own order has to say.
  const declared = call ? positionalParameters(subject.signatures()) : [];
  const places = [
    ...(subject.takesSelf ? ["self"] : []),
    ...(declared.length > 0 ? declared : names.filter((name) => name !== "self")),
  ];
  for (const [index, argument] of (call?.d.args ?? []).entries()) {
    const { name, valueExpr, argCategory } = argument.d;
    if (argCategory !== ArgumentKind.Simple) return undefined;
    const start = name ? text.indexOf("=", endOf(name)) + 1 : argument.start;
    const next = call?.d.args[index + 1]?.start ?? endOf(use) - 1;
    const closers = /^(?:\s*\))*/.exec(text.slice(endOf(valueExpr), next))?.[0] ?? "";
    parts.set(name?.d.value ?? places[index] ?? "", {
      node: valueExpr,
      text: text.slice(start, endOf(valueExpr) + closers.length).trim(),
    });
  }
  return parts.size === names.length && names.every((name) => parts.has(name)) ? parts : undefined;
}

function keepsEvaluation(shape: ParseNode, slots: Map<number, string>, parts: Map<string, Part>): boolean {
  // The right side of an assignment runs before its target.
  const pivot = shape.nodeType === Kind.Assignment ? shape.d.rightExpr.start : 0;
  const order = [...[...slots].filter(([at]) => at >= pivot), ...[...slots].filter(([at]) => at < pivot)].map(
    ([, name]) => name,
  );
  const isConstant = (name: string): boolean => constantOf((parts.get(name) as Part).node) !== undefined;
  const isPlain = (name: string): boolean => isConstant(name) || parts.get(name)?.node.nodeType === Kind.Name;
  const hasEffects = [...parts.keys()].filter((name) => !isPlain(name));
  let isConditional = false;
  walk(shape, (node) => {
    isConditional ||=
      node.nodeType === Kind.Ternary || node.nodeType === Kind.Lambda || node.nodeType === Kind.Comprehension;
  });
  return (
    (hasEffects.length === 0 || !isConditional) && order.filter((name) => !isPlain(name)).join() === hasEffects.join()
  );
}

function fitted({ node, text }: Part, slot: ParseNode): string {
  const isWrapped = text.startsWith("(") && text.length > node.length;
  const isArgument = slot.parent?.nodeType === Kind.Argument;
  const isBare = node.nodeType === Kind.Comprehension || node.nodeType === Kind.AssignmentExpression;
  const isNumberReceiver = node.nodeType === Kind.Number && slot.parent?.nodeType === Kind.MemberAccess;
  const binds =
    ATOMS.has(node.nodeType) ||
    (node.nodeType === Kind.Number && !isNumberReceiver) ||
    (ROOMY.has(slot.parent?.nodeType) && !isBare);
  return isWrapped || (binds && (isArgument || !/[\r\n]/.test(text))) ? text : `(${text})`;
}

/** Matches the receiver and the arguments of one use with the placeholders of a form. */
import type { Context, Match } from "../../check/context.ts";
import { isCallOf } from "../../check/lookup/subjects.ts";
import { isSameConstant } from "../../model/constant.ts";
import { bindArguments, type Formal } from "../../python/index/signatures.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import { type ArgumentNode, dottedPathOf, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { truthsFor } from "../../python/types/argument-facts.ts";
import { positionalParameters } from "../../python/types/signatures.ts";
import { argumentNodesOf } from "../call-arguments.ts";
import { textOf } from "../spans.ts";
import type { Form, HeadParameter } from "./forms.ts";

export type Part =
  | { kind: "expression"; node: ParseNode; text: string }
  | { kind: "keywords"; entries: [name: string, node: ParseNode][] };

export interface FormMatch {
  /** By placeholder, in the order in which the old code evaluates them. */
  parts: Map<string, Part>;
  /** Each argument is known to be what the form takes it for. */
  isCertain: boolean;
}

/** `undefined` unless the arguments are exactly those that the form names. */
export function matchForm(context: Context, match: Match, form: Form, args: ArgumentNode[]): FormMatch | undefined {
  const { subject } = match;
  const names = new Set([...form.slots.values()].map(({ name }) => name));
  const parts = form.isInstanceTest ? new Map<string, Part>() : calleeParts(context, match, names);
  if (!parts) return undefined;
  const declared = form.head
    ? form.head.flatMap(({ name, isRest }) => (isRest ? [] : name))
    : positionalParameters(subject.signatures());
  // A removed function has no signature, so its parameters are taken to be in the order of the placeholders.
  const guessed =
    form.head || declared.length > 0 ? [] : [...names].filter((name) => !parts.has(name) && name !== "self");
  const places = [...(subject.takesSelf && !form.isInstanceTest ? ["self"] : []), ...declared, ...guessed];
  const rest = form.head?.find(({ isRest }) => isRest)?.name;
  const formals = places.map((name): Formal => ({ name, kind: "either", isOptional: true }));
  const { named, extraPositional } = bindArguments(formals, argumentNodesOf(args));
  if (extraPositional.length > 0) return undefined;
  const entries: [string, ParseNode][] = [];
  for (const argument of args) {
    const { name: keyword, valueExpr } = argument.d;
    const name = keyword?.d.value ?? places.find((each) => named.get(each) === argument);
    if (name === undefined || (parts.has(name) && name !== rest)) return undefined;
    if (rest && !named.has(name)) {
      entries.push([name, valueExpr]);
      parts.set(rest, { kind: "keywords", entries });
    } else parts.set(name, expressionPart(context, valueExpr));
  }
  const truths = (form.head ?? []).flatMap((each) => applyHead(context, each, parts, names));
  if (truths.includes(false) || parts.size !== names.size || ![...names].every((name) => parts.has(name)))
    return undefined;
  const isOrderKnown = guessed.length < 2 || args.every(({ d }) => d.name);
  return { parts, isCertain: isOrderKnown && !truths.includes(undefined) };
}

function expressionPart({ text }: Context, node: ParseNode): Part {
  return { kind: "expression", node, text: textOf(text, node) };
}

/** `{function}` is the callee as it is written, and `{self}` its receiver. */
function calleeParts(context: Context, { site, subject }: Match, names: Set<string>): Map<string, Part> | undefined {
  const { node } = site;
  if (names.has("function") && !positionalParameters(subject.signatures()).includes("function"))
    return new Map([["function", expressionPart(context, node)]]);
  if (node.nodeType !== Kind.MemberAccess || subject.onInstance === undefined) return new Map();
  const receiver = node.d.leftExpr;
  if (subject.takesSelf || !names.has("self")) return dottedPathOf(receiver) ? new Map() : undefined;
  // What `super()` gives only looks attributes up: it cannot be assigned to, or stand for the instance.
  const isSuper = isCallOf(context, receiver, "builtins.super");
  return isSuper ? undefined : new Map([["self", expressionPart(context, receiver)]]);
}

/** Fills in a default, or drops an argument that only repeats it. Says whether the argument is as the head asks. */
function applyHead(
  { program }: Context,
  { name, type, fallback }: HeadParameter,
  parts: Map<string, Part>,
  names: Set<string>,
): (boolean | undefined)[] {
  const part = parts.get(name);
  if (!part && fallback && names.has(name)) parts.set(name, { kind: "expression", ...fallback });
  if (part?.kind !== "expression") return [];
  const [given, usual] = [constantOf(part.node), fallback && constantOf(fallback.node)];
  if (!names.has(name) && given && usual && isSameConstant(given, usual)) parts.delete(name);
  const node = part.node as ArgumentNode["d"]["valueExpr"];
  return type ? truthsFor(program, { node }, { kind: "type", types: [type] }) : [];
}

/** What `re` deprecates in the text of a pattern: `"a|(?i)b"`, `"[[a]"`, `"(?(+1)a)"`. */
import type { Catalog } from "../../../catalog/catalog.ts";
import { expressionBehind } from "../../../python/index/constants.ts";
import { argumentOf, constantOf } from "../../../python/syntax/literals.ts";
import { ArgumentKind, type CallNode, Kind, Operator, type ParseNode } from "../../../python/syntax/nodes.ts";
import { isInForce, type Occurrence, reportOccurrence, stdlibNameOf } from "../../lookup/behaviours.ts";
import { useKind } from "../../use-kind.ts";

/** The functions that take a pattern first, each with the position of its `flags`. */
const FLAGS_AT = new Map(
  Object.entries({
    compile: 1,
    search: 2,
    match: 2,
    prefixmatch: 2,
    fullmatch: 2,
    findall: 2,
    finditer: 2,
    split: 3,
    sub: 4,
    subn: 4,
  }).map(([name, position]) => [`re.${name}`, position]),
);
/** Stands for a part of a concatenation that is not known, and may be empty. */
const UNKNOWN = "\uffff";
const MOST_PARTS_DEEP = 20;

const SET = String.raw`\[\^?\]?(?:\\.|[^\]\\])*\]`;
const GROUP_OPENING = String.raw`\(\?(?:#[^)]*\)|[aiLmsux]+\)|\([^)]*\)|P<[^>]*>|P=[^)]*\))`;
const TOKEN = new RegExp(String.raw`\\.|${SET}|${GROUP_OPENING}|.`, "gs");
const VERBOSE_TOKEN = new RegExp(String.raw`#[^\n]*|${TOKEN.source}`, "gs");
const GLOBAL_FLAGS = /^\(\?[aiLmsux]+\)$/;

export const REGULAR_EXPRESSION = useKind({
  on: [Kind.Call],
  mayApply: (lookups, node) =>
    lookups.refersTo(node.d.leftExpr, (name) => FLAGS_AT.has(name)) &&
    occurrencesAt(lookups.catalog, node).some(({ id }) => isInForce(lookups.catalog, id)),
  find(context, node) {
    for (const occurrence of occurrencesAt(context.catalog, node)) reportOccurrence(context, occurrence);
  },
});

function occurrencesAt(catalog: Catalog, call: CallNode): Occurrence[] {
  const name = stdlibNameOf(catalog, call.d.leftExpr) ?? "";
  const flagsAt = FLAGS_AT.get(name);
  const node = argumentOf(call, 0, "pattern");
  if (!flagsAt || !node) return [];
  const pattern = textOf(catalog, node);
  const isBytes = constantOf(expressionBehind(catalog.sources, node))?.kind === "bytes";
  const mayBeVerbose =
    argumentOf(call, flagsAt, "flags") !== undefined ||
    call.d.args.some(({ d }) => d.argCategory !== ArgumentKind.Simple) ||
    /\(\?[aiLmsu]*x/.test(pattern);
  const plain = faultsIn(pattern, isBytes, false);
  const ids = mayBeVerbose ? faultsIn(pattern, isBytes, true).filter((id) => plain.includes(id)) : plain;
  const template = name.startsWith("re.sub") ? argumentOf(call, 1, "repl") : undefined;
  const isFaulty = template && hasLooseReference(textOf(catalog, template), isBytes);
  return [...ids.map((id) => ({ id, node })), ...(isFaulty ? [{ id: "re-loose-group-names", node: template }] : [])];
}

function textOf(catalog: Catalog, written: ParseNode, depth = 0): string {
  const node = expressionBehind(catalog.sources, written);
  if (node.nodeType === Kind.BinaryOperation && node.d.operator === Operator.Add && depth < MOST_PARTS_DEEP)
    return textOf(catalog, node.d.leftExpr, depth + 1) + textOf(catalog, node.d.rightExpr, depth + 1);
  const constant = constantOf(node);
  return constant?.kind === "str" || constant?.kind === "bytes" ? String(constant.value) : UNKNOWN;
}

/** The ids of what is deprecated in a pattern. */
function faultsIn(pattern: string, isBytes: boolean, isVerbose: boolean): string[] {
  const ids = new Set<string>();
  let hasBegun = false;
  for (const [token] of pattern.matchAll(isVerbose ? VERBOSE_TOKEN : TOKEN)) {
    if (token === UNKNOWN || token.startsWith("(?#") || (isVerbose && /^[#\s]/.test(token))) continue;
    if (!GLOBAL_FLAGS.test(token)) hasBegun = true;
    else if (hasBegun) ids.add("re-inline-flags");
    if (token.startsWith("[") && isAmbiguousSet(token)) ids.add("re-nested-sets");
    const group = /^\(\?(?:\(|P[<=])(.*).$/s.exec(token)?.[1];
    if (group && isLooseName(group, isBytes)) ids.add("re-loose-group-names");
  }
  return [...ids];
}

/** It opens with `[[`, or a doubled `-`, `&`, `~` or `|` follows one of its members. */
function isAmbiguousSet(set: string): boolean {
  if (set.startsWith("[[")) return true;
  const body = set.replace(/^\[\^?|\]$/g, "");
  for (const { 2: rangeEnd, index } of body.matchAll(/(\\.|.)(?:-(\\.|.))?/gs)) {
    if (rangeEnd === "-" || (index > 0 && /^([-&~|])\1/.test(body.slice(index, index + 2)))) return true;
  }
  return false;
}

/** `\g<+1>` in the replacement of `sub`. */
function hasLooseReference(template: string, isBytes: boolean): boolean {
  return [...template.matchAll(/\\(?:g<([^>]*)>|.)/gs)].some(([, group]) => group && isLooseName(group, isBytes));
}

/** A number that `int()` takes and that is more than ASCII digits, or a name in bytes that is not ASCII. */
function isLooseName(group: string, isBytes: boolean): boolean {
  const isNumber = /^\s*\+?\p{Nd}[\p{Nd}_]*\s*$/u.test(group);
  return isNumber ? !/^\d+$/.test(group) : isBytes && /[\x80-\xff]/.test(group);
}

/** Writes a form out with the parts of one use, with parentheses where the syntax needs them. */

import { dottedPathOf, Kind, type ParseNode, variablesIn, walk } from "../../python/syntax/nodes.ts";
import { parse } from "../../python/syntax/parse.ts";
import type { FixContext } from "../context.ts";
import { importPathOf } from "../imports/paths.ts";
import { spell } from "../imports/spelling.ts";
import { applied, type Change, replace } from "../rewrite.ts";
import { textOf } from "../spans.ts";
import type { Form } from "./forms.ts";
import type { Part } from "./parts.ts";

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
/** Where any expression but a bare tuple, generator or `:=` can stand. */
const TAKES_ANY_EXPRESSION = new Set<ParseNode["nodeType"] | undefined>([
  Kind.Argument,
  Kind.Assignment,
  Kind.StatementList,
  Kind.Return,
  Kind.List,
  Kind.If,
  Kind.While,
]);
const NEVER_BARE = new Set<ParseNode["nodeType"]>([Kind.Tuple, Kind.Comprehension, Kind.AssignmentExpression]);

export interface Filled {
  text: string;
  imports: Change[];
}

/** `undefined` when a name of the form cannot be spelled at the use. */
export function fill(context: FixContext, use: ParseNode, form: Form, parts: Map<string, Part>): Filled | undefined {
  const { shape, slots, body } = form;
  const own = variablesOf(shape);
  const fills: Change[] = [];
  const imports = new Map<string, Change>();
  let isComplete = true;
  walk(shape, (node) => {
    const path = dottedPathOf(node);
    const isKeyword = node.parent?.nodeType === Kind.Argument && node.parent.d.name === node;
    const isMember = node.parent?.nodeType === Kind.MemberAccess && node.parent.d.member === node;
    if (!path || isKeyword || isMember || own.has(path[0] ?? "")) return true;
    const slot = slots.get(node.start);
    const part = slot && parts.get(slot.name);
    if (part && path.length > 1) return true;
    const target = part ? undefined : importPathOf(context, path.join("."));
    const spelled = target && spell(context, use, target);
    const text = part ? partText(context, part, slot.asPairs, node === shape ? use : node) : spelled?.text;
    const isCaptured = text !== undefined && [...variablesIn(parse(`(${text}\n)`).tree)].some((each) => own.has(each));
    if (text === undefined || isCaptured) isComplete = false;
    else fills.push(replace(node, text));
    for (const change of spelled?.changes ?? []) imports.set(change.text, change);
    return false;
  });
  if (!isComplete) return undefined;
  const text = applied(body, fills);
  return { text: isStatement(shape) ? text : parenthesised(shape, text, use, true), imports: [...imports.values()] };
}

export function isStatement({ nodeType }: ParseNode): boolean {
  return nodeType === Kind.Assignment || nodeType === Kind.AugmentedAssignment || nodeType === Kind.Del;
}

/** What the form's own comprehensions bind. */
function variablesOf(shape: ParseNode): Set<string> {
  const names = new Set<string>();
  walk(shape, (node) => {
    if (node.nodeType === Kind.ComprehensionFor)
      walk(node.d.targetExpr, (target) => target.nodeType !== Kind.Name || names.add(target.d.value));
  });
  return names;
}

function partText({ text }: FixContext, part: Part, asPairs: boolean, place: ParseNode): string {
  if (part.kind === "expression")
    return parenthesised(part.node, part.text, place, place.parent?.nodeType === Kind.Argument);
  const entries = part.entries.map(([name, node]) =>
    asPairs ? `("${name}", ${textOf(text, node)})` : `"${name}": ${textOf(text, node)}`,
  );
  return asPairs ? `[${entries.join(", ")}]` : `{${entries.join(", ")}}`;
}

/** An expression's text as it can stand in the place of another node. */
function parenthesised(node: ParseNode, text: string, place: ParseNode, canSpanLines: boolean): string {
  const around = place.parent?.nodeType;
  const binds =
    ATOMS.has(node.nodeType) ||
    (node.nodeType === Kind.Number && around !== Kind.MemberAccess) ||
    (TAKES_ANY_EXPRESSION.has(around) && !NEVER_BARE.has(node.nodeType));
  // `{{` would be a literal brace.
  const opensField = text.startsWith("{") && around === Kind.FormatString;
  const stands = binds && !opensField && (canSpanLines || !/[\r\n]/.test(text) || parsesAlone(text));
  return stands || isWrapped(text) ? text : `(${text})`;
}

function parsesAlone(text: string): boolean {
  const { errors, tree } = parse(text);
  return errors.length === 0 && tree.d.statements.length === 1;
}

/** `(a + b)` is, and `(a) + (b)` is not. */
function isWrapped(text: string): boolean {
  const [list] = text.startsWith("(") ? parse(`_${text}`).tree.d.statements : [];
  const call = list?.nodeType === Kind.StatementList ? list.d.statements[0] : undefined;
  return call?.nodeType === Kind.Call && call.d.leftExpr.nodeType === Kind.Name;
}

/** Where an expression's own text lies. The parser counts the parentheses around it as part of it. */

import type { Span } from "../check/context.ts";
import { endOfLine } from "../model/line-map.ts";
import { ancestorsOf, type CallNode, endOf, Kind, type ParseNode } from "../python/syntax/nodes.ts";
import type { Change } from "./rewrite.ts";

export function textOf(text: string, node: ParseNode): string {
  return text.slice(node.start, endOf(node));
}

/** The offset of the parenthesis that ends a call's arguments. */
export function closerOf(text: string, call: CallNode): number {
  let at = endOf(call.d.args.at(-1) ?? call.d.leftExpr);
  while (at < endOf(call) && text[at] !== ")") at = text[at] === "#" ? endOfLine(text, at) : at + 1;
  return at;
}

/** Of a name, an attribute or a call, without the parentheses around it. */
export function bareSpanOf(text: string, node: ParseNode): Span {
  switch (node.nodeType) {
    case Kind.Name:
      return { start: node.d.token.start, end: endOf(node.d.token) };
    case Kind.MemberAccess:
      return { start: node.d.leftExpr.start, end: endOf(node.d.member) };
    case Kind.Call:
      return { start: node.d.leftExpr.start, end: closerOf(text, node) + 1 };
    default:
      return { start: node.start, end: endOf(node) };
  }
}

/** Keeps the parentheses, which may be all that separates the expression from a keyword, as in `if(old):`. */
export function replaceInside(text: string, node: ParseNode, code: string): Change {
  const span = bareSpanOf(text, node);
  // A space is needed after all where the old text began with a parenthesis of its own: `not(a).old()`.
  const isGlued = text[span.start] === "(" && /\w/.test(text[span.start - 1] ?? "");
  const isGluedAfter = /\w$/.test(code) && /\w/.test(text[span.end] ?? "");
  return { ...span, text: `${isGlued ? " " : ""}${code}${isGluedAfter ? " " : ""}` };
}

/** The expression of the f-string field that a node is in. */
export function fieldAround(node: ParseNode): ParseNode | undefined {
  return [...ancestorsOf(node)].find(([outer]) => outer.nodeType === Kind.FormatString)?.[1];
}

/** `f"{expression=}"` prints its own source, so that any edit there changes what it prints. */
export function isQuotedInOutput(text: string, node: ParseNode): boolean {
  return [...ancestorsOf(node)].some(
    ([outer, inner]) =>
      outer.nodeType === Kind.FormatString && text.slice(endOf(inner), endOf(outer)).trimStart().startsWith("="),
  );
}

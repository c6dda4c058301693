/**
 * What the body of a function adds to the bounds of the code outside it: its result, and the attributes that it assigns.
 * While an edit leaves these alone, whatever the prefilter has proved about other files still holds.
 */
import { selfTargetsIn } from "../../index/classes.ts";
import { scopeOf } from "../../index/scopes.ts";
import { endOf, type FunctionNode, Kind, type ParseNode } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { resultBound } from "./functions.ts";
import type { TypeBounds } from "./type-bounds.ts";
import type { AbstractValue, Bound } from "./values.ts";
import { targetBound } from "./variables.ts";

/** A text that is the same for two versions of a function if they add the same. */
export function outwardBoundsOf(bounds: TypeBounds, node: FunctionNode): string {
  const { path, text } = sourceFileOf(node);
  const isInside = (inner: ParseNode): boolean =>
    sourceFileOf(inner).path === path && node.start < inner.start && inner.start < endOf(node);
  const describe = (value: AbstractValue): string => {
    if (value.kind === "special") return value.name;
    if (value.kind === "held") return `held ${describe(value.of)}`;
    if (value.kind === "module") return `module ${value.referent.module?.name}`;
    const definition = value.kind === "function" ? (value.of.nodes[0] as FunctionNode) : value.of.node;
    // An inner class or function has bounds of its own, on which all of the body may bear.
    if (isInside(definition)) return text.slice(node.start, endOf(node));
    return `${value.kind} ${value.of.qualifiedName} ${sourceFileOf(definition).path}`;
  };
  const given = (to: string, bound: Bound): string[] => [to, ...bound.map((value) => `${to}: ${describe(value)}`)];
  const targets = scopeOf(node).owner.nodeType === Kind.Class ? selfTargetsIn(node) : [];
  const facts = [
    given("return", resultBound(bounds, node)),
    ...targets.map((each) => given(each.d.member.d.value, targetBound(bounds, each))),
  ];
  return [...new Set(facts.flat())].sort().join("\n");
}

/** Whether what wraps a deprecated function leaves its arguments and its result alone. */

import { deprecatedInstance } from "../../catalog/marks/markers.ts";
import { dottedPathOf, endOf, type FunctionNode, Kind, type ParseNode, walk } from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import { textOf } from "../extent.ts";
import { passesAll } from "./arguments.ts";
import { type Declarer, declarationsOf, isOrigin, lastName, onlyResult, type PublicTarget } from "./reading.ts";

const HARMLESS = /^(?:classmethod|staticmethod|property|setter|wraps|final|override|no_type_check)$/;

export function hasHarmlessDecorators(
  declarer: Declarer,
  definition: FunctionNode,
  target: PublicTarget | undefined,
): boolean {
  const shared =
    target?.node?.nodeType === Kind.Function
      ? target.node.d.decorators.map(({ d }) => textOf(target.source.text, d.expr))
      : [];
  return definition.d.decorators.every(
    ({ d: { expr } }) =>
      HARMLESS.test(lastName(expr)) ||
      deprecatedInstance(declarer.markers, expr) !== undefined ||
      isOrigin(declarer, expr) ||
      shared.includes(textOf(declarer.source.text, expr)) ||
      onlyLabels(declarer, expr),
  );
}

/** A function and those inside it, if each lies within the one before. */
function nestOf(declarer: Declarer, factory: ParseNode): { source: SourceFile; functions: FunctionNode[] } | undefined {
  const named = factory.nodeType === Kind.Call ? factory.d.leftExpr : factory;
  const definition = declarer.catalog.namespaces.referentOf(named)?.definitions.at(-1);
  const source = definition && declarer.catalog.sources.file(definition.file);
  const [node] = source ? declarationsOf(source.tree, [definition.name]) : [];
  if (!source || node?.nodeType !== Kind.Function) return undefined;
  const functions = [node];
  walk(node.d.suite, (inner) => inner.nodeType !== Kind.Function || functions.push(inner));
  const innermost = functions.at(-1) ?? node;
  return functions.every((outer) => endOf(innermost) <= endOf(outer)) ? { source, functions } : undefined;
}

/** A decorator that returns the function that it was given, having at most set attributes on it. */
function onlyLabels(declarer: Declarer, decorator: ParseNode): boolean {
  const functions = nestOf(declarer, decorator)?.functions ?? [];
  const inner = functions.length === (decorator.nodeType === Kind.Call ? 2 : 1) ? functions.at(-1) : undefined;
  const given = inner?.d.params[0]?.d.name?.d.value;
  if (!inner || !given) return false;
  const isGiven = (node: ParseNode | undefined): boolean => node?.nodeType === Kind.Name && node.d.value === given;
  const results: boolean[] = [];
  walk(inner.d.suite, (node) => {
    if (node.nodeType === Kind.Return) results.push(isGiven(node.d.expr));
    if (node.nodeType === Kind.Assignment && isGiven(node.d.leftExpr)) results.push(false);
  });
  return results.length > 0 && results.every(Boolean);
}

/** Whether the one innermost function of a factory warns and passes all its arguments to a function that it was given. */
export function makesForwarder(declarer: Declarer, factory: ParseNode): boolean {
  const nest = nestOf(declarer, factory);
  const forwarder = nest?.functions.at(-1);
  const result = nest && forwarder && onlyResult(declarer, nest.source, forwarder.d.suite);
  if (!nest || !forwarder || result?.nodeType !== Kind.Call || !passesAll(forwarder, result, false)) return false;
  const called = dottedPathOf(result.d.leftExpr)?.join(".");
  return nest.functions.slice(0, -1).some(({ d }) => d.params.some((each) => each.d.name?.d.value === called));
}

/** Whether what wraps a deprecated function leaves its arguments and its result alone. */
import { deprecatedInstance, referentOf } from "../../catalog/marks/markers.ts";
import type { Skeleton } from "../../python/skeleton.ts";
import { dottedPathOf, endOf, type FunctionNode, Kind, type ParseNode, walk } from "../../python/syntax.ts";
import { textOf } from "../extent.ts";
import { passesAll } from "./arguments.ts";
import { declarationsOf, isOrigin, lastName, onlyResult, type Place, type PublicTarget } from "./reading.ts";

const HARMLESS = /^(?:classmethod|staticmethod|property|setter|wraps|final|override|no_type_check)$/;

export function hasHarmlessDecorators(
  place: Place,
  definition: FunctionNode,
  target: PublicTarget | undefined,
): boolean {
  const shared =
    target?.node?.nodeType === Kind.Function
      ? target.node.d.decorators.map(({ d }) => textOf(target.skeleton.text, d.expr))
      : [];
  return definition.d.decorators.every(
    ({ d: { expr } }) =>
      HARMLESS.test(lastName(expr)) ||
      deprecatedInstance(place.site, expr) !== undefined ||
      isOrigin(place, expr) ||
      shared.includes(textOf(place.skeleton.text, expr)) ||
      onlyLabels(place, expr),
  );
}

/** A function and those inside it, if each lies within the one before. */
function nestOf(place: Place, factory: ParseNode): { skeleton: Skeleton; functions: FunctionNode[] } | undefined {
  const named = factory.nodeType === Kind.Call ? factory.d.leftExpr : factory;
  const definition = referentOf(place.site, named)?.definitions.at(-1);
  const skeleton = definition && place.catalog.sources.skeletonOf(definition.file);
  const [node] = skeleton ? declarationsOf(skeleton.tree, [definition.name]) : [];
  if (!skeleton || node?.nodeType !== Kind.Function) return undefined;
  const functions = [node];
  walk(skeleton.bodyOf(node), (inner) => inner.nodeType !== Kind.Function || functions.push(inner));
  const innermost = functions.at(-1) ?? node;
  return functions.every((outer) => endOf(innermost) <= endOf(outer)) ? { skeleton, functions } : undefined;
}

/** A decorator that returns the function that it was given, having at most set attributes on it. */
function onlyLabels(place: Place, decorator: ParseNode): boolean {
  const functions = nestOf(place, decorator)?.functions ?? [];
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
export function makesRelay(place: Place, factory: ParseNode): boolean {
  const nest = nestOf(place, factory);
  const relay = nest?.functions.at(-1);
  const result = nest && relay && onlyResult(place, nest.skeleton, relay.d.suite);
  if (!nest || !relay || result?.nodeType !== Kind.Call || !passesAll(relay, result, false)) return false;
  const called = dottedPathOf(result.d.leftExpr)?.join(".");
  return nest.functions.slice(0, -1).some(({ d }) => d.params.some((each) => each.d.name?.d.value === called));
}

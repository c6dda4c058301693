import type { Catalog } from "../catalog/catalog.ts";
import { isWhole, type Known } from "../catalog/known.ts";
import { deprecatedInstance, referentOf, type Site } from "../catalog/marks/markers.ts";
import { publicName, reexportedNames } from "../catalog/public-name.ts";
import type { Module } from "../python/modules.ts";
import type { Skeleton } from "../python/skeleton.ts";
import {
  ArgumentKind,
  type CallNode,
  dottedPathOf,
  endOf,
  type FunctionNode,
  Kind,
  ParameterKind,
  type ParseNode,
  walk,
} from "../python/syntax.ts";

/** A deprecated function or alias that does nothing but warn and call another. */
export interface Forward {
  /** The public qualified name, or the bare name of a method of the same object. */
  target: string;
  /** No decorator or argument in between could change what happens. */
  isPure: boolean;
  /** The old function and its call. Absent when every argument is passed on as it came. */
  through?: {
    definition: FunctionNode;
    call: CallNode;
    skeleton: Skeleton;
    takesSelf: boolean;
    callee: FunctionNode | undefined;
  };
}

const HARMLESS_DECORATOR = /^(?:classmethod|staticmethod|property|wraps|final|override|no_type_check)$/;

export function forwardOf(catalog: Catalog, known: Known): Forward | undefined {
  const { modules } = catalog.sources;
  const declaring = known.origin.kind === "registry" ? undefined : modules.ofFile(known.origin.path);
  const module = declaring?.name === known.target.module ? declaring : modules.resolve(known.target.module);
  if (!module?.source || !isWhole(known) || !known.target.name) return undefined;
  const skeleton = catalog.sources.skeletonOf(module.source);
  const place: Place = {
    catalog,
    module,
    skeleton,
    site: { namespaces: catalog.namespaces, file: module.source },
    known,
  };
  const [node, other] = declarationsOf(skeleton.tree, known.target.name.split("."));
  if (!node || other) return undefined;
  if (node.nodeType === Kind.Function) return functionForward(place, node);
  return node.nodeType === Kind.Assignment ? aliasForward(place, node.d.rightExpr) : undefined;
}

interface Place {
  catalog: Catalog;
  module: Module;
  skeleton: Skeleton;
  site: Site;
  known: Known;
}

/** The statements that bind a dotted name, overloads apart. */
function declarationsOf(root: ParseNode, [name, ...rest]: string[]): ParseNode[] {
  const found: ParseNode[] = [];
  walk(root, (node) => {
    const isDefinition = node.nodeType === Kind.Function || node.nodeType === Kind.Class;
    const bound = isDefinition ? node.d.name : node.nodeType === Kind.Assignment ? node.d.leftExpr : undefined;
    const isOverload =
      node.nodeType === Kind.Function && node.d.decorators.some(({ d }) => lastName(d.expr) === "overload");
    if (bound?.nodeType === Kind.Name && bound.d.value === name && !isOverload) found.push(node);
    return bound === undefined;
  });
  return rest.length === 0
    ? found
    : found.flatMap((node) => (node.nodeType === Kind.Class ? declarationsOf(node.d.suite, rest) : []));
}

function lastName(node: ParseNode): string {
  return dottedPathOf(node.nodeType === Kind.Call ? node.d.leftExpr : node)?.at(-1) ?? "";
}

function isOrigin({ known: { origin }, skeleton }: Place, node: ParseNode): boolean {
  return (
    origin.path === skeleton.path &&
    skeleton.lineAt(node.start) <= origin.line &&
    origin.line <= skeleton.lineAt(endOf(node))
  );
}

/** What a function returns, if all that it does before is document, import and warn. */
function onlyResult(place: Place, skeleton: Skeleton, node: FunctionNode): ParseNode | undefined {
  const statements = skeleton
    .bodyOf(node)
    .d.statements.flatMap((each) => (each.nodeType === Kind.StatementList ? each.d.statements : [each]));
  const last = statements.pop();
  const isIdle = (each: ParseNode): boolean =>
    each.nodeType === Kind.StringList ||
    each.nodeType === Kind.Import ||
    each.nodeType === Kind.ImportFrom ||
    (each.nodeType === Kind.Call &&
      (lastName(each) === "warn" || (skeleton === place.skeleton && isOrigin(place, each))));
  const result = last?.nodeType === Kind.Return && statements.every(isIdle) ? last.d.expr : undefined;
  if (node.d.isAsync) return result?.nodeType === Kind.Await ? result.d.expr : undefined;
  return result;
}

function functionForward(place: Place, definition: FunctionNode): Forward | undefined {
  const { skeleton, site, known } = place;
  const result = onlyResult(place, skeleton, definition);
  const isProperty = definition.d.decorators.some(({ d }) => lastName(d.expr) === "property");
  const call = result?.nodeType === Kind.Call && !isProperty ? result : undefined;
  const named = call?.d.leftExpr ?? (isProperty ? result : undefined);
  const path = named && dottedPathOf(named);
  if (!named || !path || path.at(-1)?.startsWith("_")) return undefined;
  const owner = known.target.name.split(".").slice(0, -1);
  const takesSelf = owner.length > 0 && !definition.d.decorators.some(({ d }) => lastName(d.expr) === "staticmethod");
  const isOwnMethod = takesSelf && path.length === 2 && path[0] === definition.d.params[0]?.d.name?.d.value;
  if (takesSelf ? !isOwnMethod : definition.d.params.some(({ d }) => d.name?.d.value === path[0])) return undefined;
  const target = isOwnMethod
    ? { name: path[1] ?? "", node: declarationsOf(skeleton.tree, [...owner, path[1] ?? ""])[0] }
    : publicTarget(place, named);
  if (!target) return undefined;
  const callee = target.node?.nodeType === Kind.Function ? target.node : undefined;
  const isHarmless = (decorator: ParseNode): boolean =>
    HARMLESS_DECORATOR.test(lastName(decorator)) ||
    deprecatedInstance(site, decorator) !== undefined ||
    isOrigin(place, decorator) ||
    callee?.d.decorators.some(({ d }) => lastName(d.expr) === lastName(decorator)) === true;
  const isPure = definition.d.decorators.every(({ d }) => isHarmless(d.expr));
  return {
    target: target.name,
    isPure,
    through:
      call && !passesAll(definition, call, takesSelf) ? { definition, call, skeleton, takesSelf, callee } : undefined,
  };
}

function publicTarget(
  { catalog, site }: Place,
  node: ParseNode,
): { name: string; node: ParseNode | undefined } | undefined {
  const referent = referentOf(site, node);
  const definition = referent?.definitions.at(-1);
  if (!definition || catalog.ofDefinition(definition.module, definition.name).some(isWhole)) return undefined;
  const target = { domain: "py" as const, module: definition.module.name, name: definition.name, kind: "function" };
  const name = publicName(target, reexportedNames(catalog.namespaces, definition.module, target));
  const [declared] = declarationsOf(catalog.sources.skeletonOf(definition.file).tree, [definition.name]);
  return /(?:^|\.)_/.test(name) ? undefined : { name, node: declared };
}

/** `def old(*args, **kwargs): return new(*args, **kwargs)`. */
function passesAll(definition: FunctionNode, call: CallNode, takesSelf: boolean): boolean {
  const [args, kwargs, extra] = definition.d.params.slice(takesSelf ? 1 : 0);
  const [first, second, third] = call.d.args;
  return (
    !extra &&
    !third &&
    args?.d.category === ParameterKind.ArgsList &&
    kwargs?.d.category === ParameterKind.KwargsDict &&
    first?.d.argCategory === ArgumentKind.UnpackedList &&
    second?.d.argCategory === ArgumentKind.UnpackedDictionary &&
    lastName(first.d.valueExpr) === args.d.name?.d.value &&
    lastName(second.d.valueExpr) === kwargs.d.name?.d.value
  );
}

/** `old = factory("old", new)` and `old = deprecated("why")(new)`. */
function aliasForward(place: Place, value: ParseNode): Forward | undefined {
  if (value.nodeType !== Kind.Call) return undefined;
  const owner = place.known.target.name.split(".").slice(0, -1);
  const targets = value.d.args.flatMap(({ d: { valueExpr } }) => {
    if (owner.length === 0) return publicTarget(place, valueExpr) ?? [];
    const name = valueExpr.nodeType === Kind.Name && !valueExpr.d.value.startsWith("_") ? valueExpr.d.value : "";
    return { name, node: declarationsOf(place.skeleton.tree, [...owner, name])[0] };
  });
  const [target, other] = targets.filter(({ node }) => node?.nodeType === Kind.Function);
  if (!target || other) return undefined;
  const factory = value.d.leftExpr;
  return {
    target: target.name,
    isPure: deprecatedInstance(place.site, factory) !== undefined || makesRelay(place, factory),
  };
}

/** Whether the one innermost function of a factory warns and passes all its arguments to a function that it was given. */
function makesRelay(place: Place, factory: ParseNode): boolean {
  const definition = referentOf(
    place.site,
    factory.nodeType === Kind.Call ? factory.d.leftExpr : factory,
  )?.definitions.at(-1);
  const skeleton = definition && place.catalog.sources.skeletonOf(definition.file);
  const [node] = skeleton ? declarationsOf(skeleton.tree, [definition.name]) : [];
  if (!skeleton || node?.nodeType !== Kind.Function) return false;
  const functions = [node];
  walk(skeleton.bodyOf(node), (inner) => inner.nodeType !== Kind.Function || functions.push(inner));
  const relay = functions.pop();
  const result = relay && onlyResult(place, skeleton, relay);
  const isNested = functions.every((outer) => relay && outer.start < relay.start && endOf(relay) <= endOf(outer));
  if (!relay || result?.nodeType !== Kind.Call || !isNested || !passesAll(relay, result, false)) return false;
  return functions.some(({ d }) =>
    d.params.some((parameter) => parameter.d.name?.d.value === dottedPathOf(result.d.leftExpr)?.join(".")),
  );
}

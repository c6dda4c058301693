/** How the arguments of a call to a forwarding function reach the function behind it. */
import { showConstant } from "../../model/constant.ts";
import {
  bindArguments,
  type DeclaredFormal,
  positionIn,
  takesKeyword,
  takesPosition,
} from "../../python/index/signatures.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import {
  ArgumentKind,
  type ArgumentNode,
  type CallNode,
  dottedPathOf,
  endOf,
  Kind,
  type ParseNode,
  variablesIn,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { argumentNodesOf, canBeNamed } from "../call-arguments.ts";
import { type Change, insert, replace } from "../rewrite.ts";
import { closerOf, fieldAround } from "../spans.ts";

/** The old function's call of the new one. Neither list of parameters has `self`. */
export interface Delegation {
  call: CallNode;
  oldFormals: DeclaredFormal[];
  /** `undefined` when the new function's definition is not known. */
  newFormals: DeclaredFormal[] | undefined;
  /** The tests of the `if ...: raise` statements before the call. */
  checks: ParseNode[];
  /** The old function returns `None`, whatever the new one returns. */
  dropsResult: boolean;
}

/** What one parameter of the new function gets: a parameter of the old one, or a constant. */
interface Route {
  from: DeclaredFormal | undefined;
  to: DeclaredFormal;
  /** The position of `to`, or `null` if it takes only a keyword. */
  position: number | null;
  /** Its value when the caller passes nothing for it. */
  fallback: ParseNode | undefined;
}

interface Routing {
  routes: Route[];
  /** The names of the old parameters that are not passed on. */
  dropped: Set<string>;
}

const PASSED_AS = { args: ArgumentKind.UnpackedList, kwargs: ArgumentKind.UnpackedDictionary };

/** The parameter that an argument passes on as it came: `x`, `name=x`, `*args` or `**kwargs`. */
function passedOn(formals: DeclaredFormal[], { d }: ArgumentNode): DeclaredFormal | undefined {
  const formal = formals.find(({ name }) => d.valueExpr.nodeType === Kind.Name && name === d.valueExpr.d.value);
  const category = formal?.kind === "args" || formal?.kind === "kwargs" ? PASSED_AS[formal.kind] : ArgumentKind.Simple;
  return d.argCategory === category ? formal : undefined;
}

/** `def old(*args, **kwargs): return new(*args, **kwargs)`. */
export function passesAll(formals: DeclaredFormal[], { d: { args } }: CallNode): boolean {
  return formals.length === 2 && args.map((each) => passedOn(formals, each)?.kind).join() === "args,kwargs";
}

/** `undefined` when the call computes an argument, uses one twice, or follows a check of one that it passes on. */
function routingOf({ call, oldFormals, newFormals, checks }: Delegation): Routing | undefined {
  if (!newFormals) return undefined;
  const dropped = new Set(oldFormals.map(({ name }) => name));
  const isRouted = (argument: ArgumentNode, index: number): boolean => {
    const from = passedOn(oldFormals, argument);
    if (!from) return argument.d.argCategory === ArgumentKind.Simple && constantOf(argument.d.valueExpr) !== undefined;
    return dropped.delete(from.name) && (from.kind !== "args" || index === positionIn(oldFormals, from.name));
  };
  const { named, extraPositional, extraKeywords } = bindArguments(newFormals, argumentNodesOf(call.d.args));
  if (!call.d.args.every(isRouted) || extraPositional.length + extraKeywords.size > 0) return undefined;
  const routes = newFormals.flatMap((to): Route[] => {
    const argument = named.get(to.name);
    const from = argument && passedOn(oldFormals, argument);
    const fallback = from ? from.node.d.defaultValue : argument?.d.valueExpr;
    return argument ? [{ from, to, position: positionIn(newFormals, to.name), fallback }] : [];
  });
  const testsOnlyDropped = (test: ParseNode): boolean => {
    const variables = variablesIn(test);
    const tested = oldFormals.filter(({ name }) => variables.has(name));
    return tested.length > 0 && tested.every(({ name }) => dropped.has(name));
  };
  return checks.every(testsOnlyDropped) ? { routes, dropped } : undefined;
}

function spelling(node: ParseNode | undefined): string | undefined {
  const constant = node && constantOf(node);
  return constant ? showConstant(constant) : node && dottedPathOf(node)?.join(".");
}

function hasSameDefault({ fallback, to }: Route): boolean {
  return !fallback || (spelling(fallback) !== undefined && spelling(fallback) === spelling(to.node.d.defaultValue));
}

/** Whether every possible call means the same to the new function. */
export function isInterchangeable(delegation: Delegation): boolean {
  const routing = routingOf(delegation);
  const isPassedAlike = ({ from, to, position }: Route): boolean =>
    from !== undefined &&
    (!takesKeyword(from) || (takesKeyword(to) && from.name === to.name)) &&
    (!takesPosition(from) || positionIn(delegation.oldFormals, from.name) === position);
  return (
    !delegation.dropsResult &&
    routing?.dropped.size === 0 &&
    routing.routes.every((route) => isPassedAlike(route) && hasSameDefault(route))
  );
}

/**
 * What one call needs to mean the same to the new function: keywords renamed, arguments that have moved named, and an
 * old default spelled out where the new one differs. `undefined` when that cannot be shown.
 */
export function adaptedArguments(delegation: Delegation, text: string, call: CallNode): Change[] | undefined {
  if (isInterchangeable(delegation)) return [];
  const { oldFormals, dropsResult } = delegation;
  const routing = routingOf(delegation);
  const { args } = call.d;
  const { named, extraPositional, hasRoom } = bindArguments(oldFormals, argumentNodesOf(args));
  const isUnpacked = args.some(({ d }) => d.argCategory !== ArgumentKind.Simple);
  if (!routing || !hasRoom || isUnpacked || (dropsResult && !isUnused(call))) return undefined;
  const changes: Change[] = [];
  // Once one argument has a keyword, all that follow need one.
  let isNaming = false;
  for (const [index, argument] of args.entries()) {
    const keyword = argument.d.name;
    const rest = extraPositional.includes(argument) ? "args" : "kwargs";
    const formal =
      oldFormals.find(({ name }) => named.get(name) === argument) ?? oldFormals.find(({ kind }) => kind === rest);
    const route = routing.routes.find(({ from }) => from === formal);
    if (!formal || routing.dropped.has(formal.name) || (formal.kind === "args" && isNaming)) return undefined;
    isNaming ||= keyword !== undefined || (route !== undefined && route.position !== index);
    if (!route || !isNaming) continue;
    if (!takesKeyword(route.to) || !canBeNamed(argument)) return undefined;
    if (!keyword) changes.push(insert(argument.start, `${route.to.name}=`));
    else if (keyword.d.value !== route.to.name) changes.push(replace(keyword, route.to.name));
  }
  const added = routing.routes
    .filter((route) => !named.has(route.from?.name ?? "") && !hasSameDefault(route))
    .map((route) => keywordFor(route, call));
  if (added.length === 0) return changes;
  if (added.includes(undefined) || !args.every(canBeNamed)) return undefined;
  const last = args.at(-1);
  return [...changes, insert(last ? endOf(last) : closerOf(text, call), (last ? ", " : "") + added.join(", "))];
}

function isUnused(call: CallNode): boolean {
  const whole = call.parent?.nodeType === Kind.Await ? call.parent : call;
  return whole.parent?.nodeType === Kind.StatementList;
}

function keywordFor({ fallback, to }: Route, call: CallNode): string | undefined {
  const value =
    fallback && constantOf(fallback) && takesKeyword(to) ? sourceFileOf(fallback).textOf(fallback) : undefined;
  // Before Python 3.12 a field cannot hold the quotes of its f-string.
  const fits = value !== undefined && !/[\r\n]/.test(value) && !(fieldAround(call) && /["']/.test(value));
  return fits ? `${to.name}=${value}` : undefined;
}

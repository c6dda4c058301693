/** How the arguments of a call to a forwarding function reach the function behind it. */
import { showConstant } from "../../model/constant.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import {
  ArgumentKind,
  type CallNode,
  dottedPathOf,
  type FunctionNode,
  Kind,
  ParameterKind,
  type ParameterNode,
  type ParseNode,
} from "../../python/syntax/nodes.ts";
import { closerOf, fieldAround, textOf } from "../extent.ts";
import { type Change, insert, replace } from "../rewrite.ts";
import { takesKeyword } from "../rewrites/arguments.ts";
import { lastName, namesIn } from "./reading.ts";

/** The old function and its call of the new one. */
export interface Through {
  definition: FunctionNode;
  call: CallNode;
  /** Of the file that they are in. */
  text: string;
  takesSelf: boolean;
  callee: FunctionNode | undefined;
  calleeTakesSelf: boolean;
  /** The tests under which the old function raises before it forwards. */
  refusals: ParseNode[];
  /** It returns `None`, whatever the new one does. */
  dropsResult: boolean;
}

/** Where the forwarding call puts one of the old function's parameters, or a constant of its own. */
interface Route {
  parameter: ParameterNode | undefined;
  /** Its place among the old function's positional parameters, or -1. */
  from: number;
  /** What the new function gets when the caller gives nothing. */
  fallback: ParseNode | undefined;
  /** The new function's parameter, and its place. */
  to: ParameterNode;
  declarer: number;
}

interface Routing {
  routes: Route[];
  /** The old function's parameters that lead nowhere. */
  dropped: ParameterNode[];
}

function positionalOf(node: FunctionNode, takesSelf: boolean): ParameterNode[] {
  const params = node.d.params.slice(takesSelf ? 1 : 0);
  const end = params.findIndex(({ d }) => d.category !== ParameterKind.Simple);
  return params.slice(0, end < 0 ? undefined : end).filter(({ d }) => d.name);
}

const nameOf = (node: ParameterNode): string => node.d.name?.d.value ?? "";

function isPositionalOnly(node: ParameterNode): boolean {
  const params = node.parent?.nodeType === Kind.Function ? node.parent.d.params : [];
  return params.indexOf(node) < params.findIndex(({ d }) => d.category === ParameterKind.Simple && !d.name);
}

/** `undefined` when the call computes an argument, or uses one twice. */
function routingOf({ definition, call, callee, takesSelf, calleeTakesSelf, refusals }: Through): Routing | undefined {
  if (!callee) return undefined;
  const own = definition.d.params.slice(takesSelf ? 1 : 0).filter(({ d }) => d.name);
  const ownPlaces = positionalOf(definition, takesSelf);
  const places = positionalOf(callee, calleeTakesSelf);
  const dropped = new Set(own);
  const routes: Route[] = [];
  for (const [index, { d }] of call.d.args.entries()) {
    const parameter = own.find((each) => nameOf(each) === dottedPathOf(d.valueExpr)?.join("."));
    const isSimple = d.argCategory === ArgumentKind.Simple;
    const fits = parameter
      ? dropped.delete(parameter) && (parameter.d.category === ParameterKind.Simple) === isSimple
      : isSimple && constantOf(d.valueExpr) !== undefined;
    if (!fits || (d.argCategory === ArgumentKind.UnpackedList && index !== ownPlaces.length)) return undefined;
    if (!isSimple) continue;
    const to = d.name ? callee.d.params.find((each) => nameOf(each) === d.name?.d.value) : places[index];
    if (!to) return undefined;
    const fallback = parameter ? parameter.d.defaultValue : d.valueExpr;
    routes.push({
      parameter,
      from: parameter ? ownPlaces.indexOf(parameter) : -1,
      fallback,
      to,
      declarer: places.indexOf(to),
    });
  }
  // A test of what is passed on is a check that the new function may lack.
  const isAboutDropped = (test: ParseNode): boolean => {
    const tested = definition.d.params.filter((each) => namesIn(test).has(nameOf(each)));
    return tested.length > 0 && tested.every((each) => dropped.has(each));
  };
  return refusals.every(isAboutDropped) ? { routes, dropped: [...dropped] } : undefined;
}

function spelling(node: ParseNode | undefined): string | undefined {
  const constant = node && constantOf(node);
  return constant ? showConstant(constant) : node && dottedPathOf(node)?.join(".");
}

function hasSameDefault({ fallback, to }: Route): boolean {
  return !fallback || (spelling(fallback) !== undefined && spelling(fallback) === spelling(to.d.defaultValue));
}

/** Whether every possible call means the same to the new function. */
export function isInterchangeable(through: Through): boolean {
  const routing = routingOf(through);
  const isKept = (route: Route): boolean =>
    route.parameter !== undefined &&
    (isPositionalOnly(route.parameter) ||
      (nameOf(route.parameter) === nameOf(route.to) && !isPositionalOnly(route.to))) &&
    (route.from < 0 || route.from === route.declarer);
  return (
    !through.dropsResult &&
    routing?.dropped.length === 0 &&
    routing.routes.every((route) => isKept(route) && hasSameDefault(route))
  );
}

/**
 * What one call needs to mean the same to the new function: keywords renamed, arguments that have moved named, and an
 * old default spelled out where the new one differs. `undefined` when that cannot be shown.
 */
export function adaptedArguments(through: Through, text: string, call: CallNode): Change[] | undefined {
  if (isInterchangeable(through)) return [];
  const routing = routingOf(through);
  const { args } = call.d;
  const isResultLost = through.dropsResult && !isUnused(call);
  if (!routing || isResultLost || args.some(({ d }) => d.argCategory !== ArgumentKind.Simple)) return undefined;
  const isOpen = (kind: ParameterNode["d"]["category"]): boolean =>
    through.definition.d.params.some(
      (each) => each.d.name && each.d.category === kind && !routing.dropped.includes(each),
    );
  const unfilled = new Set(routing.routes);
  const changes: Change[] = [];
  let isNaming = false;
  for (const [index, argument] of args.entries()) {
    const keyword = argument.d.name;
    const route = routing.routes.find(({ parameter, from }) =>
      keyword ? parameter && nameOf(parameter) === keyword.d.value : from === index,
    );
    if (!route) {
      const isDropped = keyword
        ? routing.dropped.some((each) => nameOf(each) === keyword.d.value)
        : index < positionalOf(through.definition, through.takesSelf).length;
      if (isDropped || (isNaming && !keyword) || !isOpen(keyword ? ParameterKind.KwargsDict : ParameterKind.ArgsList))
        return undefined;
      continue;
    }
    unfilled.delete(route);
    isNaming ||= keyword !== undefined || route.declarer !== index;
    if (!isNaming) continue;
    if (isPositionalOnly(route.to) || !takesKeyword(argument)) return undefined;
    if (!keyword) changes.push(insert(argument.start, `${nameOf(route.to)}=`));
    else if (keyword.d.value !== nameOf(route.to)) changes.push(replace(keyword, nameOf(route.to)));
  }
  const added = [...unfilled]
    .filter((route) => !hasSameDefault(route))
    .map((route) => keywordFor(through, route, call));
  if (added.length === 0) return changes;
  if (added.includes(undefined) || !args.every(takesKeyword)) return undefined;
  const last = args.at(-1);
  const at = last ? last.start + last.length : closerOf(text, call);
  return [...changes, insert(at, (last ? ", " : "") + added.join(", "))];
}

function isUnused(call: CallNode): boolean {
  const whole = call.parent?.nodeType === Kind.Await ? call.parent : call;
  return whole.parent?.nodeType === Kind.StatementList;
}

function keywordFor({ text }: Through, { fallback, to }: Route, call: CallNode): string | undefined {
  const value = fallback && constantOf(fallback) && !isPositionalOnly(to) ? textOf(text, fallback) : undefined;
  // Before Python 3.12 a field cannot hold the quotes of its f-string.
  const fits = value !== undefined && !/[\r\n]/.test(value) && !(fieldAround(call) && /["']/.test(value));
  return fits ? `${nameOf(to)}=${value}` : undefined;
}

/** `def old(*args, **kwargs): return new(*args, **kwargs)`. */
export function passesAll(definition: FunctionNode, call: CallNode, takesSelf: boolean): boolean {
  const [args, kwargs, extra] = definition.d.params.slice(takesSelf ? 1 : 0);
  const [first, second, third] = call.d.args;
  return (
    !extra &&
    !third &&
    args?.d.category === ParameterKind.ArgsList &&
    kwargs?.d.category === ParameterKind.KwargsDict &&
    first?.d.argCategory === ArgumentKind.UnpackedList &&
    second?.d.argCategory === ArgumentKind.UnpackedDictionary &&
    first.d.valueExpr.nodeType === Kind.Name &&
    second.d.valueExpr.nodeType === Kind.Name &&
    lastName(first.d.valueExpr) === nameOf(args) &&
    lastName(second.d.valueExpr) === nameOf(kwargs)
  );
}

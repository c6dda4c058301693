import { showConstant } from "../model/constant.ts";
import { constantOf } from "../python/literals.ts";
import {
  ArgumentKind,
  type CallNode,
  dottedPathOf,
  endOf,
  type FunctionNode,
  ParameterKind,
  type ParameterNode,
  type ParseNode,
} from "../python/syntax.ts";
import type { Forward } from "./forwards.ts";
import { type Change, insert, replace } from "./rewrite.ts";

type Through = NonNullable<Forward["through"]>;

/** Where the forwarding call puts one of the old function's parameters. */
interface Route {
  parameter: ParameterNode;
  /** Its place among the old function's positional parameters, or -1. */
  from: number;
  /** The new function's parameter, and its place. */
  to: ParameterNode;
  place: number;
}

function positionalOf(node: FunctionNode, takesSelf: boolean): ParameterNode[] {
  const params = node.d.params.slice(takesSelf ? 1 : 0);
  const end = params.findIndex(({ d }) => d.category !== ParameterKind.Simple);
  return params.slice(0, end < 0 ? undefined : end).filter(({ d }) => d.name);
}

const nameOf = (node: ParameterNode): string => node.d.name?.d.value ?? "";

/** `undefined` when the call drops, changes or adds an argument. */
function routesOf({ definition, call, callee, takesSelf }: Through): Route[] | undefined {
  if (!callee) return undefined;
  const own = definition.d.params.slice(takesSelf ? 1 : 0).filter(({ d }) => d.name);
  const places = positionalOf(callee, takesSelf);
  const routes: Route[] = [];
  for (const [index, { d }] of call.d.args.entries()) {
    const parameter = own.find((each) => nameOf(each) === dottedPathOf(d.valueExpr)?.join("."));
    if (!parameter || (parameter.d.category === ParameterKind.Simple) !== (d.argCategory === ArgumentKind.Simple))
      return undefined;
    if (d.argCategory === ArgumentKind.UnpackedList && index !== positionalOf(definition, takesSelf).length)
      return undefined;
    if (d.argCategory !== ArgumentKind.Simple) continue;
    const to = d.name ? callee.d.params.find((each) => nameOf(each) === d.name?.d.value) : places[index];
    if (!to) return undefined;
    routes.push({
      parameter,
      from: positionalOf(definition, takesSelf).indexOf(parameter),
      to,
      place: places.indexOf(to),
    });
  }
  return new Set(call.d.args.map(({ d }) => dottedPathOf(d.valueExpr)?.[0])).size === own.length &&
    call.d.args.length === own.length
    ? routes
    : undefined;
}

function spelling(node: ParseNode | undefined): string | undefined {
  const constant = node && constantOf(node);
  return constant ? showConstant(constant) : node && dottedPathOf(node)?.at(-1);
}

function hasSameDefault({ parameter, to }: Route): boolean {
  const own = parameter.d.defaultValue;
  return !own || (spelling(own) !== undefined && spelling(own) === spelling(to.d.defaultValue));
}

/** Whether every possible call means the same to the new function. */
export function isInterchangeable(through: Through): boolean {
  return (
    routesOf(through)?.every(
      (route) =>
        nameOf(route.parameter) === nameOf(route.to) &&
        (route.from < 0 || route.from === route.place) &&
        hasSameDefault(route),
    ) ?? false
  );
}

/**
 * What one call needs to mean the same to the new function: keywords renamed, and an old default spelled out where
 * the new one differs. `undefined` when that cannot be shown.
 */
export function adaptedArguments(through: Through, call: CallNode): Change[] | undefined {
  if (isInterchangeable(through)) return [];
  const routes = routesOf(through);
  const { args } = call.d;
  if (!routes || args.some(({ d }) => d.argCategory !== ArgumentKind.Simple)) return undefined;
  const positional = args.filter(({ d }) => !d.name).length;
  const changes: Change[] = [];
  const added: string[] = [];
  for (const route of routes) {
    const keyword = args.find(({ d }) => d.name?.d.value === nameOf(route.parameter))?.d.name;
    const fallback = route.parameter.d.defaultValue && constantOf(route.parameter.d.defaultValue);
    if (route.from >= 0 && route.from < positional) {
      if (route.from !== route.place) return undefined;
    } else if (keyword) {
      if (keyword.d.value !== nameOf(route.to)) changes.push(replace(keyword, nameOf(route.to)));
    } else if (!hasSameDefault(route)) {
      if (!fallback || fallback.kind === "str" || fallback.kind === "bytes") return undefined;
      added.push(`${nameOf(route.to)}=${showConstant(fallback)}`);
    }
  }
  if (added.length === 0) return changes;
  const separator = args.length === 0 ? "" : call.d.trailingComma ? " " : ", ";
  return [...changes, insert(endOf(call) - 1, separator + added.join(", "))];
}

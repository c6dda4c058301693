/** Reads a library's code for what a deprecated name stands for. */
import type { Catalog } from "../../catalog/catalog.ts";
import { isWhole, type Known } from "../../catalog/known.ts";
import { deprecatedInstance } from "../../catalog/marks/markers.ts";
import { dottedPathOf, type FunctionNode, Kind, type ParseNode } from "../../python/syntax.ts";
import { textOf } from "../extent.ts";
import { passesAll, type Through } from "./arguments.ts";
import { hasHarmlessDecorators, makesRelay } from "./decorators.ts";
import {
  declarationsOf,
  hasDecorator,
  onlyResult,
  type Place,
  type PublicTarget,
  publicTarget,
  statementsOf,
  workOf,
} from "./reading.ts";
import { servedTarget } from "./served.ts";

/** A deprecated function or alias that does nothing but warn and give or call another. */
export interface Forward {
  /** The public qualified name, or the bare name of a member of the same object. */
  target: string;
  /** No decorator or argument in between could change what happens. */
  isPure: boolean;
  /** Where a method became an attribute, or the reverse. */
  template?: string;
  /** The old function and its call. Absent when every argument is passed on as it came. */
  through?: Through;
}

export function forwardOf(catalog: Catalog, known: Known): Forward | undefined {
  const { modules } = catalog.sources;
  const declaring = known.origin.kind === "registry" ? undefined : modules.ofFile(known.origin.path);
  const module = declaring?.name === known.target.module ? declaring : modules.resolve(known.target.module);
  if (!module?.source || !isWhole(known) || !known.target.name) return undefined;
  const skeleton = catalog.sources.skeletonOf(module.source);
  const site = { namespaces: catalog.namespaces, file: module.source };
  const place: Place = { catalog, module, skeleton, site, known };
  const [node, ...others] = declarationsOf(skeleton.tree, known.target.name.split("."));
  if (!node) return servedTarget(place);
  if (node.nodeType === Kind.Function && hasDecorator(node, "property")) return propertyForward(place, node, others);
  if (others.length > 0) return undefined;
  if (node.nodeType === Kind.Function) return functionForward(place, node);
  return node.nodeType === Kind.Assignment ? aliasForward(place, node.d.rightExpr) : undefined;
}

function ownerOf({ known }: Place): string[] {
  return known.target.name.split(".").slice(0, -1);
}

function siblingOf(place: Place, name: string): PublicTarget {
  const { skeleton } = place;
  return { name, node: declarationsOf(skeleton.tree, [...ownerOf(place), name])[0], skeleton };
}

/** The `name` of `self.name`, if it is public. */
function ownMember(definition: FunctionNode, node: ParseNode | undefined): string | undefined {
  const [self, name, more] = (node && dottedPathOf(node)) ?? [];
  return self === definition.d.params[0]?.d.name?.d.value && !more && !name?.startsWith("_") ? name : undefined;
}

function propertyForward(place: Place, getter: FunctionNode, accessors: ParseNode[]): Forward | undefined {
  const { skeleton } = place;
  const result = onlyResult(place, skeleton, skeleton.bodyOf(getter));
  const isPure = hasHarmlessDecorators(place, getter, undefined);
  if (result?.nodeType === Kind.Call) {
    const method = result.d.args.length === 0 ? ownMember(getter, result.d.leftExpr) : undefined;
    return method ? { target: method, isPure, template: `{self}.${method}()` } : undefined;
  }
  const target = ownMember(getter, result) ?? (result && twinOf(place, result));
  const setsTarget = (node: ParseNode): boolean => {
    if (node.nodeType !== Kind.Function || !hasDecorator(node, "setter")) return false;
    const [only, other] = workOf(place, skeleton, skeleton.bodyOf(node));
    return (
      only?.nodeType === Kind.Assignment &&
      !other &&
      ownMember(node, only.d.leftExpr) === target &&
      dottedPathOf(only.d.rightExpr)?.join(".") === node.d.params[1]?.d.name?.d.value &&
      hasHarmlessDecorators(place, node, undefined)
    );
  };
  return target ? { target, isPure: isPure && accessors.every(setsTarget) } : undefined;
}

/** The property that the message names, if it returns the very same expression. */
function twinOf(place: Place, result: ParseNode): string | undefined {
  const { skeleton, known } = place;
  const { name, node } = siblingOf(place, known.advice.replacements[0]?.name.split(".").at(-1) ?? "");
  if (node?.nodeType !== Kind.Function || node.d.decorators.length !== 1 || !hasDecorator(node, "property"))
    return undefined;
  const other = onlyResult(place, skeleton, skeleton.bodyOf(node));
  return other && textOf(skeleton.text, other) === textOf(skeleton.text, result) ? name : undefined;
}

/** `if ...: raise ...`, with which a function refuses the arguments that its successor lacks. */
function refusalIn(node: ParseNode): ParseNode | undefined {
  if (node.nodeType !== Kind.If || node.d.elseSuite) return undefined;
  return statementsOf(node.d.ifSuite)[0]?.nodeType === Kind.Raise ? node.d.testExpr : undefined;
}

function functionForward(place: Place, definition: FunctionNode): Forward | undefined {
  const { skeleton } = place;
  const work = workOf(place, skeleton, skeleton.bodyOf(definition));
  const last = work.pop();
  const refusals = work.flatMap((each) => refusalIn(each) ?? []);
  const returned = last?.nodeType === Kind.Return ? last.d.expr : last;
  const awaited = returned?.nodeType === Kind.Await ? returned.d.expr : undefined;
  const call = definition.d.isAsync ? awaited : returned;
  if (!call || refusals.length < work.length) return undefined;
  const takesSelf = ownerOf(place).length > 0 && !hasDecorator(definition, "staticmethod");
  if (call.nodeType !== Kind.Call) {
    const isGetter =
      takesSelf && returned !== last && !awaited && work.length === 0 && definition.d.params.length === 1;
    const name = isGetter ? ownMember(definition, call) : undefined;
    const isPure = hasHarmlessDecorators(place, definition, undefined);
    return name ? { target: name, isPure, template: `() => {self}.${name}` } : undefined;
  }
  const target = calledTarget(place, definition, call.d.leftExpr, takesSelf);
  if (!target) return undefined;
  const isClass = target.node?.nodeType === Kind.Class;
  const declared =
    target.node?.nodeType === Kind.Class ? declarationsOf(target.node.d.suite, ["__init__"])[0] : target.node;
  const callee = declared?.nodeType === Kind.Function ? declared : undefined;
  const dropsResult = returned === last;
  const isPlain = refusals.length === 0 && !dropsResult && passesAll(definition, call, takesSelf);
  const calleeTakesSelf = isClass || (takesSelf && !(callee && hasDecorator(callee, "staticmethod")));
  return {
    target: target.name,
    isPure: hasHarmlessDecorators(place, definition, target),
    through: isPlain
      ? undefined
      : { definition, call, text: skeleton.text, takesSelf, callee, calleeTakesSelf, refusals, dropsResult },
  };
}

function calledTarget(
  place: Place,
  definition: FunctionNode,
  called: ParseNode,
  takesSelf: boolean,
): PublicTarget | undefined {
  if (takesSelf) {
    const name = ownMember(definition, called);
    return name ? siblingOf(place, name) : undefined;
  }
  const root = dottedPathOf(called)?.[0];
  return definition.d.params.some(({ d }) => d.name?.d.value === root) ? undefined : publicTarget(place, called);
}

/** `OLD: Deprecated[int] = NEW`, `old = factory("old", new)` and `old = deprecated("why")(new)`. */
function aliasForward(place: Place, value: ParseNode): Forward | undefined {
  const isMember = ownerOf(place).length > 0;
  if (value.nodeType !== Kind.Call) {
    const target = isMember ? undefined : publicTarget(place, value);
    // A variable that only starts out equal to another may part from it.
    const isConstant = target?.node?.nodeType !== Kind.Assignment || /(?:^|\.)[A-Z]\w*$/.test(target.name);
    return target && { target: target.name, isPure: isConstant };
  }
  const targets = value.d.args.flatMap(({ d: { valueExpr } }) => {
    if (!isMember) return publicTarget(place, valueExpr) ?? [];
    return valueExpr.nodeType === Kind.Name && !valueExpr.d.value.startsWith("_")
      ? siblingOf(place, valueExpr.d.value)
      : [];
  });
  const [target, other] = targets.filter(({ node }) => node?.nodeType === Kind.Function);
  if (!target || other) return undefined;
  const factory = value.d.leftExpr;
  return {
    target: target.name,
    isPure: deprecatedInstance(place.site, factory) !== undefined || makesRelay(place, factory),
  };
}

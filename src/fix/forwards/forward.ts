/** Reads a library's code for what a deprecated name stands for. */

import type { Catalog } from "../../catalog/catalog.ts";
import { linesOf } from "../../catalog/docstrings/sections.ts";
import { deprecatedInstance } from "../../catalog/marks/markers.ts";
import { isWhole, type StagedDeprecation } from "../../catalog/staged.ts";
import {
  docstringOf,
  dottedPathOf,
  type FunctionNode,
  Kind,
  type ParseNode,
  statementsOf,
  stringOf,
} from "../../python/syntax/nodes.ts";
import { textOf } from "../extent.ts";
import { passesAll, type Through } from "./arguments.ts";
import { hasHarmlessDecorators, makesForwarder } from "./decorators.ts";
import { getattrTarget } from "./module-getattr.ts";
import {
  type Declarer,
  declarationsOf,
  hasDecorator,
  onlyResult,
  type PublicTarget,
  publicTarget,
  workOf,
} from "./reading.ts";

/** A deprecated function or alias that does nothing but warn and give or call another. */
export interface Forward {
  /** The public qualified name, or the bare name of a member of the same object. */
  target: string;
  /** The release that added the target, where its docstring says. */
  since?: string;
  /** No decorator or argument in between could change what happens. */
  isPure: boolean;
  /** Where a method became an attribute, or the reverse. */
  template?: string;
  /** The old function and its call. Absent when every argument is passed on as it came. */
  through?: Through;
}

export function forwardOf(catalog: Catalog, deprecation: StagedDeprecation): Forward | undefined {
  const { modules } = catalog.sources;
  const declaring = deprecation.origin.kind === "registry" ? undefined : modules.ofFile(deprecation.origin.path);
  const module = declaring?.name === deprecation.target.module ? declaring : modules.resolve(deprecation.target.module);
  if (!module?.source || !isWhole(deprecation) || !deprecation.target.name) return undefined;
  const source = catalog.sources.file(module.source);
  const markers = { namespaces: catalog.namespaces, descriptions: catalog.registries.descriptions };
  const declarer: Declarer = { catalog, module, source, markers, deprecation };
  const [node, ...others] = declarationsOf(source.tree, deprecation.target.name.split("."));
  if (!node) return getattrTarget(declarer);
  if (node.nodeType === Kind.Function && hasDecorator(node, "property")) return propertyForward(declarer, node, others);
  if (others.length > 0) return undefined;
  if (node.nodeType === Kind.Function) return functionForward(declarer, node);
  return node.nodeType === Kind.Assignment ? aliasForward(declarer, node.d.rightExpr) : undefined;
}

function ownerOf({ deprecation }: Declarer): string[] {
  return deprecation.target.name.split(".").slice(0, -1);
}

function siblingOf(declarer: Declarer, name: string): PublicTarget {
  const { source } = declarer;
  return { name, node: declarationsOf(source.tree, [...ownerOf(declarer), name])[0], source };
}

/** The `name` of `self.name`, if it is public. */
function ownMember(definition: FunctionNode, node: ParseNode | undefined): string | undefined {
  const [self, name, more] = (node && dottedPathOf(node)) ?? [];
  return self === definition.d.params[0]?.d.name?.d.value && !more && !name?.startsWith("_") ? name : undefined;
}

function propertyForward(declarer: Declarer, getter: FunctionNode, accessors: ParseNode[]): Forward | undefined {
  const { source } = declarer;
  const result = onlyResult(declarer, source, getter.d.suite);
  const isPure = hasHarmlessDecorators(declarer, getter, undefined);
  if (result?.nodeType === Kind.Call) {
    const method = result.d.args.length === 0 ? ownMember(getter, result.d.leftExpr) : undefined;
    return method ? { target: method, isPure, template: `{self}.${method}()` } : undefined;
  }
  const target = ownMember(getter, result) ?? (result && twinOf(declarer, result));
  const setsTarget = (node: ParseNode): boolean => {
    if (node.nodeType !== Kind.Function || !hasDecorator(node, "setter")) return false;
    const [only, other] = workOf(declarer, source, node.d.suite);
    return (
      only?.nodeType === Kind.Assignment &&
      !other &&
      ownMember(node, only.d.leftExpr) === target &&
      dottedPathOf(only.d.rightExpr)?.join(".") === node.d.params[1]?.d.name?.d.value &&
      hasHarmlessDecorators(declarer, node, undefined)
    );
  };
  return target ? { target, isPure: isPure && accessors.every(setsTarget) } : undefined;
}

/** The property that the message names, if it returns the very same expression. */
function twinOf(declarer: Declarer, result: ParseNode): string | undefined {
  const { source, deprecation } = declarer;
  const { name, node } = siblingOf(declarer, deprecation.advice.replacements[0]?.name.split(".").at(-1) ?? "");
  if (node?.nodeType !== Kind.Function || node.d.decorators.length !== 1 || !hasDecorator(node, "property"))
    return undefined;
  const other = onlyResult(declarer, source, node.d.suite);
  return other && textOf(source.text, other) === textOf(source.text, result) ? name : undefined;
}

/** `if ...: raise ...`, with which a function refuses the arguments that its successor lacks. */
function refusalIn(node: ParseNode): ParseNode | undefined {
  if (node.nodeType !== Kind.If || node.d.elseSuite) return undefined;
  return statementsOf(node.d.ifSuite)[0]?.nodeType === Kind.Raise ? node.d.testExpr : undefined;
}

function functionForward(declarer: Declarer, definition: FunctionNode): Forward | undefined {
  const { source } = declarer;
  const work = workOf(declarer, source, definition.d.suite);
  const last = work.pop();
  const refusals = work.flatMap((each) => refusalIn(each) ?? []);
  const returned = last?.nodeType === Kind.Return ? last.d.expr : last;
  const awaited = returned?.nodeType === Kind.Await ? returned.d.expr : undefined;
  const call = definition.d.isAsync ? awaited : returned;
  if (!call || refusals.length < work.length) return undefined;
  const takesSelf = ownerOf(declarer).length > 0 && !hasDecorator(definition, "staticmethod");
  if (call.nodeType !== Kind.Call) {
    const isGetter =
      takesSelf && returned !== last && !awaited && work.length === 0 && definition.d.params.length === 1;
    const name = isGetter ? ownMember(definition, call) : undefined;
    const isPure = hasHarmlessDecorators(declarer, definition, undefined);
    return name ? { target: name, isPure, template: `() => {self}.${name}` } : undefined;
  }
  const target = calledTarget(declarer, definition, call.d.leftExpr, takesSelf);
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
    since: versionAdded(target.node),
    isPure: hasHarmlessDecorators(declarer, definition, target),
    through: isPlain
      ? undefined
      : { definition, call, text: source.text, takesSelf, callee, calleeTakesSelf, refusals, dropsResult },
  };
}

/** The `.. versionadded::` of a docstring. One that is indented further than the rest is about a parameter. */
function versionAdded(node: ParseNode | undefined): string | undefined {
  const isDefinition = node?.nodeType === Kind.Function || node?.nodeType === Kind.Class;
  const [, ...lines] = linesOf(stringOf(isDefinition ? docstringOf(node) : undefined) ?? "").filter(({ text }) => text);
  const margin = Math.min(...lines.map(({ indent }) => indent));
  const outermost = lines.filter(({ indent }) => indent === margin);
  return outermost.map(({ text }) => /^\.\. version-?added:: *v?(\d+(?:\.\d+)*)/.exec(text)?.[1]).find(Boolean);
}

function calledTarget(
  declarer: Declarer,
  definition: FunctionNode,
  called: ParseNode,
  takesSelf: boolean,
): PublicTarget | undefined {
  if (takesSelf) {
    const name = ownMember(definition, called);
    return name ? siblingOf(declarer, name) : undefined;
  }
  const root = dottedPathOf(called)?.[0];
  return definition.d.params.some(({ d }) => d.name?.d.value === root) ? undefined : publicTarget(declarer, called);
}

/** `OLD: Deprecated[int] = NEW`, `old = factory("old", new)` and `old = deprecated("why")(new)`. */
function aliasForward(declarer: Declarer, value: ParseNode): Forward | undefined {
  const isMember = ownerOf(declarer).length > 0;
  if (value.nodeType !== Kind.Call) {
    const target = isMember ? undefined : publicTarget(declarer, value);
    // A variable that only starts out equal to another may part from it.
    const isConstant = target?.node?.nodeType !== Kind.Assignment || /(?:^|\.)[A-Z]\w*$/.test(target.name);
    return target && { target: target.name, isPure: isConstant };
  }
  const targets = value.d.args.flatMap(({ d: { valueExpr } }) => {
    if (!isMember) return publicTarget(declarer, valueExpr) ?? [];
    return valueExpr.nodeType === Kind.Name && !valueExpr.d.value.startsWith("_")
      ? siblingOf(declarer, valueExpr.d.value)
      : [];
  });
  const [target, other] = targets.filter(({ node }) => node?.nodeType === Kind.Function);
  if (!target || other) return undefined;
  const factory = value.d.leftExpr;
  return {
    target: target.name,
    isPure: deprecatedInstance(declarer.markers, factory) !== undefined || makesForwarder(declarer, factory),
  };
}

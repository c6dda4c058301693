/**
 * Reads a library's code for what a deprecated name stands for:
 *
 *     def old(x):
 *         warnings.warn("old is deprecated", DeprecationWarning)
 *         return new(x)
 */
import type { Catalog } from "../../catalog/catalog.ts";
import { linesOf } from "../../catalog/docstrings/sections.ts";
import { isWhole, type StagedDeprecation } from "../../catalog/staged.ts";
import { lastPart } from "../../model/deprecation.ts";
import { receiverOf, signatureOf } from "../../python/index/signatures.ts";
import {
  docstringOf,
  dottedPathOf,
  type FunctionNode,
  Kind,
  type ParseNode,
  statementsOf,
  stringOf,
} from "../../python/syntax/nodes.ts";
import { type Delegation, passesAll } from "./arguments.ts";
import { hasHarmlessDecorators, isPep702Mark, makesForwarder } from "./decorators.ts";
import {
  type DeprecationSource,
  definitionsOf,
  effectiveStatements,
  type ForwardTarget,
  hasDecorator,
  onlyResult,
  publicTarget,
  sourceOf,
} from "./definitions.ts";
import { getattrForward } from "./module-getattr.ts";

/** A deprecated function or alias that does nothing but warn, and then give or call another. */
export interface Forward {
  target: ForwardTarget;
  /** No decorator or assignment in between could change what happens. */
  isPure: boolean;
  /** Where a method became an attribute, or the reverse. */
  template?: string;
  /** Absent when every argument is passed on as it came. */
  delegation?: Delegation;
}

export function forwardOf(catalog: Catalog, deprecation: StagedDeprecation): Forward | undefined {
  const source = isWhole(deprecation) && deprecation.target.name ? sourceOf(catalog, deprecation) : undefined;
  if (!source) return undefined;
  const [node, ...others] = definitionsOf(source.file.tree, deprecation.target.name.split("."));
  if (!node) return getattrForward(source);
  if (node.nodeType === Kind.Function && hasDecorator(node, "property")) return propertyForward(source, node, others);
  if (others.length > 0 || node.nodeType === Kind.Class) return undefined;
  return node.nodeType === Kind.Function ? functionForward(source, node) : aliasForward(source, node);
}

/** The `.. versionadded::` in a target's docstring. One that is indented further than the rest is about a parameter. */
export function versionAdded({ definitions: [node] }: ForwardTarget): string | undefined {
  const isDocumented = node?.nodeType === Kind.Function || node?.nodeType === Kind.Class;
  const [, ...lines] = linesOf(stringOf(isDocumented ? docstringOf(node) : undefined) ?? "").filter(({ text }) => text);
  const margin = Math.min(...lines.map(({ indent }) => indent));
  const outermost = lines.filter(({ indent }) => indent === margin);
  return outermost.map(({ text }) => /^\.\. version-?added:: *v?(\d+(?:\.\d+)*)/.exec(text)?.[1]).find(Boolean);
}

/** A public member of the class that the deprecated one is in. */
function siblingOf({ file, deprecation }: DeprecationSource, name: string | undefined): ForwardTarget | undefined {
  if (!name || name.startsWith("_")) return undefined;
  return { name, definitions: definitionsOf(file.tree, [...deprecation.target.name.split(".").slice(0, -1), name]) };
}

/** The member that `self.name` means in a method. */
function ownMember(
  source: DeprecationSource,
  method: FunctionNode,
  node: ParseNode | undefined,
): ForwardTarget | undefined {
  const [self, name, more] = (node && dottedPathOf(node)) ?? [];
  return self === method.d.params[0]?.d.name?.d.value && !more ? siblingOf(source, name) : undefined;
}

function propertyForward(source: DeprecationSource, getter: FunctionNode, accessors: ParseNode[]): Forward | undefined {
  const result = onlyResult(source, getter.d.suite);
  const isPure = hasHarmlessDecorators(source, getter);
  if (result?.nodeType === Kind.Call) {
    const target = result.d.args.length === 0 ? ownMember(source, getter, result.d.leftExpr) : undefined;
    return target && { target, isPure, template: `{self}.${target.name}()` };
  }
  const target = ownMember(source, getter, result) ?? (result && equivalentProperty(source, result));
  const setsTarget = (node: ParseNode): boolean => {
    if (node.nodeType !== Kind.Function || !hasDecorator(node, "setter")) return false;
    const [only, other] = effectiveStatements(source, node.d.suite);
    return (
      only?.nodeType === Kind.Assignment &&
      !other &&
      ownMember(source, node, only.d.leftExpr)?.name === target?.name &&
      dottedPathOf(only.d.rightExpr)?.join(".") === signatureOf(node)[0]?.name &&
      hasHarmlessDecorators(source, node)
    );
  };
  return target && { target, isPure: isPure && accessors.every(setsTarget) };
}

/** The property that the message names, if it returns the very same expression. */
function equivalentProperty(source: DeprecationSource, result: ParseNode): ForwardTarget | undefined {
  const { file, deprecation } = source;
  const named = siblingOf(source, lastPart(deprecation.advice.replacements[0]?.name ?? ""));
  const [node] = named?.definitions ?? [];
  if (node?.nodeType !== Kind.Function || node.d.decorators.length !== 1 || !hasDecorator(node, "property"))
    return undefined;
  const other = onlyResult(source, node.d.suite);
  return other && file.textOf(other) === file.textOf(result) ? named : undefined;
}

/** The test of `if ...: raise ...`, with which a function rejects the arguments that its successor lacks. */
function checkIn(node: ParseNode): ParseNode | undefined {
  if (node.nodeType !== Kind.If || node.d.elseSuite) return undefined;
  return statementsOf(node.d.ifSuite)[0]?.nodeType === Kind.Raise ? node.d.testExpr : undefined;
}

function functionForward(source: DeprecationSource, definition: FunctionNode): Forward | undefined {
  const statements = effectiveStatements(source, definition.d.suite);
  const last = statements.pop();
  const checks = statements.flatMap((each) => checkIn(each) ?? []);
  const dropsResult = last?.nodeType !== Kind.Return;
  const returned = last?.nodeType === Kind.Return ? last.d.expr : last;
  const awaited = returned?.nodeType === Kind.Await ? returned.d.expr : undefined;
  const call = definition.d.isAsync ? awaited : returned;
  if (!call || checks.length < statements.length) return undefined;
  const isMethod = receiverOf(definition) !== "none";
  const oldFormals = signatureOf(definition);
  if (call.nodeType !== Kind.Call) {
    const isGetter = isMethod && !dropsResult && !awaited && checks.length + oldFormals.length === 0;
    const target = isGetter ? ownMember(source, definition, call) : undefined;
    const isPure = hasHarmlessDecorators(source, definition);
    return target && { target, isPure, template: `() => {self}.${target.name}` };
  }
  const target = isMethod ? ownMember(source, definition, call.d.leftExpr) : publicTarget(source, call.d.leftExpr);
  if (!target) return undefined;
  const [declared] = target.definitions;
  const [callee] = declared?.nodeType === Kind.Class ? definitionsOf(declared, ["__init__"]) : [declared];
  const newFormals = callee?.nodeType === Kind.Function ? signatureOf(callee) : undefined;
  const isPlain = checks.length === 0 && !dropsResult && passesAll(oldFormals, call);
  return {
    target,
    isPure: hasHarmlessDecorators(source, definition, declared),
    delegation: isPlain ? undefined : { call, oldFormals, newFormals, checks, dropsResult },
  };
}

/** `OLD: Deprecated[int] = NEW`, `old = factory("old", new)` and `old = deprecated("why")(new)`. */
function aliasForward(source: DeprecationSource, value: ParseNode): Forward | undefined {
  const isMember = source.deprecation.target.name.includes(".");
  if (value.nodeType !== Kind.Call) {
    const target = isMember ? undefined : publicTarget(source, value);
    // A variable that is assigned again only starts out equal to its alias.
    return target && { target, isPure: target.definitions.length <= 1 };
  }
  const [target, other] = value.d.args
    .map(({ d: { valueExpr } }) =>
      isMember ? siblingOf(source, dottedPathOf(valueExpr)?.join(".")) : publicTarget(source, valueExpr),
    )
    .filter((each) => each?.definitions[0]?.nodeType === Kind.Function);
  const factory = value.d.leftExpr;
  return target && !other
    ? { target, isPure: isPep702Mark(source, factory) || makesForwarder(source, factory) }
    : undefined;
}

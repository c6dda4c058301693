/** How code finds out whether a name exists, by asking (`hasattr(lib, "new")`) or by trying, and what the answer is. */
import { lastPart } from "../../model/deprecation.ts";
import type { Truth } from "../../model/use.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import { importsOfStatement } from "../../python/index/module-index.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import { exists, type Referent } from "../../python/index/referent.ts";
import { walkOwnCode } from "../../python/index/scopes.ts";
import { combined } from "../../python/index/version-values.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import {
  type ExpressionNode,
  endOf,
  Kind,
  lastNameOf,
  Operator,
  type ParseNode,
  stringOf,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import type { Context } from "../context.ts";
import { lookUp, valuesAt } from "../lookup/subjects.ts";
import { knownCall } from "./known-functions.ts";

export interface Probe {
  /** The attribute, or the last part of what is imported. */
  name: string;
  /** Whose attribute it is. An import has none. */
  owner?: ParseNode;
  /** The last name of the function whose parameters it asks about. */
  callee?: string;
  /** The module that an import asks for, or asks. */
  module?: Module;
  /** The answer, with what is installed. */
  exists: Truth;
  /** It asks for a package that is not installed here, and may well be where the code runs. */
  isUninstalled?: boolean;
}

/** `hasattr(a, "b")`, `getattr(a, "b", default)`, `"b" in dir(a)` and `find_spec("a")`. */
export function probeAt(context: Context, node: ParseNode): Probe | undefined {
  if (node.nodeType === Kind.BinaryOperation) {
    const { operator, leftExpr, rightExpr } = node.d;
    const isMembership = operator === Operator.In || operator === Operator.NotIn;
    const name = isMembership ? stringOf(leftExpr) : undefined;
    if (name === undefined) return undefined;
    if (rightExpr.nodeType === Kind.Call && ["dir", "vars"].includes(lastNameOf(rightExpr.d.leftExpr)))
      return attributeProbe(context, rightExpr.d.args[0]?.d.valueExpr, name);
    const isListing = rightExpr.nodeType === Kind.MemberAccess && /^__(?:dict|all)__$/.test(lastNameOf(rightExpr));
    return isListing ? attributeProbe(context, rightExpr.d.leftExpr, name) : parameterProbe(context, rightExpr, name);
  }
  if (node.nodeType !== Kind.Call) return undefined;
  const [first, second] = node.d.args.map(({ d }) => d.valueExpr);
  const callee = lastNameOf(node.d.leftExpr);
  if (callee === "hasattr" || callee === "getattr") return attributeProbe(context, first, stringOf(second));
  const module =
    callee === "find_spec" || knownCall(context.catalog.namespaces, node)?.does === "require-module"
      ? stringOf(first)
      : undefined;
  return module ? importProbe(context, node, module, null) : undefined;
}

/** The imports of a block. */
export function importsTried(context: Context, block: ParseNode): Probe[] {
  const probes: Probe[] = [];
  walkOwnCode(block, (node) => {
    for (const { module, name } of importsOfStatement(node))
      probes.push(importProbe(context, node, module, name === "*" ? null : name));
  });
  return probes;
}

/** The attributes that a block reads. */
export function attributesTried(context: Context, block: ParseNode): Probe[] {
  const probes: Probe[] = [];
  walkOwnCode(block, (node) => {
    const isRead = node.nodeType === Kind.MemberAccess && accessesOf(node)[0] === "get";
    const probe = isRead ? attributeProbe(context, node.d.leftExpr, node.d.member.d.value) : undefined;
    if (probe) probes.push(probe);
  });
  return probes;
}

function importProbe({ catalog }: Context, at: ParseNode, module: string, name: string | null): Probe {
  const { modules } = catalog.sources;
  const importer = modules.ofFile(sourceFileOf(at).path);
  const [top = ""] = module.split(".");
  const isUninstalled = top !== "" && !modules.resolve(top, importer) && !modules.isStdlibName(top);
  const referent = catalog.namespaces.imported({ module, name }, importer);
  const home = modules.resolve(module, importer);
  return {
    name: name ?? lastPart(module),
    module: home ?? modules.resolve(top, importer),
    exists: home ? existence({ catalog }, referent, home) : false,
    isUninstalled,
  };
}

/** `"size" in inspect.signature(draw).parameters`. */
function parameterProbe(
  { catalog: { namespaces, sources } }: Context,
  listing: ParseNode,
  name: string,
): Probe | undefined {
  const names = expressionBehind(sources, listing);
  const call =
    names.nodeType === Kind.MemberAccess
      ? knownCall(namespaces, expressionBehind(sources, names.d.leftExpr))
      : undefined;
  const [callee] = call?.does === "get-signature" ? call.node.d.args : [];
  return callee && { name, callee: lastNameOf(callee.d.valueExpr), exists: undefined };
}

function attributeProbe(context: Context, owner: ParseNode | undefined, name: string | undefined): Probe | undefined {
  if (!owner || name === undefined) return undefined;
  const { namespaces } = context.catalog;
  const module = namespaces.referentOf(owner)?.module;
  const found = module ? existence(context, namespaces.member(module, name), module) : hasMember(context, owner, name);
  return { name, owner, exists: found };
}

/** A module that is compiled, or has a `__getattr__`, may have names that its text does not show. */
function existence({ catalog }: Pick<Context, "catalog">, referent: Referent, home: Module): Truth {
  if (catalog.ofReferent(referent).some(({ stage, when }) => stage === "removed" && when.kind === "always"))
    return false;
  if (exists(referent)) return true;
  const isOpaque = !(home.source ?? home.stub) || exists(catalog.namespaces.member(home, "__getattr__"));
  return isOpaque ? undefined : false;
}

function hasMember(context: Context, owner: ParseNode, name: string): Truth {
  const { file } = context;
  if (sourceFileOf(owner).path !== file.path) return undefined;
  // Only the evaluator's own tree of the file has types.
  let typed: ParseNode | undefined = sourceFileOf(file.tree).nodeAt(owner.start);
  while (typed && endOf(typed) < endOf(owner)) typed = typed.parent;
  if (typed?.nodeType !== owner.nodeType) return undefined;
  const truths = valuesAt(context, typed as ExpressionNode).map((value) => {
    const found = value.kind === "object" ? lookUp(context, value, name) : undefined;
    return found && (found.owner !== undefined || (found.isVague ? undefined : false));
  });
  return new Set(truths).size === 1 ? combined(truths, true) : undefined;
}

/** The package of the module or the class that a probe asks about. */
export function packageProbed({ catalog }: Context, { owner, module: imported }: Probe): string | undefined {
  const referent = owner && catalog.namespaces.referentOf(owner);
  const isClass = referent?.definitions.some(({ bindings }) => bindings.some(({ kind }) => kind === "class"));
  const module = referent?.module ?? (isClass ? referent?.definitions[0]?.module : imported);
  // Any two imports from the standard library have that package in common, which says nothing.
  return module && (owner || module.home !== "stdlib")
    ? catalog.registries.packages.of(unitOf(module)).name
    : undefined;
}

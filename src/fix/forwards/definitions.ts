/** Finds the definitions in a library that a forward involves, and the statements in them that do more than warn. */
import type { Catalog } from "../../catalog/catalog.ts";
import { publicName, reexportedNames } from "../../catalog/public-name.ts";
import { isWhole, type StagedDeprecation } from "../../catalog/staged.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Referent } from "../../python/index/referent.ts";
import { type ScopeOwner, scopeOwnedBy } from "../../python/index/scopes.ts";
import { declarationOf } from "../../python/index/targets.ts";
import {
  type ClassNode,
  decoratorNames,
  type ExpressionNode,
  endOf,
  type FunctionNode,
  Kind,
  type ParseNode,
  type SuiteNode,
  statementsOf,
  variablesIn,
} from "../../python/syntax/nodes.ts";
import { type SourceFile, sourceFileOf } from "../../python/syntax/source-file.ts";
import { isPrivate } from "../imports/paths.ts";

/** A deprecation, and the module whose code declares it. */
export interface DeprecationSource {
  catalog: Catalog;
  module: Module;
  file: SourceFile;
  deprecation: StagedDeprecation;
}

/** `undefined` for a module that has no Python source. */
export function sourceOf(catalog: Catalog, deprecation: StagedDeprecation): DeprecationSource | undefined {
  const { modules } = catalog.sources;
  const declaring = deprecation.origin.kind === "registry" ? undefined : modules.ofFile(deprecation.origin.path);
  const module = declaring?.name === deprecation.target.module ? declaring : modules.resolve(deprecation.target.module);
  return module?.source ? { catalog, module, file: catalog.sources.file(module.source), deprecation } : undefined;
}

/** A `def`, a `class`, or the value that is assigned to a name. */
export type Definition = FunctionNode | ClassNode | ExpressionNode;

/** What a deprecated name forwards to. */
export interface ForwardTarget {
  /** The public qualified name, or the bare name of a member of the same class. */
  name: string;
  /** There are several for a property with a setter, and for a variable that is assigned again. */
  definitions: Definition[];
}

/** Of a dotted name within a module or a class, overloads apart. */
export function definitionsOf(owner: ScopeOwner, [name = "", ...rest]: string[]): Definition[] {
  const found = scopeOwnedBy(owner)
    .bindersOf(name)
    .flatMap((binder): Definition[] => {
      const declaration = declarationOf(binder);
      if (declaration.kind === "function" || declaration.kind === "class")
        return hasDecorator(declaration.node, "overload") ? [] : [declaration.node];
      return declaration.kind === "assignment" && declaration.value && declaration.path.length === 0
        ? [declaration.value]
        : [];
    });
  return rest.length === 0
    ? found
    : found.flatMap((node) => (node.nodeType === Kind.Class ? definitionsOf(node, rest) : []));
}

export function hasDecorator(node: ParseNode, name: string): boolean {
  return node.nodeType === Kind.Function && decoratorNames(node).includes(name);
}

/** Whether an expression, or the function that it calls, is one of these under whatever name it was imported. */
export function refersTo({ catalog }: DeprecationSource, node: ParseNode, names: readonly string[]): boolean {
  const referent = catalog.namespaces.referentOf(node.nodeType === Kind.Call ? node.d.leftExpr : node);
  return referent?.steps.some(({ qualified }) => names.includes(qualified)) ?? false;
}

/** Whether a node is the call or the decorator that declares the deprecation. */
export function isOrigin({ deprecation: { origin } }: DeprecationSource, node: ParseNode): boolean {
  const file = sourceFileOf(node);
  return origin.path === file.path && file.lineAt(node.start) <= origin.line && origin.line <= file.lineAt(endOf(node));
}

const NO_EFFECT = new Set<ParseNode["nodeType"]>([Kind.StringList, Kind.Import, Kind.ImportFrom]);

/** The statements of a block, without docstrings, imports, warnings and the strings that only a warning uses. */
export function effectiveStatements(source: DeprecationSource, suite: SuiteNode): ParseNode[] {
  const warns = (node: ParseNode): boolean =>
    node.nodeType === Kind.Call &&
    (refersTo(source, node, ["warnings.warn", "_warnings.warn"]) || isOrigin(source, node));
  const others = statementsOf(suite).filter((each) => !warns(each));
  const isMessage = (node: ParseNode): boolean => {
    if (node.nodeType !== Kind.Assignment || node.d.rightExpr.nodeType !== Kind.StringList) return false;
    const name = node.d.leftExpr.nodeType === Kind.Name ? node.d.leftExpr.d.value : undefined;
    return name !== undefined && others.every((each) => each === node || !variablesIn(each).has(name));
  };
  return others.filter((each) => !NO_EFFECT.has(each.nodeType) && !isMessage(each));
}

/** What a block returns, if the `return` is its only effective statement. */
export function onlyResult(source: DeprecationSource, suite: SuiteNode): ParseNode | undefined {
  const [only, other] = effectiveStatements(source, suite);
  return only?.nodeType === Kind.Return && !other ? only.d.expr : undefined;
}

export function publicTarget(source: DeprecationSource, node: ParseNode): ForwardTarget | undefined {
  return publicTargetOf(source, source.catalog.namespaces.referentOf(node));
}

/** `undefined` for what is private, or deprecated itself. */
export function publicTargetOf(
  { catalog }: DeprecationSource,
  referent: Referent | undefined,
): ForwardTarget | undefined {
  const definition = referent?.isConditional ? undefined : referent?.definitions.at(-1);
  if (!definition || catalog.ofDefinition(definition.module, definition.name).some(isWhole)) return undefined;
  const target = { domain: "py" as const, module: definition.module.name, name: definition.name, kind: "function" };
  const name = publicName(target, reexportedNames(catalog.namespaces, definition.module, target));
  const definitions = definitionsOf(catalog.sources.file(definition.file).tree, [definition.name]);
  return isPrivate(name) ? undefined : { name, definitions };
}

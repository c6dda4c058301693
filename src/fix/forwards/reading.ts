/** What the readers of forwards share: finding a definition, and seeing past the statements that only warn. */

import type { Catalog } from "../../catalog/catalog.ts";
import type { Markers } from "../../catalog/marks/markers.ts";
import { publicName, reexportedNames } from "../../catalog/public-name.ts";
import { isWhole, type StagedDeprecation } from "../../catalog/staged.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Referent } from "../../python/index/referent.ts";
import {
  dottedPathOf,
  endOf,
  Kind,
  type ParseNode,
  type SuiteNode,
  statementsOf,
  walk,
} from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";

/** The module that declares one deprecation. */
export interface Declarer {
  catalog: Catalog;
  module: Module;
  source: SourceFile;
  markers: Markers;
  deprecation: StagedDeprecation;
}

export interface PublicTarget {
  name: string;
  node: ParseNode | undefined;
  source: SourceFile;
}

/** The statements that bind a dotted name, overloads apart. */
export function declarationsOf(root: ParseNode, [name, ...rest]: string[]): ParseNode[] {
  const found: ParseNode[] = [];
  walk(root, (node) => {
    const isDefinition = node.nodeType === Kind.Function || node.nodeType === Kind.Class;
    const target = isDefinition ? node.d.name : node.nodeType === Kind.Assignment ? node.d.leftExpr : undefined;
    const bound = target?.nodeType === Kind.TypeAnnotation ? target.d.valueExpr : target;
    if (bound?.nodeType === Kind.Name && bound.d.value === name && !hasDecorator(node, "overload")) found.push(node);
    return bound === undefined;
  });
  return rest.length === 0
    ? found
    : found.flatMap((node) => (node.nodeType === Kind.Class ? declarationsOf(node.d.suite, rest) : []));
}

export function lastName(node: ParseNode): string {
  return dottedPathOf(node.nodeType === Kind.Call ? node.d.leftExpr : node)?.at(-1) ?? "";
}

export function hasDecorator(node: ParseNode, name: string): boolean {
  return node.nodeType === Kind.Function && node.d.decorators.some(({ d }) => lastName(d.expr) === name);
}

export function isOrigin({ deprecation: { origin }, source }: Declarer, node: ParseNode): boolean {
  return (
    origin.path === source.path && source.lineAt(node.start) <= origin.line && origin.line <= source.lineAt(endOf(node))
  );
}

/** The statements of a block, without those that only document, import, warn, or word the warning. */
export function workOf(declarer: Declarer, source: SourceFile, suite: SuiteNode): ParseNode[] {
  const warns = (node: ParseNode): boolean =>
    node.nodeType === Kind.Call &&
    (/^(?:_?warnings\.)?warn$/.test(dottedPathOf(node.d.leftExpr)?.join(".") ?? "") ||
      (source === declarer.source && isOrigin(declarer, node)));
  const statements = statementsOf(suite);
  const others = statements.filter((each) => !warns(each));
  const isWording = (node: ParseNode): boolean => {
    if (node.nodeType !== Kind.Assignment || node.d.rightExpr.nodeType !== Kind.StringList) return false;
    const name = node.d.leftExpr.nodeType === Kind.Name ? node.d.leftExpr.d.value : undefined;
    return name !== undefined && others.every((each) => each === node || !namesIn(each).has(name));
  };
  return others.filter(
    (each) =>
      each.nodeType !== Kind.StringList &&
      each.nodeType !== Kind.Import &&
      each.nodeType !== Kind.ImportFrom &&
      !isWording(each),
  );
}

export function namesIn(root: ParseNode): Set<string> {
  const names = new Set<string>();
  walk(root, (node) => node.nodeType !== Kind.Name || names.add(node.d.value));
  return names;
}

/** What a block returns, if all that it does before is document, import and warn. */
export function onlyResult(declarer: Declarer, source: SourceFile, suite: SuiteNode): ParseNode | undefined {
  const [only, other] = workOf(declarer, source, suite);
  return only?.nodeType === Kind.Return && !other ? only.d.expr : undefined;
}

export function publicTarget(declarer: Declarer, node: ParseNode): PublicTarget | undefined {
  return publicTargetOf(declarer, declarer.catalog.namespaces.referentOf(node));
}

export function publicTargetOf({ catalog }: Declarer, referent: Referent | undefined): PublicTarget | undefined {
  const definition = referent?.isConditional ? undefined : referent?.definitions.at(-1);
  if (!definition || catalog.ofDefinition(definition.module, definition.name).some(isWhole)) return undefined;
  const target = { domain: "py" as const, module: definition.module.name, name: definition.name, kind: "function" };
  const name = publicName(target, reexportedNames(catalog.namespaces, definition.module, target));
  const source = catalog.sources.file(definition.file);
  const [node] = declarationsOf(source.tree, [definition.name]);
  return /(?:^|\.)_/.test(name) ? undefined : { name, node, source };
}

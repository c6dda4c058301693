/** What the readers of forwards share: finding a definition, and seeing past the statements that only warn. */
import type { Catalog } from "../../catalog/catalog.ts";
import { isWhole, type Known } from "../../catalog/known.ts";
import { referentOf, type Site } from "../../catalog/marks/markers.ts";
import { publicName, reexportedNames } from "../../catalog/public-name.ts";
import type { Module } from "../../python/modules.ts";
import type { Referent } from "../../python/referent.ts";
import type { Skeleton } from "../../python/skeleton.ts";
import { dottedPathOf, endOf, Kind, type ParseNode, type SuiteNode, walk } from "../../python/syntax.ts";

/** The module that declares one deprecation. */
export interface Place {
  catalog: Catalog;
  module: Module;
  skeleton: Skeleton;
  site: Site;
  known: Known;
}

export interface PublicTarget {
  name: string;
  node: ParseNode | undefined;
  skeleton: Skeleton;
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

export function isOrigin({ known: { origin }, skeleton }: Place, node: ParseNode): boolean {
  return (
    origin.path === skeleton.path &&
    skeleton.lineAt(node.start) <= origin.line &&
    origin.line <= skeleton.lineAt(endOf(node))
  );
}

export function statementsOf(suite: SuiteNode): ParseNode[] {
  return suite.d.statements.flatMap((each): ParseNode[] =>
    each.nodeType === Kind.StatementList ? each.d.statements : [each],
  );
}

/** The statements of a block, without those that only document, import, warn, or word the warning. */
export function workOf(place: Place, skeleton: Skeleton, suite: SuiteNode): ParseNode[] {
  const warns = (node: ParseNode): boolean =>
    node.nodeType === Kind.Call &&
    (/^(?:_?warnings\.)?warn$/.test(dottedPathOf(node.d.leftExpr)?.join(".") ?? "") ||
      (skeleton === place.skeleton && isOrigin(place, node)));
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
export function onlyResult(place: Place, skeleton: Skeleton, suite: SuiteNode): ParseNode | undefined {
  const [only, other] = workOf(place, skeleton, suite);
  return only?.nodeType === Kind.Return && !other ? only.d.expr : undefined;
}

export function publicTarget(place: Place, node: ParseNode): PublicTarget | undefined {
  return publicTargetOf(place, referentOf(place.site, node));
}

export function publicTargetOf({ catalog }: Place, referent: Referent | undefined): PublicTarget | undefined {
  const definition = referent?.isDoubtful ? undefined : referent?.definitions.at(-1);
  if (!definition || catalog.ofDefinition(definition.module, definition.name).some(isWhole)) return undefined;
  const target = { domain: "py" as const, module: definition.module.name, name: definition.name, kind: "function" };
  const name = publicName(target, reexportedNames(catalog.namespaces, definition.module, target));
  const skeleton = catalog.sources.skeletonOf(definition.file);
  const [node] = declarationsOf(skeleton.tree, [definition.name]);
  return /(?:^|\.)_/.test(name) ? undefined : { name, node, skeleton };
}

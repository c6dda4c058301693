/**
 * For the kinds of use that have no deprecated name on the line, such as `bool(NotImplemented)`. The kind recognises the
 * code, and the CPython registry has the facts, under an id.
 */
import type { Catalog } from "../../catalog/catalog.ts";
import { provided } from "../../catalog/staged.ts";
import { ANYTHING } from "../../python/flow/bounds/values.ts";
import { ancestryOf } from "../../python/index/classes.ts";
import { scopeOwnedBy } from "../../python/index/scopes.ts";
import type { ClassNode, ExpressionNode, ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { truthsFor } from "../../python/types/argument-facts.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import type { Lookups } from "../prefilter/lookups.ts";
import { type UseKind, useKind } from "../use-kind.ts";
import { plainSubject } from "./subjects.ts";

/** One place where a deprecated behaviour happens. */
export interface Occurrence {
  id: string;
  node: ParseNode;
  /** What else has to hold, which only a run can tell. The finding is then a possible one. */
  proviso?: string;
}

export function isInForce({ registries }: Catalog, id: string): boolean {
  return registries.behaviour(id) !== undefined;
}

export function reportOccurrence(context: Context, { id, node, proviso }: Occurrence): void {
  const entry = context.catalog.registries.behaviour(id);
  if (!entry) return;
  const deprecation = proviso ? provided(entry, proviso) : entry;
  judge(context, plainSubject([deprecation]), { node, span: spanOf(node), access: "get" });
}

/** A kind that needs no types. The prefilter has its exact answer, so only a file with a finding is parsed again. */
export function untypedKind<T extends ParseNode["nodeType"]>(
  on: readonly T[],
  occurrencesAt: (catalog: Catalog, node: Extract<ParseNode, { nodeType: T }>) => Occurrence[] | undefined,
): UseKind {
  return useKind({
    on,
    mayApply: ({ catalog }, node) => occurrencesAt(catalog, node)?.some(({ id }) => isInForce(catalog, id)) ?? false,
    find(context, node) {
      for (const occurrence of occurrencesAt(context.catalog, node) ?? []) reportOccurrence(context, occurrence);
    },
  });
}

/** The name in the standard library that an expression refers to, under any alias. */
export function stdlibNameOf({ namespaces }: Catalog, node: ParseNode): string | undefined {
  return namespaces.referentOf(node)?.steps.find(({ module }) => module?.home === "stdlib")?.qualified;
}

export interface Lineage {
  /** The qualified names of the ancestors that are in the standard library. */
  stdlib: string[];
  /** The class itself and its other ancestors. */
  own: ClassNode[];
  /** Whether one of `own` binds a name, or a base is unknown and so may. */
  mayDefine(name: string): boolean;
}

export function lineageOf({ namespaces, sources }: Catalog, cls: ClassNode): Lineage {
  const { classes, isComplete } = ancestryOf(namespaces, [cls]);
  const [stdlib, own]: [string[], ClassNode[]] = [[], []];
  for (const each of classes) {
    const { home, name } = sources.modules.ofFile(sourceFileOf(each).path);
    if (home === "stdlib") stdlib.push(`${name}.${each.d.name.d.value}`);
    else own.push(each);
  }
  return { stdlib, own, mayDefine: (name) => !isComplete || own.some((each) => scopeOwnedBy(each).binders.has(name)) };
}

/** The prefilter's side of `isInstance`. The classes go by the modules that define them. */
export function mayBeInstance({ bounds }: Lookups, node: ParseNode, classes: string[]): boolean {
  return bounds.of(node).some((value) => {
    if (value.kind !== "instance") return value === ANYTHING;
    return [...value.of.itself, ...value.of.ancestors()].some(
      (each) => each.kind === "class" && classes.includes(each.of.qualifiedName),
    );
  });
}

/** Whether an expression is sure to be an instance of one of some classes. */
export function isInstance({ program }: Context, node: ExpressionNode, classes: string[]): boolean {
  return truthsFor(program, { node }, { kind: "type", types: classes }).every((truth) => truth === true);
}

/** Uses inside something that is itself deprecated, and will go with it. */
import { coversSubmodules, isWhole, type StagedDeprecation } from "../../catalog/staged.ts";
import type { LineMap } from "../../model/line-map.ts";
import type { Module } from "../../python/index/modules.ts";
import { docstringAround } from "../../python/syntax/doctests.ts";
import { ancestorsOf, dottedPathOf, endOf, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { scopeNamesOf } from "../../python/types/bindings.ts";
import type { Context } from "../context.ts";

export function isInDeprecatedScope(context: Context, node: ParseNode, lines: LineMap): boolean {
  const { catalog, file } = context;
  for (let module: Module | null = file.module; module; module = module.parent) {
    const whole = catalog.ofModule(module.name, module).filter(isWhole);
    if (whole.some((each) => module === file.module || coversSubmodules(each))) return true;
  }
  for (const [outer] of ancestorsOf(docstringAround(node) ?? node)) {
    const name = declaredName(outer);
    const deprecations = name ? catalog.ofDefinition(file.module, [...scopeNamesOf(outer), name].join(".")) : [];
    const isDeclaredHere = ({ origin }: StagedDeprecation): boolean =>
      origin.path === file.path &&
      lines.lineAt(outer.start) <= origin.line &&
      origin.line <= lines.lineAt(endOf(outer));
    // Of a property's accessors, a function's overloads or a variable's assignments, only the marked one is deprecated.
    const covers = (deprecation: StagedDeprecation): boolean =>
      deprecation.when.kind === "always" &&
      deprecation.origin.kind !== "decorator" &&
      outer.nodeType !== Kind.Assignment
        ? true
        : (isWhole(deprecation) || deprecation.when.kind === "overload") &&
          (isDeclaredHere(deprecation) || (deprecation.when.kind === "always" && isOverload(outer)));
    if (deprecations.some(covers)) return true;
  }
  return false;
}

function declaredName(node: ParseNode): string | undefined {
  if (node.nodeType === Kind.Function || node.nodeType === Kind.Class || node.nodeType === Kind.TypeAlias)
    return node.d.name.d.value;
  if (node.nodeType !== Kind.Assignment) return undefined;
  const { leftExpr } = node.d;
  const target = leftExpr.nodeType === Kind.TypeAnnotation ? leftExpr.d.valueExpr : leftExpr;
  return target.nodeType === Kind.Name ? target.d.value : undefined;
}

function isOverload(node: ParseNode): boolean {
  return (
    node.nodeType === Kind.Function && node.d.decorators.some(({ d }) => dottedPathOf(d.expr)?.at(-1) === "overload")
  );
}

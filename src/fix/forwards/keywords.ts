/** What a function does with the value of a deprecated parameter. */
import type { Catalog } from "../../catalog/catalog.ts";
import type { StagedDeprecation } from "../../catalog/staged.ts";
import { scopeOwnedBy } from "../../python/index/scopes.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { ancestorsOf, Kind, Operator, type ParseNode, stringOf, walk } from "../../python/syntax/nodes.ts";
import { definitionsOf, sourceOf } from "./definitions.ts";

/**
 * Whether the function works the new parameter out from the old one, and never takes it over as it is. Renaming the
 * keyword would then change what the call means:
 *
 *     if allow_mutation is False:
 *         frozen = True
 */
export function isConverted(catalog: Catalog, deprecation: StagedDeprecation, old: string, next: string): boolean {
  const source = sourceOf(catalog, deprecation);
  const [definition] = source ? definitionsOf(source.file.tree, deprecation.target.name.split(".")) : [];
  if (definition?.nodeType !== Kind.Function) return false;
  const scope = scopeOwnedBy(definition);
  // `value = kwargs.pop("old")` holds the old parameter too.
  const holders = [...scope.binders].flatMap(([name, binders]) =>
    name !== next && binders.some((binder) => isValueOf(assignedValueOf(binder), old, [])) ? [name] : [],
  );
  const mentionsOld = (root: ParseNode): boolean => {
    let isFound = false;
    walk(root, (node) => {
      isFound ||= stringOf(node) === old || (node.nodeType === Kind.Name && [old, ...holders].includes(node.d.value));
    });
    return isFound;
  };
  const isTested = (node: ParseNode): boolean =>
    [...ancestorsOf(node)].some(([outer]) => outer.nodeType === Kind.If && mentionsOld(outer.d.testExpr));
  const derived = scope
    .bindersOf(next)
    .flatMap((binder) => assignedValueOf(binder) ?? [])
    .filter((value) => mentionsOld(value) || isTested(value));
  return derived.length > 0 && !derived.some((value) => isValueOf(value, old, holders));
}

/** `old`, `kwargs.pop("old")` or `kwargs["old"]`, alone or as one choice of a conditional expression. */
function isValueOf(node: ParseNode | undefined, old: string, holders: string[]): boolean {
  const isAnyOf = (...choices: ParseNode[]): boolean => choices.some((each) => isValueOf(each, old, holders));
  switch (node?.nodeType) {
    case Kind.Name:
      return node.d.value === old || holders.includes(node.d.value);
    case Kind.Call:
      return node.d.args.some(({ d }) => stringOf(d.valueExpr) === old);
    case Kind.Index:
      return stringOf(node.d.items[0]?.d.valueExpr) === old;
    case Kind.Ternary:
      return isAnyOf(node.d.ifExpr, node.d.elseExpr);
    case Kind.BinaryOperation:
      return node.d.operator === Operator.Or && isAnyOf(node.d.leftExpr, node.d.rightExpr);
    default:
      return false;
  }
}

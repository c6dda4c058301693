import { bindersOf } from "../../python/index/scopes.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { ancestorsOf, Kind, type NameNode, type ParseNode, stringOf } from "../../python/syntax/nodes.ts";

/** The strings that an expression is, in turn: a literal, or the variable of a loop over literals. */
export function stringsOf(node: ParseNode | undefined): string[] {
  const literal = stringOf(node);
  if (literal !== undefined) return [literal];
  const iterable = node?.nodeType === Kind.Name ? loopedOverBy(node) : undefined;
  const [only, other] = iterable?.nodeType === Kind.Name ? bindersOf(iterable) : [];
  const display = only && !other ? assignedValueOf(only) : iterable;
  if (display?.nodeType === Kind.Dictionary)
    return display.d.items.flatMap(
      (item) => (item.nodeType === Kind.DictionaryKeyEntry && stringOf(item.d.keyExpr)) || [],
    );
  const isDisplay =
    display?.nodeType === Kind.Tuple || display?.nodeType === Kind.List || display?.nodeType === Kind.Set;
  return isDisplay ? display.d.items.flatMap((item) => stringOf(item) ?? []) : [];
}

/** What the loop around a name runs over, if that name is its variable and nothing in the loop binds it again. */
function loopedOverBy(node: NameNode): ParseNode | undefined {
  const binders = bindersOf(node);
  for (const [outer] of ancestorsOf(node)) {
    if (outer.nodeType !== Kind.For && outer.nodeType !== Kind.Comprehension) continue;
    const [only, other] = binders.filter(({ start }) => outer.start <= start && start < outer.start + outer.length);
    const loop = only?.parent;
    const isLoop = loop?.nodeType === Kind.For || loop?.nodeType === Kind.ComprehensionFor;
    if (only) return isLoop && !other && (loop === outer || loop.parent === outer) ? loop.d.iterableExpr : undefined;
  }
  return undefined;
}

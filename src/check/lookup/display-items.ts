import { expressionBehind } from "../../python/index/constants.ts";
import type { Sources } from "../../python/index/sources.ts";
import { type ExpressionNode, Kind, type ParseNode } from "../../python/syntax/nodes.ts";

/**
 * What a list, tuple or set is written to hold, or the values of a dictionary. A comprehension gives the expression for
 * its items. The display may stand behind a variable that this file assigns once.
 */
export function itemsOf(sources: Sources, node: ParseNode): ExpressionNode[] {
  const display = expressionBehind(sources, node);
  if (display.a !== node.a) return [];
  switch (display.nodeType) {
    case Kind.List:
    case Kind.Tuple:
    case Kind.Set:
    case Kind.Dictionary:
      return display.d.items.flatMap(heldBy);
    case Kind.Comprehension:
      return heldBy(display);
    default:
      return [];
  }
}

function heldBy(item: ParseNode): ExpressionNode[] {
  if (item.nodeType === Kind.Comprehension) return heldBy(item.d.expr);
  if (item.nodeType === Kind.DictionaryKeyEntry) return [item.d.valueExpr];
  return item.nodeType === Kind.Unpack || item.nodeType === Kind.DictionaryExpandEntry ? [] : [item as ExpressionNode];
}

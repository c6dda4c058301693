import type { CallNode, ParseNode } from "../../python/syntax/nodes.ts";
import { ArgumentKind, type ArgumentNode, type ExpressionNode, Kind, stringOf } from "../../python/syntax/nodes.ts";
import type { Operand, Operands } from "../../python/types/signatures.ts";

export function positional(...operands: Operand[]): Operands {
  return { positional: operands, keywords: new Map(), morePositional: false, moreKeywords: false };
}

export function withoutFirst(operands: Operands): Operands {
  return { ...operands, positional: operands.positional.slice(1) };
}

/** The arguments with which an expression is called where it stands: directly, as a decorator, or by `partial`. */
export function operandsAt(node: ParseNode, isPartial: (call: CallNode) => boolean): Operands | undefined {
  const { parent } = node;
  if (parent?.nodeType === Kind.Call && parent.d.leftExpr === node) return operandsOf(parent.d.args);
  if (parent?.nodeType === Kind.Decorator) return positional({ decoratedBy: parent });
  const call = parent?.nodeType === Kind.Argument ? parent.parent : undefined;
  if (call?.nodeType !== Kind.Call || call.d.args[0] !== parent || !isPartial(call)) return undefined;
  return { ...operandsOf(call.d.args.slice(1)), morePositional: true, moreKeywords: true };
}

/** The arguments of a call. A literal `*[...]` or `**{...}` is spread, and any other leaves the call open. */
export function operandsOf(args: ArgumentNode[]): Operands {
  const keywords = new Map<string, Operand>();
  const operands = { ...positional(), keywords };
  const add = (node: ExpressionNode): void => {
    // After a `*args`, the place of an argument is not known.
    if (node.nodeType === Kind.Unpack) operands.morePositional = true;
    else if (!operands.morePositional) operands.positional.push({ node });
  };
  for (const { d } of args) {
    const node = d.valueExpr;
    if (d.name) keywords.set(d.name.d.value, { node });
    else if (d.argCategory === ArgumentKind.Simple) add(node);
    else if (d.argCategory === ArgumentKind.UnpackedDictionary)
      operands.moreKeywords = !spreadKeywords(node, keywords) || operands.moreKeywords;
    else if (
      (node.nodeType === Kind.List || node.nodeType === Kind.Tuple) &&
      node.d.items[0]?.nodeType !== Kind.Comprehension
    )
      node.d.items.forEach(add);
    else operands.morePositional = true;
  }
  return operands;
}

/** Returns whether all the keys are known. */
function spreadKeywords(node: ExpressionNode, keywords: Map<string, Operand>): boolean {
  if (node.nodeType === Kind.Call && node.d.leftExpr.nodeType === Kind.Name && node.d.leftExpr.d.value === "dict") {
    const inner = operandsOf(node.d.args);
    for (const [name, operand] of inner.keywords) keywords.set(name, operand);
    return inner.positional.length === 0 && !inner.morePositional && !inner.moreKeywords;
  }
  if (node.nodeType !== Kind.Dictionary) return false;
  let isComplete = true;
  for (const item of node.d.items) {
    const key = item.nodeType === Kind.DictionaryKeyEntry ? stringOf(item.d.keyExpr) : undefined;
    if (key !== undefined && item.nodeType === Kind.DictionaryKeyEntry) keywords.set(key, { node: item.d.valueExpr });
    else isComplete = false;
  }
  return isComplete;
}

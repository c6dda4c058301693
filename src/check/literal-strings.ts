import { bindingsOf } from "../python/engine/bindings.ts";
import { Kind, type ParseNode, stringOf } from "../python/syntax.ts";
import type { Context } from "./context.ts";

/** The strings that an expression is, in turn: a literal, or the variable of a loop over literals. */
export function stringsOf(context: Context, node: ParseNode | undefined): string[] {
  const literal = stringOf(node);
  if (literal !== undefined) return [literal];
  const loop = statementBinding(context, node);
  if (loop?.nodeType !== Kind.For && loop?.nodeType !== Kind.ComprehensionFor) return [];
  const assignment = statementBinding(context, loop.d.iterableExpr);
  const display = assignment?.nodeType === Kind.Assignment ? assignment.d.rightExpr : loop.d.iterableExpr;
  if (display.nodeType === Kind.Dictionary)
    return display.d.items.flatMap(
      (item) => (item.nodeType === Kind.DictionaryKeyEntry && stringOf(item.d.keyExpr)) || [],
    );
  const isDisplay = display.nodeType === Kind.Tuple || display.nodeType === Kind.List || display.nodeType === Kind.Set;
  return isDisplay ? display.d.items.flatMap((item) => stringOf(item) ?? []) : [];
}

/** What a variable is the whole target of, if one binding alone reaches it. */
function statementBinding({ program }: Context, node: ParseNode | undefined): ParseNode | undefined {
  const [only, other] = node?.nodeType === Kind.Name ? bindingsOf(program, node) : [];
  return only?.kind === "variable" && !other ? only.node.parent : undefined;
}

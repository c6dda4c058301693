import { bindersOf } from "../../python/index/scopes.ts";
import { declarationOf } from "../../python/index/targets.ts";
import { Kind, type ParseNode, stringOf } from "../../python/syntax/nodes.ts";
import { assignedBehind, bindingsOf } from "../../python/types/bindings.ts";
import type { Context } from "../context.ts";

/** The strings that an expression is, in turn: a literal, or the variable of a loop over literals. */
export function stringsOf(context: Context, node: ParseNode | undefined): string[] {
  const literal = stringOf(node);
  if (literal !== undefined) return [literal];
  const loop = statementBinding(context, node);
  if (loop?.nodeType !== Kind.For && loop?.nodeType !== Kind.ComprehensionFor) return [];
  const display = assignedBehind(context.program, loop.d.iterableExpr);
  if (display.nodeType === Kind.Dictionary)
    return display.d.items.flatMap(
      (item) => (item.nodeType === Kind.DictionaryKeyEntry && stringOf(item.d.keyExpr)) || [],
    );
  const isDisplay = display.nodeType === Kind.Tuple || display.nodeType === Kind.List || display.nodeType === Kind.Set;
  return isDisplay ? display.d.items.flatMap((item) => stringOf(item) ?? []) : [];
}

/** Whether `stringsOf` may find strings behind a name. */
export function isLoopVariable(node: ParseNode | undefined): boolean {
  return node?.nodeType === Kind.Name && bindersOf(node).some((binder) => declarationOf(binder).kind === "for");
}

/** What a variable is the whole target of, if one binding alone reaches it. */
function statementBinding({ program }: Context, node: ParseNode | undefined): ParseNode | undefined {
  const [only, other] = node?.nodeType === Kind.Name ? bindingsOf(program, node) : [];
  return only?.kind === "variable" && !other ? only.node.parent : undefined;
}

/** Whether the arguments of a use mean to a replacement what they meant to the old function. */
import type { Context, Match, Subject } from "../../check/context.ts";
import { positional, withoutFirst } from "../../check/lookup/operands.ts";
import { valuesAt } from "../../check/lookup/subjects.ts";
import { bindArguments, type Formal, takesPosition } from "../../python/index/signatures.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import type { ExpressionNode, ParseNode } from "../../python/syntax/nodes.ts";
import { formalsOfSignatures, parameterOf, takesAllOf } from "../../python/types/compatibility.ts";
import { accepts, type Operands, positionalParameters, type Signatures } from "../../python/types/signatures.ts";
import { isConverted } from "../forwards/keywords.ts";

/** The arguments of a call as the bound callable gets them, so without an explicit `self`. */
export function boundOperands({ takesSelf }: Subject, operands: Operands): Operands {
  return takesSelf ? withoutFirst(operands) : operands;
}

/** Whether some overload has room for these arguments and lacks none, whatever their types. */
export function hasRoomFor(signatures: Signatures, operands: Operands): boolean {
  const isOpen = operands.morePositional || operands.moreKeywords;
  const fits = (formals: Formal[]): boolean => {
    const { hasRoom, missing } = bindArguments(formals, operands);
    return hasRoom && (isOpen || missing.length === 0);
  };
  return signatures.types.length === 0 || formalsOfSignatures(signatures).some(fits);
}

/** For a replacement that is not known to be equivalent. A function that is only passed on gets what it requires. */
export function argumentsFit({ program }: Context, { site, subject }: Match, replacement: Subject): boolean {
  const [before, after] = [subject.signatures(), replacement.signatures()];
  const [formals] = formalsOfSignatures(before);
  if (!site.operands) {
    const required = formals?.filter((each) => takesPosition(each) && !each.isOptional) ?? [];
    const isOpen = !formals || formals.some(({ kind }) => kind === "args");
    const operands = { ...positional(...required.map(() => ({}))), morePositional: isOpen };
    return hasRoomFor(after, operands) && keepPlaces(before, after, operands);
  }
  const [given, passed] = [boundOperands(subject, site.operands), boundOperands(replacement, site.operands)];
  const isAccepted = (signatures: Signatures, operands: Operands): boolean =>
    program.withinBudget(() => accepts(program, signatures, operands, site.node as ExpressionNode)) ?? true;
  // Types that the old function's annotations reject as well say nothing against the new one.
  const typesFit = (): boolean => isAccepted(after, passed) || !isAccepted(before, given);
  return hasRoomFor(after, passed) && keepPlaces(before, after, passed) && typesFit();
}

/**
 * No argument by position reaches another parameter than it did, as it would from `old(rate, item)` to `new(item,
 * tax)`.
 */
function keepPlaces(before: Signatures, after: Signatures, operands: Operands): boolean {
  const [old, next] = [positionalParameters(before), positionalParameters(after)];
  const count = operands.morePositional ? old.length : operands.positional.length;
  const isIn = (name: string | undefined, signatures: Signatures): boolean =>
    name !== undefined && parameterOf(signatures, name) !== undefined;
  // `True` says nothing by itself: `set_enabled(True)` must not become `set_disabled(True)`.
  const isFlag = (at: number): boolean => literalTypeOf(operands.positional[at]?.node)[0] === "bool";
  const isKept = (name: string, at: number): boolean =>
    name === next[at] || !(isFlag(at) || isIn(name, after) || isIn(next[at], before));
  return old.slice(0, count).every(isKept);
}

/**
 * Whether the value of one parameter can go to another: `example=37` cannot become `examples=37` where that is a list.
 */
export function valueFits(context: Context, match: Match, name: string, value: ExpressionNode): boolean {
  const { program, catalog } = context;
  const { site, subject, parameter, deprecations } = match;
  if (deprecations.some((each) => isConverted(catalog, each, parameter ?? "", name))) return false;
  const signatures = subject.signatures();
  const next = parameterOf(signatures, name);
  if (!next?.annotation) return new Set([value, next?.defaultValue].flatMap(literalTypeOf)).size < 2;
  const keywords = new Map([[name, { node: value }]]);
  const operands = { positional: [], keywords, morePositional: true, moreKeywords: true };
  if (!program.withinBudget(() => accepts(program, signatures, operands, site.node as ExpressionNode))) return false;
  const isKnown = valuesAt(context, value).every(({ kind }) => kind !== "unknown");
  return isKnown || takesAllOf(program, parameterOf(signatures, parameter ?? ""), next);
}

/**
 * Without an annotation, a default shows the type: `sym_pos=True` cannot go to `assume_a="gen"`. `None` shows nothing.
 */
function literalTypeOf(node: ParseNode | undefined): string[] {
  const kind = node && constantOf(node)?.kind;
  return !kind || kind === "none" ? [] : [kind === "float" ? "int" : kind];
}

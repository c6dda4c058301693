/** Whether every call that fits one signature does the same with another. */
import { isSameConstant, showConstant } from "../../model/constant.ts";
import type { DeclaredFormal } from "../../python/index/signatures.ts";
import { takesKeyword, takesPosition } from "../../python/index/signatures.ts";
import { constantOf } from "../../python/syntax/literals.ts";

const has = (signature: DeclaredFormal[], kind: DeclaredFormal["kind"]): boolean =>
  signature.some((each) => each.kind === kind);

/** Why some call of the old function would not do the same with the new one. More optional parameters are no reason. */
export function whyNotDropIn(old: DeclaredFormal[], replacement: DeclaredFormal[]): string | undefined {
  // A wrapper that passes everything on has no signature of its own to compare.
  const forwards = has(old, "args") && has(old, "kwargs");
  const matched = new Set<DeclaredFormal>();
  for (const [index, parameter] of old.entries()) {
    if (!takesPosition(parameter) && !takesKeyword(parameter)) {
      if (forwards || has(replacement, parameter.kind)) continue;
      // It may stand for parameters that the replacement spells out.
      if (replacement.slice(index).some(parameter.kind === "args" ? takesPosition : takesKeyword)) continue;
      return `it takes no \`${parameter.kind === "args" ? "*" : "**"}${parameter.name}\``;
    }
    const inPlace = takesPosition(parameter) ? replacement.filter(takesPosition)[index] : undefined;
    const byName = replacement.find((each) => takesKeyword(each) && each.name === parameter.name);
    const fault = whyNotPassed(parameter, inPlace, byName, replacement) ?? whyNotOmitted(parameter, inPlace ?? byName);
    if (fault) return fault;
    matched.add(inPlace ?? byName ?? parameter);
  }
  const isForwarded = (each: DeclaredFormal): boolean =>
    (takesPosition(each) && has(old, "args")) || (takesKeyword(each) && has(old, "kwargs"));
  const extra = replacement.find((each) => !each.isOptional && !matched.has(each) && !isForwarded(each));
  return extra && `it requires \`${extra.name}\``;
}

function whyNotPassed(
  parameter: DeclaredFormal,
  inPlace: DeclaredFormal | undefined,
  byName: DeclaredFormal | undefined,
  replacement: DeclaredFormal[],
): string | undefined {
  const name = `\`${parameter.name}\``;
  if (takesKeyword(parameter) && !byName && (inPlace || !has(replacement, "kwargs")))
    return `it has no keyword ${name}`;
  if (!takesPosition(parameter)) return undefined;
  if (!inPlace) return has(replacement, "args") && !byName ? undefined : `it does not take ${name} by position`;
  return takesKeyword(parameter) && inPlace !== byName ? `it takes ${name} in another position` : undefined;
}

function whyNotOmitted(
  { name, isOptional, node }: DeclaredFormal,
  counterpart: DeclaredFormal | undefined,
): string | undefined {
  if (!isOptional || !counterpart) return undefined;
  if (!counterpart.isOptional) return `it requires \`${name}\``;
  const [literal, other] = [node, counterpart.node].map(({ d }) => d.defaultValue && constantOf(d.defaultValue));
  if (!literal || !other || isSameConstant(literal, other)) return undefined;
  return `its default for \`${name}\` is ${showConstant(other)}, not ${showConstant(literal)}`;
}

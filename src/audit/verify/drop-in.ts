import type { Declared, Signature } from "../../catalog/docstrings/signature.ts";
import { isSameConstant, showConstant } from "../../model/constant.ts";

const isPositional = ({ kind }: Declared): boolean => kind === "positional" || kind === "either";
const isNamed = ({ kind }: Declared): boolean => kind === "keyword" || kind === "either";
const has = (signature: Signature, kind: Declared["kind"]): boolean => signature.some((each) => each.kind === kind);

/** Why some call of the old function would not do the same with the new one. More optional parameters are no reason. */
export function whyNotDropIn(old: Signature, replacement: Signature): string | undefined {
  // A wrapper that passes everything on has no signature of its own to compare.
  const forwards = has(old, "args") && has(old, "kwargs");
  const matched = new Set<Declared>();
  for (const [index, parameter] of old.entries()) {
    if (!isPositional(parameter) && !isNamed(parameter)) {
      if (forwards || has(replacement, parameter.kind)) continue;
      // It may stand for parameters that the replacement spells out.
      if (replacement.slice(index).some(parameter.kind === "args" ? isPositional : isNamed)) continue;
      return `it takes no \`${parameter.kind === "args" ? "*" : "**"}${parameter.name}\``;
    }
    const inPlace = isPositional(parameter) ? replacement.filter(isPositional)[index] : undefined;
    const byName = replacement.find((each) => isNamed(each) && each.name === parameter.name);
    const fault = whyNotPassed(parameter, inPlace, byName, replacement) ?? whyNotOmitted(parameter, inPlace ?? byName);
    if (fault) return fault;
    matched.add(inPlace ?? byName ?? parameter);
  }
  const isForwarded = (each: Declared): boolean =>
    (isPositional(each) && has(old, "args")) || (isNamed(each) && has(old, "kwargs"));
  const extra = replacement.find((each) => !each.isOptional && !matched.has(each) && !isForwarded(each));
  return extra && `it requires \`${extra.name}\``;
}

function whyNotPassed(
  parameter: Declared,
  inPlace: Declared | undefined,
  byName: Declared | undefined,
  replacement: Signature,
): string | undefined {
  const name = `\`${parameter.name}\``;
  if (isNamed(parameter) && !byName && (inPlace || !has(replacement, "kwargs"))) return `it has no keyword ${name}`;
  if (!isPositional(parameter)) return undefined;
  if (!inPlace) return has(replacement, "args") && !byName ? undefined : `it does not take ${name} by position`;
  return isNamed(parameter) && inPlace !== byName ? `it takes ${name} in another position` : undefined;
}

function whyNotOmitted({ name, isOptional, literal }: Declared, counterpart: Declared | undefined): string | undefined {
  if (!isOptional || !counterpart) return undefined;
  if (!counterpart.isOptional) return `it requires \`${name}\``;
  if (!literal || !counterpart.literal || isSameConstant(literal, counterpart.literal)) return undefined;
  return `its default for \`${name}\` is ${showConstant(counterpart.literal)}, not ${showConstant(literal)}`;
}

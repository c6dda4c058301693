import type { ArgumentTest } from "../../../model/condition.ts";
import { type Constant, isEqualConstant, isSameConstant } from "../../../model/constant.ts";
import type { Truth } from "../../../model/use.ts";
import { type Formula, TRUE } from "./formulas.ts";
import type { Atom, Logic } from "./logic.ts";

type Tested = Extract<Atom, { kind: "argument" }>;

/** What holds of these variables in any call: an argument that is `"a"` is passed, is true, and is not `"b"`. */
export function consistencyOf(logic: Logic, variables: number[]): Formula {
  const tested = variables.flatMap((variable) => {
    const atom = logic.atomOf(variable);
    return atom.kind === "argument" ? [{ variable, atom }] : [];
  });
  let all = TRUE;
  for (const premise of tested.reverse()) {
    let consequences = TRUE;
    for (const other of tested) {
      const truth = premise === other ? undefined : follows(premise.atom, other.atom);
      if (truth !== undefined) consequences = logic.and(consequences, logic.variable(other.variable, truth));
    }
    all = logic.and(all, logic.or(logic.variable(premise.variable, false), consequences));
  }
  return all;
}

/** What `other` is wherever `premise` holds. */
function follows(premise: Tested, other: Tested): Truth {
  const [known, asked] = [premise.test, other.test];
  if (premise.slot !== other.slot) {
    const isEarlier = (other.slot.parameter.position ?? Infinity) < (premise.slot.parameter.position ?? -1);
    const isPlace = asked.kind === "passed" || asked.kind === "by-position";
    return known.kind === premise.slot.positional && isEarlier && isPlace ? true : undefined;
  }
  if (asked.kind === "passed") return true;
  if (known.kind === "value") {
    const truths = new Set(known.values.map((value) => meets(value, known.identical === true, asked)));
    return truths.size === 1 ? [...truths][0] : undefined;
  }
  if ((known.kind === "less-than" || known.kind === "shorter-than") && asked.kind === known.kind) {
    return known.bound <= asked.bound ? true : undefined;
  }
  if (known.kind === "type" && asked.kind === "type") {
    return known.types.every((type) => asked.types.includes(type)) ? true : undefined;
  }
  return undefined;
}

function meets(value: Constant, isExact: boolean, test: ArgumentTest): Truth {
  // `1`, `1.0` and `True` are equal, so equality with one of them does not say which it is.
  const isVague = !isExact && (value.kind === "int" || value.kind === "float" || value.kind === "bool");
  switch (test.kind) {
    case "value":
      if (!test.values.some((each) => isEqualConstant(each, value))) return false;
      if (!test.identical) return true;
      return isVague ? undefined : test.values.some((each) => isSameConstant(each, value));
    case "truthy":
      return value.kind === "named" ? undefined : value.kind !== "none" && Boolean(value.value);
    case "type":
      if (value.kind === "none") return test.types.includes("None") || test.types.includes("builtins.object");
      return !isVague && test.types.includes(`builtins.${value.kind}`) ? true : undefined;
    case "less-than":
      if (value.kind === "none") return false;
      return value.kind === "int" || value.kind === "float" ? value.value < test.bound : undefined;
    case "matches":
      if (value.kind === "none") return false;
      return value.kind === "str" ? new RegExp(test.pattern).test(value.value) : undefined;
    default:
      return undefined;
  }
}

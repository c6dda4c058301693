/** Tests of what the caller passed, as the variables that a `Condition` can be made of. */
import type { Constant } from "../../../model/constant.ts";
import { FALSE, type Formula, TRUE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { isExact } from "./text.ts";
import { lineageOf } from "./types.ts";
import { type Argument, isLiteral, numberOf, type Value } from "./values.ts";

/** Hardly ever subclassed, so that `type(x) is T` is as good as `isinstance(x, T)`. */
const FINAL_TYPES = /^(?:None|builtins\.(?:str|bytes|bool|float|list|tuple|dict|set))$/;

export function truthOfArgument(m: Machine, argument: Argument): Formula {
  if (argument.view === "length") return m.logic.not(isBelow(m, argument, 1));
  return argument.slot.comparedWith ? m.ask(argument, "truth") : m.logic.test(argument.slot, { kind: "truthy" });
}

/** Where the argument equals one of the values, or with `identical`, is one of them. */
export function isOneOf(m: Machine, argument: Argument, values: Value[], identical: boolean): Formula {
  const { slot, view } = argument;
  const { logic } = m;
  const texts = values.flatMap((value) => (value.kind === "str" && isExact(value.value) ? [value.value] : []));
  if (slot.comparedWith) {
    for (const text of texts) slot.comparedWith.add(text);
    return values.some(({ kind }) => kind === "unknown") ? m.opaque() : FALSE;
  }
  if (view === "length") return logic.any(values.map((value) => hasLength(m, argument, numberOf(value))));
  if (view === "type") return logic.any(values.map((value) => hasExactType(m, argument, value)));
  if (view === "folded") {
    return texts.length === 0
      ? FALSE
      : matches(m, argument, `^(?:${texts.map((text) => patternOf(argument, text)).join("|")})$`);
  }
  const candidates = values.filter((value) => !isSentinel(argument, value));
  const constants = candidates.flatMap((value) => constantOf(value) ?? []);
  // Nothing but `None` equals `None`, so both spellings are the one test.
  const isIdentity = identical || constants.every(({ kind }) => kind === "none");
  const test = { kind: "value", values: constants, ...(isIdentity && { identical: true }) } as const;
  const known = constants.length > 0 ? logic.test(slot, test) : FALSE;
  return constants.length < candidates.length ? logic.or(known, m.opaque()) : known;
}

/** An object that stands for "not passed", which nobody passes. */
function isSentinel(argument: Argument, value: Value): boolean {
  if (value.kind === "instance") return true;
  if (isLiteral(value) || value.kind === "sequence" || value.kind === "table") return false;
  return (
    !(value.kind === "external" && value.isEnumMember && !/\._/.test(value.name)) && value === argument.fallback?.()
  );
}

function constantOf(value: Value): Constant | undefined {
  if (isLiteral(value)) return value.kind === "str" && !isExact(value.value) ? undefined : value;
  if (value.kind === "class") return { kind: "named", name: `${value.namespace.home.name}.${value.path}` };
  if (value.kind === "function") return { kind: "named", name: value.qualifiedName };
  const isNamed = value.kind === "external" && (value.isEnumMember || value.name.startsWith("builtins."));
  return isNamed ? { kind: "named", name: value.name } : undefined;
}

function hasLength(m: Machine, argument: Argument, length: number | undefined): Formula {
  if (length === undefined) return m.opaque();
  return m.logic.unless(isBelow(m, argument, length + 1), isBelow(m, argument, length));
}

function hasExactType(m: Machine, argument: Argument, cls: Value): Formula {
  const [name] = lineageOf(m, cls);
  if (name === undefined) return m.opaque();
  const isInstance = hasType(m, argument, [name]);
  return FINAL_TYPES.test(name) ? isInstance : m.logic.and(isInstance, m.ask(argument, `is exactly ${name}`));
}

export function hasType(m: Machine, argument: Argument, types: string[]): Formula {
  if (argument.slot.comparedWith) return types.includes("builtins.str") ? TRUE : FALSE;
  return m.logic.test(argument.slot, { kind: "type", types });
}

/** `argument < bound`. */
export function isBelow(m: Machine, argument: Argument, bound: number): Formula {
  if (argument.slot.comparedWith || argument.view === "type" || argument.view === "folded") return m.opaque();
  if (argument.view === "itself") return m.logic.test(argument.slot, { kind: "less-than", bound });
  return bound <= 0 ? FALSE : m.logic.test(argument.slot, { kind: "shorter-than", bound });
}

export function matches(m: Machine, argument: Argument, pattern: string): Formula {
  const isNameless = argument.slot.comparedWith && argument.slot.parameter.position === null;
  return isNameless ? m.ask(argument, pattern) : m.logic.test(argument.slot, { kind: "matches", pattern });
}

/** A regular expression for the text, in either case if the argument's case was folded. */
export function patternOf({ view }: Argument, text: string): string {
  const escaped = text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  if (view !== "folded") return escaped;
  return escaped.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
}

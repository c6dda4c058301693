/**
 * Strings that are only partly known. Each unknown piece is a hole: a number between two private characters. So
 * joining, formatting and stripping need not know of holes, and a message keeps all the text that is known.
 */
import { showConstant } from "../../../model/constant.ts";
import { callSpecial } from "../attributes.ts";
import { FALSE, type Formula } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { narrow } from "./choices.ts";
import { valuesOf } from "./sequences.ts";
import { alternativesOf, isLiteral, type Value } from "./values.ts";

const OPENING = "\uf8f0";
const HOLE = /\uf8f0(\d+)\uf8f1/g;
const BRACKETS = { tuple: "()", list: "[]", set: "{}" };

export interface Showing {
  /** The source of the expression, for a placeholder. */
  label?: string;
  asRepr?: boolean;
}

export function isExact(text: string): boolean {
  return !text.includes(OPENING);
}

export function exactText(value: Value | undefined): string | undefined {
  return value?.kind === "str" && isExact(value.value) ? value.value : undefined;
}

export function knownPartOf(text: string): string {
  return text.replace(HOLE, "");
}

/** `str(value)` or `repr(value)`. */
export function show(m: Machine, shown: Value, showing: Showing = {}): string {
  const value = narrow(m, shown);
  m.spend();
  if (value.kind === "str") return showing.asRepr ? `'${value.value}'` : value.value;
  if (isLiteral(value)) return showConstant(value);
  const items = value.kind === "sequence" ? valuesOf(m, value) : undefined;
  if (value.kind === "sequence" && items && items.length <= 20) {
    const [left, right] = BRACKETS[value.type];
    return `${left}${items.map((item) => show(m, item, { asRepr: true })).join(", ")}${right}`;
  }
  const own = value.kind === "instance" && !showing.asRepr ? callSpecial(m, value, "__str__") : undefined;
  if (own && own.kind !== "instance") return show(m, own, showing);
  const hole = `${OPENING}${m.holes.push({ value, label: showing.label ?? "" }) - 1}\uf8f1`;
  return showing.asRepr && alternativesOf(value)[0]?.kind === "str" ? `'${hole}'` : hole;
}

/** What is in the holes of a text, to any depth. */
export function fillingsOf(m: Machine, text: string): Value[] {
  return [...text.matchAll(HOLE)]
    .flatMap(([, index]) => alternativesOf(m.holes[Number(index)]?.value ?? { kind: "none" }))
    .flatMap((value) => (value.kind === "str" ? fillingsOf(m, value.value) : [value]));
}

/** The text for a reader: a hole gets its likeliest filling, or else a short placeholder. */
export function render(m: Machine, text: string): string {
  return text.replace(HOLE, (_, index: string) => {
    const hole = m.holes[Number(index)];
    return (hole && describe(m, hole.value)) ?? (/^[\w.]{1,30}$/.test(hole?.label ?? "") ? `<${hole?.label}>` : "...");
  });
}

function describe(m: Machine, hidden: Value): string | undefined {
  const value = alternativesOf(narrow(m, hidden))[0] ?? hidden;
  switch (value.kind) {
    case "unknown":
      return value.likely && describe(m, value.likely);
    case "argument":
      return value.view === "itself" || value.view === "folded" ? `<${value.slot.parameter.name}>` : undefined;
    case "external":
      return value.isEnumMember ? value.name.split(".").slice(-2).join(".") : value.name.replace(/^builtins\./, "");
    case "class":
    case "module":
      return value.name;
    case "receiver":
      return value.cls.name;
    case "function":
      return value.name;
    case "sequence":
      return value.items.length > 20
        ? undefined
        : value.items.flatMap((item) => (m.canBe(item.when) ? (describe(m, item.value) ?? []) : [])).join(", ") ||
            undefined;
    default:
      return isLiteral(value) ? render(m, show(m, value)) : undefined;
  }
}

/** Whether a text with holes equals another. A name that is being probed learns which value would make it so. */
export function fitsTemplate(m: Machine, template: string, text: string): Formula {
  if (!isExact(text)) return m.opaque();
  const [prefix = "", index, ...rest] = template.split(HOLE);
  const suffix = rest.at(-1) ?? "";
  if (!text.startsWith(prefix) || !text.endsWith(suffix)) return FALSE;
  const filling = m.holes[Number(index)]?.value;
  const names = rest.length === 1 && filling?.kind === "argument" ? filling.slot.comparedWith : undefined;
  names?.add(text.slice(prefix.length, text.length - suffix.length));
  return names ? FALSE : m.opaque();
}

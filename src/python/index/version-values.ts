/**
 * The values that a version test computes with, and Python's operations on them. A value may be known only in part,
 * since `3.13` stands for every release of 3.13. `undefined` is a value of which nothing is known.
 */
import { satisfies, validRange } from "@renovatebot/pep440";
import type { Truth } from "../../model/use.ts";
import { compareVersions, isVersion } from "../../model/version.ts";

export type StaticValue =
  /** Somewhere from `low` to `high`. `True` and `False` are 1 and 0. */
  | { kind: "number"; low: number; high: number }
  /** Of an open text or sequence, only the start is known. */
  | { kind: "text"; value: string; isOpen: boolean }
  | { kind: "sequence"; items: Known[]; isOpen: boolean }
  /** A parsed version, such as `Version("2.0")`, from `low` to `high`. */
  | { kind: "release"; low: string; high: string }
  /** A range of versions, such as `SpecifierSet(">=2")`. */
  | { kind: "specifier"; range: string }
  /** An `object` is a module, a class or a function. */
  | { kind: "none" | "object" };

export type Known = StaticValue | undefined;

/** How one value may compare with another, as a set of bits. */
export const [LESS, EQUAL, GREATER] = [1, 2, 4];
const ANY_ORDER = LESS | EQUAL | GREATER;
export const LAST_MICRO = 999;

export const number = (low: number, high = low): StaticValue => ({ kind: "number", low, high });
export const text = (value: string, isOpen = false): StaticValue => ({ kind: "text", value, isOpen });
export const sequence = (items: Known[], isOpen = false): StaticValue => ({ kind: "sequence", items, isOpen });
export const boolean = (truth: Truth): Known => (truth === undefined ? undefined : number(Number(truth)));

export function truthOf(value: Known): Truth {
  if (!value) return undefined;
  switch (value.kind) {
    case "number":
      return value.low > 0 || value.high < 0 || (value.low === value.high ? false : undefined);
    case "text":
      return value.value !== "" || (value.isOpen ? undefined : false);
    case "sequence":
      return value.items.length > 0 || (value.isOpen ? undefined : false);
    default:
      return value.kind !== "none";
  }
}

export function exactNumber(value: Known): number | undefined {
  return value?.kind === "number" && value.low === value.high ? value.low : undefined;
}

export function exactText(value: Known): string | undefined {
  return value?.kind === "text" && !value.isOpen ? value.value : undefined;
}

/** What a parser of versions makes of a text, or of a tuple such as `(4, 2)`. */
export function releaseOf(value: Known): Known {
  if (value?.kind === "release") return value;
  if (value?.kind === "text" && value.isOpen)
    return /^\d+\.\d+\.$/.test(value.value)
      ? { kind: "release", low: `${value.value}0`, high: `${value.value}${LAST_MICRO}` }
      : undefined;
  const isClosed = value?.kind === "sequence" && !value.isOpen;
  const version = isClosed ? value.items.map((item) => exactNumber(item) ?? "?").join(".") : exactText(value);
  return version && isVersion(version) ? { kind: "release", low: version, high: version } : undefined;
}

/** A parsed version reads as a text or as a tuple, whichever the code takes it for. */
export function asText(value: Known): Extract<StaticValue, { kind: "text" }> | undefined {
  if (value?.kind !== "release") return value?.kind === "text" ? value : undefined;
  const isOpen = value.low !== value.high;
  return { kind: "text", value: isOpen ? value.low.slice(0, -1) : value.low, isOpen };
}

export function asSequence(value: Known): Extract<StaticValue, { kind: "sequence" }> | undefined {
  if (value?.kind !== "release") return value?.kind === "sequence" ? value : undefined;
  const partsOf = (version: string): number[] =>
    /^(?:\d+!)?([\d.]*\d)/.exec(version)?.[1]?.split(".").map(Number) ?? [];
  const [low, high] = [partsOf(value.low), partsOf(value.high)];
  const items = Array.from({ length: Math.max(3, low.length) }, (_, at) => number(low[at] ?? 0, high[at] ?? 0));
  return { kind: "sequence", items, isOpen: false };
}

export function ordersOf(a: Known, b: Known): number {
  if (a?.kind === "release" || b?.kind === "release") {
    const [left, right] = [releaseOf(a), releaseOf(b)];
    if (left?.kind === "release" && right?.kind === "release")
      return ordersOfRanges(compareVersions(left.low, right.high), compareVersions(left.high, right.low));
  }
  if (a?.kind === "number" && b?.kind === "number") return ordersOfRanges(a.low - b.high, a.high - b.low);
  if (a?.kind === "text" && b?.kind === "text") return ordersOf(characters(a), characters(b));
  const [left, right] = [asSequence(a), asSequence(b)];
  if (!left || !right) return ANY_ORDER;
  let orders = 0;
  for (let at = 0; at < Math.min(left.items.length, right.items.length); at++) {
    const own = ordersOf(left.items[at], right.items[at]);
    orders |= own & ~EQUAL;
    if (!(own & EQUAL)) return orders;
  }
  const longer = left.items.length - right.items.length;
  if ((longer <= 0 && left.isOpen) || (longer >= 0 && right.isOpen))
    return longer === 0 && left.isOpen !== right.isOpen ? orders | EQUAL | (left.isOpen ? GREATER : LESS) : ANY_ORDER;
  return orders | ordersOfRanges(longer, longer);
}

/** From the least and the greatest that a difference can be. */
function ordersOfRanges(least: number, greatest: number): number {
  return (least < 0 ? LESS : 0) | (least <= 0 && greatest >= 0 ? EQUAL : 0) | (greatest > 0 ? GREATER : 0);
}

function characters({ value, isOpen }: { value: string; isOpen: boolean }): StaticValue {
  return sequence(
    [...value].map((character) => number(character.charCodeAt(0))),
    isOpen,
  );
}

/** Whether `a` compares with `b` in one of the `wanted` orders. */
export function compares(a: Known, b: Known, wanted: number): Truth {
  const orders = ordersOf(a, b);
  return (orders & ~wanted) === 0 || ((orders & wanted) === 0 ? false : undefined);
}

/** `or` when `decisive` is true, `and` when it is false. */
export function combined(truths: Truth[], decisive: boolean): Truth {
  return truths.includes(decisive) ? decisive : truths.includes(undefined) ? undefined : !decisive;
}

export function negated(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function contains(whole: Known, part: Known): Truth {
  if (whole?.kind === "specifier") return allows(whole.range, releaseOf(part));
  if (whole?.kind === "sequence") {
    const truths = whole.items.map((item) => compares(item, part, EQUAL));
    return combined(whole.isOpen ? [...truths, undefined] : truths, true);
  }
  const [within, sought] = [asText(whole), exactText(part)];
  if (!within || sought === undefined) return undefined;
  return within.value.includes(sought) || (within.isOpen ? undefined : false);
}

function allows(range: string, release: Known): Truth {
  if (release?.kind !== "release" || !validRange(range)) return undefined;
  const [low, high] = [release.low, release.high].map((version) => satisfies(version, range, { prereleases: true }));
  return low === high ? low : undefined;
}

export function sum(a: Known, b: Known): Known {
  if (a?.kind === "number" && b?.kind === "number") return number(a.low + b.low, a.high + b.high);
  const [left, right] = [exactText(a), b?.kind === "text" ? b : undefined];
  return left !== undefined && right ? text(left + right.value, right.isOpen) : undefined;
}

export function product(a: Known, b: Known): Known {
  const [left, right] = [exactNumber(a), exactNumber(b)];
  return left === undefined || right === undefined ? undefined : number(left * right);
}

/** `str(value)`. */
export function shown(value: Known): Known {
  const digits = exactNumber(value);
  return digits === undefined ? asText(value) : text(String(digits));
}

/** The texts of some values, one after the other. */
export function joined(parts: Known[]): Known {
  return parts.map(shown).reduce(sum, text(""));
}

export function itemOf(whole: Known, index: number): Known {
  if (whole?.kind === "text") return index >= 0 ? sliceOf(whole, index, index + 1) : undefined;
  const list = asSequence(whole);
  return list && (index >= 0 || !list.isOpen) ? list.items.at(index) : undefined;
}

export function sliceOf(whole: Known, start: number, end: number): Known {
  const list = whole?.kind === "text" ? whole : asSequence(whole);
  if (!list || (list.isOpen && (start < 0 || end < 0))) return undefined;
  const isOpen = list.isOpen && end > (list.kind === "text" ? list.value : list.items).length;
  return list.kind === "text"
    ? text(list.value.slice(start, end), isOpen)
    : sequence(list.items.slice(start, end), isOpen);
}

const FIELDS = ["major", "minor", "micro"];

/** The attributes of `sys.version_info` and of parsed versions. */
export function attributeOf(owner: Known, name: string): Known {
  if (FIELDS.includes(name)) return owner?.kind === "text" ? undefined : itemOf(owner, FIELDS.indexOf(name));
  if (owner?.kind !== "release") return undefined;
  if (name === "release") return asSequence(owner);
  if (name === "base_version") return owner.low === owner.high ? asText(releaseOf(asSequence(owner))) : asText(owner);
  return name === "public" ? asText(owner) : undefined;
}

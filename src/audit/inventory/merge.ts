/** Merges the items that describe one deprecation, such as a warning and the docstring beside it. */
import { isUnconditional, leavesOf } from "../../model/condition.ts";
import { filled, type OriginKind, qualifiedName } from "../../model/deprecation.ts";
import { append } from "../../model/maps.ts";
import type { Item } from "./inventory.ts";
import { liesWithin, mayCover } from "./overlap.ts";

/** The origin with the most exact conditions comes first. */
const PRECEDENCE: OriginKind[] = ["registry", "decorator", "warning", "annotation", "docstring"];

/** Sorted by name. */
export function merged(items: Item[]): Item[] {
  const rank = (item: Item): number =>
    (isUnconditional(item.when) ? 0 : isVague(item) ? 20 : 10) + PRECEDENCE.indexOf(item.origin.kind);
  const owners = items
    .filter(({ when, target }) => when.kind === "always" && /^(?:module|class)$/.test(target.kind))
    .flatMap(({ names }) => names);
  const isRedundant = (item: Item): boolean => isVague(item) && item.names.some((name) => liesWithin(name, owners));
  const bySubject = new Map<string, Item[]>();
  for (const item of items.filter((each) => !isRedundant(each)).sort((a, b) => rank(a) - rank(b))) {
    const key = `${item.target.domain} ${item.names[0]}`;
    const kept = bySubject.get(key) ?? [];
    const same = kept.find((other) => isSame(other, item));
    if (same) kept[kept.indexOf(same)] = { ...filled(same, item), names: [...new Set([...same.names, ...item.names])] };
    else append(bySubject, key, item);
  }
  const order = (a: Item, b: Item): number => qualifiedName(a.target).localeCompare(qualifiedName(b.target), "en");
  return [...bySubject.values()].flat().sort(order);
}

/** Whether the item says that some use of its target is deprecated, without saying which. */
function isVague({ when, origin }: Item): boolean {
  return (
    leavesOf(when).some(({ kind }) => kind === "overload") || (origin.kind === "docstring" && when.kind === "opaque")
  );
}

function isSame(kept: Item, item: Item): boolean {
  if (kept.origin.kind === item.origin.kind && item.origin.kind !== "docstring") {
    const isOtherOverload = isVague(kept) && isVague(item) && kept.advice.message === item.advice.message;
    return isOtherOverload || JSON.stringify(kept.when) === JSON.stringify(item.when);
  }
  if (isUnconditional(kept.when) && isUnconditional(item.when)) return true;
  if (kept.origin.path === item.origin.path && kept.origin.kind === item.origin.kind) return false;
  // A docstring seldom states a condition exactly as the code does, so an overlap is enough.
  return (
    (item.origin.kind === "docstring" || isVague(item)) &&
    mayCover(item.when, kept.when) &&
    mayCover(kept.when, item.when)
  );
}

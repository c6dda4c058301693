/** Merges the items that describe one deprecation, such as a warning and the docstring beside it. */
import { concernsCall, isUnconditional, leavesOf } from "../../model/condition.ts";
import { filled, type OriginKind, qualifiedName } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import type { Item } from "./inventory.ts";
import { liesWithin, mayCover } from "./overlap.ts";
import { hasOpaque } from "./terms.ts";

/** The origin with the most exact conditions comes first. A stub comes last, as it does not say what warns. */
const PRECEDENCE: OriginKind[] = ["registry", "decorator", "warning", "annotation", "docstring"];

/** Sorted by name. */
export function merged(items: Item[]): Item[] {
  const rank = (item: Item): number =>
    (isUnconditional(item.when) ? 0 : isVague(item) ? 20 : 10) +
    (item.origin.path.endsWith(".pyi") ? 5 : 0) +
    PRECEDENCE.indexOf(item.origin.kind);
  const owners = items
    .filter(({ when, target }) => when.kind === "always" && /^(?:module|class)$/.test(target.kind))
    .flatMap(({ names }) => names);
  const isRedundant = (item: Item): boolean => isVague(item) && item.names.some((name) => liesWithin(name, owners));
  const bySubject = new Map<string, Item[]>();
  for (const item of items.filter((each) => !isRedundant(each)).sort((a, b) => rank(a) - rank(b))) {
    // A stub may define in one module what the source defines in another, and both are exported under one name.
    const keys = item.names.map((name) => `${item.target.domain} ${name}`);
    const kept = keys.map((key) => bySubject.get(key)).find(Boolean) ?? [];
    for (const key of keys) memo(bySubject, key, () => kept);
    const same = kept.find((other) => isSame(other, item));
    if (same) kept[kept.indexOf(same)] = { ...filled(same, item), names: [...new Set([...same.names, ...item.names])] };
    else kept.push(item);
  }
  const order = (a: Item, b: Item): number => qualifiedName(a.target).localeCompare(qualifiedName(b.target), "en");
  return [...new Set(bySubject.values())].flat().sort(order);
}

/** Whether the item says that some use of its target is deprecated, without saying which. */
function isVague({ when, origin }: Item): boolean {
  return (
    leavesOf(when).some(({ kind }) => kind === "overload") || (origin.kind === "docstring" && when.kind === "opaque")
  );
}

function isAboutPosition({ when }: Item): boolean {
  return when.kind === "argument" && when.test.kind === "by-position";
}

function isSame(kept: Item, item: Item): boolean {
  if (kept.origin.kind === item.origin.kind && item.origin.kind !== "docstring") {
    const isOtherOverload = isVague(kept) && isVague(item) && kept.advice.message === item.advice.message;
    return isOtherOverload || JSON.stringify(kept.when) === JSON.stringify(item.when);
  }
  if (isUnconditional(kept.when) && isUnconditional(item.when)) return true;
  // A function that is deprecated as a whole may warn once more, in the same words, for some calls.
  if (kept.when.kind === "always" && kept.advice.message && item.advice.message?.startsWith(kept.advice.message))
    return true;
  // "Starting a loop this way is deprecated" sounds like a part, and the warning shows that it is the whole.
  const isProse = item.origin.kind === "docstring" && hasOpaque(item.when) && !concernsCall(item.when);
  if (kept.origin.kind === "warning" && kept.when.kind === "always" && isProse) return true;
  if (kept.origin.path === item.origin.path && kept.origin.kind === item.origin.kind) return false;
  // A parameter may be deprecated as a whole, and passing it by position on another timetable.
  if (
    !isVague(item) &&
    isAboutPosition(kept) !== isAboutPosition(item) &&
    !/position|keyword-only/i.test(item.advice.message ?? "")
  )
    return false;
  // A docstring seldom states a condition exactly as the code does, so an overlap is enough.
  return (
    (item.origin.kind === "docstring" || isVague(item)) &&
    mayCover(item.when, kept.when) &&
    mayCover(kept.when, item.when)
  );
}

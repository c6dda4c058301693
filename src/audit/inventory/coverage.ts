/** Finds the deprecations in a library's code that its registry does not list. */
import { isUnconditional, or } from "../../model/condition.ts";
import { type Deprecation, qualifiedName } from "../../model/deprecation.ts";
import type { Library } from "../library/library.ts";
import { type Lookup, lookUp, lookUpMember } from "../library/lookup.ts";
import type { Item } from "./inventory.ts";
import { alternativesOf, liesWithin, mayCover, subjectOf } from "./overlap.ts";

interface ListedEntry {
  entry: Deprecation;
  lookup: Lookup;
  names: string[];
}

/** The items, each narrowed to the uses that no entry covers. */
export function unlistedAmong(items: Item[], entries: Deprecation[], library: Library): Item[] {
  const listed = entries.map((entry) => listedAs(entry, library));
  return items.flatMap((item) => {
    const rest = alternativesOf(item.when).filter((when) => !listed.some((each) => covers(each, { ...item, when })));
    return rest.length > 0 ? [{ ...item, when: or(...rest) }] : [];
  });
}

function listedAs(entry: Deprecation, { catalog: { namespaces } }: Library): ListedEntry {
  const name = qualifiedName(entry.target);
  const lookup: Lookup = entry.target.domain === "py" ? lookUp(namespaces, name) : { state: "absent" };
  const isClass = lookup.state === "present" && lookup.kind === "class";
  const ways = [lookup, ...(isClass ? [lookUpMember(namespaces, lookup, "__init__")] : [])];
  const names = [name, ...ways.flatMap((way) => (way.state === "absent" ? [] : way.names))].map(subjectOf);
  return { entry, lookup, names };
}

function covers({ entry, lookup, names }: ListedEntry, item: Item): boolean {
  if (entry.target.domain !== item.target.domain) return false;
  if (item.names.some((name) => names.includes(name))) return mayCover(entry.when, item.when);
  if (isUnconditional(entry.when) && item.names.some((name) => liesWithin(name, names))) return true;
  // An entry for a name that is not defined may be about a `__getattr__` whose names are unknown.
  const hooked = item.names.map((name) => name.replace(/\.__getattr(?:ibute)?__$/, ""));
  return lookup.state === "unknown" && hooked[0] !== item.names[0] && names.some((name) => liesWithin(name, hooked));
}

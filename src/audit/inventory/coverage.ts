/** Which of the deprecations in a library's code a registry already tells of. */
import { isUnconditional, or } from "../../model/condition.ts";
import { type Deprecation, qualifiedName } from "../../model/deprecation.ts";
import { lookInside, lookUp, type Presence } from "../library/lookup.ts";
import type { Item } from "./inventory.ts";
import type { Library } from "../library/library.ts";
import { alternativesOf, liesWithin, mayCover, subjectOf } from "./overlap.ts";

interface Listed {
  entry: Deprecation;
  presence: Presence;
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

function listedAs(entry: Deprecation, { catalog: { namespaces } }: Library): Listed {
  const name = qualifiedName(entry.target);
  const presence: Presence = entry.target.domain === "py" ? lookUp(namespaces, name) : { state: "absent" };
  const isClass = presence.state === "present" && presence.kind === "class";
  const ways = [presence, ...(isClass ? [lookInside(namespaces, presence, "__init__")] : [])];
  const names = [name, ...ways.flatMap((way) => (way.state === "absent" ? [] : way.names))].map(subjectOf);
  return { entry, presence, names };
}

function covers({ entry, presence, names }: Listed, item: Item): boolean {
  if (entry.target.domain !== item.target.domain) return false;
  if (item.names.some((name) => names.includes(name))) return mayCover(entry.when, item.when);
  if (isUnconditional(entry.when) && item.names.some((name) => liesWithin(name, names))) return true;
  // A hook whose names cannot be told may be what serves this one.
  const hooked = item.names.map((name) => name.replace(/\.__getattr(?:ibute)?__$/, ""));
  return presence.state === "unknown" && hooked[0] !== item.names[0] && names.some((name) => liesWithin(name, hooked));
}

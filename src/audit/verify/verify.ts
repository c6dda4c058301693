/** A registry against the code that it describes. */
import { type Deprecation, qualifiedName, stageAt } from "../../model/deprecation.ts";
import { lookInside, lookUp, type Presence } from "../api.ts";
import { type Item, inventoryOf, isPublic } from "../inventory.ts";
import type { Library } from "../library.ts";
import { isUnconditional, liesWithin, mayCover, subjectOf } from "../overlap.ts";
import { whenOf } from "../prose.ts";
import type { Recorded } from "../recorded.ts";
import type { Drift, Fault } from "./drift.ts";
import { faultsOf } from "./entry-checks.ts";
import { type Runtime, whyExampleFails } from "./examples.ts";

/** Without `runtime` no example is run. */
export async function driftOf(entries: Recorded[], library: Library, runtime: Runtime | null): Promise<Drift[]> {
  const { namespaces } = library.catalog;
  const code = { namespaces, version: library.version, items: inventoryOf(library) };
  const drift: Drift[] = [];
  const listed: Listed[] = [];
  for (const { id, deprecations, example } of entries) {
    const report = ({ target, origin }: Deprecation, fault: Fault): void => {
      drift.push({ ...fault, name: qualifiedName(target), id, path: origin.path, line: origin.line });
    };
    const [first] = deprecations;
    const isRun = first && runtime && example !== null && stageAt(first.lifecycle, library.version) === "deprecated";
    const failure = isRun ? await whyExampleFails(example, categoryNow(first, library), runtime) : undefined;
    if (first && failure) report(first, { kind: "example", message: failure });
    for (const entry of deprecations.filter(({ target }) => target.domain === "py")) {
      const presence = lookUp(namespaces, qualifiedName(entry.target));
      listed.push({ entry, presence, names: namesOf(entry, presence, library) });
      // A warning that has been seen need not be found in the code.
      const isProved = (fault: Fault): boolean =>
        fault.kind === "no-warning" && Boolean(isRun) && !failure && deprecations.length === 1;
      if (!isIn(library, entry)) continue;
      for (const fault of faultsOf(entry, presence, code)) if (!isProved(fault)) report(entry, fault);
    }
  }
  const unlisted = code.items.filter((item) => isPublic(item) && !listed.some((each) => covers(each, item)));
  return [...drift, ...unlisted.map(unlistedDrift)];
}

interface Listed {
  entry: Deprecation;
  presence: Presence;
  names: string[];
}

function isIn({ roots }: Library, { target }: Deprecation): boolean {
  return liesWithin(
    `${target.module}.`,
    roots.map(({ name }) => name),
  );
}

function categoryNow({ lifecycle }: Deprecation, { version }: Library): string | null {
  const { warnsFrom, category } = lifecycle;
  if (warnsFrom === false) return null;
  return warnsFrom !== null && stageAt({ ...lifecycle, deprecatedIn: warnsFrom }, version) === "current"
    ? null
    : category;
}

function namesOf({ target }: Deprecation, presence: Presence, { catalog }: Library): string[] {
  const isClass = presence.state === "present" && presence.kind === "class";
  const ways = [presence, ...(isClass ? [lookInside(catalog.namespaces, presence, "__init__")] : [])];
  return [qualifiedName(target), ...ways.flatMap((way) => (way.state === "absent" ? [] : way.names))].map(subjectOf);
}

function covers({ entry, presence, names }: Listed, item: Item): boolean {
  if (item.names.some((name) => names.includes(name))) return mayCover(entry.when, item.when);
  if (isUnconditional(entry.when) && item.names.some((name) => liesWithin(name, names))) return true;
  // A hook whose names cannot be told may be what serves this one.
  const hooked = item.names.map((name) => name.replace(/\.__getattr(?:ibute)?__$/, ""));
  return presence.state === "unknown" && hooked[0] !== item.names[0] && names.some((name) => liesWithin(name, hooked));
}

function unlistedDrift({ target, when, origin }: Item): Drift {
  const message = `${["The code deprecates it", whenOf(when)].filter(Boolean).join(" ")}, and no entry says so.`;
  return { kind: "unlisted", name: qualifiedName(target), id: null, message, path: origin.path, line: origin.line };
}

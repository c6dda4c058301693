/** What changed between two versions of a library: new deprecations, and removals with or without one. */
import { type Condition, isUnconditional, parametersOf } from "../../model/condition.ts";
import { type Deprecation, qualifiedName, stageAt, type Target } from "../../model/deprecation.ts";
import { compareVersions } from "../../model/version.ts";
import type { Registry } from "../../registry/registry.ts";
import { type Item, inventoryOf, publicAmong } from "../inventory/inventory.ts";
import { liesWithin, mayCover, subjectOf } from "../inventory/overlap.ts";
import { itemsIn } from "../inventory/registry-entries.ts";
import type { Library } from "../library/library.ts";
import { recordedRemovals, withRecordedParameters } from "./recorded-parameters.ts";
import { type LostParameter, type Removal, removalsBetween } from "./removals.ts";

export interface Removed {
  /** Each public name that it had, the shortest first. */
  targets: Target[];
  /** The parameter that is gone, where the targets themselves are not. */
  parameter: LostParameter | null;
  /** A name under which both versions have the very same object. */
  survivor: string | null;
  /** The deprecation that announced the removal, if any. */
  deprecation: Deprecation | null;
  /** Where the old version defined it. */
  place: { path: string; line: number };
}

export interface Difference {
  deprecated: Item[];
  removed: Removed[];
}

/** A library with the registries that it ships. */
export interface Version extends Library {
  registries: Registry[];
}

export function compare(older: Version, newer: Version): Difference {
  const declaredBefore = inventoryOf(older);
  const before = [
    ...declaredBefore,
    ...itemsIn(older.registries, older).filter((each) => stageAt(each.lifecycle, older.version) !== "current"),
  ];
  const declared = inventoryOf(newer);
  const entries = itemsIn(newer.registries, newer);
  const isNew = (item: Item): boolean => !before.some((known) => describes(known, item.names, item.when));
  const onlyRecorded = entries.filter(
    (entry) =>
      stageAt(entry.lifecycle, newer.version) === "deprecated" &&
      !declared.some((item) => describes(item, entry.names, entry.when)),
  );
  // The registry may record a deprecation in a release between the two. One made in the removing release does not count.
  const between = entries.filter(
    ({ lifecycle: { deprecatedIn } }) =>
      deprecatedIn !== null && newer.version !== null && compareVersions(deprecatedIn, newer.version) < 0,
  );
  const known = [...before, ...between];
  const seen = removalsBetween(older, newer, before);
  const gone = withRecordedParameters(
    seen,
    recordedRemovals(entries, declaredBefore, older),
    recordedRemovals(entries, declared, newer),
    older,
  );
  return {
    deprecated: publicAmong([...declared, ...onlyRecorded].filter(isNew), newer),
    removed: gone.map((each) => removalOf(each, known)),
  };
}

function describes(known: Item, names: string[], when: Condition): boolean {
  return known.names.some((name) => names.includes(name)) && mayCover(known.when, when);
}

function removalOf({ targets, defined, names, parameter, survivor, place }: Removal, known: Item[]): Removed {
  const subjects = names.map(subjectOf);
  const isAboutIt = ({ names: own, when }: Item): boolean => {
    const parameters = parametersOf(when);
    const fits = parameters.length === 0 || (parameter !== null && parameters.includes(parameter.name));
    return fits && own.some((name) => subjects.includes(name));
  };
  const isAroundIt = ({ names: own, when }: Item): boolean =>
    isUnconditional(when) && subjects.some((name) => liesWithin(name, own));
  const deprecation = known.find(isAboutIt) ?? known.find(isAroundIt) ?? null;
  // A subclass or an alias may have a shorter name, which would mislead.
  const rank = (target: Target): number =>
    qualifiedName(target).length + (defined.endsWith(`.${target.name}`) ? 0 : 1000);
  const shortestFirst = targets.toSorted((a, b) => rank(a) - rank(b));
  return {
    targets: shortestFirst,
    parameter,
    survivor,
    deprecation,
    place,
  };
}

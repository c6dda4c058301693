/**
 * Removed parameters that a signature does not show: `**kwargs` took them, or they stay for a while only to raise an
 * error. The registry knows in which version they went.
 */

import { parametersOf } from "../../model/condition.ts";
import { qualifiedName, stageAt } from "../../model/deprecation.ts";
import { type Item, warns } from "../inventory/inventory.ts";
import { alternativesOf, subjectOf } from "../inventory/overlap.ts";
import type { Library } from "../library/library.ts";
import { lookUp } from "../library/lookup.ts";
import type { Removal } from "./removals.ts";

/** The parameters that the registry lists as removed by this version, unless the code still warns about them. */
export function recordedRemovals(entries: Item[], declared: Item[], { version, catalog }: Library): Removal[] {
  return entries
    .filter(({ lifecycle }) => stageAt(lifecycle, version) === "removed")
    .filter(({ target }) => lookUp(catalog.namespaces, qualifiedName(target)).state === "present")
    .flatMap(({ target, when, names, origin }) => {
      const warned = declared
        .filter((item) => warns(item) && item.names.some((name) => names.includes(name)))
        .flatMap((item) => parametersOf(item.when));
      return alternativesOf(when)
        .flatMap((part) => (part.kind === "argument" && part.test.kind === "passed" ? part.parameter.name : []))
        .filter((name) => !warned.includes(name))
        .map((name) => ({
          targets: [target],
          defined: qualifiedName(target),
          names,
          parameter: { name, successor: null },
          survivor: null,
          place: origin,
        }));
    });
}

/** Adds to the removals `seen` in the code those that only the registry shows, and drops those made before `older`. */
export function withRecordedParameters(
  seen: Removal[],
  before: Removal[],
  after: Removal[],
  older: Library,
): Removal[] {
  const isAmong = (others: Removal[], { parameter, names }: Removal): boolean =>
    others.some(
      (other) =>
        other.parameter?.name === parameter?.name &&
        other.names.some((name) => names.map(subjectOf).includes(subjectOf(name))),
    );
  const existed = ({ defined }: Removal): boolean => lookUp(older.catalog.namespaces, defined).state === "present";
  const unseen = older.version === null ? [] : after.filter((each) => existed(each) && !isAmong(seen, each));
  return [...seen, ...unseen].filter((each) => !isAmong(before, each));
}

/**
 * Removed parameters that a signature does not show: `**kwargs` took them, or they stay for a while only to raise an
 * error. The registry knows in which version they went.
 */

import { parametersOf } from "../../model/condition.ts";
import { qualifiedName, stageAt } from "../../model/deprecation.ts";
import { lookUp } from "../library/lookup.ts";
import { type Item, warns } from "../inventory/inventory.ts";
import type { Library } from "../library/library.ts";
import { alternativesOf, subjectOf } from "../inventory/overlap.ts";
import type { Gone } from "./removals.ts";

/** What the entries say that a version has removed from a function that it has. One that still warns is only overdue. */
export function refusedParameters(entries: Item[], declared: Item[], { version, catalog }: Library): Gone[] {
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
          place: origin,
        }));
    });
}

/** What the code shows to be gone, without what the old version refused already and with what only the new one does. */
export function withRecordedParameters(seen: Gone[], before: Gone[], after: Gone[], older: Library): Gone[] {
  const isAmong = (others: Gone[], { parameter, names }: Gone): boolean =>
    others.some(
      (other) =>
        other.parameter?.name === parameter?.name &&
        other.names.some((name) => names.map(subjectOf).includes(subjectOf(name))),
    );
  const existed = ({ defined }: Gone): boolean => lookUp(older.catalog.namespaces, defined).state === "present";
  const unseen = older.version === null ? [] : after.filter((each) => existed(each) && !isAmong(seen, each));
  return [...seen, ...unseen].filter((each) => !isAmong(before, each));
}

/** A difference as a registry, with which code can be checked against the newer version before it is installed. */
import { ALWAYS, argument } from "../../model/condition.ts";
import { type Deprecation, UNKNOWN_LIFECYCLE } from "../../model/deprecation.ts";
import { compareVersions } from "../../model/version.ts";
import type { Registry } from "../../registry/registry.ts";
import { consistentWithVersion, type Draft, draftsOf, entriesOf, joinedBy } from "../draft/draft.ts";
import type { Library } from "../library/library.ts";
import type { Difference, Removed } from "./compare.ts";

export function differenceAsRegistry(
  difference: Difference,
  older: Library,
  newer: Library,
  version: string,
): Registry {
  const deprecated = difference.deprecated.flatMap((item) => {
    const { lifecycle } = consistentWithVersion(item, version);
    return draftsOf({ ...item, lifecycle: { ...lifecycle, deprecatedIn: lifecycle.deprecatedIn ?? version } }, newer);
  });
  const removed = difference.removed.flatMap((each) => joinedBy("module", removalDrafts(each, newer, version)));
  const fresh = entriesOf(deprecated, [], newer.base ?? "");
  const entries = [...fresh, ...entriesOf(removed, fresh, older.base ?? "")];
  return { path: "", project: { name: newer.name ?? older.name, version, preview: true }, entries, warnings: [] };
}

function removalDrafts(removed: Removed, newer: Library, version: string): Draft[] {
  const { targets, parameter, survivor, deprecation, place } = removed;
  const stated = deprecation?.lifecycle.deprecatedIn ?? null;
  const since = stated !== null && compareVersions(stated, version) < 0 ? stated : null;
  const removal: Omit<Deprecation, "target"> = {
    when: parameter
      ? argument({ name: parameter.name }, { kind: parameter.successor ? "by-keyword" : "passed" })
      : ALWAYS,
    lifecycle: {
      ...(deprecation?.lifecycle ?? UNKNOWN_LIFECYCLE),
      // A registry says that there was no deprecation by giving it the version of the removal.
      deprecatedIn: deprecation ? since : version,
      removal: { state: "scheduled", version },
      soft: false,
    },
    advice: deprecation?.advice ?? { message: null, reason: null, replacements: [], url: null },
    origin: { kind: deprecation?.origin.kind ?? "docstring", ...place },
  };
  const drafts = targets.flatMap((target) => draftsOf({ ...removal, target }, newer));
  // This is also what tells a check that the object's other names are fine.
  return survivor
    ? drafts.map((draft) => ({ ...draft, fields: { ...draft.fields, replace: { name: survivor } } }))
    : drafts;
}

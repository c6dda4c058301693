/** Turns deprecations into draft entries for a registry. */

import { parametersOf } from "../../model/condition.ts";
import {
  type Deprecation,
  type Domain,
  lastPart,
  type Origin,
  qualifiedName,
  removalVersion,
} from "../../model/deprecation.ts";
import { compareVersions } from "../../model/version.ts";
import { type Fields, UNKNOWN_VERSION } from "../../registry/fields.ts";
import { UNSTATED_REASON } from "../../registry/flat/columns.ts";
import { type Entry, idOf } from "../../registry/registry.ts";
import { slashedPath } from "../../workspace/disk.ts";
import { warns } from "../inventory/inventory.ts";
import type { Library } from "../library/library.ts";
import { lookUp, type ResolvedName, signatureAt } from "../library/lookup.ts";
import { isPrivate, publicPathOf } from "../library/public-api.ts";
import { findReplacement } from "../library/replacements.ts";
import { fieldsOf } from "./condition-fields.ts";
import { asMarkup } from "./prose.ts";

export interface Draft {
  domain: Domain;
  fields: Fields;
  origin: Origin;
}

/** The entries for a deprecation that `library` declares, or for something that it has removed. Docs alone have none. */
export function draftsOf(deprecation: Deprecation, library: Library | null): Draft[] {
  const { target, lifecycle, advice } = deprecation;
  const hasCode = library !== null && library.roots.length > 0;
  const replacements =
    hasCode && target.domain === "py"
      ? replacementsOf(deprecation, library)
      : advice.replacements.map(({ name }) => name);
  // Without the code, nothing says that it does not warn.
  const category =
    warns(deprecation) || !hasCode ? (lifecycle.category?.replace(/^builtins\./, "") ?? "DeprecationWarning") : false;
  return fieldsOf(deprecation).map(
    (condition): Draft => ({
      domain: target.domain,
      origin: deprecation.origin,
      fields: {
        ...(target.module && { module: target.module }),
        ...(target.name && { name: target.name, type: target.kind }),
        ...condition,
        version: {
          deprecated: lifecycle.deprecatedIn ?? UNKNOWN_VERSION,
          ...(category === false && { warned: false as const }),
          removed: removalVersion(lifecycle) ?? lifecycle.removal.state,
        },
        ...(replacements.length > 0
          ? { reason: "superseded", replace: { name: replacements.length > 1 ? replacements : replacements[0] } }
          : { reason: "other", rationale: UNSTATED_REASON }),
        ...(category !== "DeprecationWarning" && { raises: category }),
        ...(lifecycle.soft && { soft: true as const }),
        ...(advice.message && { description: asMarkup(advice.message) }),
      },
    }),
  );
}

/** Drops versions that cannot be right: this version has the deprecation, so it is neither in the future nor removed. */
export function consistentWithVersion<D extends Deprecation>(deprecation: D, version: string | null): D {
  const { deprecatedIn, removal } = deprecation.lifecycle;
  const isAfter = (a: string | null, b: string | null): boolean =>
    a !== null && b !== null && compareVersions(a, b) > 0;
  const removedIn = removalVersion(deprecation.lifecycle);
  const since = isAfter(deprecatedIn, version) ? null : deprecatedIn;
  const isPast = [version, since].some((now) => now !== null && removedIn !== null && !isAfter(removedIn, now));
  return {
    ...deprecation,
    lifecycle: { ...deprecation.lifecycle, deprecatedIn: since, removal: isPast ? { state: "tbd" } : removal },
  };
}

/** Of the names read from prose, those that exist, qualified. The others stay in the description. */
function replacementsOf({ target, when, advice }: Deprecation, library: Library): string[] {
  const { namespaces } = library.catalog;
  const own = parametersOf(when).length > 0 ? lookUp(namespaces, qualifiedName(target)) : undefined;
  const parameters = own?.state === "present" ? signatureAt(namespaces, own) : null;
  const names = advice.replacements.flatMap(({ name }) => {
    if (parameters?.some((each) => each.name === name)) return [name];
    const found = findReplacement(namespaces, target, name);
    return found.lookup.state === "present" ? [publicName(found.name, found.lookup, library)] : [];
  });
  return [...new Set(names)];
}

/** The public name of a replacement. A message may use a name that its own module merely imported. */
function publicName(written: string, { definitions, names }: ResolvedName, library: Library): string {
  const module = library.modules.find(({ source }) => source === definitions.at(-1)?.file)?.name;
  const defined = definitions.at(-1)?.name ?? "";
  if (module === undefined || !names.includes(defined) || lastPart(defined) !== lastPart(written)) return written;
  const name = qualifiedName(publicPathOf(library, { module, name: defined.slice(module.length + 1) }));
  return isPrivate(name) || (!isPrivate(written) && name.length >= written.length) ? written : name;
}

/** Entries that differ only in a field that takes a list become one. */
export function joinedBy(field: "name" | "module", drafts: Draft[]): Draft[] {
  const joined = new Map<string, Draft>();
  for (const draft of drafts) {
    const own = draft.fields[field];
    const key = JSON.stringify([draft.domain, own === undefined, { ...draft.fields, [field]: null }]);
    const known = joined.get(key);
    if (!known) joined.set(key, { ...draft, fields: { ...draft.fields } });
    else if (own !== undefined) known.fields[field] = [...new Set([known.fields[field] ?? [], own].flat())];
  }
  return [...joined.values()];
}

/** Gives an id to each draft that needs one. Source paths are made relative to `base`. */
export function entriesOf(drafts: Draft[], known: Entry[], base: string): Entry[] {
  const taken = new Set(known.map(({ id }) => id));
  const distinct = new Map(drafts.map((draft) => [JSON.stringify([draft.domain, draft.fields]), draft]));
  return [...distinct.values()].map(({ domain, fields, origin }) => {
    const derived = idOf(domain, fields);
    const { behavior } = fields;
    const stem = behavior ? `${derived}-${Array.isArray(behavior) ? behavior.join("-") : "when"}` : derived;
    let id = stem;
    for (let count = 2; taken.has(id); count++) id = `${stem}-${count}`;
    taken.add(id);
    const source = { file: slashedPath(base, origin.path), line: origin.line };
    return { domain, id, fields: id === derived ? fields : { id, ...fields }, line: 0, source };
  });
}

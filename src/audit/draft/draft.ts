/** Turns deprecations into draft entries for a registry. */
import { type Deprecation, type Domain, type Origin, qualifiedName, removalVersion } from "../../model/deprecation.ts";
import { compareVersions } from "../../model/version.ts";
import { type Fields, oneOrMore, UNKNOWN_VERSION } from "../../registry/fields.ts";
import { type Entry, idOf } from "../../registry/registry.ts";
import { slashedPath } from "../../workspace/disk.ts";
import { projectNamesOf, warns } from "../inventory/inventory.ts";
import { withAncestors } from "../library/class-members.ts";
import type { Library } from "../library/library.ts";
import { lookUp, signatureAt } from "../library/lookup.ts";
import { adviceFields } from "./advice-fields.ts";
import { type AreUnrelated, fieldsOf } from "./condition-fields.ts";
import { replacementFields } from "./replacement-fields.ts";

export interface Draft {
  domain: Domain;
  fields: Fields;
  origin: Origin;
}

/** The entries for a deprecation that `library` declares, or for something that it has removed. Docs alone have none. */
export function draftsOf(deprecation: Deprecation, library: Library | null): Draft[] {
  const { target, lifecycle, advice, origin } = deprecation;
  const code = library && library.roots.length > 0 ? library : null;
  const isPython = code !== null && target.domain === "py";
  const own = isPython ? lookUp(code.catalog.namespaces, qualifiedName(target)) : undefined;
  const signature = code && own?.state === "present" ? signatureAt(code.catalog.namespaces, own) : null;
  const names = advice.replacements.map(({ name }) => name);
  const asWritten = names.length > 0 ? { name: oneOrMore(names) } : undefined;
  const replace = isPython ? replacementFields(deprecation, signature, code) : asWritten;
  const isRename = isPython && replace?.name !== undefined && !String(replace.name).includes(".");
  // Without the code, nothing says that it does not warn.
  const category =
    (warns(deprecation) || !code) && (lifecycle.category?.replace(/^builtins\./, "") ?? "DeprecationWarning");
  const areUnrelated: AreUnrelated = (a, b) => code !== null && !mayInherit(code, a, b) && !mayInherit(code, b, a);
  return fieldsOf(deprecation, signature, areUnrelated).map((condition) => {
    const said = { replace, behavior: condition.behavior };
    const { description, moreinfo, ...why } = adviceFields(deprecation, said, code ? projectNamesOf(code) : []);
    const fields: Fields = {
      ...(target.module && { module: target.module }),
      ...(target.name && { name: target.name, type: target.kind }),
      ...condition,
      version: {
        deprecated: lifecycle.deprecatedIn ?? UNKNOWN_VERSION,
        removed: removalVersion(lifecycle) ?? lifecycle.removal.state,
      },
      ...why,
      // Only beside an `arg` does a bare name mean a parameter.
      ...(isRename && !condition.arg && !condition.args && { replace: { param: replace.name } }),
      ...(category !== "DeprecationWarning" && { raises: category }),
      ...(lifecycle.soft && removalVersion(lifecycle) === null && { soft: true as const }),
      ...(moreinfo && { moreinfo }),
      ...(description && { description }),
    };
    return { domain: target.domain, origin, fields };
  });
}

function mayInherit({ catalog: { namespaces } }: Library, name: string, base: string): boolean {
  const [own, other] = [lookUp(namespaces, name), lookUp(namespaces, base)];
  if (own.state !== "present" || other.state !== "present") return true;
  const { classes, isComplete } = withAncestors(namespaces, own.definitions);
  return !isComplete || classes.length === 0 || classes.some((each) => other.names.includes(each.name));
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

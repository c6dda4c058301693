/** Every deprecation that a library's code declares, under the name that its users know. */

import { viaGetattr } from "../../catalog/getattr-hooks.ts";
import {
  ALWAYS,
  and,
  type Condition,
  concernsCall,
  isUnconditional,
  leavesOf,
  NEVER,
  or,
} from "../../model/condition.ts";
import {
  type Deprecation,
  lastPart,
  qualifiedName,
  type Removal,
  removalVersion,
  type Target,
} from "../../model/deprecation.ts";
import { type Facts, factsIn } from "../../model/message-facts.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { takesKeyword, takesPosition } from "../../python/index/signatures.ts";
import { isFunctionOrClass } from "../library/class-members.ts";
import type { Library } from "../library/library.ts";
import { lookUp, type ResolvedName, signatureAt } from "../library/lookup.ts";
import { isPrivate, publicClasses, publicPathOf } from "../library/public-api.ts";
import { merged } from "./merge.ts";
import { alternativesOf, subjectOf } from "./overlap.ts";
import { contentOf } from "./sentences.ts";
import { withoutIncidentalTests } from "./stated-condition.ts";
import { mapLeaves } from "./terms.ts";

export interface Item extends Deprecation {
  /** The qualified names of its target: first where it is defined, then where it is exported. */
  names: string[];
}

const HOOK = /(?:^|\.)__getattr(?:ibute)?__$/;
/** A constructor's warning with one of these words deprecates calling the class, and not the class itself. */
const ONLY_CONSTRUCTION = /instantiat|construct|creating|calling|directly|__init__|__new__/i;

export function inventoryOf(library: Library, includes: (declared: Deprecation) => boolean = () => true): Item[] {
  const { catalog } = library;
  const declared = library.modules.flatMap((module) =>
    catalog
      .declaredIn(module)
      .filter(includes)
      .flatMap((each) => expandGetattr(catalog.namespaces, module, each)),
  );
  const names = projectNamesOf(library);
  const cleaned = withJoinedAccessors(declared.map(withoutPrivateFlags)).map((each) => withOwnVersions(each, names));
  return merged(cleaned.map((each) => itemOf(library, asClass(asStated(catalog.namespaces, each)))));
}

/** Users pass no private argument, which turns a warning off for the library's own calls, and no private sentinel. */
function withoutPrivateFlags(deprecation: Deprecation): Deprecation {
  const isFlag = (leaf: Condition): boolean =>
    leaf.kind === "argument" &&
    (leaf.parameter.name.startsWith("_") ||
      (leaf.test.kind === "type" && leaf.test.types.every((type) => lastPart(type).startsWith("_"))));
  if (!leavesOf(deprecation.when).some(isFlag)) return deprecation;
  const when = mapLeaves(deprecation.when, (leaf) => (isFlag(leaf) ? NEVER : leaf));
  if (when.kind === "never") return deprecation;
  // The library goes on making instances, so the class itself is not deprecated.
  const name = subjectOf(deprecation.target.name);
  const isConstructor = name !== deprecation.target.name && !concernsCall(when);
  const target = { ...deprecation.target, name, kind: "class" };
  return isConstructor
    ? { ...deprecation, target, when: and({ kind: "access", access: "call" }, when) }
    : { ...deprecation, when };
}

function asStated(namespaces: Namespaces, deprecation: Deprecation): Deprecation {
  const { target, when, origin } = deprecation;
  if (origin.kind !== "warning" || isUnconditional(when) || HOOK.test(target.name)) return deprecation;
  const found = lookUp(namespaces, qualifiedName(target));
  const signature = found.state === "present" ? signatureAt(namespaces, found) : null;
  const parameters = signature?.filter((each) => takesKeyword(each) || takesPosition(each)).map(({ name }) => name);
  const subject = { ...deprecation, target: { ...target, name: subjectOf(target.name) } };
  return { ...deprecation, when: withoutIncidentalTests(subject, parameters ?? []) };
}

/** What a message may call the project. */
export function projectNamesOf({ name, roots }: Library): string[] {
  return [...(name === null ? [] : [name]), ...roots.map((root) => root.name.split(".")[0] ?? "")];
}

/** Takes back a version that was read from the message, if the message says that it is another product's. */
export function withOwnVersions<D extends Deprecation>(deprecation: D, projectNames: string[]): D {
  const { lifecycle, advice } = deprecation;
  const [any, own] = [[], projectNames].map((names) => factsIn(advice.message ?? "", lifecycle.category, names)) as [
    Facts,
    Facts,
  ];
  const deprecatedIn = lifecycle.deprecatedIn === any.deprecatedIn ? own.deprecatedIn : lifecycle.deprecatedIn;
  const isRead = removalVersion(lifecycle) === any.removedIn && any.removedIn !== own.removedIn;
  const stated: Removal = own.removedIn ? { state: "scheduled", version: own.removedIn } : { state: "tbd" };
  return { ...deprecation, lifecycle: { ...lifecycle, deprecatedIn, removal: isRead ? stated : lifecycle.removal } };
}

/** A getter, a setter and a deleter that give the same warning are one deprecation. */
function withJoinedAccessors(declared: Deprecation[]): Deprecation[] {
  const joined = new Map<unknown, Deprecation>();
  for (const each of declared) {
    const { target, when, lifecycle, advice, origin } = each;
    const isAccessor = isUnconditional(when) && leavesOf(when).some(({ kind }) => kind === "access");
    const key = isAccessor ? JSON.stringify([target, lifecycle, contentOf(advice.message ?? ""), origin.kind]) : each;
    const known = joined.get(key);
    joined.set(key, known ? { ...known, when: or(known.when, when) } : each);
  }
  return [...joined.values()];
}

/** The items with a public name. A member of a private class counts when a public class inherits it. */
export function publicAmong(items: Item[], library: Library): Item[] {
  let reached: Set<string> | undefined;
  return items.filter(({ target, names: [defined = ""] }) => {
    if (isLocal(target, library)) return false;
    const subject = subjectOf(qualifiedName(target));
    const root = library.roots.find(({ name }) => `${subject}.`.startsWith(`${name}.`));
    if (target.domain !== "py" || !isPrivate(subject.slice(root?.name.length))) return true;
    const dot = defined.lastIndexOf(".");
    if (!subjectOf(target.name).includes(".") || isPrivate(defined.slice(dot))) return false;
    reached ??= publicClasses(library);
    return reached.has(defined.slice(0, dot));
  });
}

/** A class that is defined inside a function has no name that a user could write. */
function isLocal({ domain, module, name }: Target, { catalog }: Library): boolean {
  const [outer, inner] = name.split(".");
  const found = domain === "py" && inner ? lookUp(catalog.namespaces, `${module}.${outer}`) : undefined;
  return found?.state === "present" && found.kind === "function";
}

/** Replaces the deprecation of a `__getattr__` by one for each attribute that it warns about, where those are known. */
function expandGetattr(namespaces: Namespaces, module: Module, hook: Deprecation): Deprecation[] {
  if (!HOOK.test(hook.target.name)) return [hook];
  const tested = leavesOf(hook.when)
    .flatMap((leaf) => (leaf.kind === "argument" && leaf.test.kind === "value" ? leaf.test.values : []))
    .flatMap((value) => (value.kind === "str" ? [value.value] : []));
  const file = hook.target.name.includes(".") ? null : module.source;
  const exported = file === null ? undefined : namespaces.indexOf(file).exported?.names;
  const isUnbound = (name: string): boolean =>
    file === null || namespaces.bindingsOf(file, name).every(({ branch }) => branch === "typing");
  const names = [...new Set([...tested, ...(exported ?? [])])].filter((name) => /^\w+$/.test(name) && isUnbound(name));
  const provided = names.flatMap((name) => viaGetattr([{ ...hook, stage: "deprecated", package: "" }], name));
  // `viaGetattr` leaves out special names, as a hook that warns of all names seldom means them.
  const special = names
    .filter((name) => /^__\w+__$/.test(name) && tested.includes(name) && hook.advice.message?.includes(name))
    .map((name) => ({
      ...hook,
      when: ALWAYS,
      target: { ...hook.target, name: hook.target.name.replace(/\w+$/, name), kind: "attribute" },
    }));
  if (provided.length + special.length > 0 || exported?.size === 0) return [...provided, ...special];
  // Beside a test that cannot be followed, the others only say which names the hook rejects.
  const unfollowed = leavesOf(hook.when).filter(({ kind }) => kind === "opaque");
  if (unfollowed.length > 0) return [{ ...hook, when: and(...unfollowed) }];
  const isGiven = (part: Condition): boolean => part.kind === "argument" && part.test.kind === "passed";
  return [
    { ...hook, when: and(...(hook.when.kind === "and" ? hook.when.of : [hook.when]).filter((part) => !isGiven(part))) },
  ];
}

/** Moves the deprecation of a constructor or of `__init_subclass__` to its class, where a registry records it. */
function asClass(deprecation: Deprecation): Deprecation {
  const { target, when, advice } = deprecation;
  const name = subjectOf(target.name);
  if (name === target.name) return deprecation;
  const parts = (when.kind === "and" ? when.of : [when]).filter((part) => part.kind !== "access");
  const asWhole = { ...deprecation, target: { ...target, name, kind: "class" } };
  if (target.name.endsWith("__init_subclass__"))
    return concernsCall(when)
      ? deprecation
      : { ...asWhole, when: and({ kind: "access", access: "subclass" }, ...parts) };
  if (concernsCall(when)) return asWhole;
  const isWhole = and(...parts).kind === "always" && !ONLY_CONSTRUCTION.test(advice.message ?? "");
  return { ...asWhole, when: isWhole ? ALWAYS : and({ kind: "access", access: "call" }, ...parts) };
}

function itemOf(library: Library, deprecation: Deprecation): Item {
  const defined = qualifiedName(deprecation.target);
  const found = deprecation.target.name === "" ? undefined : lookUp(library.catalog.namespaces, defined);
  const isOwn = found?.state === "present" && !found.module && found.definitions.some(({ name }) => name === defined);
  const isMember = deprecation.target.name.includes(".");
  // An alias, or an attribute from `__getattr__`, is deprecated only under this name, so it keeps it.
  const path = isOwn || isMember ? publicPathOf(library, deprecation.target) : deprecation.target;
  const kind = isOwn && found.definitions.some(isFunctionOrClass) ? found.kind : deprecation.target.kind;
  const target = { ...deprecation.target, ...path, kind };
  const when = isOwn && kind === "property" ? onProperty(deprecation.when, found) : deprecation.when;
  return { ...deprecation, target, when, names: [...new Set([defined, qualifiedName(target)].map(subjectOf))] };
}

/** A property is deprecated as a whole when all its accessors warn. */
function onProperty(condition: Condition, { definitions }: ResolvedName): Condition {
  const when = withoutInstance(condition);
  const accessors = definitions.filter(({ file }) => file === definitions.at(-1)?.file);
  const parts = alternativesOf(when);
  return parts.every(({ kind }) => kind === "access") && parts.length >= accessors.length ? ALWAYS : when;
}

/** Drops the condition "through an instance", which goes without saying for a property. */
function withoutInstance(when: Condition): Condition {
  return mapLeaves(when, (leaf) => (leaf.kind === "on-instance" ? ALWAYS : leaf));
}

/** Whether a use raises a warning at run time. */
export function warns({ origin, lifecycle }: Deprecation): boolean {
  if (origin.kind === "decorator") return lifecycle.warnsFrom !== false && !origin.path.endsWith(".pyi");
  return origin.kind === "warning" || lifecycle.category !== null;
}

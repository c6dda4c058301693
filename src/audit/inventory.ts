/** Every deprecation that a library's code declares, once, under the name that its users know. */
import { servedBy } from "../catalog/served-names.ts";
import { concernsCall, leavesOf } from "../model/condition.ts";
import { type Deprecation, type OriginKind, qualifiedName } from "../model/deprecation.ts";
import { append } from "../model/maps.ts";
import type { Module } from "../python/modules.ts";
import type { Namespaces } from "../python/namespaces.ts";
import { lookUp } from "./api.ts";
import type { Library } from "./library.ts";
import { isUnconditional, mayCover, subjectOf } from "./overlap.ts";
import { isPrivate, type Place, publicPlaces } from "./surface.ts";

export interface Item extends Deprecation {
  /** The qualified names of its subject: where it is defined, and where it is offered. */
  names: string[];
}

/** The origin that knows best when a use is deprecated comes first. */
const PRECEDENCE: OriginKind[] = ["registry", "decorator", "warning", "annotation", "docstring"];

export function inventoryOf(library: Library): Item[] {
  const { catalog } = library;
  const declared = library.modules.flatMap((module) =>
    catalog.declaredIn(module).flatMap((each) => namesServed(catalog.namespaces, module, each)),
  );
  const places = declared.some(({ target }) => isPrivate(qualifiedName(target)))
    ? publicPlaces(library)
    : new Map<string, Place>();
  return merged(declared.map((each) => itemOf(catalog.namespaces, each, places)));
}

/** Whether users are meant to use it. A member of a private class may well be inherited by a public one. */
export function isPublic({ target }: Deprecation): boolean {
  const subject = subjectOf(qualifiedName(target));
  const isMember = subjectOf(target.name).includes(".");
  return target.domain !== "py" || !isPrivate(isMember ? subject.slice(subject.lastIndexOf(".")) : subject);
}

/** A `__getattr__` stands for the names that it warns of, as far as those can be told. */
function namesServed(namespaces: Namespaces, module: Module, hook: Deprecation): Deprecation[] {
  if (!/(?:^|\.)__getattr(?:ibute)?__$/.test(hook.target.name)) return [hook];
  const tested = leavesOf(hook.when)
    .flatMap((leaf) => (leaf.kind === "argument" && leaf.test.kind === "value" ? leaf.test.values : []))
    .flatMap((value) => (value.kind === "str" ? [value.value] : []));
  const file = hook.target.name.includes(".") ? null : module.source;
  const exported = file === null ? [] : (namespaces.outlineOf(file).exported?.names ?? []);
  const isUnbound = (name: string): boolean =>
    file === null || namespaces.bindingsOf(file, name).every(({ branch }) => branch === "typing");
  const names = [...new Set([...tested, ...exported])].filter((name) => /^\w+$/.test(name) && isUnbound(name));
  // `servedBy` leaves out special names, as a hook that warns of all names seldom means them.
  const served = names.flatMap((name) => servedBy([{ ...hook, stage: "deprecated", package: "" }], name));
  return served.length > 0 ? served : [hook];
}

function itemOf(namespaces: Namespaces, deprecation: Deprecation, places: Map<string, Place>): Item {
  const defined = qualifiedName(deprecation.target);
  const [top = "", ...rest] = deprecation.target.name.split(".");
  const home = `${deprecation.target.module}.${top}`;
  const place = (isPrivate(home) ? places.get(home) : undefined) ?? { module: deprecation.target.module, name: top };
  const path = [place.name, ...rest].join(".");
  // A registry gives the parameters of a constructor to its class.
  const name = concernsCall(deprecation.when) ? path.replace(/\.__(?:init|new)__$/, "") : path;
  const listed = qualifiedName({ module: place.module, name });
  const found = name === "" ? undefined : lookUp(namespaces, listed);
  const isDefinition =
    found?.state === "present" && !found.module && found.sites.some(({ block }) => block.kind !== "other");
  const target = {
    ...deprecation.target,
    module: place.module,
    name,
    kind: isDefinition ? found.kind : deprecation.target.kind,
  };
  return { ...deprecation, target, names: [...new Set([defined, listed].map(subjectOf))] };
}

/** One item for what several origins say of the same thing, sorted by name. */
export function merged(items: Item[]): Item[] {
  const rank = ({ origin, when, target }: Item): number =>
    (isUnconditional(when) ? 0 : 100) +
    PRECEDENCE.indexOf(origin.kind) * 2 +
    Number(subjectOf(target.name) !== target.name);
  const bySubject = new Map<string, Item[]>();
  for (const item of items.toSorted((a, b) => rank(a) - rank(b))) {
    const key = `${item.target.domain} ${item.names[0]}`;
    const kept = bySubject.get(key) ?? [];
    const at = kept.findIndex((other) => isSame(other, item));
    if (at < 0) append(bySubject, key, item);
    else kept[at] = filled(kept[at] as Item, item);
  }
  const order = (a: Item, b: Item): number => qualifiedName(a.target).localeCompare(qualifiedName(b.target), "en");
  return [...bySubject.values()].flat().sort(order);
}

function isSame(kept: Item, item: Item): boolean {
  const isWhole = isUnconditional(kept.when) && isUnconditional(item.when);
  if (kept.origin.kind === item.origin.kind) {
    return kept.target.name === item.target.name && JSON.stringify(kept.when) === JSON.stringify(item.when);
  }
  // Words and code seldom state a condition alike.
  return (
    isWhole || (item.origin.kind === "docstring" && mayCover(item.when, kept.when) && mayCover(kept.when, item.when))
  );
}

function filled(kept: Item, other: Item): Item {
  const { lifecycle, advice } = kept;
  const isWider = other.when.kind === "always" && other.target.name.length <= kept.target.name.length;
  return {
    ...kept,
    ...(isWider && { target: other.target, when: other.when }),
    lifecycle: {
      ...lifecycle,
      deprecatedIn: lifecycle.deprecatedIn ?? other.lifecycle.deprecatedIn,
      removal: lifecycle.removal.state === "tbd" ? other.lifecycle.removal : lifecycle.removal,
      category: lifecycle.category ?? other.lifecycle.category,
    },
    advice: {
      ...advice,
      message: advice.message ?? other.advice.message,
      replacements: advice.replacements.length > 0 ? advice.replacements : other.advice.replacements,
    },
  };
}

/** Whether a use is met with a warning when the code runs. */
export function warns({ origin, lifecycle }: Deprecation): boolean {
  if (origin.kind === "decorator") return lifecycle.warnsFrom !== false && !origin.path.endsWith(".pyi");
  return origin.kind === "warning" || lifecycle.category !== null;
}

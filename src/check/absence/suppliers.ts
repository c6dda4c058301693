/**
 * Code outside a class or a module that may give it a name that it lacks: an assignment in the project or in a plug-in,
 * or a subclass to which the object belongs.
 */
import type { Absence } from "../../catalog/absences.ts";
import type { Api, Presence } from "../../catalog/presence/presence.ts";
import { Search } from "../../catalog/presence/search.ts";
import { isSelf } from "../../catalog/presence/writes.ts";
import type { Module } from "../../python/index/modules.ts";
import type { MemberAccessNode, ParseNode } from "../../python/syntax/nodes.ts";
import type { Context } from "../context.ts";
import { isExact } from "./receivers.ts";

/** `numpy.float = float`, anywhere in the project. */
export function isPatchedByProject(context: Context, { module, name }: Api): boolean {
  const { namespaces } = context.catalog;
  const search = inProject(context);
  return search.objectsGiven(name).some((target) => namespaces.referentOf(target)?.module === module);
}

export function mayBeSupplied(context: Context, absence: Absence, node: MemberAccessNode): boolean {
  const { presence, absences, namespaces } = context.catalog;
  const { api, library, isUpcoming } = absence;
  const isOfClass = isExact(context, node.d.leftExpr, api);
  if (isUpcoming && absences.versions) {
    // The line worked, so only a subclass that has the member for the first time may be what it now reaches.
    const { newer } = absences.versions;
    const later = absences.versions.counterpartOf(api);
    const laterLibrary = absences.versions.moduleFor(library);
    if (isOfClass || !later || !laterLibrary) return false;
    const before = suppliers(presence, presence.searches.around(library), api);
    return (
      suppliers(newer, newer.searches.around(laterLibrary), later).some((each) => !before.includes(each)) ||
      suppliers(presence, inProject(context), api).length > 0
    );
  }
  const isAssigned = (search: Search): boolean => search.objectsGiven(api.name).some(mayBeTheObject);
  const mayBeTheObject = (target: ParseNode): boolean => !isSelf(target) && !namespaces.referentOf(target)?.module;
  const supplies = (search: Search): boolean =>
    isAssigned(search) || (!isOfClass && suppliers(presence, search, api).length > 0);
  const inPackage = (module: Module): boolean => supplies(presence.searches.around(module));
  const cls = presence.ownerOf(api);
  const isOpen = cls !== undefined && !presence.classes.isCompiled(cls) && api.via === "instance";
  return (
    (!isOfClass && suppliers(presence, presence.searches.around(library), api).length > 0) ||
    supplies(inProject(context)) ||
    (isOpen && presence.searches.dependentsOf(library).some(inPackage))
  );
}

/** The names of the subclasses that may have what a class lacks. */
function suppliers(presence: Presence, search: Search, api: Api): string[] {
  const { classes, keywords } = presence;
  const { name, keyword } = api;
  const cls = presence.ownerOf(api);
  const statements = cls ? classes.lineageOf(cls).classes.filter(({ d }) => d.name.d.value === cls.d.name.d.value) : [];
  return search
    .subclassesWith(name, statements)
    .filter((each) => !keyword || keywords.ofMethod(each, name, keyword).state !== "absent")
    .map(({ d }) => d.name.d.value);
}

function inProject({ catalog, inference }: Context): Search {
  return new Search(catalog.namespaces, (word) => inference.search.filesSpelling(word));
}

/**
 * Code outside a class or a module that may give it a name that it lacks: an assignment in the project or in a plug-in,
 * or a subclass to which the object belongs.
 */
import type { Absence } from "../../catalog/absences.ts";
import type { Api, Presence } from "../../catalog/presence/presence.ts";
import { classAround, Search } from "../../catalog/presence/search.ts";
import { isReceiver, isSelf } from "../../catalog/presence/writes.ts";
import type { ClassNode, MemberAccessNode, ParseNode } from "../../python/syntax/nodes.ts";
import type { Context } from "../context.ts";
import { isExact } from "./receivers.ts";

/** `numpy.float = float`, anywhere in the project. */
export function isPatchedByProject(context: Context, { module, name }: Api): boolean {
  const { namespaces } = context.catalog;
  const search = inProject(context);
  return search.objectsGiven(name).some((target) => namespaces.referentOf(target)?.module === module);
}

/** A stub cannot say that `numpy.log(frame)` gives back a DataFrame, so a member of another library's may be meant. */
export function mayBeDuckTyped({ catalog, inference }: Pick<Context, "catalog" | "inference">, api: Api): boolean {
  const { presence } = catalog;
  const cls = api.via === "instance" && !api.keyword ? presence.ownerOf(api) : undefined;
  return (
    cls !== undefined &&
    presence.classes.isCompiled(cls) &&
    inference.project.uniqueMembers.isDefinedOutside(presence.classes.moduleOf(cls), api.name)
  );
}

export function mayBeSupplied(context: Context, absence: Absence, node: MemberAccessNode): boolean {
  const { presence, absences, namespaces } = context.catalog;
  const { api, library, isUpcoming } = absence;
  if (absence.isAnnounced) return false;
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
  const cls = presence.ownerOf(api);
  if (!cls || (!api.keyword && !isOfClass && mayBeOfUnseenClass(context, api, cls, node.d.leftExpr))) return true;
  const isOpen = !presence.classes.isCompiled(cls) && api.via === "instance";
  const mayBeTheObject = (target: ParseNode): boolean => !isSelf(target) && !namespaces.referentOf(target)?.module;
  const isMadeWithIt = (search: Search): boolean =>
    (!isOfClass && suppliers(presence, search, api).length > 0) ||
    (isOpen && !api.keyword && search.fillsInstanceOf(cls, api.name));
  const supplies = (search: Search): boolean =>
    search.objectsGiven(api.name).some(mayBeTheObject) || isMadeWithIt(search);
  return (
    isMadeWithIt(presence.searches.around(library)) ||
    supplies(inProject(context)) ||
    (!isOfClass && !api.keyword && hasStandIn(context, api, cls)) ||
    (isOpen && presence.searches.dependentsOf(library).some((module) => supplies(presence.searches.around(module))))
  );
}

/** Whether the object may be of a class that is nowhere to be read, whatever its declared class. */
function mayBeOfUnseenClass(context: Context, api: Api, cls: ClassNode, receiver: ParseNode): boolean {
  // A proxy that is declared as its target keeps its own members private: `current_app._get_current_object()`.
  if (api.name.startsWith("_") && !isReceiver(receiver)) return true;
  // A class that the project never calls may be a mixin, or a base that its users fill in.
  const own = isReceiver(receiver) ? classAround(receiver) : api.module.home === "project" ? cls : undefined;
  return own !== undefined && inProject(context).callsOf(own).length === 0;
}

/** A project may plug its own class in where a library has another of the same base. */
function hasStandIn(context: Context, { name }: Api, cls: ClassNode): boolean {
  const { classes } = context.catalog.presence;
  const bases = classes.lineageOf(cls).classes.filter((each) => classes.moduleOf(each).home === "installed");
  return inProject(context).subclassesWith(name, bases).length > 0;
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

export function inProject({ catalog, inference }: Context): Search {
  return new Search(catalog.namespaces, (word) => inference.search.filesSpelling(word));
}

/** A library's public names, by the usual conventions: `__all__` where there is one, else no leading underscore. */
import type { Target } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/modules.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import type { Binding } from "../../python/outline.ts";
import { lookInside, presentModule } from "./lookup.ts";
import { lineageOf } from "./class-members.ts";
import type { Library } from "./library.ts";

export function isPrivate(dottedName: string): boolean {
  return dottedName.split(".").some((part) => part.startsWith("_") && !/^__\w+__$/.test(part));
}

/** The modules that are public relative to what was asked for, which may itself be private. */
export function publicModules({ modules, roots }: Library): Module[] {
  const isBelow = (module: Module, root: Module): boolean => `${module.name}.`.startsWith(`${root.name}.`);
  return modules.filter((module) =>
    roots.some((root) => isBelow(module, root) && !isPrivate(module.name.slice(root.name.length))),
  );
}

/** The names that a module offers. What it merely imports for its own use is not among them. */
export function offeredBy(namespaces: Namespaces, module: Module): string[] {
  const file = module.source ?? module.stub;
  if (file === null) return [];
  const { exported } = namespaces.outlineOf(file);
  const isOffered = (name: string): boolean =>
    exported?.names.has(name) || namespaces.bindingsOf(file, name).some((binding) => offers(binding, module, name));
  return [...namespaces.exportsOf(file)].filter(isOffered);
}

const SCAFFOLDING = /^(?:[\w.]*\.)?(?:TypeVar|ParamSpec|TypeVarTuple|getLogger)\(/;

function offers(binding: Binding, module: Module, name: string): boolean {
  if (binding.branch === "typing") return false;
  switch (binding.kind) {
    case "import": {
      const isOwn = binding.module.startsWith(".") || binding.module.split(".")[0] === module.name.split(".")[0];
      return isOwn && binding.name !== null && module.folders.length > 0;
    }
    case "variable":
      // Under a condition or in a loop, a lower-case name is as a rule a temporary.
      return !SCAFFOLDING.test(binding.value ?? "") && (binding.branch === "always" || /^[A-Z]/.test(name));
    default:
      return binding.kind !== "deleted";
  }
}

type Place = Pick<Target, "module" | "name">;

const placesByLibrary = new WeakMap<Module[], Map<string, Place>>();

/** Where users import a definition from: a package above its module or, from a private one, any public module. */
export function placeOf(library: Library, { module, name }: Place): Place {
  const [top = "", ...rest] = name.split(".");
  const home = `${module}.${top}`;
  const place = memo(placesByLibrary, library.modules, () => publicPlaces(library)).get(home);
  const isBetter = place && (isPrivate(home) || (place.name === top && module.startsWith(`${place.module}.`)));
  return isBetter ? { module: place.module, name: [place.name, ...rest].join(".") } : { module, name };
}

/** For each qualified name that a public module passes on, where it is offered under the shortest name. */
function publicPlaces(library: Library): Map<string, Place> {
  const { namespaces } = library.catalog;
  const places = new Map<string, Place>();
  const depth = ({ name }: Module): number => name.split(".").length;
  for (const module of publicModules(library).sort((a, b) => depth(a) - depth(b))) {
    for (const name of offeredBy(namespaces, module)) {
      for (const step of namespaces.member(module, name).steps) {
        if (!step.isAliased && !places.has(step.qualified)) places.set(step.qualified, { module: module.name, name });
      }
    }
  }
  return places;
}

/** The classes whose members users reach: those that a public module offers, and their ancestors. */
export function reachedClasses(library: Library): Set<string> {
  const { namespaces } = library.catalog;
  const reached = new Set<string>();
  for (const module of publicModules(library)) {
    for (const name of offeredBy(namespaces, module)) {
      const found = lookInside(namespaces, presentModule(module, []), name);
      for (const site of found.state === "present" ? lineageOf(namespaces, found.sites).classes : [])
        reached.add(site.name);
    }
  }
  return reached;
}

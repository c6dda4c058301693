/** A library's public names, by the usual conventions: `__all__` where there is one, else no leading underscore. */

import type { Target } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import type { Binding } from "../../python/index/module-index.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { Kind, lastNameOf } from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import { withAncestors } from "./class-members.ts";
import type { Library } from "./library.ts";
import { lookUpMember, resolvedModule } from "./lookup.ts";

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

/** The names that a module exports. Names that it imports only for its own use are left out. */
export function exportedNames(namespaces: Namespaces, module: Module): string[] {
  const file = module.source ?? module.stub;
  if (file === null) return [];
  const { exported } = namespaces.indexOf(file);
  const isExported = (name: string): boolean =>
    exported?.names.has(name) ||
    namespaces.bindingsOf(file, name).some((binding) => isExport(binding, module, name, namespaces.sources.file(file)));
  const cOnly = namespaces.sources.cython(file)?.cOnly;
  return [...namespaces.exportsOf(file)].filter((name) => !cOnly?.has(name) && isExported(name));
}

const MAKES_NO_API = new Set(["TypeVar", "ParamSpec", "TypeVarTuple", "getLogger"]);

function isExport(binding: Binding, module: Module, name: string, file: SourceFile): boolean {
  if (binding.branch === "typing") return false;
  switch (binding.kind) {
    case "import": {
      const isOwn = binding.module.startsWith(".") || binding.module.split(".")[0] === module.name.split(".")[0];
      return isOwn && binding.name !== null && module.folders.length > 0;
    }
    case "variable": {
      const value = assignedValueOf(file.nodeAt(binding.at));
      if (value?.nodeType === Kind.Call && MAKES_NO_API.has(lastNameOf(value.d.leftExpr))) return false;
      // Under a condition or in a loop, a lower-case name is as a rule a temporary.
      return binding.branch === "always" || /^[A-Z]/.test(name);
    }
    default:
      return binding.kind !== "deleted";
  }
}

type ImportPath = Pick<Target, "module" | "name">;

const pathsByLibrary = new WeakMap<Module[], Map<string, ImportPath>>();

/** The name that users import a definition by: a re-export in a parent package or, if it is private, any re-export. */
export function publicPathOf(library: Library, { module, name }: ImportPath): ImportPath {
  const [top = "", ...rest] = name.split(".");
  const home = `${module}.${top}`;
  const place = memo(pathsByLibrary, library.modules, () => publicPaths(library)).get(home);
  const isBetter = place && (isPrivate(home) || (place.name === top && module.startsWith(`${place.module}.`)));
  return isBetter ? { module: place.module, name: [place.name, ...rest].join(".") } : { module, name };
}

/** Maps each definition that a public module exports to its shortest public name. */
function publicPaths(library: Library): Map<string, ImportPath> {
  const { namespaces } = library.catalog;
  const places = new Map<string, ImportPath>();
  const depth = ({ name }: Module): number => name.split(".").length;
  for (const module of publicModules(library).sort((a, b) => depth(a) - depth(b))) {
    for (const name of exportedNames(namespaces, module)) {
      for (const step of namespaces.member(module, name).steps) {
        if (!step.isAliased && !places.has(step.qualified)) places.set(step.qualified, { module: module.name, name });
      }
    }
  }
  return places;
}

/** The exported classes and their ancestors, whose members are all public API. */
export function publicClasses(library: Library): Set<string> {
  const { namespaces } = library.catalog;
  const reached = new Set<string>();
  for (const module of publicModules(library)) {
    for (const name of exportedNames(namespaces, module)) {
      const found = lookUpMember(namespaces, resolvedModule(module, []), name);
      for (const definition of found.state === "present" ? withAncestors(namespaces, found.definitions).classes : [])
        reached.add(definition.name);
    }
  }
  return reached;
}

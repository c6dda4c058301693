import { qualifiedName, type Target } from "../model/deprecation.ts";
import type { Module } from "../python/index/modules.ts";
import type { Namespaces } from "../python/index/namespaces.ts";

/** The names under which the packages above a module offer one of its definitions, the shortest first. */
export function reexportedNames(namespaces: Namespaces, module: Module, target: Target): string[] {
  const [top = ""] = target.name.split(".");
  const defined = `${module.name}.${top}`;
  const twin = module.name.startsWith("_")
    ? namespaces.sources.modules.resolve(module.name.slice(1), module)
    : undefined;
  const homes = twin ? [twin] : [];
  for (let above = module.parent; above; above = above.parent) homes.unshift(above);
  return homes
    .filter((home) => top && namespaces.member(home, top).steps.some(({ qualified }) => qualified === defined))
    .map((home) => qualifiedName({ module: home.name, name: target.name }));
}

/** A definition in a private module goes by the name that users import. */
export function publicName(target: Target, reexported: string[]): string {
  const isPrivate = /(?:^|\.)_/.test(target.module);
  return (isPrivate ? reexported[0] : undefined) ?? qualifiedName(target);
}

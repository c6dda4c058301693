/** Where to find a name that a module lacks. */
import { type Replacement, suggested } from "../../model/deprecation.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { reexportedNames } from "../public-name.ts";
import type { Api, Presence } from "./presence.ts";
import type { Versions } from "./versions.ts";

/** With more, the name is too common for any of them to be the one that is meant. */
const MAX_SUGGESTIONS = 2;
const PRIVATE = /(?:^|\.)_/;

/** The public names of that spelling in the same package, or in a library from which the package imports it. */
export function namesakesOf({ namespaces, searches }: Presence, { module, name, via }: Api): Replacement[] {
  const { modules } = namespaces.sources;
  const byDefinition = new Map<unknown, string>();
  const submodules = searches.modulesAround(module).filter((each) => each.name.endsWith(`.${name}`));
  for (const each of submodules) byDefinition.set(each, each.name);
  const binders = via === "import" ? [] : searches.around(module).binders(name);
  for (const binder of binders.filter((each) => !scopeOf(each).parent)) {
    const { steps, definitions } = namespaces.member(modules.ofFile(sourceFileOf(binder).path), name);
    const home = definitions.at(-1);
    if (!home || home.module.home === "stdlib" || steps.some((step) => step.name !== name)) continue;
    const imported = steps.find((step) => step.module && unitOf(step.module) !== unitOf(module))?.qualified;
    const target = { domain: "py" as const, module: home.module.name, name, kind: "" };
    const names = imported
      ? [imported]
      : [...reexportedNames(namespaces, home.module, target), `${target.module}.${name}`];
    byDefinition.set(home.module, names.find((each) => !PRIVATE.test(each)) ?? "_");
  }
  const found = [...new Set(byDefinition.values())].filter(
    (each) => !PRIVATE.test(each) && each !== `${module.name}.${name}`,
  );
  return found.length <= MAX_SUGGESTIONS ? found.sort().map(suggested) : [];
}

/** A re-export was dropped, and the same object is in both versions under the name that it was imported from. */
export function originalOf(versions: Versions, { module, name }: Api): Replacement[] {
  const survives = (owner: Module | undefined, member: string): boolean =>
    owner !== undefined && versions.of({ module: owner, owner: "", name: member, via: "module" }).state === "present";
  const original = versions.older.namespaces
    .member(module, name)
    .steps.find((step) => !step.isConditional && !PRIVATE.test(step.qualified) && survives(step.module, step.name));
  return original ? [{ ...suggested(original.qualified), dropIn: true }] : [];
}

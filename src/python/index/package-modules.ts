import type { Module, Modules } from "./modules.ts";

const TESTS = /\.(?:tests|conftest)$/;
/** A link to a folder above would go on for ever. */
const MAX_DEPTH = 20;

/** A package and all the modules in it, without its own tests. */
export function modulesIn(modules: Modules, unit: Module): Module[] {
  const found = new Set([unit]);
  for (const module of found) {
    for (const child of module.name.split(".").length > MAX_DEPTH ? [] : modules.submodules(module))
      if (!TESTS.test(child.name) && child.name.startsWith(`${unit.name}.`)) found.add(child);
  }
  return [...found];
}

import { ALWAYS } from "../model/condition.ts";
import { constantMeets, evaluate } from "../model/use.ts";
import type { Module } from "../python/index/modules.ts";
import type { Namespaces } from "../python/index/namespaces.ts";
import { provided, type StagedDeprecation } from "./staged.ts";

/** Whether Python has to ask a module's `__getattr__` for a name. */
export function reachesModuleGetattr(namespaces: Namespaces, module: Module, name: string): boolean {
  const bindings = module.source ? namespaces.bindingsOf(module.source, name) : [];
  // What is imported for type checkers may well be what the hook gives. What is defined for them exists nowhere else.
  if (bindings.some(({ branch, kind }) => branch !== "typing" || kind !== "import")) return false;
  const child = namespaces.sources.modules.child(module, name);
  return !child || !submodulesLoadedBy(namespaces, module).has(child);
}

/** Importing a submodule makes it an attribute of its package, wherever in the package the import stands. */
function submodulesLoadedBy(namespaces: Namespaces, parent: Module): Set<Module> {
  const { modules } = namespaces.sources;
  const loaded = new Set([parent]);
  for (const importer of loaded) {
    for (const { module, name } of importer.source ? namespaces.importsOf(importer.source) : []) {
      const from = modules.resolve(module, importer);
      let each = (from && name && modules.child(from, name)) || from;
      for (; each?.name.startsWith(`${parent.name}.`); each = each.parent ?? undefined) loaded.add(each);
    }
  }
  return loaded;
}

/** What the deprecations of a `__getattr__` say of one name that it is asked for. */
export function viaGetattr(hooks: StagedDeprecation[], name: string): StagedDeprecation[] {
  if (name.startsWith("__") && name.endsWith("__")) return [];
  return hooks.flatMap((hook) => {
    const truth = evaluate(hook.when, {
      access: "call",
      call: {
        positional: [{ meets: (test) => constantMeets({ kind: "str", value: name }, test) }],
        keywords: new Map(),
        morePositional: false,
        moreKeywords: false,
      },
      onInstance: () => true,
      positionOf: () => 0,
      selectsOverload: () => undefined,
    });
    if (truth === false) return [];
    const target = {
      ...hook.target,
      name: hook.target.name.replace(/__getattr(?:ibute)?__$/, name),
      kind: "attribute",
    };
    const advice = { ...hook.advice, message: hook.advice.message?.replaceAll("<name>", name) ?? null };
    const specific = { ...hook, target, advice, when: ALWAYS };
    return [truth ? specific : provided(specific, "the name is one of those that warn")];
  });
}

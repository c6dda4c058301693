/** Where to import a name from. */
import { reexportedNames } from "../../catalog/public-name.ts";
import type { Context } from "../../check/context.ts";
import { branchOf } from "../../python/index/branches.ts";
import { type ImportBinding, importsOfStatement } from "../../python/index/module-index.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import { exists, type Referent } from "../../python/index/referent.ts";
import { scopeOwnedBy } from "../../python/index/scopes.ts";
import { Kind, statementAround } from "../../python/syntax/nodes.ts";

/** A qualified name, split where its module ends. */
export interface ImportPath {
  module: Module;
  /** The name of the module as it was spelled, which is how to import it. */
  moduleName: string;
  attributes: string[];
  /** The module, or its first attribute. */
  referent: Referent;
}

export function importPathOf(context: Context, qualified: string): ImportPath | undefined {
  const { catalog, file } = context;
  const parts = qualified.split(".");
  for (let length = parts.length; length > 0; length--) {
    const moduleName = parts.slice(0, length).join(".");
    const module = catalog.sources.modules.resolve(moduleName, file.module);
    const attributes = parts.slice(length);
    const referent =
      module && catalog.namespaces.imported({ module: moduleName, name: attributes[0] ?? null }, file.module);
    // After `from .plot import plot` in a package, `package.plot` is the function and not the submodule.
    const isHidden =
      module && attributes.length === 0 && length > 1 && !catalog.namespaces.qualified(qualified).referent.module;
    if (module && referent && !isHidden)
      return exists(referent) ? { module, moduleName, attributes, referent } : undefined;
  }
  const builtins = parts[0] !== "builtins" && catalog.namespaces.builtin(parts[0] ?? "");
  return builtins ? importPathOf(context, `builtins.${qualified}`) : undefined;
}

export function isDeprecated({ catalog }: Context, referent: Referent): boolean {
  return catalog.ofReferent(referent).some(({ when }) => when.kind === "always");
}

/** Whether two referents are one object, with no deprecated name on the way to the first. */
export function isSameObject(context: Context, candidate: Referent | undefined, wanted: Referent): boolean {
  if (!candidate || candidate.isConditional || isDeprecated(context, candidate)) return false;
  if (wanted.module) return candidate.module === wanted.module;
  const [own] = candidate.definitions;
  return wanted.definitions.some(({ file, name }) => file === own?.file && name === own.name);
}

/** Whether a module that is not deprecated offers an object under a name. */
export function offers(context: Context, module: Module, name: string, wanted: Referent): boolean {
  const { catalog } = context;
  return (
    catalog.ofModule(module.name, module).length === 0 &&
    isSameObject(context, catalog.namespaces.member(module, name), wanted) &&
    !importsForItself(context, module, name)
  );
}

/** Whether a module has a name only because its own code needs it. Such an import may go in any release. */
function importsForItself({ catalog: { namespaces, sources } }: Context, module: Module, name: string): boolean {
  const isReexport = (file: string, { module: from, at }: ImportBinding, listsAll: boolean): boolean => {
    const origin = sources.modules.resolve(from, module);
    const isOwnPart = origin !== undefined && module.folders.length > 0 && unitOf(origin) === unitOf(module);
    const { nodeType, parent } = sources.file(file).nodeAt(at);
    const isStar = nodeType === Kind.ImportFrom;
    if (listsAll) return isStar && isOwnPart;
    // `from m import name as name` is the convention of stubs.
    const isMarked = parent?.nodeType === Kind.ImportFromAs && parent.d.alias?.d.value === parent.d.name.d.value;
    return isStar || isOwnPart || isMarked || isPrivate(origin?.name ?? "");
  };
  const bindings = [module.stub, module.source].flatMap((file) =>
    file ? namespaces.bindingsOf(file, name).map((binding) => ({ file, binding })) : [],
  );
  return (
    bindings.length > 0 &&
    bindings.every(({ file, binding }) => {
      const { exported } = namespaces.indexOf(file);
      if (binding.kind !== "import" || exported?.names.has(name)) return false;
      return !isReexport(file, binding, exported?.isComplete ?? false);
    })
  );
}

export function isPrivate(dotted: string): boolean {
  return /(?:^|\.)_/.test(dotted);
}

/** The same object by the shortest public path that offers it: from a package above its definition, or from there. */
export function publicPathOf(context: Context, path: ImportPath): ImportPath | undefined {
  const [, ...rest] = path.attributes;
  const names = path.referent.definitions.flatMap(({ module, name }) => [
    ...reexportedNames(context.catalog.namespaces, module, { domain: "py", module: module.name, name, kind: "" }),
    `${module.name}.${name}`,
  ]);
  return [...names, [path.moduleName, ...path.attributes.slice(0, 1)].join(".")]
    .flatMap((name) => (isPrivate(name) ? [] : (importPathOf(context, [name, ...rest].join(".")) ?? [])))
    .find(({ module, attributes: [first] }) => !first || offers(context, module, first, path.referent));
}

/** The path, or else that of the definition, if the file being fixed can import it without making a cycle. */
export function withoutCycle(context: Context, path: ImportPath): ImportPath | undefined {
  if (!importsThisFile(context, path.module)) return path;
  const definition = path.referent.definitions.at(-1);
  const { module, name } = definition ?? { module: path.module, name: "" };
  const isUsable = definition && (module === context.file.module || !importsThisFile(context, module));
  return isUsable
    ? { ...path, module, moduleName: module.name, attributes: [name, ...path.attributes.slice(1)] }
    : undefined;
}

/** Whether importing a module runs the file being fixed, which may then find that module only half defined. */
export function importsThisFile(context: Context, start: Module): boolean {
  const own = context.file.module;
  const reached = new Set([start]);
  for (const module of reached) {
    if (module === own) return true;
    // The packages above this file have begun to run before it, and are not run again.
    if (module.home !== "project" || (module !== start && own.name.startsWith(`${module.name}.`))) continue;
    for (const next of [module.parent, ...importedAtTop(context, module)]) if (next) reached.add(next);
  }
  return false;
}

function importedAtTop({ catalog: { sources } }: Context, module: Module): (Module | undefined)[] {
  const scope = module.source ? scopeOwnedBy(sources.file(module.source).tree) : undefined;
  const binders = [...(scope?.binders.values() ?? [])].flat();
  return [...new Set([...binders.map(statementAround), ...(scope?.starImports ?? [])])]
    .filter((statement) => !["typing", "never"].includes(branchOf(sources, statement)))
    .flatMap(importsOfStatement)
    .flatMap(({ module: name, name: member }) => {
      const imported = sources.modules.resolve(name, module);
      return [imported, imported && member ? sources.modules.child(imported, member) : undefined];
    });
}

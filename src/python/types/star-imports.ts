import type { ImportLookupResult } from "@zzzen/pyright-internal/dist/analyzer/analyzerFileInfo.js";
import { Symbol as Member, SymbolFlags } from "@zzzen/pyright-internal/dist/analyzer/symbol.js";
import type { Namespaces } from "../index/namespaces.ts";

const SOME_SYMBOL = new Member(SymbolFlags.None);

/**
 * What the binder needs to know of a module that is star-imported, from its index. Binding the module to learn its
 * names would bind all of a package like scipy for one attribute. A name is followed when its type is asked for.
 */
export function starredNames(namespaces: Namespaces, file: string): ImportLookupResult {
  const names = [...namespaces.exportsOf(file)];
  const { bindings, stars } = namespaces.indexOf(file);
  const { modules } = namespaces.sources;
  const isSubmodule = (name: string): boolean =>
    !bindings.has(name) &&
    modules.child(modules.ofFile(file), name) !== undefined &&
    (stars.length === 0 || namespaces.bindingsOf(file, name).length === 0);
  return {
    symbolTable: new Map(names.filter((name) => !isSubmodule(name)).map((name) => [name, SOME_SYMBOL])),
    dunderAllNames: names,
    usesUnsupportedDunderAllForm: false,
    docString: undefined,
    isInPyTypedPackage: false,
  };
}

/** A finder or a loader that has only the methods from before PEP 451: `find_module` or `load_module`. */
import type { Catalog } from "../../../catalog/catalog.ts";
import { expressionBehind } from "../../../python/index/constants.ts";
import { bindersOf, scopeOwnedBy } from "../../../python/index/scopes.ts";
import { type ClassNode, callOf, Kind, type ParseNode } from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { lineageOf, stdlibNameOf, untypedKind } from "../../lookup/behaviours.ts";

const METHODS = [
  { old: "find_module", current: "find_spec", id: "finder-without-find_spec" },
  { old: "find_loader", current: "find_spec", id: "finder-without-find_spec" },
  { old: "load_module", current: "exec_module", id: "loader-without-exec_module" },
];
/** Any other base in the standard library brings the current method with it. */
const BARE_BASES = /^importlib\._?abc\.(?:Finder|MetaPathFinder|PathEntryFinder|Loader)$/;
const REGISTRIES = ["sys.meta_path", "sys.path_hooks"];
const MAY_REGISTER = /\b(?:meta_path|path_hooks)\s*\.\s*(?:append|insert)\b/g;

export const IMPORT_HOOK = untypedKind([Kind.Class], (catalog, cls) =>
  METHODS.flatMap(({ old, current, id }) => {
    const [node] = scopeOwnedBy(cls).bindersOf(old);
    if (!node) return [];
    const { stdlib, mayDefine } = lineageOf(catalog, cls);
    if (mayDefine(current) || !stdlib.every((name) => BARE_BASES.test(name))) return [];
    return stdlib.length > 0 || isRegistered(catalog, cls) ? [{ id, node }] : [];
  }),
);

/** As by `sys.meta_path.append(Finder())` in the same file. */
function isRegistered(catalog: Catalog, cls: ClassNode): boolean {
  const { sources } = catalog;
  const isThisClass = (given: ParseNode): boolean => {
    const made = expressionBehind(sources, given);
    const name = made.nodeType === Kind.Call ? made.d.leftExpr : made;
    return name.nodeType === Kind.Name && bindersOf(name).some(({ start }) => start === cls.d.name.start);
  };
  const methods = sources.file(sourceFileOf(cls).path).nodesMatching(MAY_REGISTER);
  return methods.some(({ parent: method }) => {
    if (method?.nodeType !== Kind.MemberAccess) return false;
    const given = callOf(method)?.d.args.at(-1)?.d.valueExpr;
    return given && REGISTRIES.includes(stdlibNameOf(catalog, method.d.leftExpr) ?? "") && isThisClass(given);
  });
}

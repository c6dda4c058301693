/** Whether code outside a file may rely on a name that the file imports. */
import { basename, dirname, join } from "node:path";
import { scopeOf } from "../../python/index/scopes.ts";
import { Kind, lastNameOf, type ParseNode, stringOf } from "../../python/syntax/nodes.ts";
import type { FixContext } from "../context.ts";
import { boundName, type ImportItem, nodesWithWord } from "./bindings.ts";

/** What a package's `__init__` or a class body imports is part of its interface, as is what other files take. */
export function isUsedOutside(context: FixContext, item: ImportItem): boolean {
  const { owner } = scopeOf(item);
  if (owner.nodeType !== Kind.Module) return owner.nodeType === Kind.Class;
  return basename(context.file.path).startsWith("__init__.") || isTakenByOtherFile(context, boundName(item));
}

/**
 * Looks in the files of the run and in those beside this one. A module counts by its last name, because a test may
 * reach it by a path that only exists at run time. A wrong yes only costs an alias.
 */
function isTakenByOtherFile({ catalog: { namespaces, sources }, file, neighbours }: FixContext, name: string): boolean {
  const folder = dirname(file.path);
  const stem = basename(file.path).replace(/\.pyi?$/, "");
  const beside = [...sources.modules.files.list(folder).keys()].map((each) => join(folder, each));
  const isThisModule = (dotted: string): boolean => dotted.split(".").at(-1) === stem;
  const isThis = (node: ParseNode | undefined): boolean =>
    node !== undefined && (lastNameOf(node) === stem || namespaces.referentOf(node)?.module === file.module);
  /** `module.name`, `patch("module.name")` or `patch.object(module, "name")`. */
  const takesName = (node: ParseNode): boolean => {
    if (node.parent?.nodeType === Kind.MemberAccess) return isThis(node.parent.d.leftExpr);
    const string = stringOf(node.parent) ?? "";
    const call = node.parent?.parent?.parent;
    const owner = string === name && call?.nodeType === Kind.Call ? call.d.args[0]?.d.valueExpr : undefined;
    return isThis(owner) || `.${string}.`.includes(`.${stem}.${name}.`);
  };
  return [...new Set([...neighbours(), ...beside])].some((path) => {
    const text = path !== file.path && /\.(?:pyi?|ipynb)$/.test(path) ? sources.untrackedText(path) : "";
    if (!text.includes(name) || !text.includes(stem)) return false;
    return (
      namespaces.importsOf(path).some((each) => isThisModule(each.module) && [name, "*"].includes(each.name ?? "")) ||
      nodesWithWord(sources.file(path), name).some(takesName)
    );
  });
}

/** How to write a qualified name at some place in the file, with the imports that it has or with a new one. */
import type { Referent } from "../../python/index/referent.ts";
import { type Scope, scopeOf } from "../../python/index/scopes.ts";
import {
  ancestorsOf,
  dottedPathOf,
  endOf,
  Kind,
  moduleNameOf,
  type ParseNode,
  statementAround,
} from "../../python/syntax/nodes.ts";
import type { FixContext } from "../context.ts";
import type { Change } from "../rewrite.ts";
import {
  bindersAt,
  type ImportItem,
  importOf,
  isInBlockOf,
  itemAround,
  mayQuote,
  soleImportOf,
  stringsWithWord,
  variablesNamed,
} from "./bindings.ts";
import { type ImportPath, isSameObject, withoutCycle } from "./paths.ts";
import { insertAfter, insertAtTop } from "./statements.ts";

export interface Spelling {
  text: string;
  /** The import that it needs, if any. */
  changes: Change[];
}

export function referentOfItem({ catalog, file }: FixContext, item: ImportItem): Referent {
  return catalog.namespaces.imported(importOf(item), file.module);
}

/** What a name would mean at a node, if a single import that has run by then decides that. */
export function importedAt(
  context: FixContext,
  at: ParseNode,
  name: string,
): { referent: Referent; item: ImportItem } | undefined {
  const item = soleImportOf(context, at, name);
  return item && hasRun(item, at) ? { referent: referentOfItem(context, item), item } : undefined;
}

function hasRun(item: ImportItem, at: ParseNode): boolean {
  return item.start <= at.start && isInBlockOf(item, at);
}

/**
 * Whether importing an object under a name at a node could capture a use of something else, or be shadowed. That
 * some other function imports the same object for itself does no harm.
 */
export function isTaken(context: FixContext, at: ParseNode, name: string, wanted: Referent): boolean {
  const { catalog, source } = context;
  const isLocalImport = (node: ParseNode): boolean => {
    const item = soleImportOf(context, node, name);
    return item !== undefined && isSameObject(context, referentOfItem(context, item), wanted);
  };
  // In `from m import name as other`, the word binds nothing.
  const variables = variablesNamed(source, name).filter((node) => (itemAround(node)?.d.alias ?? node) === node);
  return (
    bindersAt(context, at, name).length > 0 ||
    catalog.namespaces.global(source.path, name) !== undefined ||
    !variables.every(isLocalImport) ||
    stringsWithWord(source, name).some((string) => mayQuote(string, name))
  );
}

/** `undefined` when every spelling is taken, or would need the file to import itself. */
export function spell(context: FixContext, at: ParseNode, wanted: ImportPath): Spelling | undefined {
  const path = withoutCycle(context, wanted);
  if (!path) return undefined;
  const { module, attributes, referent } = path;
  const [first = "", ...rest] = attributes;
  const plain = (...parts: string[]): Spelling => ({ text: parts.join("."), changes: [] });
  const isUnbound =
    bindersAt(context, at, first).length === 0 && !context.catalog.namespaces.global(context.file.path, first);
  if (module.name === "builtins" && isUnbound) return plain(...attributes);
  if (module === context.file.module) return isDefinedFor(context, at, first) ? plain(...attributes) : undefined;
  for (const name of namesInScope(context, at)) {
    const imported = importedAt(context, at, name)?.referent;
    if (first && isSameObject(context, imported, referent)) return plain(name, ...rest);
    if (imported?.module === module) return plain(name, ...attributes);
  }
  return withNewImport(context, at, path);
}

/** Whether a name at the top of this file is visible at a node and has its value by then. */
function isDefinedFor(context: FixContext, at: ParseNode, name: string): boolean {
  const binders = bindersAt(context, at, name);
  // Inside its own definition, the old name may be how the new one does its work.
  const isReady = (statement: ParseNode): boolean =>
    endOf(statement) <= at.start || (statement.start > at.start && isInFunction(at));
  return binders.length > 0 && binders.every((binder) => !scopeOf(binder).parent && isReady(statementAround(binder)));
}

/** Whether a node is in the body of a function, and so as a rule runs after its module has been imported. */
export function isInFunction(node: ParseNode): boolean {
  return [...ancestorsOf(node)].some(([outer, inner]) => outer.nodeType === Kind.Function && inner === outer.d.suite);
}

function withNewImport(context: FixContext, at: ParseNode, path: ImportPath): Spelling | undefined {
  const { moduleName, attributes, referent } = path;
  const [first, root = ""] = [attributes[0], moduleName.split(".")[0]];
  const text = [moduleName, ...attributes].join(".");
  const add = (code: string, after = anchorOf(context, at)): Change[] => [
    after ? insertAfter(context, after, code) : insertAtTop(context, code),
  ];
  const held = importedAt(context, at, root);
  if (held?.referent.module?.name === root && held.item.nodeType === Kind.ImportAs) {
    const isLoaded = bindersAt(context, at, root)
      .map(itemAround)
      .some(
        (item) => item?.nodeType === Kind.ImportAs && moduleNameOf(item.d.module) === moduleName && hasRun(item, at),
      );
    return { text, changes: isLoaded ? [] : add(`import ${moduleName}`, held.item.parent) };
  }
  const top = context.catalog.namespaces.imported({ module: root, name: null }, context.file.module);
  if (!isTaken(context, at, root, top)) return { text, changes: add(`import ${moduleName}`) };
  return first && !isTaken(context, at, first, referent)
    ? { text: attributes.join("."), changes: add(`from ${moduleName} import ${first}`) }
    : undefined;
}

/** A new import goes after the one that gave the old name. */
function anchorOf(context: FixContext, at: ParseNode): ParseNode | undefined {
  const root = dottedPathOf(at.nodeType === Kind.Call ? at.d.leftExpr : at)?.[0];
  return root ? importedAt(context, at, root)?.item.parent : undefined;
}

/** Those of the module come first. */
function namesInScope({ source }: FixContext, at: ParseNode): Set<string> {
  const names: string[] = [];
  for (let scope: Scope | undefined = scopeOf(source.nodeAt(at.start)); scope; scope = scope.parent)
    for (const [name, [binder]] of [...scope.binders].reverse()) if (binder && itemAround(binder)) names.unshift(name);
  return new Set(names);
}

/**
 * An import of a name or a module that was renamed or moved, together with its uses.
 *
 *     from collections import Mapping     ->  from collections.abc import Mapping
 *     from threading import activeCount   ->  from threading import active_count, and each use
 *     import xml.etree.cElementTree as ET ->  import xml.etree.ElementTree as ET
 */

import { endOfLine } from "../../model/line-map.ts";
import { exists, type Referent } from "../../python/index/referent.ts";
import {
  dottedPathOf,
  type ImportAsNode,
  type ImportFromAsNode,
  Kind,
  type ModuleNameNode,
  moduleNameOf,
  type NameNode,
  type ParseNode,
} from "../../python/syntax/nodes.ts";
import { commentsIn } from "../../python/syntax/tokens.ts";
import type { FixContext } from "../context.ts";
import {
  bindersAt,
  boundName,
  type ImportItem,
  isInBlockOf,
  itemAround,
  referencesTo,
  renamableUsesOf,
} from "../imports/bindings.ts";
import { isUsedOutside } from "../imports/importers.ts";
import { type ImportPath, importsThisFile, isSameObject, offers, withoutCycle } from "../imports/paths.ts";
import { importedAt, isTaken } from "../imports/spelling.ts";
import { joinNeighbour, removeItem, replaceItem } from "../imports/statements.ts";
import { type Change, type Rewrite, replace } from "../rewrite.ts";
import { replaceInside } from "../spans.ts";

export function replaceImport(
  context: FixContext,
  item: ImportItem,
  wanted: ImportPath,
  safe: boolean,
): Rewrite | undefined {
  const path = withoutCycle(context, wanted);
  if (!path || path.module === context.file.module) return undefined;
  const changes =
    item.nodeType === Kind.ImportAs ? moduleChanges(context, item, path) : nameChanges(context, item, path);
  return changes && { title: `Import \`${[path.moduleName, ...path.attributes].join(".")}\` instead`, safe, changes };
}

function nameChanges(context: FixContext, item: ImportFromAsNode, path: ImportPath): Change[] | undefined {
  const { catalog, file } = context;
  const parts = [...path.moduleName.split("."), ...path.attributes];
  const name = parts.pop() ?? "";
  const old = boundName(item);
  if (path.attributes.length > 1 || item.parent?.nodeType !== Kind.ImportFrom) return undefined;
  if (path.attributes.length === 0 && !hasAllAttributes(context, item, old, path)) return undefined;
  const uses =
    item.d.alias || name === old || isUsedOutside(context, item) ? undefined : renamableUsesOf(context, item);
  const isImported = uses && isImportedFor(context, item, uses, name, path.referent);
  const isRenamed = uses && (isImported || !isTaken(context, item, name, path.referent));
  const renames = isRenamed ? uses.map((use) => replaceInside(context.text, use, name)) : [];
  const clause = isRenamed || name === old ? name : `${name} as ${old}`;
  const home = catalog.sources.modules.resolve(moduleNameOf(item.parent.d.module), file.module);
  const edits =
    isImported || (!isRenamed && isRepeated(context, item, path))
      ? removeItem(context, item)
      : home && offers(context, home, name, path.referent) && !importsThisFile(context, home)
        ? [replace(item, clause)]
        : moved(context, item, parts.join("."), clause);
  return edits && [...edits, ...renames];
}

/** Whether another import already gives each use the new object under its own name. */
function isImportedFor(
  context: FixContext,
  item: ImportItem,
  uses: NameNode[],
  name: string,
  wanted: Referent,
): boolean {
  if (uses.length === 0) return bindersAt(context, item, name).length > 0;
  return uses.every((use) => isSameObject(context, importedAt(context, use, name)?.referent, wanted));
}

/** Whether another import binds the item's name just as the new one would, before any use. */
function isRepeated(context: FixContext, item: ImportItem, { referent }: ImportPath): boolean {
  const { catalog, file } = context;
  const firstUse = referencesTo(context, item).find(({ start }) => start > item.start)?.start ?? Infinity;
  const imported = (other: ImportItem): Referent => {
    const from = other.parent?.nodeType === Kind.ImportFrom ? other.parent.d.module : undefined;
    const module = moduleNameOf(other.nodeType === Kind.ImportAs ? other.d.module : (from as ModuleNameNode));
    const name = other.nodeType === Kind.ImportAs ? null : other.d.name.d.value;
    return catalog.namespaces.imported({ module, name }, file.module);
  };
  return bindersAt(context, item, boundName(item))
    .flatMap((binder) => itemAround(binder) ?? [])
    .filter((other) => other !== item && other.start < firstUse && isInBlockOf(other, item))
    .some((other) => isSameObject(context, imported(other), referent));
}

/** A statement with one item keeps its layout and its comments. */
function moved(context: FixContext, item: ImportItem, module: string, clause: string): Change[] | undefined {
  const { parent } = item;
  if (!module) return replaceItem(context, item, `import ${clause}`);
  const joined = joinNeighbour(context, item, module, clause);
  if (joined) return joined;
  return parent?.nodeType === Kind.ImportFrom && parent.d.imports.length === 1
    ? [replace(parent.d.module, module), replace(item, clause)]
    : replaceItem(context, item, `from ${module} import ${clause}`);
}

function moduleChanges(context: FixContext, item: ImportAsNode, path: ImportPath): Change[] | undefined {
  const { catalog, file } = context;
  const { moduleName } = path;
  const old = item.d.alias?.d.value ?? moduleNameOf(item.d.module);
  if (path.attributes.length > 0 || !hasAllAttributes(context, item, old, path)) return undefined;
  const isRedundant = isRepeated(context, item, path);
  if (item.d.alias) return isRedundant ? removeItem(context, item) : [replace(item.d.module, moduleName)];
  const root = moduleName.split(".")[0] ?? "";
  const top = catalog.namespaces.imported({ module: root, name: null }, file.module);
  const keepsRoot = root === boundName(item);
  const uses = keepsRoot || !isUsedOutside(context, item) ? renamableUsesOf(context, item) : undefined;
  const isImported = uses && !keepsRoot && isImportedFor(context, item, uses, root, top);
  const spelled = uses?.map((use) => expressionSpelling(use, old)) ?? [];
  const isFree = keepsRoot || ((isImported || !isTaken(context, item, root, top)) && !spelled.includes(undefined));
  if (!uses || !isFree) return old.includes(".") ? undefined : [replace(item.d.module, `${moduleName} as ${old}`)];
  const edits =
    isRedundant || (isImported && root === moduleName)
      ? removeItem(context, item)
      : [replace(item.d.module, moduleName)];
  return edits && [...edits, ...spelled.flatMap((node) => (node ? replaceInside(context.text, node, moduleName) : []))];
}

/** The expression that starts at a name and spells a dotted path. */
function expressionSpelling(root: ParseNode, dotted: string): ParseNode | undefined {
  for (let node: ParseNode | undefined = root; node && dottedPathOf(node); node = node.parent) {
    if (dottedPathOf(node)?.join(".") === dotted) return node;
  }
  return undefined;
}

/** Whether the new module has each attribute that the file takes from the old one, which it calls `spelling`. */
function hasAllAttributes(context: FixContext, item: ImportItem, spelling: string, { module }: ImportPath): boolean {
  return referencesTo(context, item).every((use) => {
    const access = expressionSpelling(use, spelling)?.parent;
    return (
      access?.nodeType !== Kind.MemberAccess ||
      exists(context.catalog.namespaces.member(module, access.d.member.d.value))
    );
  });
}

/** `from old import a, b`, where the module moved and the new one has all the names. */
export function replaceSourceModule(
  context: FixContext,
  node: ModuleNameNode,
  path: ImportPath,
  safe: boolean,
): Rewrite | undefined {
  const { parent } = node;
  const items = parent?.nodeType === Kind.ImportFrom ? parent.d.imports : undefined;
  const hasAll = items?.every(({ d }) => exists(context.catalog.namespaces.member(path.module, d.name.d.value)));
  return path.attributes.length === 0 && hasAll && !importsThisFile(context, path.module)
    ? { title: `Import from \`${path.moduleName}\` instead`, safe, changes: [replace(node, path.moduleName)] }
    : undefined;
}

/** Removes what is left of an import once each use has been rewritten. */
export function removeUnusedImport(context: FixContext, item: ImportItem, safe: boolean): Rewrite | undefined {
  const isUnused = renamableUsesOf(context, item)?.length === 0 && !isUsedOutside(context, item);
  const { text } = context;
  // `import readline  # noqa: F401` is unused on purpose: for its effect, or to see whether it fails.
  const line = text.slice(item.start, endOfLine(text, item.start));
  const isDeliberate = commentsIn(line).some((comment) => /\bnoqa\b|\bunused-import\b/i.test(comment.text));
  const changes = isUnused && !isDeliberate ? removeItem(context, item) : undefined;
  return changes && { title: `Remove the unused import of \`${boundName(item)}\``, safe, changes };
}

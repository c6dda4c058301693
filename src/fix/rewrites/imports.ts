import { basename } from "node:path";
import type { Context } from "../../check/context.ts";
import {
  ancestorsOf,
  dottedPathOf,
  Kind,
  type ModuleNameNode,
  moduleNameOf,
  type NameNode,
  type ParseNode,
  stringOf,
  variablesIn,
  walk,
} from "../../python/syntax/nodes.ts";
import { parse } from "../../python/syntax/parse.ts";
import { bindingsOf } from "../../python/types/bindings.ts";
import { annotationIn } from "../../python/types/values.ts";
import type { FixContext } from "../context.ts";
import { replaceInside } from "../extent.ts";
import { type ImportItem, joinNeighbour, removeItem, replaceItem } from "../import-statements.ts";
import { isWantedElsewhere } from "../importers.ts";
import { type Change, type Rewrite, replace } from "../rewrite.ts";
import { type Address, importedAt, isSameObject, isTaken } from "../spelling.ts";

function boundName(item: ImportItem): string {
  return (
    (item.d.alias ?? (item.nodeType === Kind.ImportAs ? item.d.module.d.nameParts[0] : item.d.name))?.d.value ?? ""
  );
}

/** Each reference to what an import binds. `undefined` when some mention of the name cannot be accounted for. */
export function usesOf(context: Context, item: ImportItem): NameNode[] | undefined {
  const { program, file, catalog } = context;
  const name = boundName(item);
  const uses: NameNode[] = [];
  let isClear = !catalog.namespaces.indexOf(file.path).exported?.names.has(name);
  const visit = (node: ParseNode): boolean => {
    if (
      node.nodeType === Kind.StringList &&
      stringOf(node)?.includes(name) &&
      node.parent?.nodeType !== Kind.StatementList
    ) {
      const quoted = annotationIn(program, node, true);
      if (quoted) walk(quoted, visit);
    }
    if (node.nodeType === Kind.Global) isClear &&= !node.d.targets.some(({ d }) => d.value === name);
    if (node.nodeType === Kind.Name && node.d.value === name && isReference(node)) {
      const bindings = bindingsOf(program, node);
      const isOurs = bindings.some(
        (binding) =>
          binding.kind === "import" && (binding.node === item || (item.nodeType === Kind.ImportAs && !item.d.alias)),
      );
      if (isOurs) uses.push(node);
      isClear &&= isOurs ? bindings.length === 1 : bindings.length > 0;
    }
    return node.nodeType !== Kind.Import && node.nodeType !== Kind.ImportFrom;
  };
  walk(file.tree, visit);
  return isClear && !isInCodeAsText(context, name) ? uses : undefined;
}

/** What a package's `__init__` or a class body imports is part of what it offers, as is what other files take. */
function isOffered(context: FixContext, item: ImportItem): boolean {
  const scope = [...ancestorsOf(item)].find(
    ([{ nodeType }]) => nodeType === Kind.Class || nodeType === Kind.Function,
  )?.[0];
  if (scope) return scope.nodeType === Kind.Class;
  return basename(context.file.path).startsWith("__init__.") || isWantedElsewhere(context, boundName(item));
}

function isReference(node: NameNode): boolean {
  const { parent } = node;
  if (parent?.nodeType === Kind.MemberAccess) return parent.d.member !== node;
  return !(parent && "name" in parent.d && parent.d.name === node);
}

/** The tree does not show all type comments, nor the examples that doctest runs. */
function isInCodeAsText({ text }: Context, name: string): boolean {
  return [...text.matchAll(/(?:#\s*type:|>>> )(.*)/g)].some(([, code = ""]) =>
    variablesIn(parse(code.trim()).tree).has(name),
  );
}

export function replaceImport(
  context: FixContext,
  item: ImportItem,
  address: Address,
  isEquivalent: boolean,
): Rewrite | undefined {
  const changes =
    item.nodeType === Kind.ImportAs ? moduleChanges(context, item, address) : nameChanges(context, item, address);
  const target = [address.moduleName, ...address.attributes].join(".");
  return changes && { title: `Import \`${target}\` instead`, safe: isEquivalent, changes };
}

function nameChanges(
  context: FixContext,
  item: Extract<ImportItem, { nodeType: typeof Kind.ImportFromAs }>,
  address: Address,
): Change[] | undefined {
  const { catalog, file } = context;
  const path = [...address.moduleName.split("."), ...address.attributes];
  const name = path.pop() ?? "";
  const old = boundName(item);
  if (address.attributes.length > 1 || item.parent?.nodeType !== Kind.ImportFrom) return undefined;
  const uses = item.d.alias || isOffered(context, item) || name === old ? undefined : usesOf(context, item);
  const isImported =
    uses &&
    uses.length > 0 &&
    uses.every((use) => isSameObject(context, importedAt(context, use, name)?.referent, address.referent));
  const isRenamed = uses !== undefined && (isImported || !isTaken(context, name));
  const renames = isRenamed ? uses.map((use) => replaceInside(context.text, use, name)) : [];
  const clause = isRenamed || name === old ? name : `${name} as ${old}`;
  const from = moduleNameOf(item.parent.d.module);
  const home = catalog.sources.modules.resolve(from, file.module);
  const staysHome =
    home &&
    catalog.ofModule(home.name, home).length === 0 &&
    isSameObject(context, catalog.namespaces.member(home, name), address.referent);
  const code = path.length > 0 ? `from ${path.join(".")} import ${clause}` : `import ${clause}`;
  const edits = isImported
    ? removeItem(context, item)
    : staysHome
      ? [replace(item, clause)]
      : moved(context, item, path.join("."), clause, code);
  return edits && [...edits, ...renames];
}

/** A statement with one item keeps its layout and its comments. */
function moved(context: Context, item: ImportItem, module: string, clause: string, code: string): Change[] | undefined {
  const { parent } = item;
  const joined = module ? joinNeighbour(context, item, module, clause) : undefined;
  if (joined) return joined;
  if (!module || parent?.nodeType !== Kind.ImportFrom || parent.d.imports.length > 1)
    return replaceItem(context, item, code);
  return [replace(parent.d.module, module), replace(item, clause)];
}

function moduleChanges(
  context: FixContext,
  item: Extract<ImportItem, { nodeType: typeof Kind.ImportAs }>,
  { moduleName, attributes }: Address,
): Change[] | undefined {
  if (attributes.length > 0) return undefined;
  if (item.d.alias) return [replace(item.d.module, moduleName)];
  const old = moduleNameOf(item.d.module);
  const root = moduleName.split(".")[0] ?? "";
  const keepsRoot = root === boundName(item);
  const uses = keepsRoot || !isOffered(context, item) ? usesOf(context, item) : undefined;
  const isFree =
    keepsRoot ||
    !isTaken(context, root) ||
    uses?.every((use) => importedAt(context, use, root)?.referent.module?.name === root);
  const paths = uses?.map((use) => pathFrom(use, old));
  if (!paths || !isFree || (!keepsRoot && paths.includes(undefined)))
    return old.includes(".") ? undefined : [replace(item.d.module, `${moduleName} as ${old}`)];
  return [
    replace(item.d.module, moduleName),
    ...paths.flatMap((path) => (path ? [replaceInside(context.text, path, moduleName)] : [])),
  ];
}

/** The expression that starts at a name and spells a dotted path. */
function pathFrom(root: ParseNode, path: string): ParseNode | undefined {
  for (let node: ParseNode | undefined = root; node && dottedPathOf(node); node = node.parent) {
    if (dottedPathOf(node)?.join(".") === path) return node;
  }
  return undefined;
}

/** `from old import a, b`, where the module moved and the new one has all the names. */
export function replaceSourceModule(
  context: Context,
  node: ModuleNameNode,
  address: Address,
  isEquivalent: boolean,
): Rewrite | undefined {
  const { parent } = node;
  const has = (name: string): boolean => context.catalog.namespaces.member(address.module, name).definitions.length > 0;
  if (
    address.attributes.length > 0 ||
    parent?.nodeType !== Kind.ImportFrom ||
    !parent.d.imports.every(({ d }) => has(d.name.d.value))
  )
    return undefined;
  return {
    title: `Import from \`${address.moduleName}\` instead`,
    safe: isEquivalent,
    changes: [replace(node, address.moduleName)],
  };
}

/** What is left of an import once each use has been rewritten. */
export function removeUnusedImport(context: FixContext, item: ImportItem, safe: boolean): Rewrite | undefined {
  const changes =
    usesOf(context, item)?.length === 0 && !isOffered(context, item) ? removeItem(context, item) : undefined;
  return changes && { title: `Remove the unused import of \`${boundName(item)}\``, safe, changes };
}

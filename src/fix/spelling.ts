import type { Context } from "../check/context.ts";
import type { Module } from "../python/index/modules.ts";
import { exists, type Referent } from "../python/index/referent.ts";
import type { Scope } from "../python/index/scopes.ts";
import { bindersOf, scopeOf } from "../python/index/scopes.ts";
import type { NameNode } from "../python/syntax/nodes.ts";
import {
  ancestorsOf,
  dottedPathOf,
  isVariableName,
  Kind,
  moduleNameOf,
  type ParseNode,
  variablesIn,
} from "../python/syntax/nodes.ts";
import { quotedExpression } from "../python/syntax/parse.ts";
import { bindingsNamed } from "../python/types/bindings.ts";
import { insertAfter, insertAtTop } from "./import-statements.ts";
import type { Change } from "./rewrite.ts";

/** A qualified name, split where its module ends. */
export interface Address {
  module: Module;
  /** The name of the module as it was spelled, which is how to import it. */
  moduleName: string;
  attributes: string[];
  /** The module, or its first attribute. */
  referent: Referent;
}

export function addressOf(context: Context, qualified: string): Address | undefined {
  const { catalog, file } = context;
  const parts = qualified.split(".");
  for (let length = parts.length; length > 0; length--) {
    const moduleName = parts.slice(0, length).join(".");
    const module = catalog.sources.modules.resolve(moduleName, file.module);
    const attributes = parts.slice(length);
    const referent =
      module && catalog.namespaces.imported({ module: moduleName, name: attributes[0] ?? null }, file.module);
    // A function that hides the submodule it comes from is what its dotted name means.
    const isHidden =
      module && attributes.length === 0 && length > 1 && !catalog.namespaces.qualified(qualified).referent.module;
    if (module && referent && !isHidden)
      return exists(referent) ? { module, moduleName, attributes, referent } : undefined;
  }
  const builtins = parts[0] !== "builtins" && catalog.namespaces.builtin(parts[0] ?? "");
  return builtins ? addressOf(context, `builtins.${qualified}`) : undefined;
}

/** Whether two referents are one object, with no deprecated name on the way to the first. */
export function isSameObject({ catalog }: Context, candidate: Referent | undefined, wanted: Referent): boolean {
  if (!candidate || candidate.isConditional || catalog.ofReferent(candidate).some(({ when }) => when.kind === "always"))
    return false;
  if (wanted.module) return candidate.module === wanted.module;
  const [own] = candidate.definitions;
  return wanted.definitions.some(({ file, name }) => file === own?.file && name === own.name);
}

/** What a name would mean at a node, if a single import that has run by then decides that. */
export function importedAt(
  context: Context,
  at: ParseNode,
  name: string,
): { referent: Referent; item: ParseNode } | undefined {
  const [binding, other] = bindingsNamed(context.program, at, name);
  if (binding?.kind !== "import" || other || binding.node.start > at.start || !runsBefore(binding.node, at))
    return undefined;
  return { referent: context.catalog.namespaces.imported(binding.import, context.file.module), item: binding.node };
}

/** An import in a branch, such as `if TYPE_CHECKING`, counts only for the code in that branch. */
function runsBefore(item: ParseNode, at: ParseNode): boolean {
  const block = [...ancestorsOf(item)].find(
    ([outer]) => outer.nodeType === Kind.Suite || outer.nodeType === Kind.Module,
  )?.[0];
  return [...ancestorsOf(at)].some(([outer]) => outer === block);
}

/** Whether binding a name could capture a use of something else, or be shadowed. */
export function isTaken({ catalog, file }: Context, name: string): boolean {
  const mentions = catalog.sources.file(file.path).nodesMatching(new RegExp(`\\b${name}\\b`, "g"));
  const isVariable = (node: ParseNode): boolean =>
    node.nodeType === Kind.Name ? isVariableName(node) : node.parent !== undefined && isInQuotedType(node.parent, name);
  return mentions.some(isVariable) || catalog.namespaces.global(file.path, name) !== undefined;
}

function isInQuotedType(string: ParseNode, name: string): boolean {
  const quoted = quotedExpression(string);
  return quoted !== undefined && variablesIn(quoted).has(name);
}

/** How to write a qualified name at a node, and the import that this needs. */
export function spell(
  context: Context,
  at: ParseNode,
  address: Address,
): { text: string; changes: Change[] } | undefined {
  const { module, moduleName, attributes, referent } = address;
  const [first = "", ...rest] = attributes;
  const join = (...parts: string[]): string => parts.filter(Boolean).join(".");
  if (moduleName === "builtins" && bindingsNamed(context.program, at, first)[0]?.kind === "builtin")
    return { text: join(...attributes), changes: [] };
  for (const name of namesInScope(at)) {
    const imported = importedAt(context, at, name)?.referent;
    if (first && isSameObject(context, imported, referent)) return { text: join(name, ...rest), changes: [] };
    if (imported?.module === module) return { text: join(name, ...attributes), changes: [] };
  }
  const root = moduleName.split(".")[0] ?? "";
  const held = importedAt(context, at, root);
  const add = (code: string, after = anchorOf(context, at)): Change =>
    after ? insertAfter(context, after, code) : insertAtTop(context, code);
  if (held?.referent.module?.name === root && held.item.nodeType === Kind.ImportAs) {
    const isLoaded = bindersOf(held.item.d.module.d.nameParts[0] as NameNode).some(
      ({ parent }) => parent?.nodeType === Kind.ModuleName && moduleNameOf(parent) === moduleName,
    );
    return {
      text: join(moduleName, ...attributes),
      changes: isLoaded ? [] : [add(`import ${moduleName}`, held.item.parent)],
    };
  }
  if (!isTaken(context, root)) return { text: join(moduleName, ...attributes), changes: [add(`import ${moduleName}`)] };
  return first && !isTaken(context, first)
    ? { text: join(...attributes), changes: [add(`from ${moduleName} import ${first}`)] }
    : undefined;
}

/** The new import goes beside the one that the old name came by. */
function anchorOf(context: Context, at: ParseNode): ParseNode | undefined {
  const root = dottedPathOf(at.nodeType === Kind.Call ? at.d.leftExpr : at)?.[0];
  const item = root ? importedAt(context, at, root)?.item : undefined;
  return item?.nodeType === Kind.ImportFrom ? item : item?.parent;
}

/** Those of the module come first. */
function namesInScope(at: ParseNode): Set<string> {
  const names: string[] = [];
  for (let scope: Scope | undefined = scopeOf(at); scope; scope = scope.parent) names.unshift(...scope.binders.keys());
  return new Set(names);
}

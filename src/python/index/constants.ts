/** Follows a name to the expression that it was assigned, through imports, where one assignment settles that. */
import { memo } from "../../model/maps.ts";
import {
  type ExpressionNode,
  type FunctionNode,
  Kind,
  moduleNameOf,
  type NameNode,
  type ParseNode,
} from "../syntax/nodes.ts";
import { sourceFileOf } from "../syntax/source-file.ts";
import type { Module } from "./modules.ts";
import { type Scope, scopeOf, scopeOwnedBy } from "./scopes.ts";
import type { Sources } from "./sources.ts";
import { type Declaration, declarationOf, type UnpackPath } from "./targets.ts";

const patterns = new Map<string, RegExp>();

export type ConstantSource =
  /** A module of the standard library, or something in one, by its dotted name. */
  | { kind: "stdlib"; name: string }
  | { kind: "module"; module: Module }
  | { kind: "function"; node: FunctionNode }
  | { kind: "class" }
  /** `path` leads into the value where it is unpacked, as in `major, minor = value`. */
  | { kind: "assigned"; value: ExpressionNode; path: UnpackPath };

interface Search {
  sources: Sources;
  seen: Set<Scope>;
  canRun: ((binder: NameNode) => boolean) | undefined;
}

const MAX_IMPORTS = 12;

/**
 * For a name, or a chain of attributes through modules. It goes by scopes alone and not by the index, because the
 * index needs it to tell which branches run. `canRun` rules out some of the statements that bind one name.
 */
export function constantSourceOf(
  sources: Sources,
  node: ParseNode,
  canRun?: Search["canRun"],
): ConstantSource | undefined {
  if (node.nodeType === Kind.Name) {
    const scope = scopeOf(node);
    const name = scope.mangled(node.d.value);
    return inScope({ sources, seen: new Set(), canRun }, scope.scopeOfName(name), name);
  }
  if (node.nodeType !== Kind.MemberAccess) return undefined;
  const owner = constantSourceOf(sources, node.d.leftExpr, canRun);
  return owner && memberOf({ sources, seen: new Set(), canRun }, owner, node.d.member.d.value);
}

/** The expression that a name stands for, through any number of assignments. Any other expression stands for itself. */
export function expressionBehind(sources: Sources, node: ParseNode, depth = 0): ParseNode {
  const source = depth < MAX_IMPORTS ? constantSourceOf(sources, node) : undefined;
  const isWhole = source?.kind === "assigned" && source.path.length === 0;
  return isWhole ? expressionBehind(sources, source.value, depth + 1) : node;
}

function memberOf(search: Search, owner: ConstantSource, name: string): ConstantSource | undefined {
  if (owner.kind === "stdlib") return { kind: "stdlib", name: `${owner.name}.${name}` };
  if (owner.kind !== "module") return undefined;
  const { sources } = search;
  const { source } = owner.module;
  const child = sources.modules.child(owner.module, name);
  if (child) return { kind: "module", module: child };
  // A module that does not mention the name is not worth parsing, unless it has it from a star import.
  const pattern = memo(patterns, name, () => new RegExp(String.raw`${name}|\bimport[\s\\]*\*`, "g"));
  if (!source || !sources.mentions(source, pattern)) return undefined;
  return inScope(search, scopeOwnedBy(sources.file(source).tree), name);
}

function inScope(search: Search, scope: Scope, name: string): ConstantSource | undefined {
  const { sources, seen, canRun } = search;
  if (seen.has(scope)) return undefined;
  seen.add(scope);
  const all = scope.bindersOf(name);
  const binders = all.length > 1 && canRun ? all.filter(canRun) : all;
  const [first] = binders;
  if (!first) {
    for (const star of seen.size < MAX_IMPORTS ? scope.starImports.toReversed() : []) {
      const module = importedModule(sources, star, moduleNameOf(star.d.module));
      const found = module?.kind === "module" ? memberOf(search, module, name) : undefined;
      if (found) return found;
    }
    return undefined;
  }
  const declaration = declarationOf(first);
  if (declaration.kind !== "import") return binders.length === 1 ? declaredValue(declaration) : undefined;
  if (!binders.every((other) => isSameImport(other, declaration))) return undefined;
  const { module: moduleName, name: member } = declaration.import;
  const module = importedModule(sources, first, moduleName);
  return module && member !== null ? memberOf(search, module, member) : module;
}

function declaredValue(declaration: Declaration): ConstantSource | undefined {
  if (declaration.kind === "function" || declaration.kind === "class") return declaration;
  return declaration.kind === "assignment" && declaration.value
    ? { kind: "assigned", value: declaration.value, path: declaration.path }
    : undefined;
}

function isSameImport(binder: NameNode, { import: wanted }: Extract<Declaration, { kind: "import" }>): boolean {
  const other = declarationOf(binder);
  return other.kind === "import" && other.import.module === wanted.module && other.import.name === wanted.name;
}

function importedModule({ modules }: Sources, at: ParseNode, name: string): ConstantSource | undefined {
  const module = modules.resolve(name, modules.ofFile(sourceFileOf(at).path));
  return module && (module.home === "stdlib" ? { kind: "stdlib", name: module.name } : { kind: "module", module });
}

/** Follows a name to the expression that it was assigned, through imports, where one assignment settles that. */
import { type ExpressionNode, Kind, moduleNameOf, type NameNode, type ParseNode } from "../syntax/nodes.ts";
import { sourceFileOf } from "../syntax/source-file.ts";
import type { Module } from "./modules.ts";
import { type Scope, scopeOf, scopeOwnedBy } from "./scopes.ts";
import type { Sources } from "./sources.ts";
import { assignedValueOf, type Declaration, declarationOf } from "./targets.ts";

export type ConstantSource =
  /** A module of the standard library, or something in one, by its dotted name. */
  { kind: "stdlib"; name: string } | { kind: "module"; module: Module } | { kind: "assigned"; value: ExpressionNode };

const MAX_IMPORTS = 12;

/**
 * For a name, or a chain of attributes through modules. It goes by scopes alone and not by the index, because the
 * index needs it to tell which branches run.
 */
export function constantSourceOf(sources: Sources, node: ParseNode): ConstantSource | undefined {
  if (node.nodeType === Kind.Name) {
    const scope = scopeOf(node);
    const name = scope.mangled(node.d.value);
    return inScope(sources, scope.scopeOfName(name), name, new Set());
  }
  const owner = node.nodeType === Kind.MemberAccess ? constantSourceOf(sources, node.d.leftExpr) : undefined;
  return owner && node.nodeType === Kind.MemberAccess
    ? memberOf(sources, owner, node.d.member.d.value, new Set())
    : undefined;
}

function memberOf(sources: Sources, owner: ConstantSource, name: string, seen: Set<Scope>): ConstantSource | undefined {
  if (owner.kind === "stdlib") return { kind: "stdlib", name: `${owner.name}.${name}` };
  if (owner.kind !== "module") return undefined;
  const { source } = owner.module;
  const child = sources.modules.child(owner.module, name);
  if (child) return { kind: "module", module: child };
  // A module that does not mention the name is not worth parsing, unless it has it from a star import.
  const text = source ? sources.text(source) : "";
  if (!source || !(text.includes(name) || /\bimport[\s\\]*\*/.test(text))) return undefined;
  return inScope(sources, scopeOwnedBy(sources.file(source).tree), name, seen);
}

function inScope(sources: Sources, scope: Scope, name: string, seen: Set<Scope>): ConstantSource | undefined {
  if (seen.has(scope)) return undefined;
  seen.add(scope);
  const binders = scope.bindersOf(name);
  const [first] = binders;
  if (!first) {
    for (const star of seen.size < MAX_IMPORTS ? scope.starImports.toReversed() : []) {
      const module = importedModule(sources, star, moduleNameOf(star.d.module));
      const found = module?.kind === "module" ? memberOf(sources, module, name, seen) : undefined;
      if (found) return found;
    }
    return undefined;
  }
  const declaration = declarationOf(first);
  if (declaration.kind !== "import") {
    const value = binders.length === 1 ? assignedValueOf(first) : undefined;
    return value && { kind: "assigned", value };
  }
  if (!binders.every((other) => isSameImport(other, declaration))) return undefined;
  const { module: moduleName, name: member } = declaration.import;
  const module = importedModule(sources, first, moduleName);
  return module && member !== null ? memberOf(sources, module, member, seen) : module;
}

function isSameImport(binder: NameNode, { import: wanted }: Extract<Declaration, { kind: "import" }>): boolean {
  const other = declarationOf(binder);
  return other.kind === "import" && other.import.module === wanted.module && other.import.name === wanted.name;
}

function importedModule({ modules }: Sources, at: ParseNode, name: string): ConstantSource | undefined {
  const module = modules.resolve(name, modules.ofFile(sourceFileOf(at).path));
  return module && (module.home === "stdlib" ? { kind: "stdlib", name: module.name } : { kind: "module", module });
}

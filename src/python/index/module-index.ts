/** What a module binds and exports. It is plain data, and points into the tree by offsets alone. */
import { append } from "../../model/maps.ts";
import { allBut, readingFor } from "../syntax/body-reads.ts";
import { dottedPathOf, Kind, moduleNameOf, type NameNode, type ParseNode, stringOf, walk } from "../syntax/nodes.ts";
import { bodyAround, type SourceFile } from "../syntax/source-file.ts";
import { type Branch, branchOf, canRun } from "./branches.ts";
import { scopeOf, scopeOwnedBy } from "./scopes.ts";
import type { Sources } from "./sources.ts";
import { assignedValueOf, declarationOf, type Import } from "./targets.ts";

/** `at` is the offset of the name that is bound, or of the star import. */
export type Binding = { at: number; branch: Branch } & (
  | ({ kind: "import" } & Import)
  | { kind: "def" | "class" | "deleted" }
  /** `alias` is `["a", "b"]` for `x = a.b`. */
  | { kind: "variable"; alias: string[] | null }
);

export type ImportBinding = Extract<Binding, { kind: "import" }>;

/** Branches that cannot run are left out. */
export interface ModuleIndex {
  /** In the order in which they run. What functions assign to a `global` comes last. */
  bindings: Map<string, Binding[]>;
  stars: ImportBinding[];
  /** `__all__`. It is incomplete when the module also computes some of it. */
  exported: { names: Set<string>; isComplete: boolean } | null;
}

const DUNDER_ALL = /\b__all__\b/g;
/** It passes over the `>>> import` of examples, which would have most bodies of some libraries parsed. */
const MAY_IMPORT = /(?:^|[;:])[ \t\f]*(?:lazy[ \t]+)?(?:from[ \t.][^\n#]*?|[\w.]+[ \t]+)?\bimport\b/gm;

export function indexModule(sources: Sources, file: SourceFile): ModuleIndex {
  const scope = scopeOwnedBy(file.tree);
  const bindings = new Map<string, Binding[]>();
  for (const [name, binders] of scope.binders) {
    for (const binder of binders) {
      const branch = scopeOf(binder) === scope ? branchOf(sources, binder) : canRun(sources, binder) && "maybe";
      if (branch && branch !== "never") append(bindings, name, bindingOf(binder, branch));
    }
  }
  const stars = scope.starImports.flatMap((node): ImportBinding[] => {
    const branch = branchOf(sources, node);
    const module = moduleNameOf(node.d.module);
    return branch === "never" ? [] : [{ kind: "import", module, name: "*", at: node.start, branch }];
  });
  return { bindings, stars, exported: bindings.has("__all__") ? exportsOf(sources, file) : null };
}

function bindingOf(binder: NameNode, branch: Branch): Binding {
  const declaration = declarationOf(binder);
  const at = binder.start;
  switch (declaration.kind) {
    case "import":
      return { kind: "import", ...declaration.import, at, branch };
    case "function":
      return { kind: "def", at, branch };
    case "class":
    case "deleted":
      return { kind: declaration.kind, at, branch };
    default: {
      const value = assignedValueOf(binder);
      return { kind: "variable", alias: (value && dottedPathOf(value)) ?? null, at, branch };
    }
  }
}

function exportsOf(sources: Sources, file: SourceFile): ModuleIndex["exported"] {
  const mentions = file
    .nodesMatching(DUNDER_ALL)
    .filter((node) => node.nodeType === Kind.Name && canRun(sources, node));
  const additions = mentions.filter((node) => !scopeOf(node).parent).flatMap(addedToAll);
  // A function may add to it as the module runs, as a decorator that exports does.
  const isComplete = !mentions.some((node) => scopeOf(node).parent && addedToAll(node).length > 0);
  const exported = { names: new Set<string>(), isComplete };
  for (const added of additions) {
    walk(added, (node) => {
      const name = stringOf(node);
      if (name !== undefined) exported.names.add(name);
      else if (![Kind.List, Kind.Tuple, Kind.Argument, Kind.BinaryOperation].some((kind) => kind === node.nodeType))
        exported.isComplete = false;
      return name === undefined;
    });
  }
  return additions.length > 0 ? exported : null;
}

/** The expressions that a statement about `__all__` adds. One that does anything else stands for itself. */
function addedToAll(name: ParseNode): ParseNode[] {
  const target = name.parent?.nodeType === Kind.TypeAnnotation ? name.parent : name;
  const { parent } = target;
  if (parent?.nodeType === Kind.Assignment || parent?.nodeType === Kind.AugmentedAssignment)
    return parent.d.leftExpr === target ? [parent.d.rightExpr] : [];
  const call = parent?.nodeType === Kind.MemberAccess && parent.d.leftExpr === name ? parent.parent : undefined;
  if (parent?.nodeType !== Kind.MemberAccess || call?.nodeType !== Kind.Call) return [];
  return ["extend", "append"].includes(parent.d.member.d.value) ? call.d.args : [call];
}

/** Every import of a file that can run, those in functions too, with the whole name of its module. */
export function importsIn(sources: Sources, file: SourceFile): Import[] {
  // The cache compares the imports themselves.
  const runs = (node: ParseNode): boolean => readingFor(allBut(bodyAround(node)), () => canRun(sources, node));
  return file.untrackedNodesMatching(MAY_IMPORT).flatMap((node) => (runs(node) ? importsOfStatement(node) : []));
}

export function importsOfStatement(node: ParseNode): Import[] {
  if (node.nodeType === Kind.Import)
    return node.d.list.map(({ d }) => ({ module: moduleNameOf(d.module), name: null }));
  if (node.nodeType !== Kind.ImportFrom) return [];
  const module = moduleNameOf(node.d.module);
  const names = node.d.isWildcardImport ? ["*"] : node.d.imports.map(({ d }) => d.name.d.value);
  return names.map((name) => ({ module, name }));
}

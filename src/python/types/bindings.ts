import {
  type FlowAssignment,
  FlowFlags,
  type FlowLabel,
  type FlowNode,
  type FlowWildcardImport,
} from "@zzzen/pyright-internal/dist/analyzer/codeFlowTypes.js";
import { type Declaration, DeclarationType } from "@zzzen/pyright-internal/dist/analyzer/declaration.js";
import { type Scope, ScopeType } from "@zzzen/pyright-internal/dist/analyzer/scope.js";
import { getScopeForNode } from "@zzzen/pyright-internal/dist/analyzer/scopeUtils.js";
import type { Import } from "../index/targets.ts";
import { type ExpressionNode, endOf, Kind, moduleNameOf, type NameNode, type ParseNode } from "../syntax/nodes.ts";
import type { Program } from "./program.ts";

/** What a name stands for at one place in a file. `node` is the statement or name that binds it. */
export type LocalBinding =
  | { kind: "import"; import: Import; node: ParseNode; isFallback: boolean }
  /** `name` is dotted within the module, through the classes and functions around it. */
  | { kind: "definition" | "variable"; name: string; node: ParseNode; isFallback: boolean }
  | { kind: "parameter" | "builtin" };

/** The bindings that reach a name, by scope and control flow. It evaluates no type. Empty for an unbound name. */
export function bindingsOf(program: Program, node: NameNode): LocalBinding[] {
  const name = node.d.value;
  const own = getScopeForNode(node, program.nodes);
  for (let scope = own; scope; ) {
    const found = scope.lookUpSymbolRecursive(name);
    if (!found) return [];
    if (found.scope.type === ScopeType.Builtin) return [{ kind: "builtin" }];
    const declarations = found.symbol.getDeclarations().filter((each) => !isAttributeAssignment(each));
    // An annotation in a class does not mean a method that is defined further down: `def titles(self) -> list`.
    if (found.scope.type === ScopeType.Class && declarations.every((each) => isLaterMethod(each, node))) {
      scope = found.scope.parent;
      continue;
    }
    const isDeferred = found.isBeyondExecutionScope || found.scope.type === ScopeType.Comprehension;
    const reaching = reachingDeclarations(program, node, found.symbol.id, declarations, isDeferred);
    // In a class or a module, a name that is not bound yet is looked up further out.
    if (reaching.length > 0 || found.scope.type === ScopeType.Function)
      return reaching.map((each) => describe(each, name));
    scope = found.scope.parent as Scope | undefined;
  }
  return [];
}

/** What some name would be bound by if it stood at a node, whatever the control flow. */
export function bindingsNamed(program: Program, at: ParseNode, name: string): LocalBinding[] {
  const found = getScopeForNode(at, program.nodes)?.lookUpSymbolRecursive(name);
  if (found?.scope.type === ScopeType.Builtin) return [{ kind: "builtin" }];
  return (
    found?.symbol
      .getDeclarations()
      .filter((each) => !isAttributeAssignment(each))
      .map((each) => describe(each, name)) ?? []
  );
}

function isLaterMethod({ node: declared }: Declaration, use: ParseNode): boolean {
  return declared.nodeType === Kind.Function && endOf(declared) > use.start;
}

function isAttributeAssignment(declaration: Declaration): boolean {
  return declaration.type === DeclarationType.Variable && declaration.isDefinedByMemberAccess === true;
}

function reachingDeclarations(
  program: Program,
  node: NameNode,
  symbolId: number,
  declarations: Declaration[],
  isDeferred: boolean,
): Declaration[] {
  const [first] = declarations;
  if (!first || (declarations.length === 1 && (isDeferred || first.node.start < node.start))) return declarations;
  if (declarations.every(({ type }) => type === DeclarationType.Param || type === DeclarationType.TypeParam))
    return declarations;
  const isTarget = declarations.filter((each) => each.node === node);
  if (isTarget.length > 0) return isTarget;
  const here = isDeferred || isAnnotation(node) ? undefined : program.nodes.getFlowNode(node);
  const from = here ?? flowAtEnd(program, first.node);
  const binders = from ? assignmentsBefore(from, node.d.value, symbolId) : [];
  const reaching = declarations.filter((each) => binders.some((binder) => isBoundBy(each, binder)));
  // A function may be what binds a global, and then no assignment is on the way.
  return reaching.length > 0 || (here && first.node.start >= node.start) ? reaching : declarations;
}

/** An annotation may name what is defined further down. */
function isAnnotation(node: ParseNode): boolean {
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    if (outer.nodeType === Kind.Parameter || outer.nodeType === Kind.TypeAnnotation)
      return outer.d.annotation === inner;
    if (outer.nodeType === Kind.Function) return outer.d.returnAnnotation === inner;
    if (outer.nodeType === Kind.Suite) return false;
  }
  return false;
}

function flowAtEnd(program: Program, declared: ParseNode): FlowNode | undefined {
  let owner = declared.parent;
  while (owner?.parent && !(owner.nodeType === Kind.Suite && isScopeOwner(owner.parent))) owner = owner.parent;
  return owner && program.nodes.getAfterFlowNode(owner);
}

function isScopeOwner(node: ParseNode): boolean {
  return node.nodeType === Kind.Function || node.nodeType === Kind.Class;
}

function assignmentsBefore(start: FlowNode, name: string, symbolId: number): ParseNode[] {
  const binders: ParseNode[] = [];
  const seen = new Set([start]);
  for (const flow of seen) {
    if (flow.flags & FlowFlags.Assignment && (flow as FlowAssignment).targetSymbolId === symbolId) {
      const { node } = flow as FlowAssignment;
      if (node.nodeType === Kind.Name) {
        binders.push(node);
        continue;
      }
    }
    if (flow.flags & FlowFlags.WildcardImport && (flow as FlowWildcardImport).names.includes(name)) {
      binders.push((flow as FlowWildcardImport).node);
      continue;
    }
    const { antecedent, antecedents } = flow as Partial<FlowAssignment & FlowLabel>;
    if (antecedent) seen.add(antecedent);
    for (const each of antecedents ?? []) seen.add(each);
  }
  return binders;
}

function isBoundBy(declaration: Declaration, binder: ParseNode): boolean {
  if (declaration.node === binder || declaration.node === binder.parent) return true;
  // All of `import a`, `import a.b` and `import a.c` share one declaration.
  return (
    binder.parent?.nodeType === Kind.ModuleName &&
    declaration.node.nodeType === Kind.ImportAs &&
    !declaration.node.d.alias
  );
}

function describe(declaration: Declaration, name: string): LocalBinding {
  const { node, isInExceptSuite: isFallback } = declaration;
  const imported = declaration.type === DeclarationType.Alias ? importOf(node, name) : undefined;
  if (imported) return { kind: "import", import: imported, node, isFallback };
  if (node.nodeType === Kind.Parameter || declaration.type === DeclarationType.Intrinsic) return { kind: "parameter" };
  const kind = node.nodeType === Kind.Function || node.nodeType === Kind.Class ? "definition" : "variable";
  return { kind, name: [...scopeNamesOf(node), name].join("."), node, isFallback };
}

function importOf(node: ParseNode, bound: string): Import | undefined {
  if (node.nodeType === Kind.ImportAs)
    return { module: node.d.alias ? moduleNameOf(node.d.module) : bound, name: null };
  if (node.nodeType === Kind.ImportFrom) return { module: moduleNameOf(node.d.module), name: bound };
  // In a package's `__init__`, `from .a import b` also binds `a`.
  if (node.nodeType === Kind.ModuleName || node.parent?.nodeType === Kind.ModuleName)
    return { module: `.${bound}`, name: null };
  if (node.nodeType !== Kind.ImportFromAs || node.parent?.nodeType !== Kind.ImportFrom) return undefined;
  return { module: moduleNameOf(node.parent.d.module), name: node.d.name.d.value };
}

/** The classes and functions whose bodies hold a node, from the outermost. */
export function scopeNamesOf(node: ParseNode): string[] {
  const names: string[] = [];
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    if ((outer.nodeType === Kind.Function || outer.nodeType === Kind.Class) && inner === outer.d.suite) {
      names.unshift(outer.d.name.d.value);
    }
  }
  return names;
}

/** What was assigned to a variable that one assignment of this file reaches. Any other expression stands for itself. */
export function assignedBehind(program: Program, node: ExpressionNode): ExpressionNode {
  const [only, other] = node.nodeType === Kind.Name ? bindingsOf(program, node) : [];
  const parent = only?.kind === "variable" && !other ? only.node.parent : undefined;
  const statement = parent?.nodeType === Kind.TypeAnnotation ? parent.parent : parent;
  return statement?.nodeType === Kind.Assignment ? statement.d.rightExpr : node;
}

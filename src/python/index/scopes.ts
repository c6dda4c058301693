/**
 * Python's scopes: which names a body binds, and which scope a name belongs to. It takes no account of the order of
 * statements, nor of branches that never run.
 */
import { append } from "../../model/maps.ts";
import { mangled } from "../syntax/mangling.ts";
import {
  type ClassNode,
  type ComprehensionNode,
  type FunctionNode,
  type ImportFromNode,
  Kind,
  type LambdaNode,
  type MemberAccessNode,
  type ModuleNode,
  type NameNode,
  type ParseNode,
  type TypeParameterListNode,
  walk,
} from "../syntax/nodes.ts";
import { sourceFileOf } from "../syntax/source-file.ts";
import { forEachTarget } from "./targets.ts";

export type ScopeOwner = ModuleNode | ClassNode | FunctionNode | LambdaNode | ComprehensionNode | TypeParameterListNode;

const GLOBAL = /\bglobal\b/g;
const NONLOCAL = /\bnonlocal\b/g;
const NO_BINDERS: NameNode[] = [];

export class Scope {
  readonly parent: Scope | undefined;
  /** The class that private names here are mangled with. Empty outside any class. */
  readonly className: string;
  /** The targets such as `self.size` that its statements assign or annotate. */
  readonly attributeTargets: MemberAccessNode[] = [];
  readonly starImports: ImportFromNode[] = [];
  private readonly own = new Map<string, NameNode[]>();
  /** The names that it declares `global` or `nonlocal`. */
  private declared: Map<string, "global" | "nonlocal"> | undefined;
  private all: Map<string, NameNode[]> | undefined;

  constructor(readonly owner: ScopeOwner) {
    const typeParams =
      owner.nodeType === Kind.Function || owner.nodeType === Kind.Class ? owner.d.typeParams : undefined;
    const around = owner.nodeType === Kind.TypeParameterList ? owner.parent : owner;
    this.parent = typeParams ? scopeOwnedBy(typeParams) : around?.parent && scopeOf(around);
    this.className = owner.nodeType === Kind.Class ? owner.d.name.d.value : (this.parent?.className ?? "");
    forEachTarget(owner, (target) => this.add(target));
  }

  /** The name nodes that bind each of its variables, in source order. Those of inner functions come last. */
  get binders(): ReadonlyMap<string, NameNode[]> {
    this.all ??= this.withInnerAssignments();
    return this.all;
  }

  /** `name` is mangled, here and below. */
  bindersOf(name: string): NameNode[] {
    return this.binders.get(name) ?? NO_BINDERS;
  }

  mangled(name: string): string {
    return this.className && name.charCodeAt(1) === 95 ? mangled(this.className, name) : name;
  }

  /** The scope that a name means here. The module's is the last resort, whether or not it binds the name. */
  scopeOfName(name: string): Scope {
    const declared = this.declared?.get(name);
    if (!this.parent || (!declared && this.own.has(name))) return this;
    return declared === "global" ? this.module : this.enclosing.scopeOfName(name);
  }

  /** Where a look-up goes next. A class's names are hidden from all that is nested in it, bar type parameters. */
  get enclosing(): Scope {
    let outer = this.parent ?? this;
    if (this.owner.nodeType === Kind.TypeParameterList) return outer;
    while (outer.parent && outer.owner.nodeType === Kind.Class) outer = outer.parent;
    return outer;
  }

  get module(): Scope {
    return this.parent?.module ?? this;
  }

  /** The dotted name of the class or function within its module. Empty for the module. */
  get path(): string {
    const { owner, parent } = this;
    const outer = parent?.path ?? "";
    if (owner.nodeType !== Kind.Function && owner.nodeType !== Kind.Class) return outer;
    const name = parent?.mangled(owner.d.name.d.value) ?? "";
    return outer ? `${outer}.${name}` : name;
  }

  private add(target: ParseNode): void {
    if (target.nodeType === Kind.Name) append(this.own, this.mangled(target.d.value), target);
    else if (target.nodeType === Kind.MemberAccess) this.attributeTargets.push(target);
    else if (target.nodeType === Kind.ImportFrom) this.starImports.push(target);
    else if (this.parent && (target.nodeType === Kind.Global || target.nodeType === Kind.Nonlocal)) {
      this.declared ??= new Map();
      for (const { d } of target.d.targets)
        this.declared.set(this.mangled(d.value), target.nodeType === Kind.Global ? "global" : "nonlocal");
    }
  }

  private withInnerAssignments(): Map<string, NameNode[]> {
    const { owner, declared } = this;
    const keyword = !this.parent ? GLOBAL : owner.nodeType === Kind.Function ? NONLOCAL : undefined;
    const statements = keyword ? sourceFileOf(owner).nodesMatching(keyword, owner) : [];
    if (statements.length === 0 && !declared) return this.own;
    const all = new Map([...this.own].filter(([name]) => !declared?.has(name)));
    const isDeclaration = ({ nodeType }: ParseNode): boolean => nodeType === Kind.Global || nodeType === Kind.Nonlocal;
    for (const inner of new Set(statements.filter(isDeclaration).map(scopeOf))) {
      for (const name of inner.declared?.keys() ?? []) {
        const binders = inner.scopeOfName(name).owner === owner ? inner.own.get(name) : undefined;
        if (binders) all.set(name, [...(all.get(name) ?? []), ...binders]);
      }
    }
    return all;
  }
}

/** The scope that a module, class, function, lambda or comprehension opens. */
export function scopeOwnedBy(owner: ScopeOwner): Scope {
  // It is kept on the body, so that it goes when the body is let go of.
  const holder: { scope?: Scope } & object = owner.nodeType === Kind.Function ? owner.d.suite.d : owner.d;
  holder.scope ??= new Scope(owner);
  return holder.scope;
}

/** The scope in which a node is evaluated. Decorators, defaults and bases belong to the one around their definition. */
export function scopeOf(node: ParseNode): Scope {
  let inner = node;
  let passed: ParseNode | undefined;
  for (let outer = node.parent; outer; passed = inner, inner = outer, outer = outer.parent) {
    switch (outer.nodeType) {
      case Kind.Function:
      case Kind.Class:
        if (inner === outer.d.suite) return scopeOwnedBy(outer);
        if (outer.d.typeParams && inner.nodeType !== Kind.Decorator && inner !== outer.d.name)
          return scopeOwnedBy(outer.d.typeParams);
        break;
      case Kind.TypeAlias:
        if (outer.d.typeParams && inner !== outer.d.name) return scopeOwnedBy(outer.d.typeParams);
        break;
      case Kind.Lambda:
        if (inner === outer.d.expr) return scopeOwnedBy(outer);
        break;
      case Kind.Comprehension: {
        const [first] = outer.d.forIfNodes;
        const isFirstIterable = first?.nodeType === Kind.ComprehensionFor && passed === first.d.iterableExpr;
        if (!isFirstIterable) return scopeOwnedBy(outer);
        break;
      }
    }
  }
  return scopeOwnedBy(inner as ModuleNode);
}

/** What binds the variable that a name node reads. Empty for a built-in, or a name from a star import. */
export function bindersOf(node: NameNode): NameNode[] {
  const scope = scopeOf(node);
  const name = scope.mangled(node.d.value);
  return scope.scopeOfName(name).bindersOf(name);
}

/** Visits the code that runs when a function is called, and leaves out the definitions and lambdas in it. */
export function walkOwnCode(body: ParseNode, visit: (node: ParseNode) => void): void {
  walk(body, (node) => {
    visit(node);
    return node.nodeType !== Kind.Function && node.nodeType !== Kind.Class && node.nodeType !== Kind.Lambda;
  });
}

/** The bounds of one scope's variables: all that is assigned to each, and all that a test narrows it to. */
import { memo } from "../../../model/maps.ts";
import { canRun } from "../../index/branches.ts";
import { definedReferent, type Referent } from "../../index/referent.ts";
import type { Scope } from "../../index/scopes.ts";
import { declarationOf } from "../../index/targets.ts";
import { type ClassNode, type FunctionNode, Kind, lastNameOf, type ParseNode } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import type { FlowNode } from "../graph.ts";
import { ClassSymbol } from "./classes.ts";
import { FunctionSymbol, parameterBound } from "./functions.ts";
import { type Narrowings, narrowingsIn } from "./narrowing.ts";
import type { TypeBounds } from "./type-bounds.ts";
import {
  type Bound,
  contentsOf,
  flattened,
  GENERIC,
  instancesOf,
  UNBOUNDED,
  UNKNOWN,
  union,
  unionOf,
} from "./values.ts";

/** A name as the code of one scope sees it. */
export interface Variable {
  /** What it may be an import of, or a definition of at the top of the file. */
  referents: readonly Referent[];
  bound: FlowNode<Bound>;
}

const NO_REFERENTS: Referent[] = [];

/** Names are mangled. */
export class Variables {
  /** What the scope's own statements bind to a name, imports apart. */
  readonly assigned: (name: string) => Bound;
  /** What its statements assign to, or learn of, an attribute of this name on any object. */
  readonly attribute: (name: string) => Bound;
  private readonly variables = new Map<string, Variable>();
  private classes: Map<ClassNode, ClassSymbol> | undefined;
  private functions: Map<string, FunctionSymbol | undefined> | undefined;
  private found: Narrowings | undefined;

  constructor(
    private readonly bounds: TypeBounds,
    private readonly scope: Scope,
  ) {
    this.assigned = bounds.graph.memo((name) => this.findAssigned(name));
    const attribute = bounds.graph.memo((name: string) => this.findAttribute(name));
    this.attribute = (name) => (this.narrowings.attributes.has(name) ? attribute(name) : UNKNOWN);
  }

  seen(name: string): Variable {
    let variable = this.variables.get(name);
    if (!variable) {
      variable = this.lookUp(name);
      this.variables.set(name, variable);
    }
    return variable;
  }

  /** What the scope itself binds to a name, imports included. */
  own(name: string): Bound {
    const imported = unionOf(this.importsOf(name), (referent) => this.bounds.ofReferent(referent));
    return this.scope.bindersOf(name).length === 0 ? UNKNOWN : union(imported, this.assigned(name));
  }

  classOf(node: ClassNode): ClassSymbol {
    this.classes ??= new Map();
    return memo(this.classes, node, () => new ClassSymbol(this.bounds, node));
  }

  /** The definitions of one name, such as its overloads, are one function. */
  functionNamed(name: string): FunctionSymbol | undefined {
    this.functions ??= new Map();
    return memo(this.functions, name, () => {
      const nodes = this.bindersOf(name)
        .map(({ parent }) => parent)
        .filter((node): node is FunctionNode => node?.nodeType === Kind.Function);
      return nodes.length > 0 ? new FunctionSymbol(this.bounds, nodes) : undefined;
    });
  }

  private get narrowings(): Narrowings {
    this.found ??= narrowingsIn(this.bounds, this.scope);
    return this.found;
  }

  private bindersOf(name: string): ParseNode[] {
    const binders = this.scope.bindersOf(name);
    const isLocal = this.scope.owner.nodeType === Kind.Function;
    return isLocal ? binders : binders.filter((binder) => canRun(this.bounds.namespaces.sources, binder));
  }

  private lookUp(name: string): Variable {
    const { bounds, scope } = this;
    if (name === "__class__")
      return { referents: NO_REFERENTS, bound: bounds.graph.node(() => classAround(bounds, scope)) };
    const home = scope.scopeOfName(name);
    // In a class's body, a name that is not bound yet is looked up further out.
    const isShared = scope.parent && (home !== scope || scope.owner.nodeType === Kind.Class);
    const next = home.parent ? scope.enclosing : home;
    const outer = isShared ? bounds.variablesIn(next).seen(name) : undefined;
    const narrowed = this.narrowings.variables.get(name);
    if (outer && home !== scope && !narrowed) return outer;
    const own = home !== scope ? NO_REFERENTS : scope.parent ? this.importsOf(name) : this.globalReferents(name);
    const bound = bounds.graph.node(() => {
      const referred = unionOf(own, (referent) => bounds.ofReferent(referent));
      const given = union(
        outer?.bound.read() ?? UNKNOWN,
        scope.parent && home === scope ? this.assigned(name) : UNKNOWN,
      );
      return union(union(referred, given), narrowed ? unionOf(narrowed, (each) => each()) : UNKNOWN);
    });
    return { referents: outer ? [...own, ...outer.referents] : own, bound };
  }

  private importsOf(name: string): Referent[] {
    const { namespaces } = this.bounds;
    let referents = NO_REFERENTS;
    for (const binder of this.scope.bindersOf(name)) {
      const declaration = declarationOf(binder);
      if (declaration.kind !== "import") continue;
      const importer = namespaces.sources.modules.ofFile(sourceFileOf(binder).path);
      referents = [...referents, namespaces.imported(declaration.import, importer)];
    }
    return referents;
  }

  /** Part-way through a file, a name may have a binding that it loses later, or still be the built-in one. */
  private globalReferents(name: string): Referent[] {
    const { namespaces } = this.bounds;
    const { path } = sourceFileOf(this.scope.owner);
    const { bindings, stars } = namespaces.indexOf(path);
    const own = bindings.get(name) ?? [];
    const module = namespaces.sources.modules.ofFile(path);
    const defined = own.filter(({ kind }) => kind !== "import");
    const isRebound = own.length + stars.length > 1;
    return [
      namespaces.global(path, name) ?? [],
      own.length > 1 ? this.importsOf(name) : [],
      isRebound && defined.length > 0 ? definedReferent({ module, file: path, name, bindings: defined }) : [],
      isRebound ? namespaces.starredReferents(path, name) : [],
      own[0]?.kind === "import" && own[0].branch === "always" ? [] : (namespaces.builtin(name) ?? []),
    ].flat();
  }

  private findAssigned(name: string): Bound {
    const assigned = unionOf(this.bindersOf(name), (binder) => targetBound(this.bounds, binder));
    return union(assigned, this.functionNamed(name)?.decorated() ?? UNKNOWN);
  }

  private findAttribute(name: string): Bound {
    return unionOf(this.narrowings.attributes.get(name) ?? [], (each) => each());
  }
}

/** The class in whose body a scope lies. */
export function classAround(bounds: TypeBounds, { owner, parent }: Scope): Bound {
  return owner.nodeType === Kind.Class ? bounds.classOf(owner).itself : parent ? classAround(bounds, parent) : UNKNOWN;
}

/** What a name, an attribute or an item is given where it is a target. */
export function targetBound(bounds: TypeBounds, target: ParseNode): Bound {
  const declaration = declarationOf(target);
  const unpacked = (bound: Bound, path: unknown[]): Bound => path.reduce<Bound>(contentsOf, bound);
  switch (declaration.kind) {
    case "assignment": {
      const { annotation, value, path } = declaration;
      const isAlias = annotation !== undefined && lastNameOf(annotation) === "TypeAlias";
      const given = value ? unpacked(isAlias ? bounds.ofType(value) : bounds.of(value), path) : UNKNOWN;
      return union(bounds.ofAnnotation(annotation), given);
    }
    case "for":
    case "with":
      return unpacked(contentsOf(bounds.of(declaration.value)), declaration.path);
    case "except":
      // `except*` gives a group.
      return declaration.value.parent?.nodeType === Kind.Except && declaration.value.parent.d.isExceptGroup
        ? UNBOUNDED
        : instancesOf(flattened(bounds.of(declaration.value)));
    case "augmented":
      return bounds.of(declaration.node);
    case "class":
      return bounds.classOf(declaration.node).decorated();
    case "parameter":
      return parameterBound(bounds, declaration.node);
    case "type-parameter":
      return union([GENERIC], bounds.ofAnnotation(declaration.node.d.boundExpr ?? declaration.node.d.defaultExpr));
    case "type-alias":
      return bounds.ofType(declaration.node.d.expr);
    // Imports are followed by their referents, and the functions of one name are taken together.
    case "import":
    case "function":
    case "deleted":
      return UNKNOWN;
    default:
      return UNBOUNDED;
  }
}

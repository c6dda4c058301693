/** The bounds that one `class` statement gives rise to. What is asked of a class includes its ancestors. */
import { basesOf, metaclassExpressionOf } from "../../index/classes.ts";
import type { Module } from "../../index/modules.ts";
import { type Scope, scopeOwnedBy } from "../../index/scopes.ts";
import { type ClassNode, decoratorNames, Kind } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { decoratedBound } from "./expressions.ts";
import type { FunctionSymbol } from "./functions.ts";
import { ClassMembers } from "./members.ts";
import type { TypeBounds } from "./type-bounds.ts";
import {
  ANYTHING,
  type Bound,
  CONTAINER_CLASS,
  contentsOf,
  flattened,
  GENERIC,
  held,
  instancesOf,
  isRecordBase,
  outermost,
  resultOfCalling,
  SCALAR_CLASS,
  SELF,
  UNBOUNDED,
  UNKNOWN,
  union,
  unionOf,
  withoutTypeVariables,
} from "./values.ts";

const GIVES_CONTENTS = "__iter__ __next__ __getitem__ __enter__ __await__ __aiter__ __anext__ __aenter__".split(" ");
/** The evaluator leaves a class's type alone under these. */
const CHANGES_NOTHING =
  /^(?:final|dataclass|deprecated|total_ordering|runtime_checkable|type_check_only|disjoint_base)$/;

type Fact = "bases" | "ancestors" | "metaclasses" | "typeArguments" | "fields" | "contents" | "constructed";

export class ClassSymbol {
  readonly instance: Bound = [{ stamp: 0, held: undefined, kind: "instance", of: this }];
  readonly itself: Bound = [{ stamp: 0, held: undefined, kind: "class", of: this }];
  readonly asAnnotation: Bound = [{ stamp: 0, held: undefined, kind: "type", of: this }];
  readonly module: Module;
  readonly body: Scope;
  readonly members: ClassMembers;
  readonly qualifiedName: string;
  private readonly fact: (fact: Fact) => Bound;
  private settledParents: ClassSymbol[] | undefined;

  constructor(
    private readonly bounds: TypeBounds,
    readonly node: ClassNode,
  ) {
    this.module = bounds.namespaces.sources.modules.ofFile(sourceFileOf(node).path);
    this.body = scopeOwnedBy(node);
    this.members = new ClassMembers(bounds, this);
    this.qualifiedName = `${this.module.name}.${this.body.path}`;
    this.fact = bounds.graph.memo((fact) => this.find(fact));
  }

  /** What its name is bound to. */
  decorated(): Bound {
    if (this.ancestors().includes(ANYTHING)) return UNBOUNDED;
    const names = decoratorNames(this.node);
    const decorators = this.node.d.decorators.filter((_, index) => !CHANGES_NOTHING.test(names[index] ?? ""));
    return decoratedBound(this.bounds, decorators, this.itself);
  }

  /** The `self` or the `cls` of its methods. */
  receiver(isClass: boolean): Bound {
    return this.ancestors().includes(ANYTHING) ? UNBOUNDED : union([SELF], isClass ? this.itself : this.instance);
  }

  /** The classes that it derives from directly. */
  parents(): ClassSymbol[] {
    if (this.settledParents) return this.settledParents;
    const parents = this.fact("bases").flatMap((base) => (base.kind === "class" && base.of !== this ? [base.of] : []));
    if (this.bounds.graph.isIdle) this.settledParents = parents;
    return parents;
  }

  /** Its bases and theirs, in no particular order. */
  ancestors(): Bound {
    return this.fact("ancestors");
  }

  metaclasses(): Bound {
    return this.fact("metaclasses");
  }

  /** What iterating, indexing, entering or awaiting an instance gives, and so on. */
  contents(): Bound {
    return this.fact("contents");
  }

  /** The same for the class itself. */
  metaclassContents(): Bound {
    return unionOf(this.metaclasses(), (meta) => (meta.kind === "class" ? meta.of.contents() : UNKNOWN));
  }

  constructed(): Bound {
    return this.fact("constructed");
  }

  /** What `super()` gives. */
  inherited(): Bound {
    return union([SELF], instancesOf(union(this.fact("bases"), held(this.typeArguments()))));
  }

  /** What its constructor is declared to take. */
  parameters(): Bound {
    return union(
      flattened(this.fact("fields")),
      unionOf(this.constructors(), (method) => method.parameters()),
    );
  }

  constructors(): FunctionSymbol[] {
    return [...this.members.functions("__init__"), ...this.members.functions("__new__")];
  }

  /** What its bases are subscripted with. */
  typeArguments(): Bound {
    return this.fact("typeArguments");
  }

  isEnum(): boolean {
    return this.ancestors().some((base) => base.kind === "class" && base.of.qualifiedName === "enum.Enum");
  }

  /** A named tuple or a `TypedDict`, whose items are its fields. */
  isRecord(): boolean {
    return this.ancestors().some(isRecordBase);
  }

  isContainer(): boolean {
    return this.ancestors().includes(CONTAINER_CLASS) || this.isRecord();
  }

  hasPlainBase(): boolean {
    return this.ancestors().includes(SCALAR_CLASS) || this.isContainer();
  }

  private find(fact: Fact): Bound {
    const { bounds, node } = this;
    const withParents = (own: Bound): Bound =>
      union(
        own,
        unionOf(this.parents(), (parent) => parent.fact(fact)),
      );
    switch (fact) {
      case "bases":
        return unionOf(basesOf(node), (base) => outermost(bounds.of(base)));
      case "ancestors":
        return withParents(this.fact("bases"));
      case "metaclasses": {
        const metaclass = metaclassExpressionOf(node);
        return withParents(metaclass ? bounds.of(metaclass) : UNKNOWN);
      }
      case "typeArguments": {
        const items = node.d.arguments.flatMap(({ d }) =>
          d.valueExpr.nodeType === Kind.Index ? d.valueExpr.d.items : [],
        );
        // A base may be an alias that has its arguments already.
        const aliased = unionOf(basesOf(node), (base) => bounds.of(base).filter(({ kind }) => kind === "held"));
        return withParents(
          flattened(
            union(
              instancesOf(aliased),
              unionOf(items, (item) => bounds.ofAnnotation(item)),
            ),
          ),
        );
      }
      case "fields": {
        const names = [...this.body.binders.keys()].filter((name) => !this.members.defines(name));
        return withParents(unionOf(names, (name) => bounds.variablesIn(this.body).own(name)));
      }
      case "contents":
        return this.findContents();
      case "constructed":
        return this.findConstructed();
    }
  }

  private findContents(): Bound {
    const results = unionOf(GIVES_CONTENTS, (name) => this.members.resultOf(name));
    const items = union(this.typeArguments(), this.isRecord() ? this.fact("fields") : UNKNOWN);
    return contentsOf(withoutTypeVariables(union(results, items)));
  }

  private findConstructed(): Bound {
    const byMetaclass = unionOf(this.metaclasses(), (meta) =>
      meta.kind === "class" && meta.of.module.home !== "stdlib" ? meta.of.members.resultOf("__call__") : UNKNOWN,
    );
    const byNew = unionOf(this.members.functions("__new__"), ({ itself }) => unionOf(itself, resultOfCalling));
    const made = union(byMetaclass, byNew).filter((value) => value !== SELF && value.kind !== "class");
    const isGeneric =
      this.node.d.typeParams !== undefined ||
      this.typeArguments().includes(GENERIC) ||
      this.members.functions("__init__").some((method) => method.isUnannotated());
    return union(union(this.instance, made), isGeneric ? held([GENERIC]) : UNKNOWN);
  }
}

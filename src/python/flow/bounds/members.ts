/** The bounds of a class's members, inherited ones included. Names are mangled. */
import { memberBinders, methodsThatMayAssign, selfTargetsOf } from "../../index/classes.ts";
import { Kind } from "../../syntax/nodes.ts";
import type { ClassSymbol } from "./classes.ts";
import type { FunctionSymbol } from "./functions.ts";
import type { TypeBounds } from "./type-bounds.ts";
import {
  type Bound,
  contentsOf,
  GENERIC,
  mentionsTypeVariable,
  ONLY_PLAIN,
  resultOfCalling,
  UNKNOWN,
  union,
  unionOf,
} from "./values.ts";
import { targetBound } from "./variables.ts";

export class ClassMembers {
  /** Through an instance. */
  readonly attribute: (name: string) => Bound;
  /** What calling a special method gives. */
  readonly resultOf: (name: string) => Bound;
  /** What the class bodies hold, before any descriptor is applied. */
  readonly stored: (name: string) => Bound;
  /** What the class's own methods assign to `self`. */
  private readonly assigned: (name: string) => Bound;

  constructor(
    private readonly bounds: TypeBounds,
    readonly owner: ClassSymbol,
  ) {
    const { graph } = bounds;
    this.attribute = graph.memo((name) => this.findAttribute(name));
    this.resultOf = graph.memo((name) => this.findResult(name));
    this.stored = graph.memo((name) => unionOf(this.holders(name), ({ body }) => bounds.variablesIn(body).own(name)));
    this.assigned = graph.memo((name) => this.findAssigned(name));
  }

  /** Whether the class itself has a method or an inner class of this name, which hides those of its ancestors. */
  defines(name: string): boolean {
    return (
      this.owner.body.binders.has(name) &&
      memberBinders(this.bounds.namespaces.sources, this.owner.node, name).some(
        ({ parent }) => parent?.nodeType === Kind.Function || parent?.nodeType === Kind.Class,
      )
    );
  }

  /** The methods as they are written, whatever their decorators. */
  functions(name: string): FunctionSymbol[] {
    return this.holders(name).flatMap(
      ({ body }) => (body.binders.has(name) && this.bounds.variablesIn(body).functionNamed(name)) || [],
    );
  }

  classAttribute(name: string): Bound {
    const own = this.attribute(name);
    if (own.length > 0) return own;
    const ofMetaclass = unionOf(this.owner.metaclasses(), (meta) =>
      meta.kind === "class" ? meta.of.members.attribute(name) : UNKNOWN,
    );
    return union(ofMetaclass, /^__(?:name|qualname|module|doc)__$/.test(name) ? ONLY_PLAIN : UNKNOWN);
  }

  /** Whether the result of a subscript may depend on the type of the key. */
  isKeyGeneric(): boolean {
    const methods = this.owner.module.home === "project" ? this.functions("__getitem__") : [];
    return methods.some((method) => method.parameters().includes(GENERIC));
  }

  /**
   * The classes in which a look-up may end: this one and its ancestors, as far as those that define the name. A base may
   * be one of several classes, so there is no single method resolution order.
   */
  holders(name: string): ClassSymbol[] {
    const all = [this.owner];
    for (const cls of all) {
      if (cls.members.defines(name)) continue;
      for (const parent of cls.parents()) if (!all.includes(parent)) all.push(parent);
    }
    return all;
  }

  private findAssigned(name: string): Bound {
    const { bounds, owner } = this;
    for (const method of methodsThatMayAssign(owner.node, name)) bounds.learnFrom(method);
    return unionOf(selfTargetsOf(owner.node, name), (each) => targetBound(bounds, each));
  }

  private findResult(name: string): Bound {
    const stored = this.stored(name);
    return stored.length === 0 && name !== "__getattr__" && this.owner.hasPlainBase()
      ? ONLY_PLAIN
      : unionOf(stored, resultOfCalling);
  }

  private findAttribute(name: string): Bound {
    const { owner } = this;
    const stored = this.stored(name);
    const described = unionOf(stored, (value) =>
      value.kind === "instance" ? value.of.members.resultOf("__get__") : UNKNOWN,
    );
    // An assignment does not change the type that a method has.
    const assigned = unionOf(this.holders(name), ({ members }) =>
      members.defines(name) ? UNKNOWN : members.assigned(name),
    );
    const all = union(
      union(stored, assigned),
      mentionsTypeVariable(described) ? union(described, contentsOf(stored)) : described,
    );
    // The members of an enum are its instances, and their `value` is whatever one of them was given.
    if (owner.isEnum() && all.length > 0)
      return union(all, /^_?value_?$/.test(name) ? owner.parameters() : owner.instance);
    if (all.length > 0 || name.startsWith("__")) return all;
    return union(this.resultOf("__getattr__"), owner.hasPlainBase() ? ONLY_PLAIN : UNKNOWN);
  }
}

/** Which of a class's ancestors take part in creating it. A hook is a metaclass or an `__init_subclass__`. */
import { memo } from "../../model/maps.ts";
import { basesWithMembers, classesOf, metaclassExpressionOf } from "../../python/index/classes.ts";
import type { Home } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { bindersOf, scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { type ClassNode, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import type { ClassHeader, Shape } from "../../warnings/class-creation/shape.ts";

/** Bases that go round in a circle end here. */
export const MAX_NESTING = 12;

export class Headers {
  private readonly hooked = new WeakMap<ClassNode, ClassNode[]>();

  constructor(private readonly namespaces: Namespaces) {}

  /** Whether a metaclass or an `__init_subclass__` runs that is not the standard library's, which has a registry. */
  isCreatedByHook(node: ClassNode): boolean {
    return this.metaclassOf(node) !== undefined || this.basesOf(node).some((base) => this.hookedFrom(base).length > 0);
  }

  /** The metaclass and the bases, with the project's own plain classes passed over. */
  headerOf(node: ClassNode): ClassHeader {
    const nearest = (cls: ClassNode, depth: number): ClassNode[] =>
      depth > MAX_NESTING
        ? []
        : this.basesOf(cls).flatMap((base) => (this.isPlain(base) ? nearest(base, depth + 1) : base));
    return this.headerWith(node, nearest(node, 0));
  }

  /** The same with all passed over that have no hook of their own. */
  hookedHeaderOf(node: ClassNode): ClassHeader {
    return this.headerWith(
      node,
      this.basesOf(node).flatMap((base) => this.hookedFrom(base)),
    );
  }

  /** The `class` statement that runs, where an expression plainly names one. */
  classAt(node: ParseNode): ClassNode | undefined {
    const referent = this.namespaces.referentOf(node);
    if (referent?.isConditional) return undefined;
    const local = !referent && node.nodeType === Kind.Name ? bindersOf(node).map(({ parent }) => parent) : [];
    const statements = referent
      ? classesOf(this.namespaces, referent).filter((each) => !sourceFileOf(each).isStub)
      : local;
    const [only, other] = statements;
    return only?.nodeType === Kind.Class && !other ? only : undefined;
  }

  /** `metaclass`, if the statement names one. */
  keywordsOf(node: ClassNode): ClassHeader["keywords"] {
    const named = this.metaclassOf(node);
    const metaclass = named && referenceTo(named);
    return metaclass ? { metaclass } : {};
  }

  private headerWith(node: ClassNode, bases: ClassNode[]): ClassHeader {
    return { bases: [...new Set(bases)].flatMap((base) => referenceTo(base) ?? []), keywords: this.keywordsOf(node) };
  }

  /** The class if it has a hook of its own, and else its nearest ancestors that have. */
  private hookedFrom(cls: ClassNode): ClassNode[] {
    return memo(this.hooked, cls, () => {
      this.hooked.set(cls, []);
      if (this.homeOf(cls) === "stdlib") return [];
      return this.hasHook(cls) ? [cls] : this.basesOf(cls).flatMap((base) => this.hookedFrom(base));
    });
  }

  private hasHook(cls: ClassNode): boolean {
    return this.metaclassOf(cls) !== undefined || scopeOwnedBy(cls).binders.has("__init_subclass__");
  }

  private metaclassOf(cls: ClassNode): ClassNode | undefined {
    const named = metaclassExpressionOf(cls);
    const metaclass = named && this.classAt(named);
    return metaclass && this.homeOf(metaclass) !== "stdlib" ? metaclass : undefined;
  }

  private basesOf(cls: ClassNode): ClassNode[] {
    return basesWithMembers(this.namespaces, cls).flatMap((base) => this.classAt(base) ?? []);
  }

  homeOf(cls: ClassNode): Home {
    return this.namespaces.sources.modules.ofFile(sourceFileOf(cls).path).home;
  }

  /** A class of the project is only more body, unless it has a hook of its own. */
  isPlain(cls: ClassNode): boolean {
    return this.homeOf(cls) === "project" && !this.hasHook(cls);
  }
}

export function referenceTo(cls: ClassNode): Shape | undefined {
  return scopeOf(cls).parent
    ? undefined
    : { kind: "reference", file: sourceFileOf(cls).path, name: cls.d.name.d.value };
}

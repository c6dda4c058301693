import type { Block } from "../blocks.ts";
import { Cells } from "./cells.ts";
import { ClassMembers } from "./class-members.ts";
import { decoratorsOf, type Header, headerOf } from "./clauses.ts";
import { chainValue, contentsOf, decorate, resultOfCalling, roughValueOf } from "./flow.ts";
import type { RoughFunction } from "./functions.ts";
import type { Scope } from "./scope.ts";
import { type Chain, type Group, lastNameOf, split } from "./sketch.ts";
import {
  CONTAINER_CLASS,
  GENERIC,
  gather,
  instancesOf,
  NONE,
  SCALAR_CLASS,
  SELF,
  type Things,
  TYPED_DICT,
  union,
} from "./things.ts";

const GIVES_CONTENTS = "__iter__ __next__ __getitem__ __enter__ __await__ __aiter__ __anext__ __aenter__".split(" ");
const CHANGES_NOTHING =
  /^(?:final|dataclass|deprecated|total_ordering|runtime_checkable|type_check_only|disjoint_base)$/;

type Fact = "bases" | "ancestors" | "metaclasses" | "typeArguments" | "fields" | "contents" | "constructed";

/** One `class` statement. What is asked of it includes its ancestors, in no particular order. */
export class RoughClass {
  readonly instance: Things = [{ mark: 0, kind: "instance", of: this }];
  readonly itself: Things = [{ mark: 0, kind: "class", of: this }];
  readonly asAnnotation: Things = [{ mark: 0, kind: "type", of: this }];
  readonly header: Header;
  /** Where its bases are evaluated. */
  readonly outer: Scope;
  readonly body: Scope;
  readonly members: ClassMembers;
  /** Its qualified name, if it is in the standard library. */
  private readonly standardName: string;
  private readonly facts: Cells<Fact>;
  private settledParents: RoughClass[] | undefined;

  constructor(
    private readonly scope: Scope,
    readonly block: Block,
  ) {
    const { module, text, world } = scope;
    this.header = headerOf(text, block);
    this.outer = scope.withTypeParameters(this.header.typeParameters);
    this.body = this.outer.ofBody(block, block.members, this.header.rest, this);
    this.members = new ClassMembers(this);
    this.standardName = module.home === "stdlib" ? `${module.name.replace("_extensions", "")}.${block.name}` : "";
    this.facts = new Cells(world.solver, (fact) => this.find(fact));
  }

  decorated(): Things {
    const decorators = decoratorsOf(this.scope.text, this.block).filter(
      (each) => !CHANGES_NOTHING.test(lastNameOf(each)),
    );
    return decorate(this.scope, decorators, this.itself);
  }

  /** The classes that it derives from directly. */
  parents(): RoughClass[] {
    if (this.settledParents) return this.settledParents;
    const bases = this.facts.read("bases");
    const parents = bases.flatMap((base) =>
      base.kind === "class" && base.of !== this && base.of.standardName !== "typing.NamedTuple" ? [base.of] : [],
    );
    if (this.facts.isSettled("bases")) this.settledParents = parents;
    return parents;
  }

  /** Its bases and theirs. */
  ancestors(): Things {
    return this.facts.read("ancestors");
  }

  metaclasses(): Things {
    return this.facts.read("metaclasses");
  }

  /** What iterating, indexing, entering or awaiting an instance gives, and so on. */
  contents(): Things {
    return this.facts.read("contents");
  }

  constructed(): Things {
    return this.facts.read("constructed");
  }

  /** What `super()` gives. */
  inherited(): Things {
    return union([SELF], instancesOf(this.facts.read("bases")));
  }

  /** What its constructor is declared to take. */
  parameters(): Things {
    return union(
      this.facts.read("fields"),
      gather(this.constructors(), (method) => method.parameters()),
    );
  }

  constructors(): RoughFunction[] {
    return [...this.members.functions("__init__"), ...this.members.functions("__new__")];
  }

  isEnum(): boolean {
    return this.derivesFrom("enum.Enum");
  }

  /** A named tuple or a `TypedDict`, whose items are its fields. */
  isRecord(): boolean {
    return this.ancestors().includes(TYPED_DICT) || this.derivesFrom("typing.NamedTuple");
  }

  isContainer(): boolean {
    return this.ancestors().includes(CONTAINER_CLASS) || this.isRecord();
  }

  hasPlainBase(): boolean {
    return this.ancestors().includes(SCALAR_CLASS) || this.ancestors().includes(CONTAINER_CLASS);
  }

  private derivesFrom(standardName: string): boolean {
    for (const base of this.ancestors())
      if (base.kind === "class" && base.of.standardName === standardName) return true;
    return false;
  }

  private find(fact: Fact): Things {
    const withParents = (own: Things): Things =>
      union(
        own,
        gather(this.parents(), (parent) => parent.facts.read(fact)),
      );
    switch (fact) {
      case "bases":
        return gather(this.given(""), (chain) =>
          chainValue(this.outer, chain, chain.links.length - (subscriptOf(chain) ? 1 : 0)),
        );
      case "ancestors":
        return withParents(this.facts.read("bases"));
      case "metaclasses":
        return withParents(roughValueOf(this.outer, this.given("metaclass")));
      case "typeArguments":
        return withParents(
          instancesOf(
            gather(this.given(""), (chain) => roughValueOf(this.outer, subscriptOf(chain)?.pieces ?? [], true)),
          ),
        );
      case "fields":
        return withParents(gather(this.body.variables(), (name) => this.body.own(name)));
      case "contents":
        return this.findContents();
      case "constructed":
        return this.findConstructed();
    }
  }

  private findContents(): Things {
    const results = gather(GIVES_CONTENTS, (name) => this.members.resultOf(name));
    const held = union(this.facts.read("typeArguments"), this.isRecord() ? this.facts.read("fields") : NONE);
    return contentsOf(union(results, held).filter((thing) => thing !== GENERIC && thing !== SELF));
  }

  private findConstructed(): Things {
    const byMetaclass = gather(this.metaclasses(), (meta) =>
      meta.kind === "class" && !meta.of.standardName ? meta.of.members.resultOf("__call__") : NONE,
    );
    const made = union(byMetaclass, gather(this.members.methods("__new__"), resultOfCalling)).filter(
      (thing) => thing !== SELF && thing.kind !== "class",
    );
    const isGeneric =
      this.header.typeParameters.length > 0 ||
      this.facts.read("typeArguments").includes(GENERIC) ||
      this.members.functions("__init__").some((method) => method.isUnannotated());
    return union(union(this.instance, made), isGeneric ? [GENERIC] : NONE);
  }

  /** The bases, or the value of a keyword in its header. */
  private given(keyword: string): Chain[] {
    return split(this.header.inside, ",").flatMap((part) => {
      const [first, sign, value] = part as [Chain?, string?, Chain?];
      const chain = sign === "=" ? first?.name === keyword && value : keyword === "" && first;
      return typeof chain === "object" ? [chain] : [];
    });
  }
}

function subscriptOf({ links }: Chain): Group | undefined {
  const last = links.at(-1);
  return typeof last === "object" && last.bracket === "[" ? last : undefined;
}

import { append, memo } from "../../model/maps.ts";
import type { Block } from "../blocks.ts";
import { attributesAssignedIn } from "../interface-text.ts";
import { Cell } from "./cells.ts";
import { decoratorsOf, type Header, headerOf } from "./clauses.ts";
import { chainValue, contentsOf, decorate, resultOfCalling, valueOf } from "./flow.ts";
import type { RoughFunction } from "./functions.ts";
import type { Scope } from "./scope.ts";
import { type Chain, type Group, lastNameOf, split } from "./sketch.ts";
import {
  CONTAINER_CLASS,
  GENERIC,
  gather,
  instancesOf,
  NONE,
  ONLY_PLAIN,
  SCALAR_CLASS,
  SELF,
  type Things,
  TYPED_DICT,
  union,
} from "./things.ts";

const GIVES_CONTENTS = [
  "__iter__",
  "__next__",
  "__getitem__",
  "__enter__",
  "__await__",
  "__aiter__",
  "__anext__",
  "__aenter__",
];
const CHANGES_NOTHING =
  /^(?:final|dataclass|deprecated|total_ordering|runtime_checkable|type_check_only|disjoint_base)$/;

/** One `class` statement. What is asked of it includes its ancestors, in no particular order. */
export class RoughClass {
  readonly instance: Things = [{ kind: "instance", of: this }];
  readonly itself: Things = [{ kind: "class", of: this }];
  readonly asAnnotation: Things = [{ kind: "type", of: this }];
  readonly header: Header;
  /** Where its bases are evaluated. */
  readonly outer: Scope;
  readonly body: Scope;
  private readonly cells = new Map<string, Cell>();
  private assigners: Map<string, Block[]> | undefined;

  constructor(
    private readonly scope: Scope,
    readonly block: Block,
  ) {
    this.header = headerOf(scope.text, block);
    this.outer = scope.withTypeParameters(this.header.typeParameters);
    this.body = this.outer.ofBody(block, block.members, this.header.rest, this);
  }

  decorated(): Things {
    const decorators = decoratorsOf(this.scope.text, this.block).filter(
      (each) => !CHANGES_NOTHING.test(lastNameOf(each)),
    );
    return decorate(this.scope, decorators, this.itself);
  }

  bases(): Things {
    return this.cell("bases", () =>
      gather(this.given(""), (chain) =>
        chainValue(this.outer, chain, chain.links.length - Number(subscriptOf(chain) !== undefined)),
      ),
    );
  }

  /** The classes that it derives from directly. */
  parents(): RoughClass[] {
    return this.bases().flatMap((base) =>
      base.kind === "class" && base.of !== this && !base.of.is("typing", "NamedTuple") ? [base.of] : [],
    );
  }

  /** Its bases and theirs. */
  ancestors(): Things {
    return this.cell("ancestors", () =>
      union(
        this.bases(),
        gather(this.parents(), (parent) => parent.ancestors()),
      ),
    );
  }

  metaclasses(): Things {
    return this.cell("metaclasses", () =>
      union(
        valueOf(this.outer, this.given("metaclass")),
        gather(this.parents(), (parent) => parent.metaclasses()),
      ),
    );
  }

  /** What `super()` gives. */
  inherited(): Things {
    return union([SELF], instancesOf(this.bases()));
  }

  isEnum(): boolean {
    return this.ancestors().some((base) => base.kind === "class" && base.of.is("enum", "Enum"));
  }

  /** A named tuple or a `TypedDict`, whose items are its fields. */
  isRecord(): boolean {
    return this.ancestors().some(
      (base) => base === TYPED_DICT || (base.kind === "class" && base.of.is("typing", "NamedTuple")),
    );
  }

  isContainer(): boolean {
    return this.ancestors().includes(CONTAINER_CLASS) || this.isRecord();
  }

  /** Whether it has a method or an inner class of this name, which hides those of its ancestors. */
  defines(name: string): boolean {
    return this.body.definitionsOf(name).length > 0;
  }

  /** The nearest methods of this name in its ancestors. */
  overridden(name: string): RoughFunction[] {
    const members = gather(this.parents(), (parent) => parent.methods(name));
    return members.flatMap((member) => (member.kind === "function" ? [member.of] : []));
  }

  /** The functions as they are written, whatever their decorators. */
  methods(name: string): Things {
    return this.cell(`def ${name}`, () => {
      const own = this.body.definitionsOf(name).filter(({ kind }) => kind === "def");
      return own.length > 0
        ? this.scope.world.functionOf(this.body, own).itself
        : gather(this.parents(), (parent) => parent.methods(name));
    });
  }

  /** As it is stored, before any descriptor is applied. */
  member(name: string): Things {
    return this.cell(`.${name}`, () => {
      const assigned = gather(this.assignersOf(name), (method) =>
        this.functionOf(method).scopeOf(method).own(`.${name}`),
      );
      const own = union(this.body.own(name), assigned);
      return this.defines(name)
        ? own
        : union(
            own,
            gather(this.parents(), (parent) => parent.member(name)),
          );
    });
  }

  /** Through an instance. */
  attribute(name: string): Things {
    return this.cell(name, () => {
      const member = this.member(name);
      if (member.length === 0 && !name.startsWith("__"))
        return union(this.resultOf("__getattr__"), this.hasPlainBase() ? ONLY_PLAIN : NONE);
      const described = gather(member, (thing) => (thing.kind === "instance" ? thing.of.resultOf("__get__") : NONE));
      const all = union(member, described.includes(GENERIC) ? union(described, contentsOf(member)) : described);
      return this.isEnum() ? union(all, this.instance) : all;
    });
  }

  classAttribute(name: string): Things {
    const own = this.attribute(name);
    if (own.length > 0) return own;
    return union(
      /^__(?:name|qualname|module|doc)__$/.test(name) ? ONLY_PLAIN : NONE,
      gather(this.metaclasses(), (meta) => (meta.kind === "class" ? meta.of.attribute(name) : NONE)),
    );
  }

  /** What calling one of its methods gives. */
  resultOf(name: string): Things {
    return this.cell(`${name}()`, () => {
      const member = this.member(name);
      return member.length === 0 && name !== "__getattr__" && this.hasPlainBase()
        ? ONLY_PLAIN
        : gather(member, resultOfCalling);
    });
  }

  constructed(): Things {
    return this.cell("()", () => {
      const byMetaclass = gather(this.metaclasses(), (meta) =>
        meta.kind === "class" && !meta.of.is("enum", "") ? meta.of.resultOf("__call__") : NONE,
      );
      const made = union(byMetaclass, gather(this.methods("__new__"), resultOfCalling)).filter(
        (thing) => thing !== SELF,
      );
      return union(union(this.instance, made), this.isGeneric() ? [GENERIC] : NONE);
    });
  }

  /** What its constructor is declared to take. */
  parameters(): Things {
    const methods = union(this.methods("__init__"), this.methods("__new__"));
    return union(
      this.fields(),
      gather(methods, (method) => (method.kind === "function" ? method.of.parameters() : NONE)),
    );
  }

  /** What iterating, indexing, entering or awaiting an instance gives, and so on. */
  contents(): Things {
    return this.cell("contents", () => {
      const results = gather(GIVES_CONTENTS, (name) => this.resultOf(name));
      const all = gather([results, this.typeArguments(), this.isRecord() ? this.fields() : NONE], (things) => things);
      return contentsOf(all.filter((thing) => thing !== GENERIC && thing !== SELF));
    });
  }

  /** An empty name stands for any. */
  private is(module: string, name: string): boolean {
    const home = this.scope.module;
    return (
      home.home === "stdlib" && home.name.replace("_extensions", "") === module && (!name || this.block.name === name)
    );
  }

  private hasPlainBase(): boolean {
    return this.ancestors().some((base) => base === SCALAR_CLASS || base === CONTAINER_CLASS);
  }

  private isGeneric(): boolean {
    const isUnannotated = (method: RoughFunction): boolean =>
      !method.scope.file.endsWith(".pyi") &&
      method.blocks.some((block) => method.formalsOf(block).every(({ annotation }) => annotation.length === 0));
    return (
      this.header.typeParameters.length > 0 ||
      this.typeArguments().includes(GENERIC) ||
      this.methods("__init__").some((method) => method.kind === "function" && isUnannotated(method.of))
    );
  }

  private typeArguments(): Things {
    return this.cell("type arguments", () => {
      const own = gather(this.given(""), (chain) => valueOf(this.outer, subscriptOf(chain)?.pieces ?? [], true));
      return union(
        instancesOf(own),
        gather(this.parents(), (parent) => parent.typeArguments()),
      );
    });
  }

  private fields(): Things {
    return this.cell("fields", () =>
      union(
        gather(this.body.keys(), (name) => this.body.own(name)),
        gather(this.parents(), (parent) => parent.fields()),
      ),
    );
  }

  /** The bases, or the value of a keyword in its header. */
  private given(keyword: string): Chain[] {
    return split(this.header.inside, ",").flatMap((part) => {
      const [first, sign, value] = part as [Chain?, string?, Chain?];
      const chain = sign === "=" ? first?.name === keyword && value : keyword === "" && first;
      return typeof chain === "object" ? [chain] : [];
    });
  }

  private functionOf(method: Block): RoughFunction {
    return this.scope.world.functionOf(
      this.body,
      this.body.definitionsOf(this.body.mangled(method.name)).filter(({ kind }) => kind === "def"),
    );
  }

  private assignersOf(name: string): Block[] {
    if (!this.assigners) {
      this.assigners = new Map();
      for (const method of this.scope.file.endsWith(".pyi")
        ? []
        : this.block.members.filter(({ kind }) => kind === "def")) {
        for (const attribute of attributesAssignedIn(this.scope.text, method))
          append(this.assigners, this.body.mangled(attribute), method);
      }
    }
    return this.assigners.get(name) ?? [];
  }

  private cell(key: string, compute: () => Things): Things {
    return this.scope.world.solver.read(memo(this.cells, key, () => new Cell(compute)));
  }
}

function subscriptOf({ links }: Chain): Group | undefined {
  const last = links.at(-1);
  return typeof last === "object" && last.bracket === "[" ? last : undefined;
}

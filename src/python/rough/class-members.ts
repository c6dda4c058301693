import { append } from "../../model/maps.ts";
import type { Block } from "../blocks.ts";
import { attributesAssignedIn } from "../interface-text.ts";
import { Cells } from "./cells.ts";
import type { RoughClass } from "./classes.ts";
import { contentsOf, resultOfCalling } from "./flow.ts";
import type { RoughFunction } from "./functions.ts";
import { GENERIC, gather, NONE, ONLY_PLAIN, type Things, union } from "./things.ts";

/** The rough types of a class's members, inherited ones included. Names are mangled. */
export class ClassMembers {
  private readonly attributes: Cells<string>;
  private readonly results: Cells<string>;
  private assigners: Map<string, Block[]> | undefined;

  constructor(readonly owner: RoughClass) {
    const { solver } = owner.body.world;
    this.attributes = new Cells(solver, (name) => this.findAttribute(name));
    this.results = new Cells(solver, (name) => this.findResult(name));
  }

  /** Whether the class itself has a method or an inner class of this name, which hides those of its ancestors. */
  defines(name: string): boolean {
    return this.owner.body.definitionsOf(name).length > 0;
  }

  /** The methods as they are written, whatever their decorators. */
  functions(name: string): RoughFunction[] {
    return this.lineage(name).flatMap((members) => members.ownFunction(name) ?? []);
  }

  methods(name: string): Things {
    return gather(this.functions(name), (method) => method.itself);
  }

  /** What the class bodies hold, before any descriptor is applied. */
  stored(name: string): Things {
    return gather(this.lineage(name), ({ owner }) => owner.body.own(name));
  }

  /** Through an instance. */
  attribute(name: string): Things {
    return this.attributes.read(name);
  }

  classAttribute(name: string): Things {
    const own = this.attribute(name);
    if (own.length > 0) return own;
    const served = gather(this.owner.metaclasses(), (meta) =>
      meta.kind === "class" ? meta.of.members.attribute(name) : NONE,
    );
    return union(served, /^__(?:name|qualname|module|doc)__$/.test(name) ? ONLY_PLAIN : NONE);
  }

  /** What calling a special method gives. */
  resultOf(name: string): Things {
    return this.results.read(name);
  }

  /** The class and its ancestors, as far as those that define a name. */
  lineage(name: string): ClassMembers[] {
    const all: ClassMembers[] = [this];
    for (const members of all) {
      if (members.defines(name)) continue;
      for (const parent of members.owner.parents()) if (!all.includes(parent.members)) all.push(parent.members);
    }
    return all;
  }

  private ownFunction(name: string): RoughFunction | undefined {
    const { body } = this.owner;
    const blocks = body.definitionsOf(name).filter(({ kind }) => kind === "def");
    return blocks.length > 0 ? body.world.functionOf(body, blocks) : undefined;
  }

  private findResult(name: string): Things {
    const stored = this.stored(name);
    return stored.length === 0 && name !== "__getattr__" && this.owner.hasPlainBase()
      ? ONLY_PLAIN
      : gather(stored, resultOfCalling);
  }

  private findAttribute(name: string): Things {
    const { owner } = this;
    const stored = this.stored(name);
    const described = gather(stored, (thing) =>
      thing.kind === "instance" ? thing.of.members.resultOf("__get__") : NONE,
    );
    // An assignment does not change the type that a method has.
    const assigned = gather(this.lineage(name), (members) => (members.defines(name) ? NONE : members.assigned(name)));
    const all = union(
      union(stored, assigned),
      described.includes(GENERIC) ? union(described, contentsOf(stored)) : described,
    );
    if (all.length > 0) return owner.isEnum() ? union(all, owner.instance) : all;
    return name.startsWith("__") ? NONE : union(this.resultOf("__getattr__"), owner.hasPlainBase() ? ONLY_PLAIN : NONE);
  }

  private assigned(name: string): Things {
    const { body, block } = this.owner;
    if (!this.assigners) {
      this.assigners = new Map();
      for (const method of body.file.endsWith(".pyi") ? [] : block.members) {
        if (method.kind === "def")
          for (const attribute of attributesAssignedIn(body.text, method))
            append(this.assigners, body.mangled(attribute), method);
      }
    }
    return gather(
      this.assigners.get(name) ?? [],
      (method) => this.ownFunction(body.mangled(method.name))?.scopeOf(method).ownAttribute(name) ?? NONE,
    );
  }
}

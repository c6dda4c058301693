import type { Module } from "../modules.ts";
import type { Referent } from "../referent.ts";
import { Cell } from "./cells.ts";
import { gather, type Things } from "./things.ts";
import type { World } from "./world.ts";

/** What a name that no function binds may be in one file: a global, an import or a built-in. */
export class Global {
  private readonly cell: Cell;

  constructor(
    private readonly world: World,
    readonly referents: Referent[],
  ) {
    this.cell = new Cell(() => gather(referents, (referent) => world.ofReferent(referent)));
  }

  value(): Things {
    return this.world.solver.read(this.cell);
  }
}

export class Globals {
  readonly module: Module;
  readonly text: string;
  private readonly known = new Map<string, Global>();

  constructor(
    readonly world: World,
    readonly file: string,
  ) {
    const { sources } = world.namespaces;
    this.module = sources.modules.ofFile(file);
    this.text = sources.text(file);
  }

  named(name: string): Global {
    let found = this.known.get(name);
    if (!found) {
      found = this.find(name);
      this.known.set(name, found);
    }
    return found;
  }

  private find(name: string): Global {
    const { file, module, world } = this;
    const { namespaces } = world;
    const { bindings, stars, innerImports } = namespaces.outlineOf(file);
    const own = bindings.get(name) ?? [];
    const last = own.length + stars.length > 0 ? namespaces.global(file, name) : undefined;
    if (!last && own.length === 0 && !innerImports.has(name)) return world.builtin(name);
    const referents = [...(last ? [last] : []), ...namespaces.innerImports(file, name)];
    // Part-way through a file, a name may have a binding that it loses later, or still be the built-in one.
    for (const binding of own)
      if (own.length > 1 && binding.kind === "import") referents.push(namespaces.imported(binding, module));
    if (own.length > 0 && stars.length > 0) referents.push(...namespaces.starredReferents(file, name));
    if (own[0]?.kind !== "import" || own[0].branch !== "always") referents.push(...world.builtin(name).referents);
    return new Global(world, referents);
  }
}

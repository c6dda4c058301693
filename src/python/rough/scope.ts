import { append, memo } from "../../model/maps.ts";
import type { Block } from "../blocks.ts";
import { mangled } from "../mangled-name.ts";
import type { Module } from "../modules.ts";
import type { Referent } from "../referent.ts";
import { bindClause } from "./binders.ts";
import { Cell } from "./cells.ts";
import type { RoughClass } from "./classes.ts";
import { type Clause, clausesOf, clausesOfLine, type Formal } from "./clauses.ts";
import { annotated } from "./flow.ts";
import type { Piece } from "./sketch.ts";
import { GENERIC, gather, NONE, type Things, union } from "./things.ts";
import type { World } from "./world.ts";

interface Place {
  world: World;
  file: string;
  module: Module;
  text: string;
  /** `statements` is code at the top of a file, whose names are also globals. `header` holds type parameters. */
  kind: "module" | "statements" | "header" | "class" | "function";
  parent: Scope | undefined;
  /** The dotted name of the class or function within its module. */
  path: string;
  /** The innermost class. */
  owner: RoughClass | undefined;
}

/** A line with its clauses. For a body on the line of its header, the line is the header. */
export type Line = [block: Block, clauses: Clause[]];

/**
 * The rough types of the names in one body, without regard to the order of its statements. Besides variables there are
 * the keys `.name`, for what is assigned to or learnt of any attribute of that name, and `return`.
 */
export class Scope implements Place {
  readonly world: World;
  readonly file: string;
  readonly module: Module;
  readonly text: string;
  readonly kind: Place["kind"];
  readonly parent: Scope | undefined;
  readonly path: string;
  readonly owner: RoughClass | undefined;
  /** What the function is declared to return. */
  declaredResult: () => Things = () => NONE;
  /** Whether each name that a function binds hides that of the scopes around. */
  private readonly locals = new Map<string, boolean>();
  private readonly binders = new Map<string, (() => Things)[]>();
  private readonly definitions = new Map<string, Block[]>();
  private readonly cells = new Map<string, Cell>();
  private readonly globals = new Map<string, Referent[]>();
  private sketched: Line[] | undefined;

  private constructor(
    place: Place,
    readonly blocks: Block[],
    private readonly inline?: [Block, Piece[]],
  ) {
    ({ world: this.world, file: this.file, module: this.module, text: this.text } = place);
    ({ kind: this.kind, parent: this.parent, path: this.path, owner: this.owner } = place);
    for (const block of this.kind === "statements" ? [] : blocks)
      if (block.kind !== "other") append(this.definitions, this.mangled(block.name), block);
  }

  static ofModule(world: World, file: string): Scope {
    const { sources } = world.namespaces;
    const text = sources.text(file);
    return new Scope(
      {
        world,
        file,
        module: sources.modules.ofFile(file),
        text,
        kind: "module",
        parent: undefined,
        path: "",
        owner: undefined,
      },
      [],
    );
  }

  ofStatements(blocks: Block[]): Scope {
    return new Scope({ ...this.place(), kind: "statements" }, blocks);
  }

  withTypeParameters(parameters: Formal[]): Scope {
    if (parameters.length === 0) return this;
    const scope = new Scope({ ...this.place(), kind: "header" }, []);
    for (const { name, annotation } of parameters)
      scope.bind(name, () => union([GENERIC], annotated(scope, annotation)));
    return scope;
  }

  /** The body of a definition that stands in this scope. `owner` is the class that it is the body of. */
  ofBody(block: Block, blocks: Block[], rest: Piece[], owner?: RoughClass): Scope {
    const path = this.path ? `${this.path}.${block.name}` : block.name;
    return new Scope(
      { ...this.place(), kind: owner ? "class" : "function", path, owner: owner ?? this.owner },
      blocks,
      [block, rest],
    );
  }

  mangled(name: string): string {
    return this.owner ? mangled(this.owner.block.name, name) : name;
  }

  bind(key: string, value: () => Things): void {
    append(this.binders, key, value);
  }

  hide(name: string): void {
    if (this.kind === "function" && !this.locals.has(name)) this.locals.set(name, true);
  }

  /** For a name that is also bound by an import, or in a scope around. */
  share(name: string): void {
    this.locals.set(name, false);
  }

  lines(): Line[] {
    if (this.sketched) return this.sketched;
    this.sketched = this.inline?.[1].length ? [[this.inline[0], clausesOf(this.inline[1])]] : [];
    for (const block of this.blocks)
      if (block.kind === "other") this.sketched.push([block, clausesOfLine(this.text, block)]);
    let subject: Piece[] = [];
    for (const [block, clauses] of this.sketched) {
      for (const clause of clauses) {
        if (clause.keyword === "match") subject = clause.value;
        bindClause(this, clause, this.text.slice(block.start, block.end), subject);
      }
    }
    return this.sketched;
  }

  definitionsOf(name: string): Block[] {
    return this.definitions.get(name) ?? [];
  }

  has(key: string): boolean {
    this.lines();
    return this.binders.has(key) || this.definitions.has(key);
  }

  keys(): string[] {
    this.lines();
    return [...this.binders.keys()];
  }

  /** What this scope alone binds under a key. */
  own(key: string): Things {
    let cell = this.cells.get(key);
    if (!cell) {
      if (!this.has(key)) return NONE;
      cell = new Cell(() =>
        union(
          this.world.ofBlocks(this, this.definitionsOf(key)),
          gather(this.binders.get(key) ?? [], (value) => value()),
        ),
      );
      this.cells.set(key, cell);
    }
    return this.world.solver.read(cell);
  }

  /** What a name may be where it stands in this scope. */
  lookUp(name: string): Things {
    let things = NONE;
    for (let scope: Scope | undefined = this; scope; scope = scope.outer(this)) {
      if (scope.kind === "module")
        for (const referent of scope.globalsNamed(name)) things = union(things, this.world.ofReferent(referent));
      else things = union(things, scope.own(name));
      if (scope.locals.get(name)) break;
    }
    return things;
  }

  /** The globals, imports and built-ins that a name may refer to where it stands in this scope. */
  referentsOf(name: string): Referent[] {
    for (let scope: Scope | undefined = this; scope; scope = scope.outer(this)) {
      if (scope.kind === "module") return scope.globalsNamed(name);
      if (scope.has(name) && scope.locals.get(name)) break;
    }
    return [];
  }

  /** What the code here, or the function around it, says of an attribute of this name. */
  attribute(name: string): Things {
    const own = this.own(`.${name}`);
    return this.parent?.kind === "function" ? union(own, this.parent.attribute(name)) : own;
  }

  /** The names of a class are not seen from the functions in it. */
  private outer(asker: Scope): Scope | undefined {
    const { parent } = this;
    return parent?.kind === "class" && asker.kind === "function" ? parent.outer(asker) : parent;
  }

  private globalsNamed(name: string): Referent[] {
    return memo(this.globals, name, () => {
      const {
        file,
        module,
        world: { namespaces },
      } = this;
      // Part-way through a file, a name may still have a binding that it loses later.
      const bindings = namespaces.outlineOf(file).bindings.get(name) ?? [];
      const earlier =
        bindings.length > 1
          ? bindings.flatMap((each) => (each.kind === "import" ? [namespaces.imported(each, module)] : []))
          : [];
      const starred = bindings.length > 0 ? namespaces.starredReferents(file, name) : [];
      const last = namespaces.global(file, name);
      const isImported = bindings[0]?.kind === "import" && bindings[0].branch === "always";
      const builtin = isImported ? undefined : namespaces.builtin(name);
      return [last ?? [], earlier, starred, namespaces.innerImports(file, name), builtin ?? []].flat();
    });
  }

  private place(): Place {
    const { world, file, module, text, kind, path, owner } = this;
    return { world, file, module, text, kind, parent: this, path, owner };
  }
}

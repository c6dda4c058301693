import type { Block } from "../blocks.ts";
import { mangled } from "../mangled-name.ts";
import type { Module } from "../modules.ts";
import { bindClause } from "./binders.ts";
import { Cell } from "./cells.ts";
import type { RoughClass } from "./classes.ts";
import { type Clause, clausesOf, clausesOfLine, type Formal } from "./clauses.ts";
import { annotated } from "./flow.ts";
import type { Global, Globals } from "./globals.ts";
import type { Piece } from "./sketch.ts";
import { GENERIC, gather, NONE, type Things, union } from "./things.ts";
import type { World } from "./world.ts";

/** `statements` is code at the top of a file, whose names are also globals. `header` holds type parameters. */
type Kind = "module" | "statements" | "header" | "class" | "function";

/** A line with its clauses. For a body on the line of its header, the line is the header. */
export type Line = [block: Block, clauses: Clause[]];

const NO_BLOCKS: Block[] = [];

/** All that binds one name in one scope. */
class Variable {
  readonly values: (() => Things)[] = [];
  definitions: Block[] = NO_BLOCKS;
  /** It is a function's own, so that the scopes around do not count. `false` is final. */
  hides: boolean | undefined;
  cell: Cell | undefined;
}

/**
 * The rough types of the names in one body, without regard to the order of its statements. What a function returns is
 * under the name `return`.
 */
export class Scope {
  readonly world: World;
  readonly file: string;
  readonly module: Module;
  readonly text: string;
  /** What the function is declared to return. */
  declaredResult: (() => Things) | undefined;
  private readonly names = new Map<string, Variable>();
  /** What is assigned to, or learnt of, any attribute of each name. */
  private attributes: Map<string, Variable> | undefined;
  private sketched: Line[] | undefined;

  /** `path` is the dotted name of the class or function within its module, and `owner` the innermost class. */
  constructor(
    readonly globals: Globals,
    readonly kind: Kind = "module",
    private readonly parent?: Scope,
    readonly path = "",
    readonly owner?: RoughClass,
    readonly blocks = NO_BLOCKS,
    private readonly inline?: Line,
  ) {
    ({ world: this.world, file: this.file, module: this.module, text: this.text } = globals);
    for (const block of kind === "statements" ? NO_BLOCKS : blocks) {
      if (block.kind === "other") continue;
      const variable = variableIn(this.names, this.mangled(block.name));
      variable.definitions = [...variable.definitions, block];
    }
  }

  ofStatements(blocks: Block[]): Scope {
    return new Scope(this.globals, "statements", this, "", undefined, blocks);
  }

  withTypeParameters(parameters: Formal[]): Scope {
    if (parameters.length === 0) return this;
    const scope = new Scope(this.globals, "header", this, this.path, this.owner);
    for (const { name, annotation } of parameters)
      scope.bind(name, () => union([GENERIC], annotated(scope, annotation)));
    return scope;
  }

  /** The body of a definition that stands in this scope. `owner` is the class that it is the body of. */
  ofBody(block: Block, blocks: Block[], rest: Piece[], owner?: RoughClass): Scope {
    const path = this.path ? `${this.path}.${block.name}` : block.name;
    const inline: Line | undefined = rest.length > 0 ? [block, clausesOf(rest)] : undefined;
    return new Scope(this.globals, owner ? "class" : "function", this, path, owner ?? this.owner, blocks, inline);
  }

  mangled(name: string): string {
    return this.owner && name.charCodeAt(1) === 95 ? mangled(this.owner.block.name, name) : name;
  }

  bind(name: string, value: () => Things, hides = false): void {
    const variable = variableIn(this.names, name);
    variable.values.push(value);
    if (hides && this.kind === "function") variable.hides ??= true;
  }

  bindAttribute(name: string, value: () => Things): void {
    this.attributes ??= new Map();
    variableIn(this.attributes, name).values.push(value);
  }

  /** For a name that is also bound by an import, or in a scope around. */
  share(name: string): void {
    if (this.kind === "function") variableIn(this.names, name).hides = false;
  }

  lines(): Line[] {
    if (this.sketched) return this.sketched;
    const lines = this.inline ? [this.inline] : [];
    for (const block of this.blocks) if (block.kind === "other") lines.push([block, clausesOfLine(this.text, block)]);
    this.sketched = lines;
    let subject: Piece[] = [];
    for (const line of lines) {
      for (const clause of line[1]) {
        if (clause.keyword === "match") subject = clause.value;
        bindClause(this, clause, line[0], subject);
      }
    }
    return lines;
  }

  definitionsOf(name: string): Block[] {
    return this.names.get(name)?.definitions ?? NO_BLOCKS;
  }

  /** Whether a `def` or `class` in this function, or one around it, binds the name. */
  definesLocally(name: string): boolean {
    return this.definitionsOf(name).length > 0 || (this.parent?.definesLocally(name) ?? false);
  }

  /** It errs on the side of yes. */
  isLoopVariable(name: string): boolean {
    const code = this.text.slice(this.blocks[0]?.start, this.blocks.at(-1)?.end);
    return code.includes(`for ${name} in`) || (this.parent?.isLoopVariable(name) ?? false);
  }

  variables(): string[] {
    this.lines();
    return [...this.names].flatMap(([name, { values }]) => (values.length > 0 ? [name] : []));
  }

  /** What this scope alone binds to a name. */
  own(name: string): Things {
    this.lines();
    return this.thingsIn(this.names.get(name));
  }

  ownAttribute(name: string): Things {
    this.lines();
    return this.thingsIn(this.attributes?.get(name));
  }

  /** What a name may be where it stands in this scope. */
  lookUp(name: string): Things {
    let things = NONE;
    for (let scope: Scope | undefined = this; scope?.parent; scope = scope.outer(this)) {
      scope.lines();
      const variable = scope.names.get(name);
      things = union(things, scope.thingsIn(variable));
      if (variable?.hides) return things;
    }
    return union(things, this.globals.named(name).value());
  }

  /** `undefined` when the name is a function's own. */
  globalNamed(name: string): Global | undefined {
    for (let scope: Scope | undefined = this; scope?.parent; scope = scope.outer(this)) {
      scope.lines();
      if (scope.names.get(name)?.hides) return undefined;
    }
    return this.globals.named(name);
  }

  /** What the code here, or the function around it, says of an attribute of this name. */
  attribute(name: string): Things {
    const own = this.ownAttribute(name);
    return this.parent?.kind === "function" ? union(own, this.parent.attribute(name)) : own;
  }

  private thingsIn(variable: Variable | undefined): Things {
    if (!variable) return NONE;
    variable.cell ??= new Cell(() => {
      const assigned = gather(variable.values, (value) => value());
      return variable.definitions.length > 0
        ? union(assigned, this.world.ofBlocks(this, variable.definitions))
        : assigned;
    });
    return this.world.solver.read(variable.cell);
  }

  /** The names of a class are not seen from the functions in it. */
  private outer(asker: Scope): Scope | undefined {
    const { parent } = this;
    return parent?.kind === "class" && asker.kind === "function" ? parent.outer(asker) : parent;
  }
}

function variableIn(variables: Map<string, Variable>, name: string): Variable {
  let variable = variables.get(name);
  if (!variable) {
    variable = new Variable();
    variables.set(name, variable);
  }
  return variable;
}

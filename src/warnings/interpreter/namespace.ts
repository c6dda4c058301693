import type { Block } from "../../python/blocks.ts";
import type { Module } from "../../python/index/modules.ts";
import { type Outline, outlineOf } from "./code/outline.ts";
import type { SourceFile } from "./code/source-file.ts";
import { defineBlock } from "./definitions.ts";
import { type Machine, Run } from "./machine.ts";
import { force, overwrite, type Scope, type Stored } from "./scopes.ts";
import { execute } from "./statements.ts";
import { type Class, unknown, type Value } from "./values/values.ts";

/** The module that code belongs to. A model has a name alone. */
export interface Home {
  name: string;
  module: Module | undefined;
}

interface Binding {
  /** The index of the statement that made it. */
  at: number;
  stored: Stored;
}

/** The names of a module or class. A statement is run when one of its names is first asked for, and only then. */
export class Namespace {
  readonly kind = "namespace";
  readonly outline: Outline;
  /** The class whose body it is. */
  owner: Class | undefined;
  private readonly bindings = new Map<string, Binding[]>();
  private readonly runs = new Map<number, Run>();
  /** The statement that is running, which must not see what later ones bind. */
  position = Infinity;

  constructor(
    private readonly m: Machine,
    readonly home: Home,
    readonly file: SourceFile,
    blocks: Block[],
    readonly parent: Scope | null,
  ) {
    this.outline = outlineOf(file, blocks);
  }

  /** Does the action with the names as they were when a statement ran. */
  at<T>(position: number, action: () => T): T {
    const outer = this.position;
    this.position = position;
    try {
      return action();
    } finally {
      this.position = outer;
    }
  }

  names(): string[] {
    return [...new Set([...this.outline.touching.keys(), ...this.bindings.keys()])];
  }

  /** `looksAhead` lets a function find a name that is bound further down than the statement that is running. */
  get(name: string, looksAhead = true): Value | undefined {
    const stored = this.storedAt(name, this.position) ?? (looksAhead ? this.storedAt(name, Infinity) : undefined);
    return stored && force(stored);
  }

  has(name: string): boolean {
    return this.storedAt(name, Infinity) !== undefined;
  }

  set(name: string, stored: Stored): void {
    const at = this.position;
    const old = this.storedAt(name, at);
    const before = this.bindings.get(name) ?? [];
    this.m.willChange(this, () => this.bindings.set(name, before));
    const binding = { at, stored: overwrite(this.m, old, stored) };
    this.bindings.set(name, [
      ...before.filter((each) => each.at < at),
      binding,
      ...before.filter((each) => each.at > at),
    ]);
  }

  /** Binds a name from outside, as `setattr` does. */
  assign(name: string, value: Value): void {
    if (!this.m.run.subject) this.m.assignments.push({ namespace: this, name });
    this.set(name, value);
  }

  /** Runs a statement unless it has run. */
  runStatement(index: number): Run {
    const known = this.runs.get(index);
    if (known) return known;
    const run = new Run();
    this.runs.set(index, run);
    const statement = this.outline.statements[index];
    if (!statement) return run;
    const outer = this.position;
    this.position = index;
    const isDone = this.m.attempt(run, () => {
      const [block] = statement.blocks;
      const isDefinition = block !== undefined && block.kind !== "other";
      const excerpt = isDefinition ? { file: this.file, shift: 0, nodes: [] } : this.file.parse(statement);
      run.frames.push({ scope: this, excerpt, statement: undefined, returned: [] });
      if (isDefinition) defineBlock(this.m, block);
      else execute(this.m, excerpt.nodes);
      return true;
    });
    if (!isDone) this.abandon(index, run);
    this.position = outer;
    return run;
  }

  /** Half of a statement is worse than none of it. */
  private abandon(index: number, run: Run): void {
    run.warnings.length = 0;
    for (const [name, indexes] of this.outline.touching) {
      if (!indexes.includes(index)) continue;
      const others = (this.bindings.get(name) ?? []).filter(({ at }) => at !== index);
      this.bindings.set(
        name,
        [...others, { at: index, stored: unknown() }].sort((a, b) => a.at - b.at),
      );
    }
  }

  private storedAt(name: string, position: number): Stored | undefined {
    for (const index of this.outline.touching.get(name) ?? []) if (index < position) this.runStatement(index);
    return this.bindings.get(name)?.findLast(({ at }) => at <= position)?.stored;
  }
}

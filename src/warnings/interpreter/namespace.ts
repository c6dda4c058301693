import type { Module } from "../../python/index/modules.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import type { Body } from "./body.ts";
import { type Machine, Run } from "./machine.ts";
import { force, overwrite, type Scope, type Stored } from "./scopes.ts";
import { execute } from "./statements.ts";
import { type Class, unknown, type Value } from "./values/values.ts";

/** The module that code belongs to. A model has no `module`. */
export interface Home {
  name: string;
  module: Module | undefined;
  file: SourceFile;
}

interface Binding {
  /** The index of the statement that made it. */
  at: number;
  stored: Stored;
}

/** The names of a module or class. A statement is run when one of its names is first asked for, and only then. */
export class Namespace {
  readonly kind = "namespace";
  /** The class whose body it is. */
  owner: Class | undefined;
  private readonly bindings = new Map<string, Binding[]>();
  private readonly runs = new Map<number, Run>();
  /** The statement that is running, which must not see what later ones bind. */
  position = Infinity;

  constructor(
    private readonly m: Machine,
    readonly home: Home,
    readonly body: Body,
    readonly parent: Scope | null,
  ) {}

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
    return [...new Set([...this.body.writers.keys(), ...this.bindings.keys()])];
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
    if (!this.m.run.subject) this.m.patches.push({ namespace: this, name, by: this.m.run.frames[0]?.statement });
    this.set(name, value);
  }

  /** Runs a statement unless it has run. */
  runStatement(index: number): Run {
    const known = this.runs.get(index);
    if (known) return known;
    const run = new Run();
    this.runs.set(index, run);
    const statement = this.body.statements[index];
    if (!statement) return run;
    const outer = this.position;
    this.position = index;
    const isDone = this.m.attempt(run, () => {
      run.frames.push({ scope: this, statement: undefined, returned: [] });
      execute(this.m, [statement]);
      return true;
    });
    if (!isDone) this.abandon(index, run);
    this.position = outer;
    return run;
  }

  /** A statement that did not finish leaves its names unknown, and gives no warning. */
  private abandon(index: number, run: Run): void {
    run.warnings.length = 0;
    for (const [name, indexes] of this.body.writers) {
      if (!indexes.includes(index)) continue;
      const others = (this.bindings.get(name) ?? []).filter(({ at }) => at !== index);
      this.bindings.set(
        name,
        [...others, { at: index, stored: unknown() }].sort((a, b) => a.at - b.at),
      );
    }
  }

  private storedAt(name: string, position: number): Stored | undefined {
    for (const index of this.body.writers.get(name) ?? []) if (index < position) this.runStatement(index);
    return this.bindings.get(name)?.findLast(({ at }) => at <= position)?.stored;
  }
}

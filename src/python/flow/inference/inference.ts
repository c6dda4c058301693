/**
 * Works out which values reach an expression, on demand and without annotations. It follows a call into the callee with
 * the arguments bound, and a parameter out to the project's callers. Unlike a bound, its answer is evidence and not a
 * limit: what it gives can arrive, and what it could not follow is `unknown`.
 */
import { memo } from "../../../model/maps.ts";
import type { Namespaces } from "../../index/namespaces.ts";
import type { ParseNode } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { evaluate } from "./expressions.ts";
import type { Models } from "./models.ts";
import type { ProjectSearch } from "./project-search.ts";
import { type Arguments, type Frame, type Lazy, UNKNOWN, union, type Value, type Values } from "./values.ts";

/** A step is about one expression. These bound the time of a question, so that a check stays linear. */
const STEPS_PER_QUESTION = 12_000;
const STEPS_PER_FILE = 30_000;
const STEPS_PER_LATE_QUESTION = 300;
const MAX_NESTING = 160;
const IN_PROGRESS: Values = [];

/**
 * What it remembers depends on where its budgets ran out, and so on the order of the questions. One object therefore
 * serves one fixed list of questions.
 */
export class Inference {
  /** The frame of every module's top level. */
  readonly globals: Frame = {};
  /** While a `__getattr__` runs, the objects that it asks for the same name. */
  forwarded: { name: string; owners: Value[] } | undefined;
  /** While code that is handed a function runs, the arguments with which it calls that function. */
  awaited: { callee: ParseNode; calls: Arguments[] } | undefined;
  private readonly known = new Map<object, Map<unknown, Values>>();
  private readonly frames = new Map<ParseNode, Frame>();
  private steps = 0;
  private limit = 0;
  private nesting = 0;

  constructor(
    readonly namespaces: Namespaces,
    readonly models: Models,
    readonly project: ProjectSearch,
  ) {}

  /** Runs one question, with a budget of its own. */
  ask<T>(question: () => T): T {
    this.limit = this.steps + (this.steps < STEPS_PER_FILE ? STEPS_PER_QUESTION : STEPS_PER_LATE_QUESTION);
    return question();
  }

  get isSpent(): boolean {
    return this.steps >= this.limit;
  }

  of(node: ParseNode, frame: Frame): Values {
    return this.once(frame, node, () => evaluate(this, node, frame));
  }

  lazily(node: ParseNode, frame: Frame): Lazy {
    return () => this.of(node, frame);
  }

  /** Works something out once for an owner and a key. What depends on itself, or is past the budget, is unknown. */
  once(owner: object, key: unknown, compute: Lazy): Values {
    const known = memo(this.known, owner, () => new Map<unknown, Values>());
    const before = known.get(key);
    if (before) return before === IN_PROGRESS ? UNKNOWN : before;
    if (this.isSpent || this.nesting >= MAX_NESTING) return UNKNOWN;
    this.steps++;
    this.nesting++;
    known.set(key, IN_PROGRESS);
    const values = compute();
    this.nesting--;
    // With more steps to spend, a later question may get further.
    if (this.steps < this.limit) known.set(key, values);
    else known.delete(key);
    return values;
  }

  /** Keeps one part of a question from spending more than this. */
  within<T>(steps: number, compute: () => T): T {
    const { limit } = this;
    this.limit = Math.min(limit, this.steps + steps);
    const result = compute();
    this.limit = limit;
    return result;
  }

  withHalf<T>(compute: () => T): T {
    return this.within((this.limit - this.steps) / 2, compute);
  }

  /** The union over some alternatives. Each leaves half of the budget to those after it. */
  each<T>(items: readonly T[], compute: (item: T) => Values): Values {
    if (items.length === 1) return compute(items[0] as T);
    return union(
      ...items.map((item, index) => (index === items.length - 1 ? compute(item) : this.withHalf(() => compute(item)))),
    );
  }

  /** The frame that stands for every call of a function. */
  openFrame(owner: NonNullable<Frame["owner"]>, closure: () => Frame): Frame {
    return memo(this.frames, owner, () => ({ owner, closure: closure() }));
  }

  isInProject(node: ParseNode): boolean {
    return this.project.has(sourceFileOf(node).path);
  }
}

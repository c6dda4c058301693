import { absorb } from "../../model/absorbed-errors.ts";
import type { Module } from "../../python/index/modules.ts";
import { childrenOf, endOf, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { Forwarding } from "../candidates/forwarding.ts";
import type { CandidateNames } from "../candidates/names.ts";
import { isModelFile, type Library } from "./library.ts";
import { FALSE, type Formula, TRUE } from "./logic/formulas.ts";
import { Logic } from "./logic/logic.ts";
import type { Namespace } from "./namespace.ts";
import type { Scope } from "./scopes.ts";
import {
  type Arguments,
  type External,
  type Func,
  type Guarded,
  type ModuleValue,
  unknown,
  type Value,
} from "./values/values.ts";
import type { Silence, Warning } from "./warn.ts";

/** The most steps for one summary, or for one statement of a module or class. */
export const STEPS_PER_RUN = 60_000;
const MAX_NESTED_RUNS = 24;
const RAISES = "whether an exception is raised";

export interface Frame {
  /** Absent for the body of a module or class. */
  func?: Func;
  given?: Arguments;
  scope: Scope;
  /** The statement that is running. */
  statement: ParseNode | undefined;
  returned: Guarded[];
  /** The call that it is making hands on arguments of the function being summarised. */
  isForwarding?: boolean;
  loop?: { broken: Formula; continued: Formula };
  /** What was silenced when it yielded, which stays so in the `with` block that it serves. */
  yielded?: Silence[];
}

export interface Handler {
  /** The paths that arrive, each with its exception. */
  caught: Guarded[];
  /** Code that could not be followed raises. */
  surprise?: Formula;
}

/** Steers a run in place of the candidates' names. */
export interface Guide {
  /** The budget. */
  steps: number;
  follows(func: Func, given: Arguments): boolean;
  /** Nothing that is wanted comes from this statement on. */
  stopsAt(statement: ParseNode): boolean;
  /** Both sides of each `if` are walked, and the body of each loop. That finds which warnings there are at all. */
  takesEveryBranch: boolean;
}

/** One walk over code: a statement of a module or class, whose effects last, or a summary, whose effects are undone. */
export class Run {
  path = TRUE;
  /** The paths that ended in an exception that nothing catches. */
  raised = FALSE;
  steps = 0;
  /** How many of the loops that are running go round an unknown number of times. */
  vagueLoops = 0;
  silenced: Silence[] = [];
  readonly frames: Frame[] = [];
  readonly handlers: Handler[] = [];
  readonly warnings: Warning[] = [];
  readonly undo: (() => void)[] = [];
  /** The guesses at what an empty global container holds by now, and the containers that this run changed. */
  readonly guesses = new Map<object, Formula[]>();
  readonly changed = new Set<object>();

  /** `subject` is the callable that is being summarised, with all that it wraps. */
  constructor(
    readonly subject?: Set<Value>,
    readonly guide?: Guide,
  ) {}
}

class OutOfBudget extends Error {}

/** The library's code has a syntax error. */
export class Unparsable extends Error {}

/** The state of the abstract interpreter while it reads one package. All paths are walked at once, under formulas. */
export class Machine {
  readonly logic = new Logic(() => this.spend());
  readonly modules = new Map<Module | string, ModuleValue>();
  readonly namespaces = new Map<Module | string, Namespace | undefined>();
  /** What the holes in strings stand for. */
  readonly holes: { value: Value; label: string }[] = [];
  /** The names that were bound from outside their class or module, as `setattr` does, each with its statement or decorator. */
  readonly patches: { namespace: Namespace; name: string; by: ParseNode | undefined }[] = [];
  readonly forwarding: Forwarding;
  run = new Run();
  /** Whether a module provably lacks a name. Reading warnings has no need to know. */
  lacks: (module: Module, name: string) => boolean = () => false;
  private readonly externals = new Map<string, External>();
  private nesting = 0;

  constructor(
    readonly library: Library,
    readonly candidates: CandidateNames,
    readonly options: { readsAllPackages?: boolean; forwarding?: Forwarding } = {},
  ) {
    this.forwarding = options.forwarding ?? new Forwarding();
  }

  get path(): Formula {
    return this.run.path;
  }

  set path(path: Formula) {
    this.run.path = path;
  }

  get frame(): Frame {
    return this.run.frames.at(-1) as Frame;
  }

  /** Where a write takes effect. Paths that have failed are counted in, since that makes the formula simpler. */
  get guard(): Formula {
    return this.logic.or(this.run.path, this.run.raised);
  }

  canBe(formula: Formula): boolean {
    return this.logic.and(this.run.path, formula) !== FALSE;
  }

  mustBe(formula: Formula): boolean {
    return this.logic.implies(this.run.path, formula);
  }

  spend(steps = 1): void {
    this.run.steps += steps;
    if (this.nesting > 0 && this.run.steps > (this.run.guide?.steps ?? STEPS_PER_RUN)) {
      throw new OutOfBudget("The budget of steps is spent.");
    }
  }

  /** Whatever goes wrong in a run, from its budget to a form of code that was not foreseen, costs that run alone. */
  attempt<T>(run: Run, action: () => T): T | undefined {
    if (this.nesting >= MAX_NESTED_RUNS) return undefined;
    const outer = this.run;
    this.run = run;
    this.nesting++;
    try {
      return action();
    } catch (error) {
      const isExpected = error instanceof OutOfBudget || error instanceof Unparsable;
      if (!isExpected) absorb(error, run.frames.flatMap(({ func }) => func?.qualifiedName ?? []).join(" > "));
      return undefined;
    } finally {
      for (const undo of run.undo.reverse()) undo();
      this.run = outer;
      this.nesting--;
    }
  }

  /** Does as much of a summary's walk as the budget allows. The warnings met until then are as true as ever. */
  untilSpent(walk: () => void): void {
    const { run } = this;
    const depth = run.frames.length;
    try {
      walk();
    } catch (error) {
      if (!(error instanceof OutOfBudget)) throw error;
      run.frames.length = depth;
      run.path = TRUE;
    }
    // What is left is to read the warnings, which has a budget of its own.
    run.steps = 0;
  }

  /** To be called before an object that outlives a summary is changed. */
  willChange(object: object, undo: () => void): void {
    if (!this.run.subject) return;
    this.run.changed.add(object);
    this.run.undo.push(undo);
  }

  external(name: string): External {
    let external = this.externals.get(name);
    if (!external) {
      external = { kind: "external", name };
      this.externals.set(name, external);
    }
    return external;
  }

  /** A new question that only a run of the program could answer. */
  opaque(): Formula {
    const statement = this.run.frames.findLast(
      (each) => each.statement && !isModelFile(sourceFileOf(each.statement)),
    )?.statement;
    const describe = (): string => (statement ? headline(statement) : "run-time state");
    return this.logic.fresh({ kind: "opaque", describe });
  }

  /** Such a question about one value, which gets the same answer each time. */
  ask(about: { answers?: Map<string, Formula> }, question: string): Formula {
    about.answers ??= new Map();
    const answer = about.answers.get(question) ?? this.opaque();
    about.answers.set(question, answer);
    return answer;
  }

  /** Ends the current path. */
  raise(exception: Value): Value {
    const handler = this.run.handlers.at(-1);
    if (handler) handler.caught.push({ when: this.path, value: exception });
    else this.run.raised = this.guard;
    this.path = FALSE;
    return unknown();
  }

  /** The result of an operation that could not be followed. Inside `try`, it may also have raised. */
  unfollowed(): Value {
    const handler = this.run.handlers.at(-1);
    if (!handler) return unknown();
    handler.surprise ??= this.logic.fresh({ kind: "opaque", describe: () => RAISES });
    if (this.canBe(handler.surprise)) {
      handler.caught.push({ when: this.logic.and(this.path, handler.surprise), value: unknown() });
      this.path = this.logic.unless(this.path, handler.surprise);
    }
    return unknown();
  }
}

/** A statement in short, for a reader: the test of an `if`, the header of a loop. */
function headline(statement: ParseNode): string {
  if (statement.nodeType === Kind.Try) return RAISES;
  const suite = childrenOf(statement).find(({ nodeType }) => nodeType === Kind.Suite);
  const header = sourceFileOf(statement).text.slice(statement.start, suite?.start ?? endOf(statement));
  const text = header
    .replace(/^(?:el)?if\b/, "")
    .replace(/\s+/g, " ")
    .trim();
  return text.length > 100 ? `${text.slice(0, 97)}...` : text;
}

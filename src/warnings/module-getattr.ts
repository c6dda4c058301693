/** Runs a module's `__getattr__` for one name, to learn whether it is sure to raise, and with what words. */
import type { Module } from "../python/index/modules.ts";
import { scopeOwnedBy } from "../python/index/scopes.ts";
import type { Sources } from "../python/index/sources.ts";
import { endOf, Kind, type ParseNode } from "../python/syntax/nodes.ts";
import { CandidateNames } from "./candidates/names.ts";
import { call } from "./interpreter/calls.ts";
import { evaluate } from "./interpreter/expressions.ts";
import { globalOf, namespaceOf } from "./interpreter/imports.ts";
import { Library } from "./interpreter/library.ts";
import { FALSE } from "./interpreter/logic/formulas.ts";
import { Machine, Run } from "./interpreter/machine.ts";
import { render, show } from "./interpreter/values/text.ts";
import { argumentsOf, str, unknown, type Value } from "./interpreter/values/values.ts";

/** Whether a module provably lacks a name. */
type Lacks = (module: Module, name: string) => boolean;

/** Here a call is followed for its result, whether or not it may warn. */
class EveryName extends CandidateNames {
  constructor(private readonly isResultWanted: () => boolean) {
    super();
  }

  override includes(): boolean {
    return this.isResultWanted();
  }

  override lastMentionIn(code: ParseNode): number {
    return this.isResultWanted() ? endOf(code) - 1 : -1;
  }
}

/** Reads the message of each exception that nothing catches. */
class MessageMachine extends Machine {
  readonly messages = new WeakMap<Run, Set<string>>();

  override raise(exception: Value): Value {
    const { statement } = this.frame;
    const raised = statement?.nodeType === Kind.Raise && this.run.handlers.length === 0 ? statement.d.expr : undefined;
    const words = raised?.nodeType === Kind.Call ? raised.d.args[0]?.d.valueExpr : undefined;
    if (words) this.messages.get(this.run)?.add(render(this, show(this, evaluate(this, words))));
    return super.raise(exception);
  }
}

export class ModuleGetattr {
  private readonly machine: MessageMachine;

  /** `lacks` answers for the other modules to which a hook passes the name on. */
  constructor(sources: Sources, lacks: Lacks) {
    // A module's other statements, such as a self-test, would use up the budget.
    const isResultWanted = (): boolean => {
      const { subject, frames } = this.machine.run;
      return subject !== undefined || frames[0]?.statement?.nodeType === Kind.Assignment;
    };
    this.machine = new MessageMachine(new Library(sources, []), new EveryName(isResultWanted));
    this.machine.lacks = lacks;
  }

  /** `undefined` unless every path raises. There is no message when they raise different things. */
  failureFor(module: Module, name: string): { message: string | undefined } | undefined {
    const m = this.machine;
    const scope = namespaceOf(m, module);
    if (!scope) return undefined;
    const run = new Run(new Set());
    const messages = new Set<string>();
    m.messages.set(run, messages);
    run.frames.push({ scope, statement: undefined, returned: [] });
    return m.attempt(run, () => {
      const hook = globalOf(m, scope, "__getattr__") ?? unknown();
      // Where the one statement that defines it has not run, the name is missing all the same.
      const isSole = scopeOwnedBy(scope.home.file.tree).bindersOf("__getattr__").length === 1;
      const defined =
        isSole && hook.kind === "choice" ? hook.options.filter(({ value }) => value.kind === "function") : [];
      if (defined.length > 0) m.path = m.logic.any(defined.map(({ when }) => when));
      call(m, hook, argumentsOf(str(name)));
      return m.path === FALSE ? { message: messages.size === 1 ? [...messages][0] : undefined } : undefined;
    });
  }
}

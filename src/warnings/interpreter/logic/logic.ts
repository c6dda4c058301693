import type { ArgumentTest, Parameter } from "../../../model/condition.ts";
import { type Formula, Formulas } from "./formulas.ts";

/** One argument of the call that is being summarised. */
export interface Slot {
  parameter: Required<Parameter>;
  /** The first of the variables that are kept for its tests. */
  first: number;
  tests: Map<string, Formula>;
  /** The test that means "it is among the positional arguments", where there is one. */
  positional: "passed" | "by-position" | null;
  /**
   * Set when the slot stands for a name that the code knows nothing of: an unforeseen keyword or attribute. It
   * equals no constant, and collects those that it is compared with, which are the names worth a second look.
   */
  comparedWith?: Set<string>;
}

/** What a variable means. */
export type Atom =
  | { kind: "argument"; slot: Slot; test: ArgumentTest }
  | { kind: "other-keyword" }
  | { kind: "on-instance" }
  /** The receiver's class is the one being summarised, and not a subclass. */
  | { kind: "exact-class" }
  | { kind: "opaque"; describe: () => string };

const TESTS_PER_SLOT = 256;

/** Formulas whose variables have a meaning. */
export class Logic extends Formulas {
  private readonly atoms = new Map<number, Atom>();
  private next = 0;

  atomOf(variable: number): Atom {
    return this.atoms.get(variable) as Atom;
  }

  fresh(atom: Atom): Formula {
    this.atoms.set(this.next, atom);
    return this.variable(this.next++);
  }

  slot(parameter: Required<Parameter>, positional: Slot["positional"] = null): Slot {
    const slot: Slot = { parameter, first: this.next, tests: new Map(), positional };
    this.next += TESTS_PER_SLOT;
    return slot;
  }

  test(slot: Slot, test: ArgumentTest): Formula {
    const key = JSON.stringify(test);
    let formula = slot.tests.get(key);
    if (formula === undefined) {
      const variable = slot.tests.size < TESTS_PER_SLOT ? slot.first + slot.tests.size : this.next++;
      this.atoms.set(variable, { kind: "argument", slot, test });
      formula = this.variable(variable);
      slot.tests.set(key, formula);
    }
    return formula;
  }
}

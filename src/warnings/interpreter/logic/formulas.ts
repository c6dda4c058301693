/** A truth function of numbered variables. Equal functions are equal numbers, so `a or not a` is `TRUE`. */
export type Formula = number;

export const FALSE: Formula = 0;
export const TRUE: Formula = 1;

/** A conjunction: each variable with the value that it must have. */
export type Term = Map<number, boolean>;

/** That of `TRUE` and `FALSE`, which comes after every other. */
const NO_VARIABLE = 2 ** 30 - 1;
/** In a table of three numbers an entry: two operands and their conjunction. A new one may push out an old one. */
const REMEMBERED = 2 ** 14;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return (mixed ^ (mixed >>> 15)) >>> 0;
}

export function formulaOf(truth: boolean): Formula {
  return truth ? TRUE : FALSE;
}

/** Reduced ordered binary decision diagrams. Variables with near numbers should be those that are tested together. */
export class Formulas {
  private readonly variables = [NO_VARIABLE, NO_VARIABLE];
  private readonly lows = [FALSE, TRUE];
  private readonly highs = [FALSE, TRUE];
  private readonly negations = [TRUE, FALSE];
  /** The nodes by the hash of their parts, with open addressing. Zero is a free place. */
  private nodes = new Int32Array(256);
  private conjunctions: Int32Array | undefined;

  /** `spend` is called for each piece of new work, and may throw to end it. */
  constructor(private readonly spend: () => void) {}

  variable(variable: number, value = true): Formula {
    return value ? this.node(variable, FALSE, TRUE) : this.node(variable, TRUE, FALSE);
  }

  not(a: Formula): Formula {
    const known = this.negations[a] as Formula;
    if (known >= 0) return known;
    const top = this.top(a);
    const negation = this.node(top, this.not(this.given(a, top, false)), this.not(this.given(a, top, true)));
    this.negations[a] = negation;
    this.negations[negation] = a;
    return negation;
  }

  and(a: Formula, b: Formula): Formula {
    if (a === b || b === TRUE) return a;
    if (a === TRUE) return b;
    if (a === FALSE || b === FALSE || this.negations[a] === b) return FALSE;
    if (a > b) return this.and(b, a);
    this.conjunctions ??= new Int32Array(REMEMBERED * 3);
    const { conjunctions } = this;
    const place = (hash(a, b, 0) % REMEMBERED) * 3;
    if (conjunctions[place] === a && conjunctions[place + 1] === b) return conjunctions[place + 2] as Formula;
    this.spend();
    const top = Math.min(this.top(a), this.top(b));
    const low = this.and(this.given(a, top, false), this.given(b, top, false));
    const result = this.node(top, low, this.and(this.given(a, top, true), this.given(b, top, true)));
    conjunctions[place] = a;
    conjunctions[place + 1] = b;
    conjunctions[place + 2] = result;
    return result;
  }

  or(a: Formula, b: Formula): Formula {
    if (a === FALSE) return b;
    return b === FALSE ? a : this.not(this.and(this.not(a), this.not(b)));
  }

  /** `a` and not `b`. */
  unless(a: Formula, b: Formula): Formula {
    return this.and(a, this.not(b));
  }

  any(formulas: Formula[]): Formula {
    return formulas.reduce((a, b) => this.or(a, b), FALSE);
  }

  implies(a: Formula, b: Formula): boolean {
    return this.unless(a, b) === FALSE;
  }

  ofTerm(term: Term): Formula {
    return [...term].reduce((all, [variable, value]) => this.and(all, this.variable(variable, value)), TRUE);
  }

  /** In increasing order. */
  variablesOf(formula: Formula): number[] {
    const seen = new Set([formula]);
    for (const each of seen) seen.add(this.lows[each] as Formula).add(this.highs[each] as Formula);
    return [...new Set([...seen].map((each) => this.top(each)))]
      .filter((each) => each !== NO_VARIABLE)
      .sort((a, b) => a - b);
  }

  /** Takes variables out: each is fixed to a value, or the formula is to hold for `some` or `every` value of it. */
  without(formula: Formula, how: (variable: number) => boolean | "some" | "every" | undefined): Formula {
    const done = new Map<Formula, Formula>();
    const visit = (each: Formula): Formula => {
      if (each <= TRUE) return each;
      let result = done.get(each);
      if (result === undefined) {
        const top = this.top(each);
        const [low, high] = [visit(this.given(each, top, false)), visit(this.given(each, top, true))];
        const way = how(top);
        if (way === undefined) result = this.node(top, low, high);
        else if (way === "some") result = this.or(low, high);
        else result = way === "every" ? this.and(low, high) : way ? high : low;
        done.set(each, result);
      }
      return result;
    };
    return visit(formula);
  }

  /** Terms, none needless, whose disjunction holds wherever `least` does and only where `most` does (Minato-Morreale). */
  cover(least: Formula, most: Formula): { terms: Term[]; formula: Formula } {
    if (least === FALSE) return { terms: [], formula: FALSE };
    if (most === TRUE) return { terms: [new Map()], formula: TRUE };
    this.spend();
    const top = Math.min(this.top(least), this.top(most));
    const [least0, least1] = [this.given(least, top, false), this.given(least, top, true)];
    const [most0, most1] = [this.given(most, top, false), this.given(most, top, true)];
    const low = this.cover(this.unless(least0, most1), most0);
    const high = this.cover(this.unless(least1, most0), most1);
    const left = this.or(this.unless(least0, low.formula), this.unless(least1, high.formula));
    const either = this.cover(left, this.and(most0, most1));
    for (const term of low.terms) term.set(top, false);
    for (const term of high.terms) term.set(top, true);
    return {
      terms: [...high.terms, ...low.terms, ...either.terms],
      formula: this.or(this.node(top, low.formula, high.formula), either.formula),
    };
  }

  private top(formula: Formula): number {
    return this.variables[formula] as number;
  }

  private given(formula: Formula, variable: number, value: boolean): Formula {
    return this.variables[formula] === variable ? ((value ? this.highs : this.lows)[formula] as Formula) : formula;
  }

  private node(variable: number, low: Formula, high: Formula): Formula {
    if (low === high) return low;
    const place = this.placeOf(variable, low, high);
    const known = this.nodes[place] as Formula;
    if (known !== 0) return known;
    const node = this.variables.push(variable) - 1;
    this.lows.push(low);
    this.highs.push(high);
    this.negations.push(-1);
    this.nodes[place] = node;
    if (node * 2 > this.nodes.length) this.grow();
    return node;
  }

  /** Where the node is, or would go. */
  private placeOf(variable: number, low: Formula, high: Formula): number {
    const { nodes, variables, lows, highs } = this;
    const mask = nodes.length - 1;
    for (let place = hash(variable, low, high) & mask; ; place = (place + 1) & mask) {
      const node = nodes[place] as Formula;
      if (node === 0 || (variables[node] === variable && lows[node] === low && highs[node] === high)) return place;
    }
  }

  private grow(): void {
    this.nodes = new Int32Array(this.nodes.length * 4);
    for (let node = TRUE + 1; node < this.variables.length; node++) {
      this.nodes[this.placeOf(this.top(node), this.lows[node] as Formula, this.highs[node] as Formula)] = node;
    }
  }
}

/** Says which questions about a line could lead to a finding. A "no" must never be wrong. */
export interface Interest {
  /** A special method too. */
  asksMember(name: string): boolean;
  asksDescriptor(name: string): boolean;
  /** About a constructor, a `__call__` or a function in a variable. `name` is the last one before the call. */
  asksCallee(name: string): boolean;
  /** About the keys of a `TypedDict`. */
  asksKeys(): boolean;
  asksQuotedTypes(): boolean;
}

const yes = (): boolean => true;

/** For `--exhaustive`. */
export const EVERYTHING: Interest = {
  asksMember: yes,
  asksDescriptor: yes,
  asksCallee: yes,
  asksKeys: yes,
  asksQuotedTypes: yes,
};

/** The questions that the sieve could not rule out for one line. */
export class Questions implements Interest {
  /** It goes up with each reason to look at the line, including those that need no types. */
  count = 0;
  private asked: string[] = [];

  constructor(
    readonly start: number,
    readonly end: number,
  ) {}

  add(kind: "name" | "member" | "descriptor" | "callee" | "keys" | "quoted", name = ""): void {
    this.count++;
    if (!this.asked.includes(`${kind} ${name}`)) this.asked.push(`${kind} ${name}`);
  }

  absorb(other: Questions): void {
    this.asked = [...this.asked, ...other.asked];
  }

  asksMember(name: string): boolean {
    return this.asked.includes(`member ${name}`);
  }

  asksDescriptor(name: string): boolean {
    return this.asked.includes(`descriptor ${name}`);
  }

  asksCallee(name: string): boolean {
    return this.asked.includes(`callee ${name}`);
  }

  asksKeys(): boolean {
    return this.asked.includes("keys ");
  }

  asksQuotedTypes(): boolean {
    return this.asked.includes("quoted ");
  }
}

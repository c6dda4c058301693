/**
 * How a name may lead to a warning. A `helper` warns on behalf of its caller. A `maker` gives something that warns
 * later: it is a decorator, a factory, a descriptor or a metaclass. A `base` is a class whose constructor warns.
 * `own` is a function of the package that speaks of warnings in its name, and leads to none unless it is also another kind.
 */
export type Lead = "helper" | "maker" | "base" | "own";

const SEED = "[Ww]arn|[Dd]eprecat|WARN|DEPRECAT";
const SEED_PATTERN = new RegExp(SEED);

/** Whether the text speaks of warnings. That decides what is looked at, and never what is concluded. */
export function hasSeed(text: string): boolean {
  return SEED_PATTERN.test(text);
}

export function patternFor(names: Iterable<string>): string {
  return `\\b(?:${[...names].join("|")})\\b`;
}

/** The names that may lead to a warning. */
export class Leads {
  private readonly kinds = new Map<string, Set<Lead>>();
  /** Methods that warn, so that one which overrides such a method and calls it may too. */
  readonly methods = new Set<string>();
  private unsearched = new Set<string>();
  private pattern = new RegExp(SEED, "g");

  static of(entries: [string, Lead[]][]): Leads {
    const leads = new Leads();
    for (const [name, kinds] of entries) for (const kind of kinds) leads.add(name, kind);
    leads.takeNew();
    return leads;
  }

  entries(): [string, Lead[]][] {
    return [...this.kinds.keys()].sort().map((name) => [name, [...(this.kinds.get(name) ?? [])].sort()]);
  }

  add(name: string, kind: Lead): void {
    const kinds = this.kinds.get(name) ?? new Set();
    if (kinds.has(kind) || !/^\w+$/.test(name)) return;
    this.kinds.set(name, kinds.add(kind));
    this.unsearched.add(name);
  }

  is(name: string, kind: Lead): boolean {
    return this.kinds.get(name)?.has(kind) ?? false;
  }

  isIdle(name: string): boolean {
    return this.kinds.get(name)?.size === 1 && this.is(name, "own");
  }

  /** Such a name matters in the header of a class, and nowhere else. */
  isOnlyBase(name: string): boolean {
    return this.kinds.get(name)?.size === 1 && this.is(name, "base") && !hasSeed(name);
  }

  kindsOf(name: string): Lead[] {
    return [...(this.kinds.get(name) ?? [])].filter((kind) => kind !== "own");
  }

  includes(name: string): boolean {
    return (this.kinds.has(name) || hasSeed(name)) && !this.isIdle(name);
  }

  /** The names that were added since the last call. From now on they count as mentions. */
  takeNew(): string[] {
    const names = [...this.unsearched];
    this.unsearched = new Set();
    const unseeded = [...this.kinds.keys()].filter((name) => !hasSeed(name) && !this.isOnlyBase(name));
    if (unseeded.length > 0) this.pattern = new RegExp(`${SEED}|${patternFor(unseeded)}`, "g");
    return names;
  }

  isMentionedIn(text: string): boolean {
    return text.search(this.pattern) >= 0;
  }

  /** -1 when there is none. */
  lastMentionIn(text: string): number {
    return [...text.matchAll(this.pattern)].at(-1)?.index ?? -1;
  }
}

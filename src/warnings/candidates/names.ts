/** The names in a package that may lead to a warning. They decide what is read, and never what is concluded. */
import { memo } from "../../model/maps.ts";
import { Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";

/**
 * A `helper` warns on behalf of its caller. A `factory` gives something that warns later, as a decorator, a descriptor
 * or a `metaclass` does. An `inert` function speaks of warnings in its name, and gives none unless it is also
 * another kind.
 */
export type CandidateKind = "helper" | "factory" | "metaclass" | "inert";

/** As plain data, for the cache. */
export interface StoredCandidates {
  names: [string, CandidateKind[]][];
  methods: string[];
  bases: string[];
}

const WARNING_WORD = /[Ww]arn|[Dd]eprecat|WARN|DEPRECAT/;

export function speaksOfWarnings(text: string): boolean {
  return WARNING_WORD.test(text);
}

export function patternFor(names: Iterable<string>): string {
  return `\\b(?:${[...names].join("|")})\\b`;
}

export class CandidateNames {
  /** The methods that may warn. An override that calls one through `super()` may warn too. */
  readonly methods = new Set<string>();
  /** The classes whose constructors may warn. So may those of their subclasses. */
  readonly bases = new Set<string>();
  private readonly kinds = new Map<string, Set<CandidateKind>>();
  private unsearched = new Set<string>();
  private pattern = new RegExp(WARNING_WORD, "g");
  private lastMentions = new WeakMap<ParseNode, number>();

  static restore({ names, methods, bases }: StoredCandidates): CandidateNames {
    const restored = new CandidateNames();
    for (const [name, kinds] of names) for (const kind of kinds) restored.add(name, kind);
    for (const name of methods) restored.methods.add(name);
    for (const name of bases) restored.bases.add(name);
    return restored;
  }

  store(): StoredCandidates {
    return {
      names: [...this.kinds.keys()].sort().map((name) => [name, [...(this.kinds.get(name) ?? [])].sort()]),
      methods: [...this.methods].sort(),
      bases: [...this.bases].sort(),
    };
  }

  add(name: string, kind: CandidateKind): void {
    const kinds = this.kinds.get(name) ?? new Set();
    if (kinds.has(kind) || !/^\w+$/.test(name)) return;
    this.kinds.set(name, kinds.add(kind));
    if (kind !== "inert") this.unsearched.add(name);
  }

  is(name: string, kind: CandidateKind): boolean {
    return this.kinds.get(name)?.has(kind) ?? false;
  }

  isInert(name: string): boolean {
    return this.kinds.get(name)?.size === 1 && this.is(name, "inert");
  }

  /** Calling it gives no warning, though what it returns may. */
  isOnlyFactory(name: string): boolean {
    return this.is(name, "factory") && !this.is(name, "helper");
  }

  kindsOf(name: string): CandidateKind[] {
    return [...(this.kinds.get(name) ?? [])].filter((kind) => kind !== "inert");
  }

  includes(name: string): boolean {
    return (this.kinds.has(name) || speaksOfWarnings(name)) && !this.isInert(name);
  }

  /** The names that were added since the last call. From now on they count as mentions. */
  takeNew(): string[] {
    const names = [...this.unsearched];
    this.unsearched = new Set();
    const others = [...this.kinds.keys()].filter((name) => !speaksOfWarnings(name));
    if (others.length > 0) this.pattern = new RegExp(`${WARNING_WORD.source}|${patternFor(others)}`, "g");
    this.lastMentions = new WeakMap();
    return names;
  }

  isMentionedIn(code: ParseNode): boolean {
    return this.lastMentionIn(code) >= 0;
  }

  /** The offset of the last name or string that mentions one, or -1. Comments and docstrings do not count. */
  lastMentionIn(code: ParseNode): number {
    return memo(
      this.lastMentions,
      code,
      () => sourceFileOf(code).nodesMatching(this.pattern, code).findLast(isCode)?.start ?? -1,
    );
  }
}

function isCode({ nodeType, parent }: ParseNode): boolean {
  const isString = nodeType === Kind.String || nodeType === Kind.FormatString;
  return nodeType === Kind.Name || (isString && parent?.parent?.nodeType !== Kind.StatementList);
}

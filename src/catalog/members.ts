import { concernsCall } from "../model/condition.ts";
import { type Deprecation, qualifiedName } from "../model/deprecation.ts";
import { append, memo } from "../model/maps.ts";
import { mangled } from "../python/mangled-name.ts";
import type { Module } from "../python/modules.ts";
import type { Referent, Step } from "../python/referent.ts";
import type { Catalog } from "./catalog.ts";
import type { Known } from "./known.ts";

const ALIAS = /^(\w+)\s*=\s*(\w+)\s*(?:#.*)?$/;
const MAX_ALIAS_SIZE = 200;

/** The deprecations of a class's own members, by their names after mangling. Each is read when it is asked for. */
export class Members {
  /** The names that may have one. */
  readonly suspects: ReadonlySet<string>;
  /** The class under each name that it has on the way to its definition. */
  private readonly places: { module: Module; path: string }[];
  private readonly listed = new Map<string, Known[]>();
  private readonly aliases = new Map<string, string>();
  private readonly settled = new Map<string, Known[]>();

  constructor(
    private readonly catalog: Catalog,
    module: Module,
    className: string,
  ) {
    const [top = "", ...rest] = className.split(".");
    const referent = catalog.namespaces.member(module, top);
    const steps = referent.steps.filter(({ isDoubtful }) => !isDoubtful);
    this.places = steps.flatMap((step) =>
      step.module ? [{ module: step.module, path: [step.name, ...rest].join(".") }] : [],
    );
    this.addListed(module, steps, rest);
    for (const [name, known] of catalog.leaningsOf(module, className)) append(this.listed, name, known);
    const declared = new Set(this.places.flatMap((place) => catalog.declared.suspectsIn(place.module, place.path)));
    if (rest.length === 0 && declared.size > 0) this.addAliases(referent, declared);
    this.suspects = new Set([...declared, ...this.listed.keys(), ...this.aliases.keys()]);
  }

  get(name: string): Known[] {
    if (!this.suspects.has(name)) return [];
    return memo(this.settled, name, () => {
      const own = [...this.declared(name), ...(this.listed.get(name) ?? [])];
      const method = own.length === 0 ? this.aliases.get(name) : undefined;
      const carried = method ? this.declared(method) : [];
      return this.catalog.settle([
        ...own,
        ...carried.filter(({ origin }) => origin.kind === "decorator" || origin.kind === "warning"),
      ]);
    });
  }

  /** Whether an annotation deprecates one of them as a whole. It reads no warning. */
  hasMarkedFields(): boolean {
    const isMarked = ({ origin, when }: Deprecation): boolean => origin.kind === "annotation" && when.kind === "always";
    return this.places.some(({ module, path }) =>
      [...this.suspects].some((name) => this.catalog.declared.statedIn(module).get(`${path}.${name}`)?.some(isMarked)),
    );
  }

  private declared(name: string): Known[] {
    return this.places.flatMap(({ module, path }) => this.catalog.declaredAt(module, `${path}.${name}`));
  }

  private addListed(module: Module, steps: Step[], rest: string[]): void {
    const { catalog } = this;
    const paths = new Set(steps.map(({ qualified }) => [qualified, ...rest].join(".")));
    for (const owner of new Set(steps.map(({ name }) => rest.at(-1) ?? name))) {
      for (const entry of catalog.registries.ownedBy(owner, module)) {
        const listed = qualifiedName(entry.target);
        const dot = listed.lastIndexOf(".");
        const found = catalog.namespaces.qualified(listed.slice(0, dot));
        const isOwn =
          !found.referent.module &&
          found.referent.steps.some(({ qualified }) => paths.has([qualified, ...found.rest].join(".")));
        if (isOwn) append(this.listed, mangled(owner, listed.slice(dot + 1)), entry);
      }
    }
    // A registry narrows a class to an argument of its constructor.
    const entries = rest.length > 0 ? [] : steps.flatMap((step) => catalog.entriesAt(step));
    for (const entry of new Set(entries)) if (concernsCall(entry.when)) append(this.listed, "__init__", entry);
  }

  /** Statements such as `__radd__ = __add__`. */
  private addAliases({ definitions }: Referent, methods: Set<string>): void {
    for (const { file, bindings } of definitions) {
      const text = this.catalog.sources.text(file);
      const members = bindings.flatMap(({ block }) => block.members);
      const statements = members.flatMap(({ kind, start, end }) =>
        kind === "other" ? [text.slice(start, Math.min(end, start + MAX_ALIAS_SIZE))] : [],
      );
      for (const statement of statements) {
        const [, alias = "", method = ""] = ALIAS.exec(statement) ?? [];
        if (!methods.has(method)) continue;
        // After `new = old` and `old = wrap(old)`, the alias is the one that does not warn.
        const isRebound = statements.some((other) => new RegExp(`^${method}\\s*=`).test(other));
        if (!isRebound && members.some(({ name }) => name === method)) this.aliases.set(alias, method);
      }
    }
  }
}

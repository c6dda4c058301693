import { concernsCall } from "../model/condition.ts";
import { type Deprecation, qualifiedName } from "../model/deprecation.ts";
import { append, memo } from "../model/maps.ts";
import { classesOf } from "../python/index/classes.ts";
import type { Module } from "../python/index/modules.ts";
import type { Referent, Step } from "../python/index/referent.ts";
import { scopeOwnedBy } from "../python/index/scopes.ts";
import { assignedValueOf } from "../python/index/targets.ts";
import { mangled } from "../python/syntax/mangling.ts";
import { Kind } from "../python/syntax/nodes.ts";
import type { Catalog } from "./catalog.ts";
import { membersOfHiddenBases } from "./hidden-bases.ts";
import type { StagedDeprecation } from "./staged.ts";

/** The deprecations of a class's own members, by their names after mangling. Each is read when it is asked for. */
export class Members {
  /** The names that may have one. */
  readonly candidates: ReadonlySet<string>;
  /** The class under each name that it has on the way to its definition. */
  private readonly homes: { module: Module; path: string }[];
  private readonly listed = new Map<string, StagedDeprecation[]>();
  private readonly aliases = new Map<string, string>();
  private readonly inherited = new Map<string, () => StagedDeprecation[]>();
  private readonly settled = new Map<string, StagedDeprecation[]>();

  constructor(
    private readonly catalog: Catalog,
    module: Module,
    className: string,
  ) {
    const [top = "", ...rest] = className.split(".");
    const referent = catalog.namespaces.member(module, top);
    const steps = referent.steps.filter(({ isConditional }) => !isConditional);
    this.homes = steps.flatMap((step) =>
      step.module ? [{ module: step.module, path: [step.name, ...rest].join(".") }] : [],
    );
    this.addListed(module, steps, rest);
    for (const [name, deprecation] of catalog.deprecatedDefinitionsIn(module, className))
      append(this.listed, name, deprecation);
    const declared = new Set(this.homes.flatMap((each) => catalog.declared.candidatesIn(each.module, each.path)));
    if (rest.length === 0) this.addInherited(referent, className);
    if (rest.length === 0 && declared.size > 0) this.addAliases(referent, declared);
    this.candidates = new Set([...declared, ...this.listed.keys(), ...this.aliases.keys(), ...this.inherited.keys()]);
  }

  get(name: string): StagedDeprecation[] {
    if (!this.candidates.has(name)) return [];
    return memo(this.settled, name, () => {
      const own = [...this.declared(name), ...(this.inherited.get(name)?.() ?? []), ...(this.listed.get(name) ?? [])];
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
    return this.homes.some(({ module, path }) =>
      [...this.candidates].some((name) =>
        this.catalog.declared.statedIn(module).get(`${path}.${name}`)?.some(isMarked),
      ),
    );
  }

  private declared(name: string): StagedDeprecation[] {
    return this.homes.flatMap(({ module, path }) => this.catalog.declaredAt(module, `${path}.${name}`));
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

  private addInherited(referent: Referent, className: string): void {
    const { catalog } = this;
    const candidates = new Map<string, string[]>();
    for (const [name, { module, path }] of membersOfHiddenBases(catalog.namespaces, referent)) {
      if (!memo(candidates, path, () => catalog.declared.candidatesIn(module, path)).includes(name)) continue;
      const asOwn = (each: StagedDeprecation) => ({
        ...each,
        target: { ...each.target, name: `${className}.${name}` },
      });
      this.inherited.set(name, () => catalog.declaredAt(module, `${path}.${name}`).map(asOwn));
    }
  }

  /** Statements such as `__radd__ = __add__`. */
  private addAliases(referent: Referent, methods: Set<string>): void {
    for (const cls of classesOf(this.catalog.namespaces, referent)) {
      const scope = scopeOwnedBy(cls);
      for (const [alias, binders] of scope.binders) {
        for (const value of binders.map(assignedValueOf)) {
          const method = value?.nodeType === Kind.Name ? scope.mangled(value.d.value) : "";
          // After `new = old` and `old = wrap(old)`, the alias is the one that does not warn.
          const isPlain =
            methods.has(method) && scope.bindersOf(method).every(({ parent }) => parent?.nodeType === Kind.Function);
          if (isPlain && scope.binders.has(method)) this.aliases.set(alias, method);
        }
      }
    }
  }
}

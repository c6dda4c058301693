import { concernsCall } from "../model/condition.ts";
import { type Deprecation, qualifiedName } from "../model/deprecation.ts";
import { append, memo } from "../model/maps.ts";
import { mangled, mangledPath } from "../python/mangled-name.ts";
import type { Module } from "../python/modules.ts";
import { Namespaces } from "../python/namespaces.ts";
import type { Referent, Step } from "../python/referent.ts";
import type { Sources } from "../python/sources.ts";
import { methodAliases } from "./class-aliases.ts";
import { Declared, type WarningStore } from "./declared.ts";
import { doubted, isWhole, type Known, reconcile } from "./known.ts";
import { Registries } from "./registries.ts";
import { servedBy } from "./served-names.ts";

export interface CatalogOptions {
  /** Which deprecations the look-ups give. By default, all that are in force. */
  wants?: (known: Known) => boolean;
  store?: WarningStore;
}

/** The deprecations of a class's own members, by their names after mangling. */
export type Members = ReadonlyMap<string, Known[]>;

/** Answers "what is deprecated about this?" for modules, names and members, from every origin at once. */
export class Catalog {
  readonly namespaces: Namespaces;
  readonly declared: Declared;
  private readonly wants: (known: Known) => boolean;
  private readonly byName = new Map<Module, Map<string, Known[]>>();
  private readonly byReferent = new WeakMap<Referent, Known[]>();
  private readonly byClass = new Map<Module, Map<string, Members>>();

  constructor(
    readonly sources: Sources,
    readonly registries = new Registries(sources.modules),
    options: CatalogOptions = {},
  ) {
    this.namespaces = new Namespaces(sources);
    this.declared = new Declared(this.namespaces, registries.typeshedExceptions, options.store);
    this.wants = options.wants ?? (({ stage }) => stage !== "current");
  }

  /** All that a module's code declares. Registries are not part of it. */
  declaredIn(module: Module): Deprecation[] {
    return this.declared.in(module);
  }

  /** What code declares in a module, by dotted name after mangling. The module's own name is empty. */
  index(module: Module): ReadonlyMap<string, Known[]> {
    return memo(this.byName, module, () => {
      const index = new Map<string, Known[]>();
      for (const each of this.declared.in(module)) {
        const known: Known = { ...each, stage: "deprecated", package: this.registries.packages.of(module).name };
        append(index, mangledPath(each.target.name), known);
      }
      return index;
    });
  }

  /** A module, which may not exist. A registry's entry for a package covers all that is in it. */
  ofModule(name: string, module: Module | undefined): Known[] {
    return this.settle([...this.coveringEntries(name, module), ...((module && this.index(module).get("")) ?? [])]);
  }

  /** The registries' entries for the module that a name is taken from. */
  ofHomeModule({ steps: [step] }: Referent): Known[] {
    if (!step || step.isDoubtful) return [];
    return this.settle(this.coveringEntries(step.qualified.slice(0, -step.name.length - 1), step.module));
  }

  /** What is defined at a dotted name in a module. */
  ofDefinition(module: Module, name: string): Known[] {
    const dot = name.lastIndexOf(".");
    if (dot >= 0) return this.membersOf(module, name.slice(0, dot)).get(name.slice(dot + 1)) ?? [];
    return this.settle(
      this.atStep({ module, name, qualified: `${module.name}.${name}`, isAliased: false, isDoubtful: false }),
    );
  }

  /** What a name leads to, by way of every module that passes it on. */
  ofReferent(referent: Referent): Known[] {
    return memo(this.byReferent, referent, () => {
      const isFunctionOrClass = referent.definitions.some(({ bindings }) =>
        bindings.some(({ kind }) => kind === "def" || kind === "class"),
      );
      const knowns = referent.steps.flatMap((step, index) => {
        // The mark does not travel with a value. A second name for a function or a class is the same API, though.
        if (step.isAliased && !isFunctionOrClass) return [];
        const libraries = referent.steps.slice(0, index).filter(({ module }) => module?.home !== "project");
        const own = this.atStep(step).filter((known) => survives(known, step, libraries));
        const all = libraries.length === 0 ? [...own, ...this.served(step, own)] : own;
        return step.isDoubtful ? all.map((known) => doubted(known, "that branch binds the name")) : all;
      });
      return this.settle(knowns.filter(({ target }) => !(referent.module && target.kind === "module")));
    });
  }

  membersOf(module: Module, className: string): Members {
    const classes = memo(this.byClass, module, () => new Map<string, Members>());
    return memo(classes, className, () => {
      const [top = "", ...rest] = className.split(".");
      const referent = this.namespaces.member(module, top);
      const steps = referent.steps.filter(({ isDoubtful }) => !isDoubtful);
      const members = new Map<string, Known[]>();
      for (const step of steps) this.addDeclaredMembers(members, step, rest);
      this.addListedMembers(members, module, steps, rest);
      if (rest.length === 0) {
        // A registry narrows a class to an argument of its constructor.
        const entries = steps.flatMap((step) => this.entriesAt(step)).filter(({ when }) => concernsCall(when));
        for (const entry of new Set(entries)) append(members, "__init__", entry);
        for (const [alias, method] of methodAliases(this.sources, referent, members)) {
          members.set(
            alias,
            members.get(method)?.filter(({ origin }) => origin.kind === "decorator" || origin.kind === "warning") ?? [],
          );
        }
      }
      const settled = [...members].map(([name, knowns]): [string, Known[]] => [name, this.settle(knowns)]);
      return new Map(settled.filter(([, knowns]) => knowns.length > 0));
    });
  }

  /** Everything inside a top-level definition, at any depth. */
  within(module: Module, name: string): [member: string, knowns: Known[]][] {
    const owners = new Set([name]);
    for (const path of this.index(module).keys())
      if (path.startsWith(`${name}.`)) owners.add(path.slice(0, path.lastIndexOf(".")));
    return [...owners].flatMap((owner) => [...this.membersOf(module, owner)]);
  }

  private settle(knowns: Known[]): Known[] {
    return knowns.length === 0 ? knowns : reconcile([...new Set(knowns)]).filter(this.wants);
  }

  private atStep(step: Step): Known[] {
    return [...this.entriesAt(step), ...((step.module && this.index(step.module).get(step.name)) ?? [])];
  }

  private entriesAt(step: Step): Known[] {
    return this.registries
      .named(step.name, step.module ?? this.registries.nearestModule(step.qualified))
      .filter((entry) => {
        const listed = qualifiedName(entry.target);
        return listed === step.qualified || this.isPublicNameOf(entry, listed, step);
      });
  }

  /** `asyncio.Queue` names `asyncio.queues.Queue`, unless the entry is about that very move. */
  private isPublicNameOf(entry: Known, listed: string, step: Step): boolean {
    const home = listed.slice(0, -step.name.length);
    if (!home || !(step.qualified.startsWith(home) || step.qualified.startsWith(`_${home}`))) return false;
    const { steps } = this.namespaces.qualified(listed).referent;
    const leadsTo = (name: string): boolean =>
      steps.slice(1).some(({ qualified, isAliased }) => qualified === name && !isAliased);
    return (
      leadsTo(step.qualified) && !entry.advice.replacements.some(({ name }) => leadsTo(name) || name === step.qualified)
    );
  }

  private coveringEntries(name: string, module: Module | undefined): Known[] {
    const parts = name.split(".");
    // A script's sibling may be found where the import roots have none, or have the standard library's.
    const expected = this.registries.nearestModule(name);
    if (module && module.home !== (expected?.home ?? "stdlib")) return [];
    for (let length = parts.length; length > 0; length--) {
      const prefix = parts.slice(0, length).join(".");
      const entries = this.registries
        .named(parts[length - 1] ?? "", module ?? expected)
        .filter(
          ({ target, stage }) =>
            stage !== "current" && qualifiedName(target) === prefix && (target.kind === "module" || target.name === ""),
        );
      if (entries.length > 0) return entries;
    }
    return [];
  }

  /** A module's `__getattr__` gets the names that the module does not bind as it runs. */
  private served({ module, name }: Step, own: Known[]): Known[] {
    const hooks = module && this.index(module).get("__getattr__");
    if (!hooks || !module.source || own.some(isWhole)) return [];
    const isBound = this.namespaces.bindingsOf(module.source, name).some(({ branch }) => branch !== "typing");
    const isImported = this.namespaces
      .outlineOf(module.source)
      .imports.some((each) => `${each.module}.`.includes(`.${name}.`));
    return isBound || isImported ? [] : servedBy(hooks, name);
  }

  private addDeclaredMembers(members: Map<string, Known[]>, { module, name }: Step, rest: string[]): void {
    const prefix = `${[name, ...rest].join(".")}.`;
    for (const [path, knowns] of module ? this.index(module) : []) {
      if (!path.startsWith(prefix) || path.includes(".", prefix.length)) continue;
      for (const known of knowns) append(members, path.slice(prefix.length), known);
    }
  }

  private addListedMembers(members: Map<string, Known[]>, module: Module, steps: Step[], rest: string[]): void {
    const paths = new Set(steps.map(({ qualified }) => [qualified, ...rest].join(".")));
    for (const owner of new Set(steps.map(({ name }) => rest.at(-1) ?? name))) {
      for (const entry of this.registries.ownedBy(owner, module)) {
        const listed = qualifiedName(entry.target);
        const dot = listed.lastIndexOf(".");
        const found = this.namespaces.qualified(listed.slice(0, dot));
        const isOwn =
          !found.referent.module &&
          found.referent.steps.some(({ qualified }) => paths.has([qualified, ...found.rest].join(".")));
        if (isOwn) append(members, mangled(owner, listed.slice(dot + 1)), entry);
      }
    }
  }
}

/** Whether a deprecation still concerns the user when libraries have passed the name on. */
function survives(known: Known, step: Step, libraries: Step[]): boolean {
  if (known.origin.kind !== "registry" || libraries.length === 0) return true;
  const topOf = ({ qualified }: Step): string => qualified.split(".")[0] ?? "";
  const outsiders = libraries.filter((library) => topOf(library) !== topOf(step));
  // typeshed defines `collections.abc.Sized` as `typing.Sized`, and a library that imported a removed name would not load.
  return !outsiders.some(
    ({ module }) => module?.home === "stdlib" || known.stage === "removed" || known.lifecycle.soft,
  );
}

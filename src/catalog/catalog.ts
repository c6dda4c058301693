import type { Convention } from "../model/convention.ts";
import { type Deprecation, qualifiedName } from "../model/deprecation.ts";
import { memo } from "../model/maps.ts";
import type { Module } from "../python/index/modules.ts";
import { Namespaces } from "../python/index/namespaces.ts";
import type { Referent, Step } from "../python/index/referent.ts";
import type { Sources } from "../python/index/sources.ts";
import type { ClassNode, ParseNode } from "../python/syntax/nodes.ts";
import { Absences, type UpgradedCatalog } from "./absences.ts";
import { ClassBodies } from "./class-creation/class-bodies.ts";
import { Conventions } from "./conventions.ts";
import { Declared, type WarningStore } from "./declared.ts";
import { reachesModuleGetattr, viaGetattr } from "./getattr-hooks.ts";
import { deprecatedDefinitions } from "./language.ts";
import { Members } from "./members.ts";
import { type Presence, presenceIn } from "./presence/presence.ts";
import { Registries } from "./registries.ts";
import { isWhole, provided, reconcile, type StagedDeprecation } from "./staged.ts";

export interface CatalogOptions {
  /** Which deprecations the look-ups give. By default, all that are in force. */
  wants?: (deprecation: StagedDeprecation) => boolean;
  store?: WarningStore;
  upgraded?: UpgradedCatalog;
  /** Besides the bundled ones. */
  conventions?: readonly Convention[];
}

/** Answers "what is deprecated about this?" for modules, names and members, from every origin at once. */
export class Catalog {
  readonly namespaces: Namespaces;
  readonly declared: Declared;
  readonly presence: Presence;
  readonly absences: Absences;
  readonly conventions: Conventions;
  private readonly classBodies: ClassBodies;
  private readonly wants: (deprecation: StagedDeprecation) => boolean;
  private readonly byName = new Map<Module, Map<string, StagedDeprecation[]>>();
  private readonly byReferent = new Map<Referent, StagedDeprecation[]>();
  private readonly byModule = new Map<Module | undefined, Map<string, StagedDeprecation[]>>();
  private readonly byClass = new Map<Module, Map<string, Members>>();
  private readonly languageMembers = new Map<Module, Map<string, [string, StagedDeprecation][]>>();

  constructor(
    readonly sources: Sources,
    readonly registries = new Registries(sources.modules),
    options: CatalogOptions = {},
  ) {
    this.namespaces = new Namespaces(sources);
    this.declared = new Declared(this.namespaces, registries, options.store);
    this.presence = presenceIn(this.namespaces);
    this.absences = new Absences(this, options.upgraded);
    this.conventions = new Conventions(this, options.conventions ?? []);
    this.classBodies = new ClassBodies(this.namespaces, this.declared);
    this.wants = options.wants ?? (({ stage }) => stage !== "current");
  }

  /** All that a module's code declares. Registries are not part of it. */
  declaredIn(module: Module): Deprecation[] {
    return this.declared.in(module);
  }

  /** What code declares at a dotted name, after mangling. The module's own name is empty. */
  declaredAt(module: Module | undefined, path: string): StagedDeprecation[] {
    if (!module) return [];
    return memo(
      memo(this.byName, module, () => new Map<string, StagedDeprecation[]>()),
      path,
      () => this.judged(module, this.declared.at(module, path)),
    );
  }

  private judged(module: Module, declared: Deprecation[]): StagedDeprecation[] {
    return declared.map((each) => ({
      ...each,
      stage: "deprecated",
      package: this.registries.packages.of(module).name,
    }));
  }

  /** A module, which may not exist. A registry's entry for a package covers all that is in it. */
  ofModule(name: string, module: Module | undefined): StagedDeprecation[] {
    return this.settle([...this.coveringEntries(name, module), ...this.declaredAt(module, "")]);
  }

  /** The registries' entries for the module that a name is taken from. */
  ofHomeModule({ steps: [step] }: Referent): StagedDeprecation[] {
    if (!step || step.isConditional) return [];
    return this.settle(this.coveringEntries(step.qualified.slice(0, -step.name.length - 1), step.module));
  }

  /** What is defined at a dotted name in a module. */
  ofDefinition(module: Module, name: string): StagedDeprecation[] {
    const dot = name.lastIndexOf(".");
    if (dot >= 0) return this.membersOf(module, name.slice(0, dot)).get(name.slice(dot + 1));
    return this.settle(
      this.atStep({ module, name, qualified: `${module.name}.${name}`, isAliased: false, isConditional: false }),
    );
  }

  /** What a name leads to, by way of every module that passes it on. */
  ofReferent(referent: Referent): StagedDeprecation[] {
    return memo(this.byReferent, referent, () => {
      const isFunctionOrClass = referent.definitions.some(({ bindings }) =>
        bindings.some(({ kind }) => kind === "def" || kind === "class"),
      );
      const deprecations = referent.steps.flatMap((step, index) => {
        // The mark does not travel with a value. A second name for a function or a class is the same API, though.
        if (step.isAliased && !isFunctionOrClass) return [];
        const libraries = referent.steps.slice(0, index).filter(({ module }) => module?.home !== "project");
        const own = this.atStep(step).filter(
          (deprecation) =>
            survives(deprecation, step, libraries) && !(libraries.length > 0 && this.isMove(deprecation)),
        );
        const all = libraries.length === 0 ? [...own, ...this.viaModuleGetattr(step, own)] : own;
        return step.isConditional ? all.map((deprecation) => provided(deprecation, "that branch binds the name")) : all;
      });
      return this.settle(deprecations.filter(({ target }) => !(referent.module && target.kind === "module")));
    });
  }

  membersOf(module: Module, className: string): Members {
    const classes = memo(this.byClass, module, () => new Map<string, Members>());
    return memo(classes, className, () => new Members(this, module, className));
  }

  /** The members of a class whose definitions Python itself deprecates. */
  deprecatedDefinitionsIn(module: Module, className: string): [member: string, deprecation: StagedDeprecation][] {
    return (
      memo(this.languageMembers, module, () => deprecatedDefinitions(module, this.sources, this.registries)).get(
        className,
      ) ?? []
    );
  }

  /** What a metaclass or an `__init_subclass__` warns about in a class, each at its name or key. */
  inClassBody(cls: ClassNode): { node: ParseNode; deprecation: StagedDeprecation }[] {
    return this.classBodies
      .deprecatedIn(cls)
      .flatMap(({ node, module, deprecation }) =>
        this.settle(this.judged(module, [deprecation])).map((each) => ({ node, deprecation: each })),
      );
  }

  settle(deprecations: StagedDeprecation[]): StagedDeprecation[] {
    return deprecations.length === 0 ? deprecations : reconcile([...new Set(deprecations)]).filter(this.wants);
  }

  private atStep(step: Step): StagedDeprecation[] {
    const { module, name } = step;
    const entries = this.entriesAt(step);
    // What the CPython registry lists has been audited, and reading `re.compile` again would slow down every project.
    const isSettled = module?.home === "stdlib" && entries.some(({ stage }) => stage !== "current");
    return [
      ...entries,
      ...(isSettled
        ? this.judged(module, this.declared.statedIn(module).get(name) ?? [])
        : this.declaredAt(module, name)),
    ];
  }

  entriesAt(step: Step): StagedDeprecation[] {
    return this.registries
      .named(step.name, step.module ?? this.registries.nearestModule(step.qualified))
      .filter((entry) => {
        const listed = qualifiedName(entry.target);
        return listed === step.qualified || this.isPublicNameOf(entry, listed, step);
      });
  }

  /** An entry that removes one name of an object, and offers another name of the same, is about that one name alone. */
  private isMove({ stage, origin, target, advice }: StagedDeprecation): boolean {
    if (stage !== "removed" || origin.kind !== "registry") return false;
    const definitionOf = (name: string) => this.namespaces.qualified(name).referent.definitions.at(-1);
    const own = definitionOf(qualifiedName(target));
    const others = advice.replacements.map(({ name }) => definitionOf(name));
    return own !== undefined && others.some((other) => other?.file === own.file && other.name === own.name);
  }

  /** `asyncio.Queue` names `asyncio.queues.Queue`, unless the entry is about that very move. */
  private isPublicNameOf(entry: StagedDeprecation, listed: string, step: Step): boolean {
    const home = listed.slice(0, -step.name.length);
    if (!home || !(step.qualified.startsWith(home) || step.qualified.startsWith(`_${home}`))) return false;
    const { steps } = this.namespaces.qualified(listed).referent;
    const leadsTo = (name: string): boolean =>
      steps.slice(1).some(({ qualified, isAliased }) => qualified === name && !isAliased);
    return (
      leadsTo(step.qualified) &&
      !this.isMove(entry) &&
      !entry.advice.replacements.some(({ name }) => leadsTo(name) || name === step.qualified)
    );
  }

  private coveringEntries(name: string, module: Module | undefined): StagedDeprecation[] {
    const byName = memo(this.byModule, module, () => new Map<string, StagedDeprecation[]>());
    return memo(byName, name, () => this.findCoveringEntries(name, module));
  }

  private findCoveringEntries(name: string, module: Module | undefined): StagedDeprecation[] {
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
  private viaModuleGetattr({ module, name }: Step, own: StagedDeprecation[]): StagedDeprecation[] {
    const hooks = this.declaredAt(module, "__getattr__");
    if (hooks.length === 0 || !module?.source || own.some(isWhole)) return [];
    return reachesModuleGetattr(this.namespaces, module, name) ? viaGetattr(hooks, name) : [];
  }
}

/** Whether a deprecation still concerns the user when libraries have passed the name on. */
function survives(deprecation: StagedDeprecation, step: Step, libraries: Step[]): boolean {
  if (deprecation.origin.kind !== "registry" || libraries.length === 0) return true;
  const topOf = ({ qualified }: Step): string => qualified.split(".")[0] ?? "";
  const outsiders = libraries.filter((library) => topOf(library) !== topOf(step));
  // typeshed defines `collections.abc.Sized` as `typing.Sized`, and a library that imported a removed name would not load.
  return !outsiders.some(
    ({ module }) => module?.home === "stdlib" || deprecation.stage === "removed" || deprecation.lifecycle.soft,
  );
}

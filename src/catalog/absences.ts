/**
 * What an installed library provably lacks, and what an upgrade would take from it. Each is given as a deprecation
 * whose stage is `removed`, so that it is reported, guarded and fixed like any other.
 */
import { ALWAYS, argument, parametersOf } from "../model/condition.ts";
import { qualifiedName, type Replacement, suggested, UNKNOWN_LIFECYCLE } from "../model/deprecation.ts";
import { memo } from "../model/maps.ts";
import { factsIn } from "../model/message-facts.ts";
import { type Module, unitOf } from "../python/index/modules.ts";
import { scopeOf, scopeOwnedBy } from "../python/index/scopes.ts";
import type { ClassNode } from "../python/syntax/nodes.ts";
import type { Catalog } from "./catalog.ts";
import { namesakesOf, originalOf } from "./presence/new-homes.ts";
import type { Api } from "./presence/presence.ts";
import { Versions } from "./presence/versions.ts";
import { isWhole, type StagedDeprecation } from "./staged.ts";

export interface Absence {
  api: Api;
  /** The library's module that lacks it. For a class of the project, that of the base. */
  library: Module;
  /** The installed version has it, and the upgrade does not. */
  isUpcoming: boolean;
  /** The installed version warns that it will go, and the upgrade has dropped its definition. That is proof enough. */
  isAnnounced?: boolean;
  /** What the module's `__getattr__` says of it. */
  advice: string | undefined;
}

/** The environment as an upgrade would leave it. */
export interface UpgradedCatalog {
  catalog: Catalog;
  /** The top-level modules that their distributions no longer ship, each with the new version of its distribution. */
  dropped: Record<string, string>;
}

/** `__name`, before or after mangling. A mistake in one is a matter for the rule `private-name`. */
const PRIVATE_TO_CLASS = /^(?:_[^_].*)?__.*[^_]_?$/;

export class Absences {
  readonly versions: Versions | undefined;
  private readonly known = new Map<Module, Map<string, Absence | undefined>>();
  private readonly inheritors = new WeakMap<ClassNode, boolean>();
  private readonly deprecations = new Map<Absence, StagedDeprecation>();

  constructor(
    private readonly catalog: Catalog,
    readonly upgraded?: UpgradedCatalog,
  ) {
    this.versions = upgraded && new Versions(catalog.presence, upgraded.catalog.presence);
  }

  /** Whether a class is, or derives from, one of an installed library. It spares most classes any further question. */
  concerns(cls: ClassNode): boolean {
    const { classes } = this.catalog.presence;
    const isInstalled = (each: ClassNode): boolean => classes.moduleOf(each).home === "installed";
    return memo(
      this.inheritors,
      cls,
      () => classes.moduleOf(cls).home !== "stdlib" && classes.lineageOf(cls).classes.some(isInstalled),
    );
  }

  /** False for most members that `of` would find nothing wrong with, and without a search of their package. */
  mayLack(api: Api): boolean {
    const { presence } = this.catalog;
    if (this.versions || api.keyword) return true;
    const cls = presence.ownerOf(api);
    return cls !== undefined && presence.classes.inStatements(cls, api.name, api.via === "instance").state === "absent";
  }

  of(api: Api): Absence | undefined {
    if (api.module.home === "stdlib" || (api.module.home === "project" && api.via === "import")) return undefined;
    const known = memo(this.known, api.module, () => new Map<string, Absence | undefined>());
    return memo(known, `${api.via} ${api.owner} ${api.name} ${api.keyword}`, () => this.find(api));
  }

  /** A top-level module that the upgrade takes away, as that of setuptools does `pkg_resources`. */
  ofTopLevel(module: Module): Absence | undefined {
    if (module.home !== "installed" || !Object.hasOwn(this.upgraded?.dropped ?? {}, module.name)) return undefined;
    return {
      api: { module, owner: "", name: "", via: "import" },
      library: module,
      isUpcoming: true,
      advice: undefined,
    };
  }

  deprecationFor(absence: Absence): StagedDeprecation {
    return memo(this.deprecations, absence, () => this.describe(absence));
  }

  private find(api: Api): Absence | undefined {
    const libraries = PRIVATE_TO_CLASS.test(api.name) ? [] : this.librariesBehind(api);
    const [library] = libraries;
    if (!library) return undefined;
    const now = this.catalog.presence.of(api);
    if (now.state === "absent") return { api, library, isUpcoming: false, advice: now.advice };
    const { versions } = this;
    const replaced = versions && libraries.find((each) => versions.isReplaced(each));
    if (!replaced) return undefined;
    const later = versions.of(api);
    const isAnnounced = later.state !== "present" && versions.hasLostDefinition(api) && this.isDeprecatedNow(api);
    if (later.state !== "absent" && !isAnnounced) return undefined;
    const advice = later.state === "absent" ? later.advice : undefined;
    return { api, library: replaced, isUpcoming: true, isAnnounced, advice };
  }

  /** For a member of a class, or a keyword of one. */
  private isDeprecatedNow(api: Api): boolean {
    const { catalog } = this;
    const { classes } = catalog.presence;
    const [binder] = catalog.presence.definitionsOf(api);
    const holder = binder && scopeOf(binder);
    const deprecations = holder ? catalog.membersOf(classes.moduleOf(binder), holder.path).get(api.name) : [];
    return deprecations.some((each) => (api.keyword ? parametersOf(each.when).includes(api.keyword) : isWhole(each)));
  }

  /** The installed modules that have a say in an API. A mistake within the project's own code has none. */
  private librariesBehind(api: Api): Module[] {
    const { presence, namespaces } = this.catalog;
    const { module, name, via, keyword } = api;
    const isInstalled = ({ home }: Module): boolean => home === "installed";
    if (!api.owner && !keyword) return [module].filter(isInstalled);
    const cls = presence.ownerOf(via === "module" ? { module, owner: name } : api);
    if (!cls)
      return api.owner
        ? []
        : namespaces
            .member(module, name)
            .definitions.map((each) => each.module)
            .filter(isInstalled);
    const { classes } = presence.classes.lineageOf(cls);
    const holder = classes.find((each) => scopeOwnedBy(each).binders.has(via === "module" ? "__init__" : name));
    if (holder && presence.classes.moduleOf(holder).home === "project") return [];
    return [...(holder ? [holder] : []), ...classes].map((each) => presence.classes.moduleOf(each)).filter(isInstalled);
  }

  private describe(absence: Absence): StagedDeprecation {
    const { api, library, isUpcoming, advice } = absence;
    const { name, version } = this.releaseOf(absence);
    const release = version ? `${name} ${version}` : `the ${isUpcoming ? "new" : "installed"} version of ${name}`;
    const target = { domain: "py" as const, ...this.addressOf(absence), kind: KINDS[api.via] };
    const fact = api.keyword
      ? `\`${qualifiedName(target)}\` takes no keyword argument \`${api.keyword}\` in ${release}.`
      : `\`${qualifiedName(target)}\` does not exist in ${release}.`;
    const advised = advice ? factsIn(advice, null).replacements.map(suggested) : [];
    const replacements = advised.length > 0 || advice ? advised : this.replacementsFor(absence);
    return {
      target,
      when: api.keyword ? argument({ name: api.keyword, position: null }) : ALWAYS,
      lifecycle: UNKNOWN_LIFECYCLE,
      advice: { message: advice ? `${fact} ${advice}` : fact, reason: null, replacements, url: null },
      origin: { kind: isUpcoming ? "upgrade" : "absence", path: library.source ?? library.stub ?? "", line: 1 },
      stage: "removed",
      package: name,
    };
  }

  /** What a class of the project inherits goes by the name of the library's class. */
  private addressOf({ api, library }: Absence): { module: string; name: string } {
    const { presence } = this.catalog;
    const { module, owner, name, via } = api;
    if (via === "import") return { module: qualifiedName({ module: module.name, name }), name: "" };
    const cls = module.home === "project" ? presence.ownerOf(owner ? api : { module, owner: name }) : undefined;
    const base =
      cls && presence.classes.lineageOf(cls).classes.find((each) => presence.classes.moduleOf(each) === library);
    if (base) return { module: library.name, name: scopeOwnedBy(base).path + (owner && `.${name}`) };
    return { module: (module.home === "project" ? library : module).name, name: owner ? `${owner}.${name}` : name };
  }

  private releaseOf({ library, isUpcoming }: Absence): { name: string; version: string | null } {
    const installed = this.catalog.registries.packages.of(library);
    if (!isUpcoming || !this.upgraded) return installed;
    const { catalog, dropped } = this.upgraded;
    const { name } = unitOf(library);
    return {
      ...installed,
      version: Object.hasOwn(dropped, name) ? (dropped[name] ?? null) : catalog.registries.packages.named(name).version,
    };
  }

  private replacementsFor({ api, isUpcoming }: Absence): Replacement[] {
    const { versions } = this;
    if (api.owner || api.keyword || !api.name) return [];
    if (!isUpcoming || !versions) return namesakesOf(this.catalog.presence, api);
    const original = api.via === "module" ? originalOf(versions, api) : [];
    const later = versions.counterpartOf(api);
    return original.length > 0 || !later ? original : namesakesOf(versions.newer, later);
  }
}

const KINDS: Record<Api["via"], string> = {
  import: "module",
  module: "data",
  class: "attribute",
  instance: "attribute",
};

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ALWAYS } from "../model/condition.ts";
import {
  type Deprecation,
  type Domain,
  qualifiedName,
  removalVersion,
  type Stage,
  stageAt,
} from "../model/deprecation.ts";
import { type Description, isModel, type Model } from "../model/description.ts";
import { append, memo } from "../model/maps.ts";
import { REGISTRY_FILE } from "../model/registry-file.ts";
import { compareVersions } from "../model/version.ts";
import { type Module, type Modules, unitOf } from "../python/index/modules.ts";
import { deprecationsOf } from "../registry/deprecations.ts";
import { loadRegistry } from "../registry/load.ts";
import { afterRemoval } from "../registry/notice.ts";
import type { Registry } from "../registry/registry.ts";
import { CPYTHON_CATALOG, PACKAGE_ROOT } from "../workspace/assets.ts";
import { Packages } from "./packages.ts";
import { providerOf } from "./shims.ts";
import { normalisedPackage, PYTHON, type StagedDeprecation } from "./staged.ts";

/** The CPython registry as the build compiles it. Paths are relative to the package. */
export interface CompiledCatalog {
  deprecations: Deprecation[];
  /** For other packages, by top-level module. */
  packages: Record<string, Deprecation[]>;
  descriptions: (Description | Model)[];
  /** Names that typeshed marks and CPython does not deprecate. */
  typeshedExceptions: string[];
}

export interface RegistryOptions {
  files: string[];
  removedBy: Record<string, string>;
  descriptions?: (Description | Model)[];
}

interface Listed {
  deprecation: Deprecation;
  qualified: string;
  /** What the registry's `[project]` says. Its version counts only where it is shipped with the code, or is a preview. */
  project: Registry["project"];
}

/** The entries of some registries, by the last and the second to last part of their names. */
class Index {
  readonly byName = new Map<string, Listed[]>();
  readonly byOwner = new Map<string, Listed[]>();
  readonly byId = new Map<string, Listed>();
  readonly all: Listed[] = [];

  add(deprecations: Deprecation[], project: Listed["project"]): void {
    for (const deprecation of deprecations) {
      const qualified = qualifiedName(deprecation.target);
      const listed = { deprecation, qualified, project };
      const parts = qualified.split(".");
      this.all.push(listed);
      if (deprecation.id) this.byId.set(deprecation.id, listed);
      if (deprecation.target.domain !== "py") continue;
      append(this.byName, parts.at(-1) ?? "", listed);
      append(this.byOwner, parts.at(-2) ?? "", listed);
    }
  }
}

/** Every registry that applies: CPython's, those that were asked for, and those that packages ship. */
export class Registries {
  readonly packages: Packages;
  readonly descriptions: readonly Description[];
  readonly models: readonly Model[];
  readonly typeshedExceptions: ReadonlySet<string>;
  /** Faults that did not stop a registry from loading. */
  readonly warnings: string[] = [];
  private readonly bundled: Map<string, Deprecation[]>;
  private readonly given = new Index();
  private readonly shipped = new Map<Module, Index | undefined>();
  private readonly judged = new Map<Listed, StagedDeprecation | undefined>();

  constructor(
    private readonly modules: Modules,
    private readonly options: RegistryOptions = { files: [], removedBy: {} },
  ) {
    this.packages = new Packages(modules);
    const compiled = JSON.parse(readFileSync(CPYTHON_CATALOG, "utf8")) as CompiledCatalog;
    for (const { origin } of [compiled.deprecations, ...Object.values(compiled.packages)].flat())
      origin.path = `${PACKAGE_ROOT}/${origin.path}`;
    this.given.add(compiled.deprecations, { name: PYTHON, version: null });
    this.bundled = new Map(Object.entries(compiled.packages));
    const described = [...compiled.descriptions, ...(options.descriptions ?? [])];
    this.descriptions = described.filter((each): each is Description => !isModel(each));
    this.models = described.filter(isModel);
    this.typeshedExceptions = new Set(compiled.typeshedExceptions);
    for (const file of options.files) this.load(this.given, file, false);
  }

  /** The entries whose names end in `name`, among those that can concern a module. */
  named(name: string, module: Module | undefined): StagedDeprecation[] {
    return this.judge(this.indexesFor(module).flatMap(({ byName }) => byName.get(name) ?? []));
  }

  /** The entries for the members of anything whose own name is `owner`. */
  ownedBy(owner: string, module: Module | undefined): StagedDeprecation[] {
    return this.judge(this.indexesFor(module).flatMap(({ byOwner }) => byOwner.get(owner) ?? []));
  }

  /** A behaviour that CPython deprecates, for a check that has seen it happen. `undefined` before its time. */
  behaviour(id: string): StagedDeprecation | undefined {
    const listed = this.given.byId.get(id);
    if (!listed) throw new Error(`The CPython registry has no behaviour with the id ${id}.`);
    const [entry] = this.judge([listed]);
    return entry && entry.stage !== "current" ? { ...entry, when: ALWAYS } : undefined;
  }

  inDomain(domain: Domain, modules: Module[] = []): StagedDeprecation[] {
    const indexes = new Set([this.given, ...modules.flatMap((module) => this.indexesFor(module))]);
    return this.judge(
      [...indexes].flatMap(({ all }) => all.filter(({ deprecation }) => deprecation.target.domain === domain)),
    );
  }

  private indexesFor(module: Module | undefined): Index[] {
    const unit = module && module.home !== "stdlib" ? unitOf(module) : undefined;
    const shipped = unit && memo(this.shipped, unit, () => this.discover(unit));
    return shipped ? [this.given, shipped] : [this.given];
  }

  private discover(unit: Module): Index | undefined {
    const folder = unit.folders.find((each) => this.modules.files.list(each).get(REGISTRY_FILE) === "file");
    const file = folder && join(folder, REGISTRY_FILE);
    const index = new Index();
    const bundled = this.bundled.get(unit.name);
    // Without the version, an entry could not be told from one that does not apply yet.
    const version = bundled && (this.packages.of(unit).version ?? this.packages.statedVersion(unit));
    if (version) index.add(bundled, { name: unit.name, version });
    if (file && !this.options.files.includes(file)) this.load(index, file, true);
    return index.all.length > 0 ? index : undefined;
  }

  private load(index: Index, file: string, isShipped: boolean): void {
    this.modules.files.watch(file);
    const registry = loadRegistry(file);
    const { name, version, preview } = registry.project;
    this.warnings.push(...registry.warnings);
    index.add(deprecationsOf(registry), { name, version: isShipped || preview ? version : null, preview });
  }

  private judge(entries: Listed[]): StagedDeprecation[] {
    return entries.flatMap((listed) => memo(this.judged, listed, () => this.judgeOne(listed)) ?? []);
  }

  private judgeOne({ deprecation, qualified, project }: Listed): StagedDeprecation | undefined {
    const isCPython = normalisedPackage(project.name ?? "") === PYTHON;
    const isPython = deprecation.target.domain === "py";
    const module = isPython ? this.nearestModule(qualified) : undefined;
    // A project's own module, or a backport, is not the standard library's of the same name.
    if (isCPython && module && module.home !== "stdlib" && !module.isNamespace) return undefined;
    const topLevel = qualified.split(".")[0] ?? "";
    const isStdlib =
      isCPython ||
      (isPython
        ? module
          ? module.home === "stdlib"
          : this.isFormerStdlib(topLevel)
        : /^_?Py/i.test(qualified) && !project.name);
    const found = isStdlib
      ? this.packages.python
      : module
        ? this.packages.of(module)
        : this.packages.named((isPython ? topLevel : project.name) ?? topLevel);
    const version = project.preview ? project.version : (found.version ?? project.version);
    const stage = stageAt(deprecation.lifecycle, version);
    const isAhead =
      stage === "current" && stageAt({ ...deprecation.lifecycle, deprecatedIn: null }, version) !== "current";
    const { advice } = deprecation;
    const provider = isStdlib && stage === "removed" ? providerOf(this.modules, deprecation) : undefined;
    const message = stage === "removed" && advice.message ? afterRemoval(advice.message) : advice.message;
    return {
      ...deprecation,
      advice: { ...advice, message: provider ? `${message} The installed ${provider} still provides it.` : message },
      package: found.name,
      stage: isAhead ? this.foreseen(deprecation, found.name, topLevel) : provider ? "deprecated" : stage,
    };
  }

  /** What will be gone by the version asked about counts, even if the installed one does not deprecate it yet. */
  private foreseen({ lifecycle }: Deprecation, ...names: string[]): Stage {
    const removal = removalVersion(lifecycle);
    const limit = Object.entries(this.options.removedBy).find(([name]) =>
      names.map(normalisedPackage).includes(normalisedPackage(name)),
    );
    return removal && limit && compareVersions(removal, limit[1]) <= 0 ? "deprecated" : "current";
  }

  isFormerStdlib(topLevel: string): boolean {
    return (
      this.given.byName
        .get(topLevel)
        ?.some(({ qualified, project }) => qualified === topLevel && project.name === PYTHON) ?? false
    );
  }

  /** The top-level module of a name or, under a namespace package, the first regular one. */
  nearestModule(qualified: string): Module | undefined {
    const [first = "", ...rest] = qualified.split(".");
    let module = this.modules.resolve(first);
    for (const part of rest) {
      const child = module?.isNamespace ? this.modules.child(module, part) : undefined;
      if (!child) break;
      module = child;
    }
    return module;
  }
}

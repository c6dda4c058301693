/**
 * The member names that something within the project's reach deprecates. Inference is asked only about these. Scans of
 * text give the suspects, and the catalog is asked about one when a file spells its name.
 */
import { lastPart } from "../model/deprecation.ts";
import { append, memo } from "../model/maps.ts";
import { type Module, unitOf } from "../python/index/modules.ts";
import { modulesIn } from "../python/index/package-modules.ts";
import type { Sources } from "../python/index/sources.ts";
import type { Suspect } from "../warnings/candidates/site-keys.ts";
import type { Catalog } from "./catalog.ts";
import type { WarningStore } from "./declared.ts";
import type { FileSurvey, Surveys } from "./file-survey.ts";
import { suspectsIn } from "./signs.ts";
import type { StagedDeprecation } from "./staged.ts";

const TOP_LEVEL_IMPORT = /^(?:from|import) ([A-Za-z_]\w*)/gm;
/** A member that more files use is common, as `get` and `copy` are, and some class somewhere deprecates each of those. */
const MAX_FILES_OF_RARE_NAME = 10;
const MAX_SUSPECTS_OF_RARE_NAME = 6;
/** A package is built on another, and may give out its objects, when at least this share of its modules import that one. */
const MIN_SHARE_OF_IMPORTERS = 0.1;

export interface Candidate extends Suspect {
  /** The name of the top-level package. The project's own have none. */
  home?: string;
  entry?: StagedDeprecation;
  /** A method that an upgrade may take away. */
  isAtRisk?: boolean;
}

/** What a package is built on is within reach too, as Flask gives out the classes of Werkzeug. */
export class Reach {
  /** The packages that the project imports: installed ones, the standard library's, and its own that it excludes. */
  readonly packages: Module[];
  /** The other packages that those are built on. */
  readonly foundations: Module[];
  private readonly candidates = new Map<string, Candidate[]>();
  private readonly stores = new Map<Module, ReturnType<WarningStore>>();
  /** How many files use each member's name. */
  private readonly spread = new Map<string, number>();
  /** For each file, the modules that it imports or loads. */
  private readonly imports = new Map<string, FileSurvey["modules"]>();
  private readonly importersOfPackage = new Map<string, string[]>();
  private readonly importersOfFile = new Map<string, string[]>();
  private readonly near = new Map<string, Set<string>>();

  constructor(
    private readonly catalog: Catalog,
    files: readonly string[],
    surveys: Surveys,
    private readonly store?: WarningStore,
  ) {
    const { sources, declared, registries, absences } = catalog;
    const [imported, loaded, searched] = [new Set<string>(), new Set<string>(), new Set<Module>()];
    for (const path of files) {
      const { imports, loads, modules, members, suspects, setsStackLevel } = surveys.of(path);
      for (const name of imports) imported.add(name);
      for (const { name } of loads) loaded.add(name);
      this.addImports(path, modules);
      for (const member of members.split(" ")) this.spread.set(member, (this.spread.get(member) ?? 0) + 1);
      this.add(suspects);
      if (setsStackLevel) searched.add(unitOf(sources.modules.ofFile(path)));
    }
    const own = new Set(files.map((path) => unitOf(sources.modules.ofFile(path))));
    const librariesNamed = (names: Iterable<string>): Module[] =>
      unitsNamed(sources, names).filter((unit) => !own.has(unit));
    // Many a string is also the name of a standard module.
    const loadedPackages = librariesNamed(loaded).filter(({ home }) => home !== "stdlib");
    this.packages = [...new Set([...librariesNamed(imported), ...loadedPackages])];
    // A package's own helpers, whatever they are called, are known to the reader of its warnings.
    for (const unit of [...searched, ...librariesNamed(imported).filter(({ home }) => home !== "stdlib")])
      this.add(declared.readerOf(unit)?.candidates().suspects ?? [], own.has(unit) ? undefined : unit.name);
    const theirs = this.packages.flatMap((unit) => this.scan(unit));
    this.foundations = librariesNamed(theirs).filter((unit) => unit.home !== "stdlib" && !this.packages.includes(unit));
    for (const unit of this.foundations) this.scan(unit);
    for (const unit of this.packages) {
      const atRisk = absences.versions?.methodsAtRisk([unit]).map((name) => ({ name, isAtRisk: true }));
      this.add(atRisk ?? [], unit.name);
    }
    for (const entry of registries.inDomain("py", [...this.packages, ...this.foundations])) {
      const { name, module } = entry.target;
      const owner = /(\w+)\.__(?:init|new)__$/.exec(name)?.[1];
      if (entry.stage !== "current") this.add([{ name: owner ?? lastPart(name || module), entry }], module);
    }
  }

  /**
   * What decides which members are asked about, for the cache to compare. The first line of each is the name or the
   * file that it concerns.
   */
  get keys(): string[] {
    const used = [...this.candidates].filter(([name]) => this.spread.has(name));
    const homes = used.flatMap(([name, all]) => (this.isCommon(name) ? all.flatMap(({ home }) => home ?? []) : []));
    const near = new Map<string, string[]>();
    for (const home of new Set(homes.sort())) for (const path of this.filesNear(home)) append(near, path, home);
    return [
      ...used.map(([name, all]) => [name, this.isCommon(name), ...all.map(({ home, at }) => (home ? "" : at))]),
      ...[...near].map((each) => each.flat()),
    ].map((lines) => lines.join("\n"));
  }

  /**
   * The suspects that count in one file. Of a common name, these are the members of the project's own classes, and of
   * those in the packages that the file is near.
   */
  candidatesIn(path: string, name: string): Candidate[] {
    const all = this.candidates.get(name) ?? [];
    if (all.length === 0 || !this.isCommon(name)) return all;
    return all.filter(
      ({ at, entry, home, isAtRisk }) =>
        (isAtRisk || (at?.[1] ?? entry?.target.name)?.includes(".")) && (!home || this.filesNear(home).has(path)),
    );
  }

  /**
   * To confirm a suspect is to have its warnings read. Where they are many and the uses are few, it costs less to infer
   * the receivers. A special name has a suspect in every other class, and its receiver is mostly `super()`.
   */
  isWorthConfirming(name: string): boolean {
    const count = this.candidates.get(name)?.length ?? 0;
    return !name.endsWith("__") && (this.isCommon(name) || count <= MAX_SUSPECTS_OF_RARE_NAME);
  }

  /** `undefined` when there is no one place to ask. */
  deprecationsOf({ at, entry }: Candidate): StagedDeprecation[] | undefined {
    const { catalog } = this;
    return at ? catalog.ofDefinition(catalog.sources.modules.ofFile(at[0]), at[1]) : entry && catalog.settle([entry]);
  }

  /** Keeps what is found in a package's text between runs. */
  storeOf(unit: Module): ReturnType<WarningStore> {
    const { sources } = this.catalog;
    return memo(this.stores, unit, () => this.store?.(unit, sources, []) ?? { sources, recall: (_, find) => find() });
  }

  private isCommon(name: string): boolean {
    return (this.spread.get(name) ?? 0) > MAX_FILES_OF_RARE_NAME;
  }

  /**
   * Those that import a package, those that they import, and those that import them. The standard library has stubs,
   * so its objects seldom need inference, and only the first count.
   */
  private filesNear(home: string): Set<string> {
    return memo(this.near, home, () => {
      const { modules } = this.catalog.sources;
      const users = new Set(this.importersOfPackage.get(home));
      if (modules.resolve(home)?.home === "stdlib") return users;
      const callees = [...users].flatMap((path) => this.imports.get(path) ?? []).flatMap(([, source]) => source ?? []);
      const callers = [...users].flatMap((path) => this.importersOfFile.get(path) ?? []);
      return new Set([...users, ...callees.filter((path) => this.imports.has(path)), ...callers]);
    });
  }

  private addImports(path: string, modules: FileSurvey["modules"]): void {
    this.imports.set(path, modules);
    for (const [name, source] of modules) {
      append(this.importersOfPackage, name.split(".", 1)[0] ?? "", path);
      if (source) append(this.importersOfFile, source, path);
    }
  }

  private add(suspects: Candidate[], module?: string): void {
    const home = module?.split(".")[0];
    for (const suspect of suspects) append(this.candidates, suspect.name, { ...suspect, home });
  }

  /** Adds a package's suspects, and gives the names of the packages that it is built on. */
  private scan(unit: Module): string[] {
    const { recall, sources } = this.storeOf(unit);
    const { suspects, imports } = recall("suspects", () => scanOf(sources, unit));
    this.add(suspects, unit.name);
    return imports;
  }
}

function unitsNamed({ modules }: Sources, names: Iterable<string>): Module[] {
  const units = [...new Set(names)].flatMap((name) => {
    const top = modules.resolve(name.split(".")[0] ?? "");
    const module = top?.isNamespace ? modules.resolve(name) : top;
    return module && !module.isNamespace ? [unitOf(module)] : [];
  });
  return [...new Set(units)];
}

function scanOf(sources: Sources, unit: Module): { suspects: Suspect[]; imports: string[] } {
  const files = modulesIn(sources.modules, unit).flatMap(({ source, stub }) => [source ?? [], stub ?? []].flat());
  const importers = new Map<string, string[]>();
  for (const path of unit.home === "stdlib" ? [] : files) {
    const names = Array.from(sources.untrackedText(path).matchAll(TOP_LEVEL_IMPORT), ([, name = ""]) => name);
    for (const name of new Set(names)) append(importers, name, path);
  }
  return {
    suspects: files.flatMap((path) => suspectsIn(path, sources.untrackedText(path))),
    imports: [...importers].flatMap(([name, paths]) =>
      paths.length >= files.length * MIN_SHARE_OF_IMPORTERS ? name : [],
    ),
  };
}

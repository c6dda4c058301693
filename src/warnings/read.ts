import type { Deprecation } from "../model/deprecation.ts";
import { memo } from "../model/maps.ts";
import type { Module } from "../python/index/modules.ts";
import { Forwarding } from "./candidates/forwarding.ts";
import type { Scan } from "./candidates/mentions.ts";
import { CandidateNames } from "./candidates/names.ts";
import { type SearchResult, scanForCandidates, searchPackage } from "./candidates/search.ts";
import { keysFor, sitesByKey, subclassSites } from "./candidates/site-keys.ts";
import { namesAt, type Site, sitesOf } from "./candidates/sites.ts";
import { ClassCreationReader } from "./class-creation/reader.ts";
import type { Library } from "./interpreter/library.ts";
import { Machine } from "./interpreter/machine.ts";
import { recordSites } from "./summaries/targets/sites.ts";
import { type Analysis, DeprecationTable } from "./summaries/targets/table.ts";

/** Gives an answer that was worked out before, in this run or an earlier one, or else works it out and keeps it. */
export type Recall = <T>(question: string, answer: () => T) => T;

export const SEARCH_QUESTION = "candidates";

/**
 * Reads the deprecations that a package declares by warning. The statements that mention a warning, or something that
 * leads to one, are run by an abstract interpreter, each when a name that it may concern is first asked about.
 */
export class WarningReader {
  readonly classCreation: ClassCreationReader;
  private readonly keys = new Map<Module, Set<string>>();
  private readonly sites = new Map<Module, Map<string, Site[]>>();
  private readonly recorded = new Set<Site>();
  private analysis: (Analysis & { scan: Scan }) | undefined;

  constructor(
    private readonly library: Library,
    private readonly unit: Module,
    private readonly recall: Recall,
  ) {
    this.classCreation = new ClassCreationReader(library, recall);
  }

  candidates(): SearchResult {
    return this.recall(SEARCH_QUESTION, () => searchPackage(this.library, this.unit));
  }

  /** By dotted name after mangling. The module's own name is empty. */
  at(module: Module, path: string): Deprecation[] {
    const keys = this.keysAmong(module, keysFor(path));
    if (keys.length === 0) return [];
    return this.recall(`at ${module.name} ${path}`, () => this.record(module, keys).at(module.name, path));
  }

  /** The names directly in a class, or with an empty path in the module, that may have a warning. */
  suspectsIn(module: Module, path: string): string[] {
    const prefix = path && `${path}.`;
    const keys = this.keysAmong(module, path ? [...keysFor(path).slice(0, -1), prefix] : ["."]);
    const found =
      keys.length === 0
        ? []
        : this.recall(`in ${module.name} ${path}`, () => this.record(module, keys).pathsUnder(module.name, prefix));
    return [...found, ...this.keysOf(module)].flatMap(
      (key) => (key.startsWith(prefix) && /^[^.=]+$/.exec(key.slice(prefix.length))) || [],
    );
  }

  allIn(module: Module): Deprecation[] {
    const keys = [...this.keysOf(module)].sort();
    if (keys.length === 0) return [];
    return this.recall(`all ${module.name}`, () => {
      const table = this.record(module, keys);
      return table.pathsUnder(module.name, "").flatMap((path) => table.at(module.name, path));
    });
  }

  private keysAmong(module: Module, wanted: string[]): string[] {
    const keys = this.keysOf(module);
    return keys.size === 0 ? [] : wanted.filter((key) => keys.has(key));
  }

  private keysOf(module: Module): Set<string> {
    return memo(this.keys, module, () => {
      const keys = (): string[] => {
        const { table } = this.prepare();
        return [...this.sitesIn(module).keys(), ...table.pathsUnder(module.name, "").map((path) => path || ".")];
      };
      return new Set(this.recall(`keys ${module.name}`, keys));
    });
  }

  /** Starts the interpreter, which a run whose answers are all cached never does. */
  private prepare(): Analysis & { scan: Scan } {
    if (this.analysis) return this.analysis;
    const found = this.candidates();
    const candidates = CandidateNames.restore(found);
    candidates.takeNew();
    this.analysis = {
      m: new Machine(this.library, candidates, { forwarding: new Forwarding(found.callees) }),
      table: new DeprecationTable(),
      scan: scanForCandidates(found),
    };
    for (const name of found.patchingModules) {
      const module = name
        .slice(this.unit.name.length)
        .split(".")
        .slice(1)
        .reduce<Module | undefined>((parent, part) => parent && this.library.modules.child(parent, part), this.unit);
      if (module) this.record(module, ["."]);
    }
    return this.analysis;
  }

  private sitesIn(module: Module): Map<string, Site[]> {
    const { m, scan } = this.prepare();
    return memo(this.sites, module, () => {
      const text = this.library.sources.untrackedText(module.source as string);
      const offsets = scan(text);
      const mayInherit = m.candidates.bases.size > 0 && /__(?:init|new)__/.test(text);
      if (offsets.length === 0 && !mayInherit && m.forwarding.isEmpty) return new Map();
      const file = this.library.sources.file(module.source as string);
      const inheriting = mayInherit ? subclassSites(module, file.tree) : [];
      const mentioning = sitesOf(m, module, namesAt(file, offsets));
      const known = new Set(mentioning.map(({ statement }) => statement));
      const forwarding = m.forwarding.sitesIn(module, file.tree).filter(({ statement }) => !known.has(statement));
      return sitesByKey([...mentioning, ...inheriting, ...forwarding]);
    });
  }

  /** Runs the sites under these keys that have not run yet. */
  private record(module: Module, keys: string[]): DeprecationTable {
    const analysis = this.prepare();
    const byKey = this.sitesIn(module);
    for (const key of keys) {
      const sites = byKey.get(key)?.filter((site) => !this.recorded.has(site)) ?? [];
      for (const site of sites) this.recorded.add(site);
      if (sites.length > 0) recordSites(analysis, sites);
    }
    return analysis.table;
  }
}

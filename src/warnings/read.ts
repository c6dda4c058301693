import type { Deprecation } from "../model/deprecation.ts";
import { memo } from "../model/maps.ts";
import type { Module } from "../python/index/modules.ts";
import { agendaOf, keysFor } from "./candidates/agenda.ts";
import { Leads } from "./candidates/leads.ts";
import { finderFor, overridesIn, seedsIn } from "./candidates/mentions.ts";
import { type Mention, type Site, sitesOf } from "./candidates/sites.ts";
import { type Survey, survey } from "./candidates/survey.ts";
import type { Library } from "./interpreter/code/library.ts";
import { Machine } from "./interpreter/machine.ts";
import { Harvest } from "./summaries/targets/harvest.ts";
import { studySites } from "./summaries/targets/sites.ts";
import type { Study } from "./summaries/targets/study.ts";

/** Gives an answer that was worked out before, in this run or an earlier one, or else works it out and keeps it. */
export type Notebook = <T>(question: string, answer: () => T) => T;

/**
 * Reads the deprecations that a package declares by warning. The statements that mention a warning, or something that
 * leads to one, are run by an abstract interpreter, each when a name that it may concern is first asked about.
 */
export class WarningReader {
  private readonly keys = new Map<Module, Set<string>>();
  private readonly agendas = new Map<Module, Map<string, Site[]>>();
  private readonly studied = new Set<Site>();
  private work: (Study & { find: (text: string) => Mention[] }) | undefined;

  constructor(
    private readonly library: Library,
    private readonly unit: Module,
    private readonly recall: Notebook,
  ) {}

  survey(): Survey {
    return this.recall("survey", () => survey(this.library, this.unit));
  }

  /** By dotted name after mangling. The module's own name is empty. */
  at(module: Module, path: string): Deprecation[] {
    const keys = this.keysAmong(module, keysFor(path));
    if (keys.length === 0) return [];
    return this.recall(`at ${module.name} ${path}`, () => this.study(module, keys).at(module.name, path));
  }

  /** The names directly in a class, or with an empty path in the module, that may have a warning. */
  suspectsIn(module: Module, path: string): string[] {
    const prefix = path && `${path}.`;
    const keys = this.keysAmong(module, path ? [...keysFor(path).slice(0, -1), prefix] : ["."]);
    const found =
      keys.length === 0
        ? []
        : this.recall(`in ${module.name} ${path}`, () => this.study(module, keys).pathsUnder(module.name, prefix));
    return [...found, ...this.keysOf(module)].flatMap(
      (key) => (key.startsWith(prefix) && /^[^.=]+$/.exec(key.slice(prefix.length))) || [],
    );
  }

  allIn(module: Module): Deprecation[] {
    const keys = [...this.keysOf(module)].sort();
    if (keys.length === 0) return [];
    return this.recall(`all ${module.name}`, () => {
      const harvest = this.study(module, keys);
      return harvest.pathsUnder(module.name, "").flatMap((path) => harvest.at(module.name, path));
    });
  }

  private keysAmong(module: Module, wanted: string[]): string[] {
    const keys = this.keysOf(module);
    return keys.size === 0 ? [] : wanted.filter((key) => keys.has(key));
  }

  private keysOf(module: Module): Set<string> {
    return memo(this.keys, module, () => {
      const keys = (): string[] => {
        const { harvest } = this.prepare();
        return [...this.agendaOf(module).keys(), ...harvest.pathsUnder(module.name, "").map((path) => path || ".")];
      };
      return new Set(this.recall(`keys ${module.name}`, keys));
    });
  }

  private prepare(): Study & { find: (text: string) => Mention[] } {
    if (this.work) return this.work;
    const { leads, methods, meddlers } = this.survey();
    const known = Leads.of(leads);
    const findLeads = finderFor(
      leads.flatMap(([name]) => (known.isIdle(name) ? [] : name)),
      known,
    );
    const warning = new Set(methods);
    const find = (text: string): Mention[] => [...seedsIn(text), ...findLeads(text), ...overridesIn(text, warning)];
    this.work = { m: new Machine(this.library, known), harvest: new Harvest(), find };
    for (const name of meddlers) {
      const module = name
        .slice(this.unit.name.length)
        .split(".")
        .slice(1)
        .reduce<Module | undefined>((parent, part) => parent && this.library.modules.child(parent, part), this.unit);
      if (module) this.study(module, ["."]);
    }
    return this.work;
  }

  private agendaOf(module: Module): Map<string, Site[]> {
    const { m, find } = this.prepare();
    return memo(this.agendas, module, () =>
      agendaOf(sitesOf(m, module, find(this.library.sources.text(module.source as string))), m.leads),
    );
  }

  private study(module: Module, keys: string[]): Harvest {
    const work = this.prepare();
    const agenda = this.agendaOf(module);
    for (const key of keys) {
      const sites = agenda.get(key)?.filter((site) => !this.studied.has(site)) ?? [];
      for (const site of sites) this.studied.add(site);
      if (sites.length > 0) studySites(work, sites);
    }
    return work.harvest;
  }
}

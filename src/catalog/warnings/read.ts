import type { Deprecation } from "../../model/deprecation.ts";
import type { Module } from "../../python/modules.ts";
import type { Sources } from "../../python/sources.ts";
import { Library } from "./code/library.ts";
import { Machine } from "./machine/machine.ts";
import { hasSeed, Leads } from "./search/leads.ts";
import { finderFor, seedsIn } from "./search/mentions.ts";
import { type Mention, modulesOf, type Site, sitesOf } from "./search/sites.ts";
import { Harvest } from "./targets/harvest.ts";
import { studySites } from "./targets/sites.ts";

/** How many helpers deep the search goes, from the code that calls `warnings.warn`. */
const MAX_ROUNDS = 6;

/**
 * Reads the deprecations that a package declares by warning. The statements that mention a warning are run by an
 * abstract interpreter. Those that turn out to warn for others are searched for by name in the next round.
 */
export class WarningReader {
  private readonly library: Library;
  /** Told why the reading of a function or statement was given up. */
  onFailure: ((error: unknown) => void) | undefined;

  constructor(private readonly sources: Sources) {
    this.library = new Library(sources);
  }

  read(unit: Module): Deprecation[] {
    const modules = modulesOf(this.library, unit);
    const leads = new Leads();
    const harvest = new Harvest();
    const statements = new Map<Module, Site[]>();
    let find: (text: string) => Mention[] = seedsIn;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      // What was evaluated in an earlier round may have skipped a decorator that is now known to matter.
      const m = new Machine(this.library, leads);
      m.onFailure = this.onFailure;
      for (const module of modules) {
        const sites = sitesOf(this.library, module, find(this.sources.text(module.source as string)));
        if (sites.length > 0) studySites({ m, harvest }, withEarlier(statements, module, sites));
      }
      const names = leads.takeNew().filter((name) => round > 0 || !hasSeed(name) || !leads.is(name, "helper"));
      if (names.length === 0) break;
      find = finderFor(names);
    }
    return harvest.all();
  }
}

/** The statements at a module's top level work together, so each round that has one runs those of the earlier ones too. */
function withEarlier(statements: Map<Module, Site[]>, module: Module, sites: Site[]): Site[] {
  const isStatement = ({ block, classes }: Site): boolean => block.kind === "other" && classes.length === 0;
  if (!sites.some(isStatement)) return sites;
  const earlier = (statements.get(module) ?? []).filter((old) => !sites.some(({ block }) => block === old.block));
  const all = [...earlier, ...sites].sort((a, b) => a.block.start - b.block.start);
  statements.set(module, all.filter(isStatement));
  return all;
}

/**
 * One look over the text of a whole package for the names that may lead to a warning. A lead too many only costs time:
 * what each really does is found when some name that uses it is asked about.
 */
import { lastPart } from "../../model/deprecation.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Library } from "../interpreter/code/library.ts";
import { Machine } from "../interpreter/machine.ts";
import { noteLeads } from "./guesses.ts";
import { hasSeed, type Lead, Leads } from "./leads.ts";
import { finderFor, ownSeedsIn, seedsIn } from "./mentions.ts";
import { type Mention, modulesOf, type Site, sitesOf } from "./sites.ts";

export interface Survey {
  leads: [string, Lead[]][];
  methods: string[];
  /** The modules whose statements may bind names in other modules or classes. */
  meddlers: string[];
}

/** How many helpers or bases deep the search goes, from the code that calls `warnings.warn`. */
const MAX_ROUNDS = 8;
/** Some packages ship thousands of generated modules under these names. They are still read when they are used. */
const HOLDS_NO_HELPERS = /\.(?:_?data\.\w+|examples|locales?)$/;
const MEDDLES = /\bsetattr\(|^\w+(?:\.(?!__doc__)\w+)+\s*=|\.__dict__/;

export function survey(library: Library, unit: Module): Survey {
  const modules = modulesOf(library, unit, HOLDS_NO_HELPERS);
  const leads = new Leads();
  const m = new Machine(library, leads);
  const meddlers = new Set<string>();
  for (const module of modules)
    for (const name of ownSeedsIn(library.sources.text(module.source as string))) leads.add(name, "own");
  for (const each of library.descriptions) leads.add(lastPart(each.name), each.kind === "helper" ? "helper" : "maker");
  leads.takeNew();
  const findDescribed = finderFor(
    library.descriptions.map((each) => lastPart(each.name)).filter((name) => !hasSeed(name)),
    leads,
  );
  const bases = new Map<string, Mention[]>();
  let find = (text: string): Mention[] => [...seedsIn(text), ...findDescribed(text)];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const sites = modules.flatMap((module) => sitesOf(m, module, find(library.sources.text(module.source as string))));
    for (const site of sites) {
      noteLeads(leads, site, round);
      if (mayMeddle(leads, site)) meddlers.add(site.module.name);
    }
    const names = leads.takeNew();
    if (names.length === 0) break;
    find = finderFor(names, leads, bases);
  }
  return { leads: leads.entries(), methods: [...leads.methods].sort(), meddlers: [...meddlers].sort() };
}

function mayMeddle(leads: Leads, { block, classes, file, mentions }: Site): boolean {
  if (block.kind !== "other" || classes.length > 0) return false;
  const text = file.slice(block);
  const isBareCall = /^[\w.]+\(/.test(text) && mentions.some(({ name }) => leads.is(name, "maker"));
  return isBareCall || MEDDLES.test(text);
}

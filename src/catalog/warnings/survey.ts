/**
 * One look over a whole package for the names that may lead to a warning. It goes mostly by the text, because a lead
 * too many only costs time. What the leads really do is found when some name that uses one is asked about.
 */
import type { Module } from "../../python/modules.ts";
import { codeOf } from "./code/definition.ts";
import type { Library } from "./code/library.ts";
import { isImport } from "./code/outline.ts";
import { Machine } from "./machine/machine.ts";
import { hasSeed, type Lead, Leads } from "./search/leads.ts";
import { noteMakers } from "./search/makers.ts";
import { finderFor, seedsIn } from "./search/mentions.ts";
import { type Mention, modulesOf, type Site, sitesOf } from "./search/sites.ts";
import { isPrivate } from "./summary/blame.ts";
import { Harvest } from "./targets/harvest.ts";
import { studySites } from "./targets/sites.ts";

export interface Survey {
  leads: [string, Lead[]][];
  /** The modules whose statements may bind names in other modules or classes. */
  meddlers: string[];
}

/** How many helpers deep the search goes, from the code that calls `warnings.warn`. */
const MAX_ROUNDS = 6;
/** Past this depth, only a helper that speaks of warnings in its name is followed further. */
const MAX_PRIVATE_ROUNDS = 2;
const MAX_MESSENGER_SIZE = 1500;
const BLAMES_FURTHER = /stacklevel\s*=\s*(?:[3-9]|[\w.]*level|\w+ *\+)|Warning,\s*[3-9]/;
const HAS_RESULT = /\breturn +(?!None\b|#)\S|\byield\b/;
const MEDDLES = /\bsetattr\(|^\w+(?:\.\w+)+\s*=|\.__dict__/;

export function survey(library: Library, unit: Module): Survey {
  const modules = modulesOf(library, unit);
  const leads = new Leads();
  const meddlers = new Set<string>();
  let find: (text: string) => Mention[] = seedsIn;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    // What was evaluated in an earlier round may have skipped a decorator that is now known to matter.
    const m = new Machine(library, leads);
    for (const module of modules) {
      const sites = sitesOf(m, module, find(library.sources.text(module.source as string)));
      if (sites.some((site) => mayMeddle(leads, site))) meddlers.add(module.name);
      const doubtful = sites.filter((site) => !noteLeads(leads, site, round));
      if (doubtful.length > 0) studySites({ m, harvest: new Harvest() }, doubtful);
    }
    const names = leads.takeNew();
    if (names.length === 0) break;
    find = finderFor(names);
  }
  return { leads: leads.entries(), meddlers: [...meddlers].sort() };
}

/** Returns whether the text settles which leads the site gives. */
function noteLeads(leads: Leads, site: Site, round: number): boolean {
  const { block, classes, file, mentions } = site;
  if (block.kind === "other")
    return classes.length > 0 || !(isImport(file, block) || /^\w+\s*[:=]/.test(file.slice(block)));
  if (block.kind === "class") {
    const bases = mentions.filter(({ offset }) => offset >= block.headerStart);
    for (const kind of bases.flatMap(({ name }) => leads.kindsOf(name)))
      if (kind !== "helper") leads.add(block.name, kind);
    return true;
  }
  noteMakers(leads, site);
  const owner = classes.at(-1);
  if (owner && (block.name === "__init__" || block.name === "__new__")) leads.add(owner.name, "base");
  const callsHelper = mentions.some(
    ({ name, offset }) => offset >= block.headerStart && leads.kindsOf(name).join() !== "maker",
  );
  if (!callsHelper || block.name.endsWith("__")) return true;
  if (isPrivate(block.name) && !hasSeed(block.name)) {
    if (round < MAX_PRIVATE_ROUNDS) leads.add(block.name, "helper");
    return true;
  }
  const code = file.slice(codeOf(file, block));
  return !(
    hasSeed(block.name) ||
    BLAMES_FURTHER.test(code) ||
    (code.length < MAX_MESSENGER_SIZE && !HAS_RESULT.test(code))
  );
}

function mayMeddle(leads: Leads, { block, classes, file, mentions }: Site): boolean {
  if (block.kind !== "other" || classes.length > 0) return false;
  const text = file.slice(block);
  const isBareCall = /^[\w.]+\(/.test(text) && mentions.some(({ name }) => leads.is(name, "maker"));
  return isBareCall || MEDDLES.test(text);
}

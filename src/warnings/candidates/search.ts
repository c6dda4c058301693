/**
 * Searches a whole package for the names that may lead to a warning: first those that speak of warnings, then the
 * functions that use those, and so on. What each really does is found when a name that uses it is asked about.
 */
import { lastPart } from "../../model/deprecation.ts";
import type { Module } from "../../python/index/modules.ts";
import { excerptAround } from "../../python/syntax/excerpt.ts";
import { Kind, lastNameOf, type NameNode, walk } from "../../python/syntax/nodes.ts";
import type { Library } from "../interpreter/library.ts";
import { Machine } from "../interpreter/machine.ts";
import { calleeNameOf, computesLevel } from "./forwarding.ts";
import { addCandidates } from "./kinds.ts";
import {
  isWarningName,
  joinedScan,
  type Scan,
  scanForNames,
  scanForOverrides,
  scanForWarningNames,
} from "./mentions.ts";
import { CandidateNames, type StoredCandidates } from "./names.ts";
import { type Suspect, suspectsAt } from "./site-keys.ts";
import { namesAt, type Site, sitesOf } from "./sites.ts";

export interface SearchResult extends StoredCandidates {
  /** The modules whose statements may bind names in other modules or classes, as `setattr` does. */
  patchingModules: string[];
  /** The names that the sites define, which are those that may have a warning. */
  suspects: Suspect[];
  /** For `Forwarding`. Empty unless the package works out the level of its warnings. */
  callees: string[];
}

type Uses = [module: Module, names: NameNode[]];

/** How many helpers deep the search goes, from the code that calls `warnings.warn`. */
const MAX_ROUNDS = 8;
const MAX_PACKAGE_DEPTH = 20;
/** Some packages ship thousands of generated modules under these names. They are still read when they are used. */
const HOLDS_NO_HELPERS = /\.(?:_?data\.\w+|examples|locales?)$/;
const TEST_PACKAGE = /^(?:tests?|\w*_tests?)$/;

export function searchPackage(library: Library, unit: Module): SearchResult {
  const modules = modulesOf(library, unit);
  const candidates = new CandidateNames();
  const m = new Machine(library, candidates);
  const find = (scan: Scan): Uses[] => modules.map((module) => [module, namesIn(library, module, scan)]);
  for (const { name, kind } of library.descriptions)
    candidates.add(lastPart(name), kind === "helper" ? kind : "factory");
  for (const name of library.modelledIn(unit)) candidates.add(name, isWarningName(name) ? "helper" : "factory");
  const first = find(joinedScan(scanForWarningNames, scanForNames(candidates.takeNew())));
  for (const name of first.flatMap(([, names]) => names))
    if (isOwnFunction(name)) candidates.add(name.d.value, "inert");
  const patching = new Set<string>();
  const suspects: Suspect[] = [];
  const callees = new Set<string>();
  const categories = new Map<string, boolean>();
  for (let round = 0, found = first; round < MAX_ROUNDS; round++) {
    for (const site of found.flatMap(([module, names]) => sitesOf(m, module, names, categories))) {
      callees.add(calleeNameOf(site) ?? "");
      addCandidates(candidates, site, round);
      const patches = mayPatch(candidates, site);
      if (patches) patching.add(site.module.name);
      suspects.push(...suspectsAt(site, patches));
    }
    const names = candidates.takeNew();
    if (names.length === 0) break;
    // The uses of the names that speak of warnings have been parsed already.
    const again = new Set(names.filter(isWarningName));
    found = [
      ...first.map(([module, uses]): Uses => [module, uses.filter(({ d }) => again.has(d.value))]),
      ...find(scanForNames(names.filter((name) => !again.has(name)))),
    ];
  }
  const blamesOutside = first.some(([, uses]) => uses.some(computesLevel));
  return {
    ...candidates.store(),
    patchingModules: [...patching].sort(),
    suspects,
    callees: blamesOutside ? [...callees].filter((name) => name && !candidates.includes(name)).sort() : [],
  };
}

/** Finds where a module of the package may use one of the names that its search has found. */
export function scanForCandidates(found: StoredCandidates): Scan {
  const candidates = CandidateNames.restore(found);
  return joinedScan(scanForWarningNames, scanForNames(candidates.takeNew()), scanForOverrides(candidates.methods));
}

/** Of each module, only the statements in which the scan finds something are parsed. */
function namesIn({ sources }: Library, { source }: Module, scan: Scan): NameNode[] {
  const text = sources.untrackedText(source as string);
  const offsets = scan(text);
  sources.noteMatches(source as string, offsets);
  if (offsets.length === 0) return [];
  const excerpt = excerptAround(source as string, text, offsets);
  return namesAt(excerpt, scan(excerpt.text));
}

/** The name of a `def`, unless it is one that may stand in for Python's own. */
function isOwnFunction({ parent, d }: NameNode): boolean {
  return parent?.nodeType === Kind.Function && d.value !== "warn" && d.value !== "deprecated";
}

/** The modules of a package, without its own tests. */
function modulesOf(library: Library, unit: Module): Module[] {
  const modules = new Set([unit]);
  for (const module of modules) {
    // A link to a folder above would go on for ever.
    if (module.name.split(".").length > MAX_PACKAGE_DEPTH || HOLDS_NO_HELPERS.test(module.name)) continue;
    for (const child of library.modules.submodules(module)) {
      if (!isTestPackage(library, child) && child.name.startsWith(`${unit.name}.`)) modules.add(child);
    }
  }
  return [...modules].filter(({ source }) => source !== null);
}

/** A package called `test` may be an API like any other, so its files have to say. */
function isTestPackage(library: Library, module: Module): boolean {
  const name = lastPart(module.name);
  if (!TEST_PACKAGE.test(name) || module.folders.length === 0) return false;
  const entries = module.folders.flatMap((folder) => [...library.modules.files.list(folder).keys()]);
  return name.endsWith("tests") || entries.some((entry) => entry.startsWith("test_"));
}

/** `setattr(Cls, ...)`, `Cls.old = ...`, `module.__dict__[...] = ...`, or a factory called for its effect. */
function mayPatch(candidates: CandidateNames, { statement, classes, mentions }: Site): boolean {
  if (classes.length > 0 || (statement.nodeType !== Kind.Call && statement.nodeType !== Kind.Assignment)) return false;
  const { leftExpr } = statement.d;
  let patches =
    statement.nodeType === Kind.Call
      ? mentions.some(({ d }) => candidates.is(d.value, "factory"))
      : leftExpr.nodeType === Kind.MemberAccess && lastNameOf(leftExpr) !== "__doc__";
  walk(statement, (node) => {
    patches ||= lastNameOf(node) === "setattr" || lastNameOf(node) === "__dict__";
  });
  return patches;
}

import { RULES, type Rule } from "../model/finding.ts";
import type { Configurable } from "./option-table.ts";
import { FORMAT_NAMES, type Settings } from "./workspace.ts";

/** A flag replaces a setting, except that lists of things to add or to leave out are joined. */
export function mergeSettings(file: Configurable, flags: Configurable): Settings {
  const both = { ...file, ...flags };
  const removedBy = flags.removedBy?.length ? flags.removedBy : (file.removedBy ?? []);
  return {
    rules: (Object.keys(RULES) as Rule[]).filter((rule) => choice(flags, rule) ?? choice(file, rule) ?? RULES[rule].on),
    ignore: joined(file.ignore, flags.ignore),
    only: joined(flags.only?.length ? flags.only : file.only),
    registries: joined(file.registry, flags.registry),
    conventions: [...(file.convention ?? [])],
    descriptions: [...(file.describe ?? [])],
    removedBy: Object.fromEntries(removedBy.map((removal) => removal.split("="))),
    upgrades: {
      targets: joined(flags.upgrade?.length ? flags.upgrade : file.upgrade),
      isFromFile: !flags.upgrade?.length,
    },
    possible: both.possible ?? false,
    showSuppressed: both.showSuppressed ?? false,
    baseline: both.baseline ?? null,
    format: FORMAT_NAMES.find((name) => name === both.format) ?? "full",
    output: both.output ?? null,
    exitZero: both.exitZero ?? false,
    unsafeFixes: both.unsafeFixes ?? false,
    jobs: both.jobs ?? null,
    cache: both.cache ?? true,
    exhaustive: both.exhaustive ?? false,
  };
}

export function joined(...lists: (readonly string[] | undefined)[]): string[] {
  return [...new Set(lists.flatMap((list) => list ?? []))];
}

function choice({ select, skip }: Configurable, rule: Rule): boolean | undefined {
  if (skip?.includes(rule)) return false;
  return select?.includes(rule) ? true : undefined;
}

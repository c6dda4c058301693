import type { Finding, Rule } from "../model/finding.ts";
import { append } from "../model/maps.ts";
import { compareVersions, isVersion } from "../model/version.ts";

/** The findings about one API under one rule, or all those of a rule that is about no API. */
export type ApiGroup = [Finding, ...Finding[]];

/** From the most urgent to the least. `breaks` and `warns` are what an upgrade would bring. */
export const STAGES = ["breaks", "broken", "warns", "scheduled", "unscheduled", "discouraged", "other"] as const;

export type Stage = (typeof STAGES)[number];

const RULE_STAGES: Record<Rule, Stage> = {
  removed: "broken",
  "private-name": "broken",
  deprecated: "unscheduled",
  "soft-deprecated": "discouraged",
  unchecked: "other",
  "unused-ignore": "other",
};

export function stageOf({ rule, removedIn, upgrade }: Finding): Stage {
  if (upgrade) return upgrade;
  return rule === "deprecated" && removedIn ? "scheduled" : RULE_STAGES[rule];
}

/** The most urgent first. */
export function groupByApi(findings: Finding[]): ApiGroup[] {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const { rule, symbol, parameter, removedIn } = finding;
    append(groups, JSON.stringify([rule, finding.package, symbol, parameter, removedIn, finding.upgrade]), finding);
  }
  return ([...groups.values()] as ApiGroup[]).sort(
    (a, b) =>
      STAGES.indexOf(stageOf(a[0])) - STAGES.indexOf(stageOf(b[0])) ||
      compareDeadlines(a[0], b[0]) ||
      b.length - a.length ||
      compareText(a[0].symbol, b[0].symbol),
  );
}

/** Versions of different packages say nothing about each other, so each package's deadlines stay together. */
function compareDeadlines(a: Finding, b: Finding): number {
  if (stageOf(a) !== "scheduled") return 0;
  const isPython = (finding: Finding): number => Number(finding.package === "python");
  return isPython(b) - isPython(a) || compareText(a.package, b.package) || compareRemovals(a.removedIn, b.removedIn);
}

/** A library may name a date or a code name where a version is expected. Those come last. */
export function compareRemovals(a: string | null, b: string | null): number {
  const isKnown = (version: string | null): version is string => version !== null && isVersion(version);
  if (isKnown(a) && isKnown(b)) return compareVersions(a, b);
  return Number(isKnown(b)) - Number(isKnown(a)) || compareText(a, b);
}

function compareText(a: string | null, b: string | null): number {
  return (a ?? "").localeCompare(b ?? "", "en");
}

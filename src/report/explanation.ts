import { isWhole, type Known, PYTHON } from "../catalog/known.ts";
import { leavesOf } from "../model/condition.ts";
import { qualifiedName, type Removal, type Replacement } from "../model/deprecation.ts";

const REMOVALS = { notscheduled: "not yet scheduled", notplanned: "not planned", tbd: "not stated" };
const STAGES = { current: "not yet deprecated", deprecated: "deprecated", removed: "removed" };

/** The text of `sundown explain`. Where a registry has the whole of a name, the marks in code add nothing. */
export function formatExplanation(knowns: Known[], pythonVersion: string): string {
  const entries = knowns.filter(({ origin }) => origin.kind === "registry");
  const shown = entries.some(isWhole) || entries[0]?.package === PYTHON ? entries : knowns;
  return `${[...new Set(shown.map((known) => section(known, pythonVersion)))].join("\n\n")}\n`;
}

function section(known: Known, pythonVersion: string): string {
  const { target, lifecycle, advice, origin, stage, when } = known;
  const parameters = new Set(leavesOf(when).flatMap((leaf) => (leaf.kind === "argument" ? [leaf.parameter.name] : [])));
  const state = stage === "deprecated" && lifecycle.soft ? "soft-deprecated" : STAGES[stage];
  const scope = parameters.size > 0 ? ` (${[...parameters].join(", ")})` : isWhole(known) ? "" : " (some uses)";
  const rows: [string, string | null | false | undefined][] = [
    ["Deprecated in", lifecycle.deprecatedIn !== "0" && lifecycle.deprecatedIn],
    ["Warns from", lifecycle.warnsFrom !== lifecycle.deprecatedIn && lifecycle.warnsFrom],
    ["Warning", lifecycle.warnsFrom === false ? "none" : lifecycle.category],
    ["Removal", removalText(lifecycle.removal)],
    ...advice.replacements.map((each): [string, string] => ["Replacement", replacementText(each)]),
    ["More", advice.url],
    ["Declared at", `${origin.path}:${origin.line} (${origin.kind})`],
  ];
  return [
    `${qualifiedName(target)}${scope}: ${state} in ${known.package === PYTHON ? `Python ${pythonVersion}` : known.package}`,
    ...(advice.message ? ["", advice.message.replace(/^/gm, "  ")] : []),
    "",
    ...rows.flatMap(([label, value]) => (value ? [`  ${label.padEnd(15)}${value}`] : [])),
  ].join("\n");
}

function removalText(removal: Removal): string {
  return removal.state === "scheduled" ? removal.version : REMOVALS[removal.state];
}

function replacementText({ name, template, since, dropIn, thirdParty }: Replacement): string {
  const facts = [since && `since ${since}`, dropIn && "drop-in", thirdParty && "another package"].filter(Boolean);
  return (template ?? name) + (facts.length > 0 ? ` (${facts.join(", ")})` : "");
}

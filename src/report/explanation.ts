import { isWhole, PYTHON, type StagedDeprecation } from "../catalog/staged.ts";
import { parametersOf } from "../model/condition.ts";
import {
  filled,
  hasEnded,
  qualifiedName,
  type Removal,
  type Replacement,
  removalVersion,
} from "../model/deprecation.ts";

const REMOVALS = { notscheduled: "not yet scheduled", notplanned: "not planned", tbd: "not stated" };
const STAGES = { current: "not yet deprecated", deprecated: "deprecated", removed: "removed" };

/** The text of `sundown explain`. Where a registry has the whole of a name, the marks in code add nothing. */
export function formatExplanation(name: string, deprecations: StagedDeprecation[], version: string | null): string {
  const entries = deprecations.filter(({ origin }) => origin.kind === "registry");
  const shown = entries.some(isWhole) || entries[0]?.package === PYTHON ? entries : joined(deprecations);
  return `${[...new Set(shown.map((known) => section(name, known, version)))].join("\n\n")}\n`;
}

/** A decorator, a warning and a docstring that each deprecate all of one target are one deprecation. */
function joined(deprecations: StagedDeprecation[]): StagedDeprecation[] {
  const [first, ...others] = deprecations.filter(isWhole);
  if (!first) return deprecations;
  const isSame = ({ target, origin }: StagedDeprecation): boolean =>
    qualifiedName(target) === qualifiedName(first.target) && origin.kind !== first.origin.kind;
  const same = others.filter(isSame);
  const all = same.reduce(filled, first);
  return deprecations.filter((known) => !same.includes(known)).map((known) => (known === first ? all : known));
}

function section(asked: string, known: StagedDeprecation, version: string | null): string {
  const { target, lifecycle, advice, origin, when } = known;
  const parameters = parametersOf(when);
  const scope = parameters.length > 0 ? ` (${parameters.join(", ")})` : isWhole(known) ? "" : " (some uses)";
  // The name that was asked for is the public one, and the target may be where it is defined.
  const name = target.name && asked.endsWith(`.${target.name}`) ? asked : qualifiedName(target);
  const isAbrupt = lifecycle.deprecatedIn !== null && lifecycle.deprecatedIn === removalVersion(lifecycle);
  const rows: [string, string | null | false | undefined][] = [
    ["Judged for", [known.package === PYTHON ? "Python" : known.package, version].filter(Boolean).join(" ")],
    ["Deprecated in", isAbrupt ? "never" : lifecycle.deprecatedIn !== "0" && lifecycle.deprecatedIn],
    ["Warns from", lifecycle.warnsFrom !== lifecycle.deprecatedIn && lifecycle.warnsFrom],
    ["Warning", lifecycle.warnsFrom === false ? "none" : lifecycle.category],
    lifecycle.endsIn ? ["Ends in", lifecycle.endsIn] : ["Removal", removalText(lifecycle.removal)],
    ...advice.replacements.map((each): [string, string] => ["Replacement", replacementText(each)]),
    ["More", advice.url],
    ["Declared at", `${origin.path}:${origin.line} (${origin.kind})`],
  ];
  return [
    `${name}${scope}: ${stateOf(known, version)}`,
    ...(advice.message ? ["", advice.message.replace(/^/gm, "  ")] : []),
    "",
    ...rows.flatMap(([label, value]) => (value ? [`  ${label.padEnd(15)}${value}`] : [])),
  ].join("\n");
}

function stateOf({ stage, lifecycle }: StagedDeprecation, version: string | null): string {
  if (hasEnded(lifecycle, version)) return "no longer deprecated";
  return stage === "deprecated" && lifecycle.soft ? "soft-deprecated" : STAGES[stage];
}

function removalText(removal: Removal): string {
  return removal.state === "scheduled" ? removal.version : REMOVALS[removal.state];
}

function replacementText({ name, template, since, dropIn, thirdParty }: Replacement): string {
  const facts = [since && `since ${since}`, dropIn && "drop-in", thirdParty && "another package"].filter(Boolean);
  return (template ?? name) + (facts.length > 0 ? ` (${facts.join(", ")})` : "");
}

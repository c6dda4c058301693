/** Finds what a warning's own words state against the entry. What either leaves unsaid is no contradiction. */
import { parse } from "@renovatebot/pep440";
import { type Deprecation, lastPart, removalVersion } from "../../model/deprecation.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { statedReplacements } from "../draft/replacement-fields.ts";
import { liesWithin } from "../inventory/overlap.ts";
import { findReplacement } from "../library/replacements.ts";
import type { Fault } from "./drift.ts";

/** `warnings` are those about the same uses as the entry. One that agrees is enough. */
export function contradictions(entry: Deprecation, warnings: Deprecation[], namespaces: Namespaces): Fault[] {
  const { deprecatedIn, warnsFrom, removal } = entry.lifecycle;
  const since = warnings.flatMap(({ lifecycle }) => lifecycle.deprecatedIn ?? []);
  const until = warnings.flatMap(({ lifecycle }) => removalVersion(lifecycle) ?? []);
  const faults: Fault[] = [];
  const report = (kind: Fault["kind"], own: string, other: string): void =>
    void faults.push({ kind, message: `The entry says ${own}, but its warning says ${other}.` });

  // A warning may count from the version that began to warn.
  if (deprecatedIn !== null && differs([deprecatedIn, warnsFrom || deprecatedIn], since))
    report("wrong-version", `that it was deprecated in ${deprecatedIn}`, since.join(" or "));
  if (removal.state === "scheduled" && differs([removal.version], until))
    report("wrong-version", `that it is removed in ${removal.version}`, until.join(" or "));
  if ((removal.state === "notplanned" || removal.state === "notscheduled") && until.length > 0)
    report("wrong-version", `that its removal is ${removal.state.replace("not", "not ")}`, until.join(" or "));

  const own = entry.advice.replacements.map(({ name }) => name).filter(Boolean);
  const stated = [...new Set(warnings.flatMap(statedReplacements))];
  const words = new Set(warnings.flatMap(({ advice }) => advice.message?.match(/[\p{L}\p{N}_]+/gu) ?? []));
  const isStated = (name: string): boolean =>
    stated.some((other) => mayBeSame(name, other, entry, namespaces)) ||
    // The message may offer it in words from which no name was read.
    (words.has(lastPart(name)) && ![...stated, entry.target.name].map(lastPart).includes(lastPart(name)));
  const shown = (names: string[]): string => names.map((name) => `\`${name}\``).join(" or ");
  if (own.length > 0 && stated.length > 0 && !own.some(isStated))
    report("wrong-replacement", `to use ${shown(own)}`, shown(stated));
  return faults;
}

/** A message may be less exact than an entry, or more: `3` agrees with 3.1, and `2.1.3` with 2.1. */
function differs(own: string[], stated: string[]): boolean {
  const agree = (a: string, b: string): boolean => {
    const [first = [], second = []] = [a, b].map((version) => parse(version)?.release);
    return first.every((part, at) => part === (second[at] ?? part));
  };
  return stated.length > 0 && !stated.some((version) => own.some((each) => agree(each, version)));
}

/** Two spellings of one object, or a module or class and something in it. */
function mayBeSame(a: string, b: string, { target }: Deprecation, namespaces: Namespaces): boolean {
  const [first, second] = [a, b].map((name) => findReplacement(namespaces, target, name).lookup);
  const isKnown = first?.state === "present" && second?.state === "present";
  // `Oven.grill` in a message may be `Stove.grill` in an entry, where that class overrides it.
  const isMember = isKnown && [first, second].every(({ kind }) => /method|property|attribute/.test(kind));
  if (lastPart(a) === lastPart(b) && (!isKnown || isMember || !a.includes(".") || !b.includes("."))) return true;
  if (!isKnown) return false;
  const [own = [], others = []] = [first, second].map(({ names, definitions }) => [
    ...names,
    ...definitions.map(({ name }) => name),
  ]);
  return (
    own.some((one) => others.includes(one) || liesWithin(one, others)) || others.some((one) => liesWithin(one, own))
  );
}

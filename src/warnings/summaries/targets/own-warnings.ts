import { concernsCall } from "../../../model/condition.ts";
import { speaksOfWarnings } from "../../candidates/names.ts";
import { isPrivate, onlyWarns } from "../../interpreter/functions.ts";
import type { Subject } from "../subject.ts";
import type { Summary } from "../summarise.ts";

/** The warnings that a function gives about itself, and not for whoever calls it. */
export function ownWarnings(name: string, subject: Subject, summaries: Summary[]): Summary[] {
  // What a descriptor or a wrapper does is recorded for each name that is bound to one.
  if (/^__(?:get|set|delete)__$/.test(name)) return [];
  if (name === "__call__") return summaries.filter(({ message }) => !message.includes("<self."));
  if (name.startsWith("__") && name.endsWith("__")) return summaries;
  const takesCategory = summaries.some(({ category, quotesArgument }) => category === null && quotesArgument);
  const isBare =
    subject.parts.size === 1 || [...subject.parts].every((part) => part.kind !== "function" || !part.decorated);
  const doesNothingElse =
    isBare && [...subject.innermost].every((part) => part.kind === "function" && onlyWarns(part.node));
  const namesItself = ({ message }: Summary): boolean =>
    !speaksOfWarnings(name) && new RegExp(`\\b${name}\\b`).test(message);
  const isMessenger = (summary: Summary): boolean =>
    doesNothingElse &&
    !namesItself(summary) &&
    (speaksOfWarnings(name) || (summary.quotesArgument && !concernsCall(summary.when)));
  const isForOthers = (summary: Summary): boolean => {
    if (summary.category === null || (takesCategory && summary.quotesArgument) || isMessenger(summary)) return true;
    if (namesItself(summary)) return false;
    if (summary.blamed === "beyond") return isPrivate(name) || doesNothingElse || (isBare && summary.quotesArgument);
    return isPrivate(name) && (summary.blamed === "outside" || doesNothingElse);
  };
  return summaries.filter((summary) => !isForOthers(summary));
}

import { concernsCall } from "../../../model/condition.ts";
import { hasSeed, type Leads } from "../search/leads.ts";
import { isPrivate, onlyWarns } from "../summary/blame.ts";
import type { Subject } from "../summary/subject.ts";
import type { Finding } from "../summary/summarise.ts";

/**
 * Tells the warnings that a function gives about itself from those that it gives for whoever calls it. Gives the
 * former, and notes the function as a helper if it has any of the latter.
 */
export function ownFindings(leads: Leads, name: string, subject: Subject, findings: Finding[]): Finding[] {
  // What a descriptor or a wrapper does is recorded for each name that is bound to one.
  if (/^__(?:get|set|delete)__$/.test(name)) return [];
  if (name === "__call__") return findings.filter(({ message }) => !message.includes("<self."));
  if (name.startsWith("__") && name.endsWith("__")) return findings;
  const isToldCategory = findings.some(({ category, isRelayed }) => category === null && isRelayed);
  const isBare =
    subject.parts.size === 1 || [...subject.parts].every((part) => part.kind !== "function" || !part.decorated);
  const isIdle = isBare && [...subject.workers].every((worker) => worker.kind === "function" && onlyWarns(worker));
  const namesItself = ({ message }: Finding): boolean => !hasSeed(name) && new RegExp(`\\b${name}\\b`).test(message);
  const isMessenger = (finding: Finding): boolean =>
    isIdle && !namesItself(finding) && (hasSeed(name) || (finding.isRelayed && !concernsCall(finding.when)));
  const isForOthers = (finding: Finding): boolean => {
    if (finding.category === null || (isToldCategory && finding.isRelayed) || isMessenger(finding)) return true;
    if (namesItself(finding)) return false;
    if (finding.reach === "beyond") return isPrivate(name) || isIdle || (isBare && finding.isRelayed);
    return isPrivate(name) && (finding.reach === "outside" || isIdle);
  };
  const mayHelp = (finding: Finding): boolean =>
    isForOthers(finding) || finding.reach === "beyond" || (isPrivate(name) && concernsCall(finding.when));
  // What only a run can decide is not worth a search for the callers, unless their own arguments may decide it.
  const isTelling = (finding: Finding): boolean => finding.canBeCertain || finding.isRelayed || hasSeed(name);
  if (findings.some((finding) => mayHelp(finding) && isTelling(finding))) leads.add(name, "helper");
  return findings.filter((finding) => !isForOthers(finding));
}

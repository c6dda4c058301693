import { concernsCall } from "../../../model/condition.ts";
import { hasSeed } from "../../candidates/leads.ts";
import { isPrivate, onlyWarns } from "../blame.ts";
import type { Subject } from "../subject.ts";
import type { Finding } from "../summarise.ts";

/** The warnings that a function gives about itself, and not for whoever calls it. */
export function ownFindings(name: string, subject: Subject, findings: Finding[]): Finding[] {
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
  return findings.filter((finding) => !isForOthers(finding));
}

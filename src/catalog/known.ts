import { concernsCall, isUnconditional, leavesOf } from "../model/condition.ts";
import type { Deprecation, Stage } from "../model/deprecation.ts";

/** A deprecation, judged against the versions at hand. */
export interface Known extends Deprecation {
  stage: Stage;
  /** The distribution, or `python` for the standard library and the C API. */
  package: string;
}

export const PYTHON = "python";

/** Distribution names compare without regard to case or separators. */
export function normalisedPackage(name: string): string {
  const normal = name.toLowerCase().replace(/[-_.]+/g, "-");
  return normal === "cpython" || normal === "stdlib" ? PYTHON : normal;
}

/** Whether it is about every use of its target, or at least every get, set or delete. */
export function isWhole({ when }: Deprecation): boolean {
  return isUnconditional(when);
}

/** The same deprecation, for a use that may or may not reach it. */
export function doubted(known: Known, why: string): Known {
  return { ...known, when: { kind: "and", of: [known.when, { kind: "opaque", text: why }] } };
}

/**
 * Settles what several origins say of one target. A registry's facts win: where it says that the target is not
 * deprecated yet, or only softly, the marks in code do not count. typeshed marks some APIs for versions in which they
 * were fine, and marks an overload where the registry knows the argument.
 */
export function reconcile(knowns: Known[]): Known[] {
  const entries = knowns.filter(({ origin }) => origin.kind === "registry");
  if (entries.length === 0) return knowns;
  const wholes = entries.filter(({ when }) => when.kind === "always");
  const isOverruled =
    wholes.length > 0 && wholes.every(({ stage, lifecycle }) => stage === "current" || lifecycle.soft);
  const knowsArguments = entries.some((entry) => entry.package === PYTHON && concernsCall(entry.when));
  return knowns.filter((known) => {
    if (known.origin.kind === "registry") return true;
    const isOverload = leavesOf(known.when).some(({ kind }) => kind === "overload");
    if (isOverload && known.package === PYTHON) return !isOverruled && !knowsArguments;
    return !(isOverruled && isWhole(known));
  });
}

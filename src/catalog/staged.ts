import { concernsCall, isUnconditional, leavesOf } from "../model/condition.ts";
import { type Deprecation, lastPart, type Stage } from "../model/deprecation.ts";

/** A deprecation, judged against the versions at hand. */
export interface StagedDeprecation extends Deprecation {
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

/** A remark in the docstring of an `__init__.py` may be about that file alone: "Deprecated: import from below". */
export function coversSubmodules({ origin, lifecycle, advice }: Deprecation): boolean {
  const namesWhole = /\b(?:sub)?package\b|\b(?:this|the) (?:\S+ )?module\b/i.test(advice.message ?? "");
  return origin.kind !== "docstring" || lifecycle.deprecatedIn !== null || namesWhole;
}

/** The same deprecation, provided that something holds which only a run can tell. */
export function provided(deprecation: StagedDeprecation, why: string): StagedDeprecation {
  return { ...deprecation, when: { kind: "and", of: [deprecation.when, { kind: "opaque", text: why }] } };
}

/** A base class's "implement `submit` instead", in `submit`, is for subclasses that lack it and not for its callers. */
function asksToOverride({ target, advice }: Deprecation): boolean {
  if (target.kind !== "method") return false;
  const wanted = /\b(?:implement|override)(?: and use)? (?:the )?\W*(\w+)/i.exec(advice.message ?? "")?.[1];
  return wanted === lastPart(target.name);
}

/**
 * Settles what several origins say of one target. A registry's facts win: where it says that the target is not
 * deprecated yet, or only softly, the marks in code do not count. typeshed marks some APIs for versions in which they
 * were fine, and marks an overload where the registry knows the argument.
 */
export function reconcile(all: StagedDeprecation[]): StagedDeprecation[] {
  const deprecations = all.map((each) => (asksToOverride(each) ? provided(each, "no subclass overrides it") : each));
  const entries = deprecations.filter(({ origin }) => origin.kind === "registry");
  if (entries.length === 0) return deprecations;
  const wholes = entries.filter(({ when }) => when.kind === "always");
  const isOverruled =
    wholes.length > 0 && wholes.every(({ stage, lifecycle }) => stage === "current" || lifecycle.soft);
  const knowsArguments = entries.some((entry) => entry.package === PYTHON && concernsCall(entry.when));
  return deprecations.filter((deprecation) => {
    if (deprecation.origin.kind === "registry") return true;
    const isOverload = leavesOf(deprecation.when).some(({ kind }) => kind === "overload");
    if (isOverload && deprecation.package === PYTHON) return !isOverruled && !knowsArguments;
    return !(isOverruled && isWhole(deprecation));
  });
}

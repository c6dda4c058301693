import type { Condition } from "./condition.ts";
import { compareVersions, isVersion } from "./version.ts";

export type Domain = "py" | "c" | "envvar" | "program" | "none";

export interface Target {
  domain: Domain;
  /** The Python module that binds the name. Empty in the other domains. */
  module: string;
  /**
   * The name within the module, such as `Cursor.execute`. Empty when the module itself is meant. A target
   * that is a special method stands for the syntax that calls it: `Link.__init__` for construction, and
   * `__getattr__` of a module or class for the names that it serves, which are its first argument.
   */
  name: string;
  /** `module`, `class`, `function`, `method`, `attribute`, `enum_member`, `macro` and the like. */
  kind: string;
}

export type Removal = { state: "scheduled"; version: string } | { state: "notscheduled" | "notplanned" | "tbd" };

export interface Lifecycle {
  deprecatedIn: string | null;
  /** The first version that warns: `false` when none does, `null` when it is not known. */
  warnsFrom: string | false | null;
  removal: Removal;
  /** From this version nothing is wrong: the deprecation was withdrawn, or the default that it announced has come. */
  endsIn?: string;
  /** Discouraged, with no removal planned. */
  soft: boolean;
  /** The class of the warning. A `FutureWarning` may announce changed behaviour and not a removal. */
  category: string | null;
}

export interface Replacement {
  /** Qualified where that is known. For a deprecated parameter, a name without dots is the new parameter. */
  name: string;
  /** The first version that has it. */
  since: string | null;
  /** Declared to behave the same. Never true for a name that was read from prose. */
  dropIn: boolean;
  thirdParty: boolean;
  /** A rewrite over the call's parts, such as `{self}.daemon = {daemonic}`. */
  template: string | null;
}

/** A replacement that was read from prose, of which only the name is known. */
export function suggested(name: string): Replacement {
  return { name, since: null, dropIn: false, thirdParty: false, template: null };
}

export interface Advice {
  /** Plain text: the library's own words, or the notice of a registry entry. */
  message: string | null;
  reason: string | null;
  replacements: Replacement[];
  url: string | null;
}

/** `absence`: the installed library provably lacks it. `upgrade`: it has it, and the version to upgrade to does not. */
export type OriginKind = "registry" | "decorator" | "annotation" | "warning" | "docstring" | "absence" | "upgrade";

export function isAbsence(kind: OriginKind | null): boolean {
  return kind === "absence" || kind === "upgrade";
}

export interface Origin {
  /** `decorator` is PEP 702's alone. A home-made decorator is read for its `warning`. */
  kind: OriginKind;
  /** Absolute. */
  path: string;
  line: number;
}

/** What every declaration of a deprecation is read into, and every finding is made from. */
export interface Deprecation {
  /** That of its entry in a bundled registry, if the entry describes a behaviour in words. */
  id?: string;
  target: Target;
  when: Condition;
  lifecycle: Lifecycle;
  advice: Advice;
  origin: Origin;
}

export const UNKNOWN_LIFECYCLE: Lifecycle = {
  deprecatedIn: null,
  warnsFrom: null,
  removal: { state: "tbd" },
  soft: false,
  category: null,
};

export function qualifiedName({ module, name }: Pick<Target, "module" | "name">): string {
  return module && name ? `${module}.${name}` : module || name;
}

export function lastPart(dotted: string): string {
  return dotted.slice(dotted.lastIndexOf(".") + 1);
}

export function removalVersion({ removal }: Lifecycle): string | null {
  return removal.state === "scheduled" ? removal.version : null;
}

export type Stage = "current" | "deprecated" | "removed";

/** Where a timetable stands at a version of its package. With no known version it is `deprecated`. */
export function stageAt(lifecycle: Lifecycle, version: string | null): Stage {
  if (version === null || !isVersion(version)) return "deprecated";
  const reached = (mark: string | null): boolean => mark !== null && compareVersions(version, mark) >= 0;
  if (hasEnded(lifecycle, version)) return "current";
  if (reached(removalVersion(lifecycle))) return "removed";
  return lifecycle.deprecatedIn === null || reached(lifecycle.deprecatedIn) ? "deprecated" : "current";
}

/** It was withdrawn, or the default that it announced has come. */
export function hasEnded({ endsIn }: Lifecycle, version: string | null): boolean {
  return endsIn !== undefined && version !== null && isVersion(version) && compareVersions(endsIn, version) <= 0;
}

/** One record of a deprecation, with its gaps filled from another. */
export function filled<D extends Deprecation>(kept: D, other: Deprecation): D {
  const { lifecycle, advice } = kept;
  return {
    ...kept,
    ...(other.when.kind === "always" && { when: other.when }),
    lifecycle: {
      ...lifecycle,
      deprecatedIn: lifecycle.deprecatedIn ?? other.lifecycle.deprecatedIn,
      removal: lifecycle.removal.state === "tbd" ? other.lifecycle.removal : lifecycle.removal,
      category: lifecycle.category ?? other.lifecycle.category,
    },
    advice: {
      ...advice,
      message: advice.message ?? other.advice.message,
      replacements: advice.replacements.length > 0 ? advice.replacements : other.advice.replacements,
    },
  };
}

import type { Binding } from "./module-index.ts";
import type { Module } from "./modules.ts";

/** One name on the way from a reference to what it finally means. */
export interface Step {
  /** `undefined` when the module does not exist. */
  module: Module | undefined;
  name: string;
  qualified: string;
  /** Only some of the branches that bind the name lead here. */
  isConditional: boolean;
  /** The way here led through an assignment, `a = b`. */
  isAliased: boolean;
}

/** A function, class or variable at the top of one file. */
export interface Definition {
  module: Module;
  file: string;
  name: string;
  bindings: Binding[];
}

/** What a name refers to: a module, something in a module that does not exist, or definitions. */
export interface Referent {
  steps: Step[];
  module: Module | undefined;
  /** The dotted name, when it is or lies in a module that does not exist. */
  absent: string | undefined;
  /** That of the stub comes before that of the source. */
  definitions: Definition[];
  /** Other branches bind the name to something else. */
  isConditional: boolean;
}

export const NOTHING: Referent = {
  steps: [],
  module: undefined,
  absent: undefined,
  definitions: [],
  isConditional: false,
};

export function moduleReferent(module: Module): Referent {
  return { ...NOTHING, module };
}

export function definedReferent(definition: Definition): Referent {
  return { ...NOTHING, definitions: [definition] };
}

export function absentReferent(qualified: string): Referent {
  const name = qualified.slice(qualified.lastIndexOf(".") + 1);
  return {
    ...NOTHING,
    absent: qualified,
    steps: [{ module: undefined, name, qualified, isConditional: false, isAliased: false }],
  };
}

export function exists(referent: Referent): boolean {
  return referent.module !== undefined || referent.definitions.length > 0;
}

export function withSteps(referent: Referent, change: { isConditional: true } | { isAliased: true }): Referent {
  const steps = referent.steps.map((step) => ({ ...step, ...change }));
  return { ...referent, steps, isConditional: referent.isConditional || "isConditional" in change };
}

/** Several views of one object, such as its stub and its source: all of them hold. */
export function joined(views: Referent[]): Referent {
  if (views.length < 2) return views[0] ?? NOTHING;
  const steps = new Map<string, Step>();
  for (const step of views.flatMap((view) => view.steps)) {
    const known = steps.get(step.qualified);
    if (!known || (known.isConditional && !step.isConditional)) steps.set(step.qualified, step);
  }
  const first = views.find(exists);
  const definitions = new Map(
    views.flatMap((view) => view.definitions).map((each) => [`${each.file} ${each.name}`, each]),
  );
  return {
    steps: [...steps.values()],
    module: first?.module,
    absent: first ? undefined : views.find(({ absent }) => absent !== undefined)?.absent,
    definitions: first?.module ? [] : [...definitions.values()],
    isConditional: first?.isConditional ?? false,
  };
}

export interface Alternative {
  referent: Referent;
  /** It is bound in an `except` clause. */
  isFallback: boolean;
}

/** Bindings in different branches, of which one holds. A fallback holds only if what was tried does not exist. */
export function eitherOf(alternatives: Alternative[]): Referent {
  const tried = alternatives.filter(({ isFallback }) => !isFallback);
  const fallbacks = alternatives.filter(({ isFallback }) => isFallback);
  const live = fallbacks.length === 0 || tried.some(({ referent }) => exists(referent)) ? tried : fallbacks;
  const referents = [...new Set(live.map(({ referent }) => referent))];
  if (referents.length < 2) return referents[0] ?? NOTHING;
  const all = joined(referents);
  const isCommon = ({ qualified }: Step): boolean =>
    referents.every(({ steps }) => steps.some((step) => step.qualified === qualified));
  return {
    ...all,
    steps: all.steps.map((step) => (isCommon(step) ? step : { ...step, isConditional: true })),
    isConditional: referents.some(({ module, absent }) => module !== all.module || absent !== all.absent),
  };
}

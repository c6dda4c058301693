/** Reads the warnings that creating a class gives, by running its metaclass and `__init_subclass__` on its shape. */
import { ALWAYS } from "../../model/condition.ts";
import type { Deprecation } from "../../model/deprecation.ts";
import { append } from "../../model/maps.ts";
import { unitOf } from "../../python/index/modules.ts";
import { CandidateNames, speaksOfWarnings } from "../candidates/names.ts";
import { getAttribute } from "../interpreter/attributes.ts";
import { call } from "../interpreter/calls.ts";
import { findInClass, isModel, orderOf } from "../interpreter/classes.ts";
import { namespaceOf } from "../interpreter/imports.ts";
import type { Library } from "../interpreter/library.ts";
import { verdictOn } from "../interpreter/logic/conditions.ts";
import { type Formula, TRUE } from "../interpreter/logic/formulas.ts";
import { type Guide, Machine, Run } from "../interpreter/machine.ts";
import { moduleScopeOf } from "../interpreter/scopes.ts";
import { type Class, sequence, type Value } from "../interpreter/values/values.ts";
import type { Warning } from "../interpreter/warn.ts";
import type { Recall } from "../read.ts";
import { factsOf } from "../summaries/stated-facts.ts";
import { deprecationOf } from "../summaries/targets/table.ts";
import { guideAlong, type Route, routeTo, searchingGuide } from "./route.ts";
import { type ClassHeader, type ClassShape, partsOf, referencesIn, subclassOf, tableOf, valueFor } from "./shape.ts";

export interface CreationWarning {
  /** Its target is the nearest ancestor in the package that warns. */
  deprecation: Deprecation;
  /** The metaclass or `__init_subclass__` gives it itself, and not something that those happen to use. */
  isFromHook: boolean;
}

export class ClassCreationReader {
  private machine: Machine | undefined;

  constructor(
    private readonly library: Library,
    private readonly recall: Recall,
  ) {}

  /** A base may come from one package and its metaclass from another, so this machine reads them all. */
  private get m(): Machine {
    this.machine ??= new Machine(this.library, new CandidateNames(), { readsAllPackages: true });
    return this.machine;
  }

  /** `null` for the many bases whose hooks cannot warn. */
  routeFrom(header: ClassHeader): Route | null {
    return this.recall(`route ${JSON.stringify(header)}`, () => {
      const shape = subclassOf(header, { member: { kind: "unknown" } });
      const read = (warnings: Warning[]) => (warnings.length > 0 ? routeTo(this.m, warnings) : null);
      return this.create(shape, searchingGuide(this.m), read) ?? null;
    });
  }

  /** The warnings that a class of this shape is sure to give. */
  warningsOf(shape: ClassShape, route: Route): CreationWarning[] {
    return this.recall(`create ${JSON.stringify(shape)}`, () => {
      const read = (warnings: Warning[], cls: Class) => certainAmong(this.m, warnings, cls);
      return this.create(shape, guideAlong(this.m, route), read) ?? [];
    });
  }

  private create<T>(shape: ClassShape, guide: Guide, read: (warnings: Warning[], cls: Class) => T): T | undefined {
    const { m } = this;
    const [reference] = referencesIn(shape);
    const scope = reference && namespaceOf(m, m.library.modules.ofFile(reference.file));
    if (!scope) return undefined;
    const run = new Run(new Set(), guide);
    run.frames.push({ scope, statement: undefined, returned: [] });
    return m.attempt(run, () => {
      const cls = valueFor(m, shape);
      if (cls.kind !== "class") return undefined;
      callHooks(m, shape, cls);
      // A class that a decorator deprecates is reported where it is named.
      const own = run.warnings.filter(({ category, isDeclared }) => category !== null && !isDeclared);
      return read(own, cls);
    });
  }
}

/** Each hook gets the class as it is written, as the one before it is run only as far as its warnings. */
function callHooks(m: Machine, shape: ClassShape, cls: Class): void {
  const { metaclass: _, ...named } = shape.keywords;
  const metaclass = cls.metaclass();
  const callHook = (hook: Value | undefined, ...values: Value[]): void => {
    // It may be spelt out as a `classmethod` or a `staticmethod`.
    const func = hook?.kind === "instance" ? getAttribute(m, hook, "__func__") : hook;
    if (func?.kind !== "function" || isModel(func)) return;
    const keywords = tableOf(m, named);
    // The search must not stop at `namespace.get("Meta")` for want of a value.
    for (const each of values) if (each.kind === "table") each.isOpen = m.run.guide?.takesEveryBranch ?? false;
    m.path = m.logic.not(m.run.raised);
    m.untilSpent(() => call(m, func, { positional: sequence("tuple", values), keywords }));
  };
  if (metaclass?.kind === "class") callHook(findInClass(m, metaclass, "__new__"), metaclass, ...partsOf(m, shape));
  callHook(findInClass(m, cls, "__init_subclass__", cls), cls);
  if (metaclass?.kind === "class") callHook(findInClass(m, metaclass, "__init__"), cls, ...partsOf(m, shape));
}

/** A helper may give one warning on several paths, as it works out its `stacklevel`. */
function certainAmong(m: Machine, warnings: Warning[], cls: Class): CreationWarning[] {
  const groups = new Map<string, { when: Formula; described: CreationWarning }[]>();
  for (const warning of warnings) {
    const described = describe(m, warning, cls);
    if (described) append(groups, JSON.stringify(described), { when: warning.when, described });
  }
  return [...groups.values()]
    .filter((group) => verdictOn(m.logic, m.logic.any(group.map(({ when }) => when)), m.run.raised).certain === TRUE)
    .flatMap(([first]) => first?.described ?? []);
}

function describe(m: Machine, warning: Warning, cls: Class): CreationWarning | undefined {
  const frames = warning.stack.filter(({ func }) => func && !isModel(func));
  // The frames past this one are those of helpers such as `warn_deprecated`.
  const at = Math.max(
    0,
    frames.findLastIndex(({ func }) => !speaksOfWarnings(func?.qualifiedName ?? "")),
  );
  const { func, statement } = frames[at] ?? {};
  const module = func && moduleScopeOf(func.scope).home.module;
  if (!module || !statement) return undefined;
  const base = orderOf(m, cls).find((each): each is Class => {
    const home = each.kind === "class" && each.node && each.namespace.home.module;
    return !!home && unitOf(home) === unitOf(module);
  });
  const bound = { module: base?.namespace.home.name ?? module.name, name: base?.path ?? "", node: statement };
  const facts = factsOf(warning, frames.slice(at + 1));
  const deprecation = deprecationOf(bound, "class", { ...warning, when: ALWAYS, facts, node: statement });
  const isFromHook = frames.slice(0, at + 1).every((each) => each.func?.name === frames[0]?.func?.name);
  return deprecation && { deprecation, isFromHook };
}

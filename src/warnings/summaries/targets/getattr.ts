/** The names that `__getattr__`, `__getattribute__` and `__setattr__` warn about. */
import { ALWAYS, and, argument, type Condition, not } from "../../../model/condition.ts";
import { scopeOwnedBy } from "../../../python/index/scopes.ts";
import { declarationOf } from "../../../python/index/targets.ts";
import { bind } from "../../interpreter/attributes.ts";
import { call } from "../../interpreter/calls.ts";
import { findInClass, isModel } from "../../interpreter/classes.ts";
import { moduleValue } from "../../interpreter/imports.ts";
import type { Namespace } from "../../interpreter/namespace.ts";
import { newReceiver } from "../../interpreter/receivers.ts";
import { lineageOf } from "../../interpreter/values/types.ts";
import { argumentsOf, type Class, str, unknown, type Value } from "../../interpreter/values/values.ts";
import { argumentIn } from "../caller.ts";
import { subjectOf } from "../subject.ts";
import { type Summary, summarise } from "../summarise.ts";
import { suspectMembers } from "./classes.ts";
import type { Analysis } from "./table.ts";
import { type BoundName, memberOf, restricted } from "./table.ts";

const MAX_NAMES = 3000;
const NAME = { name: "name", position: 0 };

interface Hook {
  func: Value;
  /** The module or class that it belongs to. */
  owner: BoundName;
  scope: Namespace;
  /** What it is called with. */
  argumentsFor(name: Value): Value[];
  /** Whether Python finds the name without the hook. */
  isBound(name: string): boolean;
  /** The uses that reach it. */
  when: Condition;
  /** Names to try besides those that it looks for. */
  candidates?: string[];
  /** The special method that stands for the names that cannot be listed. */
  openTarget?: string;
}

/** A first walk, with a name that equals none, collects the names that the hook knows. Each then gets a walk of its own. */
function recordHook({ m, table }: Analysis, hook: Hook, aspect: string): boolean {
  const subject = subjectOf(m, hook.func);
  const walk = (name: Value): Summary[] =>
    summarise(m, hook.scope, subject, () => {
      call(m, hook.func, argumentsOf(...hook.argumentsFor(name)));
      return [];
    });
  const known = new Set(hook.candidates);
  const forAny = walk(argumentIn({ ...m.logic.slot(NAME), comparedWith: known }));
  const names = [...known].filter((name) => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name));
  let warns = forAny.length > 0;
  for (const name of names.filter((each) => !hook.isBound(each)).slice(0, MAX_NAMES)) {
    // A property made of a lambda learns its name when its class is created.
    const summaries = walk(str(name)).map((each) => ({ ...each, message: each.message.replace("<lambda>", name) }));
    warns ||= summaries.length > 0;
    table.record(memberOf(hook.owner, name), "attribute", restricted(summaries, hook.when), aspect);
  }
  const isOther = names.length > 0 ? not(argument(NAME, { kind: "value", values: names.map(str) })) : ALWAYS;
  if (hook.openTarget)
    table.record(
      memberOf(hook.owner, hook.openTarget),
      "function",
      restricted(forAny, and(argument(NAME), isOther)),
      aspect,
    );
  return warns;
}

function isGlobal(globals: Namespace, name: string): boolean {
  if (/^__(?:name|doc|file|spec|loader|package|dict|class)__$/.test(name)) return true;
  const binders = scopeOwnedBy(globals.home.file.tree).bindersOf(name);
  return globals.has(name) && binders.every((binder) => declarationOf(binder).kind !== "deleted");
}

export function recordModuleGetattr(analysis: Analysis, globals: Namespace, { module, node }: BoundName): boolean {
  const hook: Hook = {
    func: globals.get("__getattr__") ?? unknown(),
    owner: { module, name: "", node },
    scope: globals,
    argumentsFor: (name) => [name],
    isBound: (name) => isGlobal(globals, name),
    when: ALWAYS,
    openTarget: "__getattr__",
  };
  return recordHook(analysis, hook, "getattr");
}

export function recordClassHook(analysis: Analysis, cls: Class, hookName: string, owner: BoundName): boolean {
  const { m } = analysis;
  // A class of modules is recorded with each module that takes it.
  if (lineageOf(m, cls).includes("types.ModuleType")) return false;
  const isSetter = hookName === "__setattr__";
  const hook: Hook = {
    func: cls.namespace.get(hookName) ?? unknown(),
    owner,
    scope: cls.namespace,
    argumentsFor: (name) => [newReceiver(m, cls), name, ...(isSetter ? [unknown()] : [])],
    isBound: (name) => hookName === "__getattr__" && findInClass(m, cls, name) !== undefined,
    when: and({ kind: "access", access: isSetter ? "set" : "get" }, { kind: "on-instance" }),
    openTarget: hookName === "__getattr__" ? hookName : undefined,
  };
  return recordHook(analysis, hook, hookName);
}

/** A module that has changed its class, or has put another object in its place. `written` are the names set on the way. */
export function recordReplacedModule(
  analysis: Analysis,
  globals: Namespace,
  owner: BoundName,
  written: string[],
): void {
  const { m, table } = analysis;
  const module = moduleValue(m, globals.home.name, globals.home.module);
  const self = module.standIn ?? module;
  const cls = self.kind === "instance" ? self.cls : globals.get("__class__");
  if (cls?.kind !== "class") return;
  for (const hookName of ["__getattribute__", "__getattr__"]) {
    const func = findInClass(m, cls, hookName);
    if (func?.kind !== "function" || isModel(func)) continue;
    const isBound = (name: string): boolean => hookName === "__getattr__" && self === module && isGlobal(globals, name);
    const hook = { func, owner, scope: globals, isBound, when: ALWAYS, candidates: written, openTarget: "__getattr__" };
    recordHook(analysis, { ...hook, argumentsFor: (name) => [self, name] }, hookName);
  }
  for (const [name] of suspectMembers(analysis, cls)) {
    const member = cls.namespace.get(name);
    if (member?.kind !== "instance") continue;
    const summaries = summarise(m, globals, subjectOf(m, member), () => {
      bind(m, member, self, cls);
      return [];
    });
    table.record(memberOf(owner, name), "attribute", summaries, "property");
  }
}

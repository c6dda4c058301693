/** The variables of running code. Which scope a name belongs to is for `python/index/scopes.ts` to say. */
import { scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { builtin, globalOf } from "./imports.ts";
import { type Formula, TRUE } from "./logic/formulas.ts";
import { type Machine, Run } from "./machine.ts";
import type { Namespace } from "./namespace.ts";
import { either, narrow } from "./values/choices.ts";
import { type Func, unknown, type Value } from "./values/values.ts";

/** A value that is worked out when it is first read, as an import or a default is. */
export interface Deferred {
  kind: "deferred";
  compute: (() => Value) | undefined;
  value: Value;
}

export type Stored = Value | Deferred;

/** The variables of one call, or of a comprehension. */
export interface Locals {
  kind: "locals";
  variables: Map<string, Stored>;
  parent: Scope;
  func: Func | undefined;
  /** The paths on which the variables exist at all. */
  alive: Formula;
}

export type Scope = Locals | Namespace;

export function newLocals(m: Machine, parent: Scope, func?: Func): Locals {
  return { kind: "locals", variables: new Map(), parent, func, alive: m.path };
}

export function defer(compute: () => Value): Deferred {
  return { kind: "deferred", compute, value: unknown() };
}

export function force(stored: Stored): Value {
  if (stored.kind !== "deferred") return stored;
  const { compute } = stored;
  // Cleared first, so that a cycle of imports finds an unknown value and ends.
  stored.compute = undefined;
  if (compute) stored.value = compute();
  return stored.value;
}

/** What a variable holds after an assignment on the current path. */
export function overwrite(m: Machine, old: Stored | undefined, next: Stored, alive = TRUE): Stored {
  const { guard } = m;
  if (old === undefined || m.logic.implies(alive, guard)) return next;
  const merged = (): Value => either(m, guard, force(next), force(old));
  return old.kind === "deferred" || next.kind === "deferred" ? defer(merged) : merged();
}

export function moduleScopeOf(scope: Scope): Namespace {
  return scope.parent ? moduleScopeOf(scope.parent) : (scope as Namespace);
}

function holderOf(scope: Scope | null, name: string): Locals | undefined {
  if (!scope) return undefined;
  return scope.kind === "locals" && scope.variables.has(name) ? scope : holderOf(scope.parent, name);
}

/** Where a function's variable lives: it may be declared `global` or `nonlocal`. */
function homeOf(scope: Scope, name: string): "local" | "enclosing" | "module" {
  if (scope.kind !== "locals" || !scope.func) return "local";
  const own = scopeOwnedBy(scope.func.node);
  const found = own.scopeOfName(own.mangled(name));
  return found === own ? "local" : found.parent ? "enclosing" : "module";
}

/** Whether the running function assigns a global of this name. */
function assignsGlobal(scope: Scope, name: string): boolean {
  const own = scope.kind === "locals" && scope.func && scopeOwnedBy(scope.func.node);
  return own ? own.module.bindersOf(name).some((binder) => scopeOf(binder) === own) : false;
}

export function readName(m: Machine, name: string): Value {
  const { scope } = m.frame;
  const own = scope.kind === "namespace" && scope.parent ? scope.get(name, false) : undefined;
  const stored = own ?? holderOf(scope, name)?.variables.get(name) ?? comprehendedMember(scope, name);
  if (stored) return narrow(m, force(stored));
  const globals = moduleScopeOf(scope);
  // A function that assigns a global sees its first value, so that an "already warned" flag is not yet set.
  const isAssigned = assignsGlobal(scope, name);
  const value = isAssigned || scope === globals ? globals.get(name, isAssigned) : undefined;
  return narrow(m, value ?? globalOf(m, globals, name) ?? builtin(m, name));
}

function comprehendedMember(scope: Scope, name: string): Value | undefined {
  const body = scope.kind === "locals" && !scope.func ? scope.parent : undefined;
  return body?.kind === "namespace" && body.parent ? body.get(name, false) : undefined;
}

export function writeName(m: Machine, name: string, stored: Stored, scope = m.frame.scope): void {
  const home = homeOf(scope, name);
  const holder =
    home === "module" ? moduleScopeOf(scope) : (home === "enclosing" && holderOf(scope.parent, name)) || scope;
  if (holder.kind === "namespace") {
    holder.set(name, stored);
    return;
  }
  const old = holder.variables.get(name);
  if (holder !== scope && old) m.willChange(holder, () => holder.variables.set(name, old));
  holder.variables.set(name, overwrite(m, old, stored, holder.alive));
}

/** Evaluates a default or a base class when it is first needed. It runs apart from any summary, so that the result can be kept. */
export function evaluateLate(m: Machine, scope: Scope, compute: () => Value): Value {
  const run = new Run();
  run.frames.push({ scope, statement: undefined, returned: [] });
  return m.attempt(run, compute) ?? unknown();
}

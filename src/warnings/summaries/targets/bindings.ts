import { findInClass } from "../../interpreter/classes.ts";
import type { Namespace } from "../../interpreter/namespace.ts";
import { alternativesOf, type Value } from "../../interpreter/values/values.ts";
import { subjectOf } from "../subject.ts";
import { summariseCall } from "../summarise.ts";
import { studyProduct } from "./classes.ts";
import type { Binding } from "./harvest.ts";
import { ownFindings } from "./roles.ts";
import { studyModuleHook } from "./served-names.ts";
import type { Study } from "./study.ts";

/** Studies what a module binds to a name. Says whether using it warns. */
export function studyGlobal(study: Study, globals: Namespace, binding: Binding): boolean {
  const { m, harvest } = study;
  const value = globals.get(binding.name);
  if (!value) return false;
  if (binding.name === "__getattr__") return studyModuleHook(study, globals, binding);
  for (const cls of alternativesOf(value)) if (cls.kind === "class") studyProduct(study, cls, binding);
  if (!alternativesOf(value).some((option) => isFunctionLike(study, option))) return false;
  const subject = subjectOf(m, value);
  const findings = summariseCall(m, globals, subject, () => value);
  harvest.record(binding, "function", ownFindings(binding.name, subject, findings));
  return findings.length > 0;
}

/** An instance counts when it wraps a function. Any other is found by its class's `__call__`. */
export function isFunctionLike({ m }: Study, value: Value): boolean {
  if (value.kind !== "instance") return value.kind === "function" || value.kind === "method";
  const held = [...value.attributes.entries.values()].map((entry) => entry.value.kind);
  const wraps = held.some(
    (kind) =>
      kind === "function" || kind === "method" || kind === "instance" || kind === "external" || kind === "class",
  );
  return wraps && findInClass(m, value.cls, "__call__") !== undefined;
}

import { findInClass } from "../../interpreter/classes.ts";
import type { Namespace } from "../../interpreter/namespace.ts";
import { alternativesOf, type Value } from "../../interpreter/values/values.ts";
import { subjectOf } from "../subject.ts";
import { summariseCall } from "../summarise.ts";
import { recordLocalClass } from "./classes.ts";
import { recordModuleGetattr } from "./getattr.ts";
import { ownWarnings } from "./own-warnings.ts";
import type { Analysis, BoundName } from "./table.ts";

/** Records what a module binds to a name. Says whether using it warns. */
export function recordGlobal(analysis: Analysis, globals: Namespace, bound: BoundName): boolean {
  const { m, table } = analysis;
  const value = globals.get(bound.name);
  if (!value) return false;
  if (bound.name === "__getattr__") return recordModuleGetattr(analysis, globals, bound);
  for (const cls of alternativesOf(value)) if (cls.kind === "class") recordLocalClass(analysis, cls, bound);
  if (!alternativesOf(value).some((option) => isFunctionLike(analysis, option))) return false;
  const subject = subjectOf(m, value);
  const summaries = summariseCall(m, globals, subject, () => value);
  table.record(bound, "function", ownWarnings(bound.name, subject, summaries));
  return summaries.length > 0;
}

/** An instance counts when it wraps a function. Any other is found by its class's `__call__`. */
export function isFunctionLike({ m }: Analysis, value: Value): boolean {
  if (value.kind !== "instance") return value.kind === "function" || value.kind === "method";
  const held = [...value.attributes.entries.values()].map((entry) => entry.value.kind);
  const wraps = held.some(
    (kind) =>
      kind === "function" || kind === "method" || kind === "instance" || kind === "external" || kind === "class",
  );
  return wraps && findInClass(m, value.cls, "__call__") !== undefined;
}

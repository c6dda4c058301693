import type { ParseNode } from "../../python/syntax/nodes.ts";
import { findInClass, isModel } from "./classes.ts";
import { construct } from "./construction.ts";
import { FALSE, type Formula } from "./logic/formulas.ts";
import type { Machine } from "./machine.ts";
import { retiresCode } from "./retiring-words.ts";
import { evaluateLate, moduleScopeOf, type Scope } from "./scopes.ts";
import { each } from "./values/choices.ts";
import { fillingsOf, render, show } from "./values/text.ts";
import { lineageOf } from "./values/types.ts";
import {
  alternativesOf,
  argumentsOf,
  type Class,
  type Func,
  NONE,
  numberOf,
  str,
  type Table,
  type Value,
} from "./values/values.ts";

/** One of the frames that were on the stack when a warning was given. */
export interface Activation {
  func: Func | undefined;
  scope: Scope;
  /** The values that it was called with. */
  values: Value[];
  statement: ParseNode | undefined;
}

export interface Warning {
  when: Formula;
  /** The name of its class. `null` when that is not known, as when a helper is told it. */
  category: string | null;
  message: string;
  /** The message is made from what the caller of the function being summarised passes. */
  quotesArgument: boolean;
  /** `undefined` when it is worked out at run time, which is done to reach the first frame outside the library. */
  stacklevel: number | undefined;
  stack: Activation[];
  /** It comes from PEP 702's decorator, or from a described one. */
  isDeclared: boolean;
  /** The versions and the replacement that a described decorator or helper was given. */
  facts: Table;
}

/** A filter that ignores warnings: those of a class, by its qualified name, or all. */
export interface Silence {
  when: Formula;
  category: string | undefined;
}

export interface Notice {
  message: Value;
  category: Value;
  stacklevel: Value;
  facts: Table;
  isDeclared?: boolean;
}

/** Some derive from `FutureWarning` to say that an API is new. */
const NEW_API = /(?:Provisional|Experimental)[^.]*$/;
const STANDARD = /^builtins\.(?:Deprecation|PendingDeprecation|Future)Warning$/;

/** Whether a class of warnings with this lineage announces a deprecation. */
export function isDeprecationCategory(lineage: string[]): boolean {
  if (NEW_API.test(lineage[0] ?? "")) return false;
  return lineage.some((name) => STANDARD.test(name) || /Deprecat[^.]*$/.test(name));
}

/** `warnings.warn`. */
export function warn(m: Machine, notice: Notice): Value {
  // A message that is one of several texts is still one warning. One of several instances may differ in class.
  const isInstance = alternativesOf(notice.message).some(({ kind }) => kind === "instance");
  // A level that is counted up in a loop is unknown, even on the path where the loop does not run.
  const level = alternativesOf(notice.stacklevel).find(({ kind }) => kind === "unknown") ?? notice.stacklevel;
  const withMessage = (message: Value): Value =>
    each(m, message.kind === "instance" && isWarning(m, message) ? message.cls : notice.category, (category) =>
      each(m, level, (stacklevel) => {
        record(m, { ...notice, message, category, stacklevel });
        return NONE;
      }),
    );
  return isInstance ? each(m, notice.message, withMessage) : withMessage(notice.message);
}

function isWarning(m: Machine, instance: Value): boolean {
  return lineageOf(m, instance).some((name) => name.endsWith("Warning"));
}

function hasOwnWording(m: Machine, category: Class): boolean {
  const method = findInClass(m, category, "__str__");
  return method?.kind === "function" && !isModel(method);
}

function worded(m: Machine, category: Class, message: Value): Value {
  const { scope } = m.frame;
  const text = evaluateLate(m, scope, () => str(show(m, construct(m, category, argumentsOf(message)))));
  return text.kind === "str" && message.kind === "str" && text.value.includes(message.value.slice(0, 12))
    ? text
    : message;
}

function hasRetiringWords(m: Machine, message: Value): boolean {
  const frames = m.run.frames.filter(({ func }) => !func || !isModel(func));
  const definitions = frames.flatMap(({ func, scope }) =>
    (func?.qualifiedName ?? moduleScopeOf(scope).home.name).split("."),
  );
  const parameters = frames.flatMap(({ func }) => func?.formals.map(({ name }) => name) ?? []);
  return retiresCode(render(m, show(m, message)), { definitions, parameters });
}

function record(m: Machine, { message, category, stacklevel, facts, isDeclared = false }: Notice): void {
  const lineage = lineageOf(m, category);
  const isChosen =
    lineage.length === 0 && (category.kind !== "none" || message.kind === "argument" || message.kind === "unknown");
  const isByWords = !isChosen && !isDeprecationCategory(lineage);
  if (isByWords && (NEW_API.test(lineage[0] ?? "") || !hasRetiringWords(m, message))) return;
  if (isByWords && lineage.length === 0) lineage.push("builtins.UserWarning", "builtins.Warning");
  const silences = m.run.silenced.filter((each) => each.category === undefined || lineage.includes(each.category));
  const when = m.logic.unless(m.path, m.logic.any(silences.map((each) => each.when)));
  if (when === FALSE) return;
  // Python makes an instance of the category, and some add the versions to the message.
  const wordsItself = message.kind === "str" && category.kind === "class" && !isDeclared && hasOwnWording(m, category);
  const text = show(m, wordsItself ? worded(m, category, message) : message);
  m.run.warnings.push({
    when,
    category: isChosen ? null : ((lineage[0] as string).split(".").at(-1) as string),
    message: render(m, text),
    quotesArgument: fillingsOf(m, text).some(({ kind }) => kind === "argument"),
    stacklevel: numberOf(stacklevel),
    stack: m.run.frames.map(({ func, scope, given, statement }) => ({
      func,
      scope,
      values: [...(given?.positional.items ?? []), ...(given?.keywords.entries.values() ?? [])].map(
        ({ value }) => value,
      ),
      statement,
    })),
    isDeclared,
    facts,
  });
}

/** Ignores a class of warnings, or with `None` all of them, to the end of the `with` block. */
export function silence(m: Machine, category: Value): Value {
  m.run.silenced = [...m.run.silenced, { when: m.path, category: lineageOf(m, category)[0] }];
  return NONE;
}

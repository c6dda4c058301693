import { unitOf } from "../../python/index/modules.ts";
import type { ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { isCythonSource } from "../../workspace/source-kinds.ts";
import { speaksOfWarnings } from "../candidates/names.ts";
import { isModel } from "../interpreter/classes.ts";
import { isPrivate, onlyWarns } from "../interpreter/functions.ts";
import { moduleScopeOf } from "../interpreter/scopes.ts";
import { exactText } from "../interpreter/values/text.ts";
import { alternativesOf, type Value } from "../interpreter/values/values.ts";
import type { Activation, Warning } from "../interpreter/warn.ts";
import type { Subject } from "./subject.ts";

/**
 * Whose line a warning is reported on: the subject's `own`, its `caller`'s, one `beyond` that, or the first one
 * `outside` the library.
 */
export type BlamedFrame = "own" | "caller" | "beyond" | "outside";

export interface Blame {
  blamed: BlamedFrame;
  /** The statement or decorator of the subject that leads to the warning, if it has one. */
  node: ParseNode | undefined;
  /** The frames of the wrapper and the helpers that gave it. */
  helpers: Activation[];
}

/** `undefined` when the warning is the library's own business: the subject merely uses something deprecated. */
export function blameFor(warning: Warning, subject: Subject, dependsOnArguments: boolean): Blame | undefined {
  const stack = warning.stack.filter(({ func }) => !func || !isModel(func));
  const innermost = stack.findIndex(({ func }) => func && subject.innermost.has(func));
  const last = innermost >= 0 ? innermost : stack.findLastIndex(({ func }) => !func || subject.parts.has(func));
  const own = stack.slice(0, Math.max(last, 0) + 1);
  const called = stack.slice(own.length);
  const helpers = innermost >= 0 && own.at(-1)?.func?.scope.kind === "namespace" ? called : stack.slice(own.length - 1);
  const source = { node: originOf(own, innermost >= 0), helpers };
  if (warning.isDeclared) return innermost >= 0 ? undefined : { blamed: "caller", ...source };
  const isUse = isUseOf(called[0], own.at(-1), warning);
  if (warning.stacklevel === undefined)
    return isUse && !dependsOnArguments ? undefined : { blamed: "outside", ...source };
  // A decorator that was not read may have put a frame in between, and then the level allows for it.
  const unread = warning.stack
    .slice(warning.stack.indexOf(own.at(-1) as Activation) + 1)
    .filter(({ func }) => func?.hasUnreadDecorator);
  const index = stack.length + unread.length - Math.max(warning.stacklevel, 1);
  if (index < 0) return { blamed: index === -1 ? "caller" : "beyond", ...source };
  // A function that Cython compiles has no frame.
  const compiled = stack.filter(({ func }) => func && isCythonSource(sourceFileOf(func.node).path));
  if (index < compiled.length && !isUse) return { blamed: "caller", ...source };
  const isOwn =
    !isUse && called.every((activation) => warnsForSubject(activation, own, warning, subject, dependsOnArguments));
  return isOwn ? { blamed: "own", ...source } : undefined;
}

/** Whether the message is made from what the function was given. */
function quotesAny(values: Value[], { message }: Warning, shortest = 4): boolean {
  return values.flatMap(alternativesOf).some((value) => {
    const text = exactText(value) ?? "";
    return text.length >= shortest && message.includes(text.trim());
  });
}

/** Whether a call is a use of something deprecated: of another package's function, or of one that names itself. */
function isUseOf(callee: Activation | undefined, caller: Activation | undefined, warning: Warning): boolean {
  if (!callee?.func || !caller || quotesAny(callee.values, warning)) return false;
  const [own, other] = [caller, callee]
    .map(({ scope }) => moduleScopeOf(scope).home.module)
    .map((module) => module && unitOf(module));
  const name = (callee.func.decorated?.inner.kind === "function" ? callee.func.decorated.inner : callee.func).name;
  const namesItself =
    /^[A-Za-z]\w+$/.test(name) && new RegExp(`[\`'".]${name}\\b|\\b${name}\\(|^${name}\\b`).test(warning.message);
  return (
    (own !== other && !name.startsWith("__") && !/[Dd]eprecat/.test(callee.func.qualifiedName)) ||
    (namesItself && caller.func?.name !== name)
  );
}

/** Whether a function warns on behalf of the subject, although its level falls short of the subject's caller. */
function warnsForSubject(
  { func, values }: Activation,
  own: Activation[],
  warning: Warning,
  subject: Subject,
  dependsOnArguments: boolean,
): boolean {
  if (!func) return false;
  const { name } = func;
  const isPartOfOwn =
    func.scope.kind === "locals" && own.some((each) => func.scope === each.scope || func.scope === each.func?.scope);
  if (isPartOfOwn || (values[0]?.kind === "instance" && subject.parts.has(values[0]))) return true;
  if (own.at(-1)?.func?.name === "__getattr__" && quotesAny(values, warning, 1)) return true;
  if (dependsOnArguments && (isPrivate(name) || own.some((each) => each.func?.name === name))) return true;
  return (
    onlyWarns(func.node) && !func.decorated && (isPrivate(name) || speaksOfWarnings(name) || quotesAny(values, warning))
  );
}

function originOf(own: Activation[], isInInnermost: boolean): ParseNode | undefined {
  const last = own.at(-1);
  if (last && (!last.func || (isInInnermost && last.func.scope.kind === "namespace"))) return last.statement;
  return own.findLast(({ func }) => func?.decorated)?.func?.decorated?.decorator;
}

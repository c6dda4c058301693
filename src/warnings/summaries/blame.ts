import { unitOf } from "../../python/index/modules.ts";
import { hasSeed } from "../candidates/leads.ts";
import { isModel } from "../interpreter/classes.ts";
import { codeText } from "../interpreter/code/definition.ts";
import type { Place } from "../interpreter/code/source-file.ts";
import { moduleScopeOf } from "../interpreter/scopes.ts";
import { exactText } from "../interpreter/values/text.ts";
import { alternativesOf, type Func, type Value } from "../interpreter/values/values.ts";
import type { Activation, Warning } from "../interpreter/warn.ts";
import type { Subject } from "./subject.ts";

/**
 * Whose line a warning is reported on: the subject's `own`, its `caller`'s, one `beyond` that, or the first one
 * `outside` the library.
 */
export type Reach = "own" | "caller" | "beyond" | "outside";

export interface Blame {
  reach: Reach;
  /** The statement or decorator of the subject that leads to the warning, if it has one. */
  place: Place | undefined;
  /** The frames of the wrapper and the helpers that gave it. */
  givers: Activation[];
}

export function isPrivate(name: string): boolean {
  return name.startsWith("_") && !name.endsWith("__");
}

/** It gives nothing back and keeps nothing, so it is there for its warning. */
export function onlyWarns({ definition }: Func): boolean {
  return !/\breturn +(?!None\b|#)\S|\byield\b|^\s*(?:self|cls)\.\w+ = /m.test(codeText(definition));
}

/** `undefined` when the warning is the library's own business: the subject merely uses something deprecated. */
export function blameFor(warning: Warning, subject: Subject, dependsOnArguments: boolean): Blame | undefined {
  const stack = warning.stack.filter(({ func }) => !func || !isModel(func));
  const worker = stack.findIndex(({ func }) => func && subject.workers.has(func));
  const last = worker >= 0 ? worker : stack.findLastIndex(({ func }) => !func || subject.parts.has(func));
  const own = stack.slice(0, Math.max(last, 0) + 1);
  const called = stack.slice(own.length);
  const givers = worker >= 0 && own.at(-1)?.func?.scope.kind === "namespace" ? called : stack.slice(own.length - 1);
  const source = { place: placeOf(own, worker >= 0), givers };
  if (warning.isDeclared) return worker >= 0 ? undefined : { reach: "caller", ...source };
  const isUse = isUseOf(called[0], own.at(-1), warning);
  if (warning.stacklevel === undefined) return isUse ? undefined : { reach: "outside", ...source };
  // A decorator that was not read may have put a frame in between, and then the level allows for it.
  const veiled = warning.stack
    .slice(warning.stack.indexOf(own.at(-1) as Activation) + 1)
    .filter(({ func }) => func?.isVeiled);
  const blamed = stack.length + veiled.length - Math.max(warning.stacklevel, 1);
  if (blamed < 0) return { reach: blamed === -1 ? "caller" : "beyond", ...source };
  const isOwn = !isUse && called.every((activation) => assists(activation, own, warning, subject, dependsOnArguments));
  return isOwn ? { reach: "own", ...source } : undefined;
}

/** Whether the message is made from what the function was given. */
function isTold(values: Value[], { message }: Warning, shortest = 4): boolean {
  return values.flatMap(alternativesOf).some((value) => {
    const text = exactText(value) ?? "";
    return text.length >= shortest && message.includes(text.trim());
  });
}

/** Whether a call is a use of something deprecated: of another package's function, or of one that names itself. */
function isUseOf(callee: Activation | undefined, caller: Activation | undefined, warning: Warning): boolean {
  if (!callee?.func || !caller || isTold(callee.values, warning)) return false;
  const [own, other] = [caller, callee]
    .map(({ scope }) => moduleScopeOf(scope).home.module)
    .map((module) => module && unitOf(module));
  const name = (callee.func.decorated?.inner.kind === "function" ? callee.func.decorated.inner : callee.func).definition
    .name;
  const namesItself =
    /^[A-Za-z]\w+$/.test(name) && new RegExp(`[\`'".]${name}\\b|\\b${name}\\(|^${name}\\b`).test(warning.message);
  return (
    (own !== other && !name.startsWith("__") && !/[Dd]eprecat/.test(callee.func.qualifiedName)) ||
    (namesItself && caller.func?.definition.name !== name)
  );
}

/** Whether a function warns on behalf of the subject, although its level falls short of the subject's caller. */
function assists(
  { func, values }: Activation,
  own: Activation[],
  warning: Warning,
  subject: Subject,
  dependsOnArguments: boolean,
): boolean {
  if (!func) return false;
  const { name } = func.definition;
  const isPartOfOwn =
    func.scope.kind === "locals" && own.some((each) => func.scope === each.scope || func.scope === each.func?.scope);
  if (isPartOfOwn || (values[0]?.kind === "instance" && subject.parts.has(values[0]))) return true;
  if (own.at(-1)?.func?.definition.name === "__getattr__" && isTold(values, warning, 1)) return true;
  if (dependsOnArguments && (isPrivate(name) || own.some((each) => each.func?.definition.name === name))) return true;
  return onlyWarns(func) && !func.decorated && (isPrivate(name) || hasSeed(name) || isTold(values, warning));
}

function placeOf(own: Activation[], isInWorker: boolean): Place | undefined {
  const last = own.at(-1);
  if (last && (!last.func || (isInWorker && last.func.scope.kind === "namespace"))) return last.place;
  return own.findLast(({ func }) => func?.decorated)?.func?.decorated?.place;
}

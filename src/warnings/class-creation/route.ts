/**
 * A metaclass does far more than warn, and following all of it would be slow. One walk that takes every branch finds
 * the functions that lead to a warning, and later runs keep to those.
 */
import { endOf, type ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { speaksOfWarnings } from "../candidates/names.ts";
import { findInClass, isModel } from "../interpreter/classes.ts";
import { sizeOf } from "../interpreter/functions.ts";
import { type Guide, type Machine, STEPS_PER_RUN } from "../interpreter/machine.ts";
import { type Arguments, type Func, isLiteral, type Value } from "../interpreter/values/values.ts";
import type { Warning } from "../interpreter/warn.ts";

/** How creating a subclass can come to a warning. */
export interface Route {
  /** Each function on the way, by its file and offset, with the end of its last statement that leads on. */
  functions: Record<string, number>;
  /** The names and strings that they may look for. Any other name in a class's body is as good as another. */
  words: string[];
}

/** In frames: those of the `class` statement and of its hook, and four more. */
const MAX_DEPTH = 6;
/** Along a route, warnings come early or not at all. */
const STEPS_ALONG_ROUTE = 10_000;
/** A function beside the route may test or convert a value. It is followed if it has at most so many nodes and calls. */
const MAX_HELPER_SIZE = 100;
const MAX_HELPER_DEPTH = 2;
const MAY_DEPRECATE = /[Dd]eprecat|FutureWarning|RemovedIn/g;
const QUOTED_WORD = /(?<=["'])\w+(?=["'])/g;
const ATTRIBUTE = /(?<=\.)\w+/g;

export function searchingGuide(m: Machine): Guide {
  const mayConcernClass = argumentTest();
  return {
    steps: STEPS_PER_RUN / 2,
    takesEveryBranch: true,
    stopsAt: () => false,
    follows(func, given) {
      const caller = m.frame.func;
      if (!caller || caller.name === func.name || speaksOfWarnings(func.qualifiedName)) return true;
      const file = sourceFileOf(func.node);
      const isNotice = given.positional.items.every(({ value }) => isLiteral(value));
      if (m.run.frames.length >= MAX_DEPTH) return false;
      if (isNotice) return file.mentions(MAY_DEPRECATE, func.node);
      const mayWarn = file === sourceFileOf(caller.node) || file.mentions(MAY_DEPRECATE, file.tree);
      return mayWarn && mayConcernClass(func, given);
    },
  };
}

export function guideAlong(m: Machine, { functions }: Route): Guide {
  const mayConcernClass = argumentTest();
  const isOnRoute = (func: Func | undefined): boolean => func !== undefined && keyOf(func) in functions;
  return {
    steps: STEPS_ALONG_ROUTE,
    takesEveryBranch: false,
    // Every frame has to be past its last statement that leads on, or in it if it has called the next.
    stopsAt: (next) =>
      m.run.frames.slice(1).every((frame) => {
        const reached = frame === m.frame ? next.start : frame.statement && endOf(frame.statement);
        return frame.func && !frame.loop && (reached ?? 0) >= (functions[keyOf(frame.func)] ?? Infinity);
      }),
    follows(func, given) {
      const concernsClass = mayConcernClass(func, given);
      if (isOnRoute(func) || speaksOfWarnings(func.qualifiedName)) return true;
      const callers = m.run.frames.slice(-MAX_HELPER_DEPTH);
      return concernsClass && callers.some((each) => isOnRoute(each.func)) && sizeOf(func.node) <= MAX_HELPER_SIZE;
    },
  };
}

/** Tells a call that may get a part of the class from one such as `settings.get("DEBUG")`, which has only globals. */
function argumentTest(): (func: Func, given: Arguments) => boolean {
  const made = new Set<Value>();
  return ({ name }, { positional, keywords }) => {
    const values = [...positional.items, ...keywords.entries.values()].map(({ value }) => value);
    if (name === "__init__" && values[0]) made.add(values[0]);
    const [first] = values;
    return first?.kind !== "instance" || made.has(first) || values.slice(1).some((each) => !isLiteral(each));
  };
}

export function routeTo(m: Machine, warnings: Warning[]): Route {
  const functions: Route["functions"] = {};
  const nodes = new Set<ParseNode>();
  const add = (func: Func, last: ParseNode): void => {
    if (isModel(func)) return;
    functions[keyOf(func)] = Math.max(functions[keyOf(func)] ?? 0, endOf(last));
    nodes.add(func.node);
  };
  for (const { func, statement, values } of warnings.flatMap(({ stack }) => stack)) {
    if (func && statement) add(func, statement);
    // What a method tests was stored by its object's constructor.
    const [self] = values;
    const isMethod = func?.name !== "__init__" && func?.scope.kind === "namespace" && func.scope.owner;
    const initialiser = isMethod && self?.kind === "instance" ? findInClass(m, self.cls, "__init__") : undefined;
    if (initialiser?.kind === "function") add(initialiser, initialiser.node);
  }
  // A table of old names may be anywhere in a function's file.
  const files = new Set([...nodes].map((node) => sourceFileOf(node).tree));
  const words = [...[...files].flatMap(quotedWordsIn), ...[...nodes].flatMap((node) => matchesIn(node, ATTRIBUTE))];
  return { functions, words: [...new Set(words)] };
}

export function quotedWordsIn(node: ParseNode): string[] {
  return matchesIn(node, QUOTED_WORD);
}

function matchesIn(node: ParseNode, pattern: RegExp): string[] {
  return sourceFileOf(node).textOf(node).match(pattern) ?? [];
}

function keyOf({ node }: Func): string {
  return `${sourceFileOf(node).path} ${node.start}`;
}

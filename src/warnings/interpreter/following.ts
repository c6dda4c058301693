/** Which calls are stepped into. One that is not gives an unknown value, which can cost a finding and not add one. */

import { hasSeed } from "../candidates/leads.ts";
import { isModel } from "./classes.ts";
import { codeText, sizeOf } from "./code/definition.ts";
import { textOf } from "./code/source-file.ts";
import { type Machine, STEPS_PER_RUN } from "./machine.ts";
import type { Func } from "./values/values.ts";

export const MAX_CALL_DEPTH = 24;
/** In characters of code. A small function may be a predicate, or build a message. */
const SMALL = 800;
const LARGE = 3000;
const MAX_DEPTH_OF_SMALL = 8;
const MAX_RECURSION_OF_MODEL = 6;
const CONSTRUCTION = /\.__(?:init|new|init_subclass)__\(/g;
/** Their results, and not only their warnings, are what is wanted of these. */
const LOOKUP_HOOK = /^__(?:getattr|getattribute|get|call)__$/;

export function shouldFollow(m: Machine, func: Func): boolean {
  const { frames, subject, steps } = m.run;
  if (frames.length >= MAX_CALL_DEPTH) return false;
  const depth = frames.filter((frame) => frame.func === func).length;
  if (isModel(func)) return depth < MAX_RECURSION_OF_MODEL;
  if (depth >= 2) return false;
  if (subject?.has(func) || func.decorated) return true;
  const { definition } = func;
  const size = sizeOf(definition);
  const isNamedSo = m.leads.includes(definition.name) || hasSeed(func.qualifiedName);
  if ((isNamedSo || func.scope.kind === "locals") && size <= LARGE) return true;
  if (steps > STEPS_PER_RUN / 2) return false;
  const isOverridden =
    m.frame.func?.definition.name === definition.name &&
    func.scope.kind === "namespace" &&
    func.scope.owner !== undefined;
  if (isOverridden && lastCallOfBase(func) >= 0) return true;
  if ((isNamedSo || isOverridden || !subject) && m.leads.isMentionedIn(codeText(definition))) return true;
  if (!subject && size <= LARGE && codeText(definition).includes(".__code__")) return true;
  return size <= SMALL && frames.length < MAX_DEPTH_OF_SMALL && isAttentive(m);
}

/** Whether what the running statement computes is likely to bear on a warning. */
export function isAttentive(m: Machine): boolean {
  const { func, statement, excerpt } = m.frame;
  if (!func || !statement || !isSkimmed(m, func)) return true;
  return m.leads.isMentionedIn(textOf(excerpt, statement));
}

/** A function that does its own work besides warning is read for its warnings alone. */
function isSkimmed(m: Machine, func: Func): boolean {
  const { subject } = m.run;
  if (!subject || isModel(func) || LOOKUP_HOOK.test(func.definition.name)) return false;
  const isWorker =
    subject.has(func) ||
    m.run.frames.some(
      (frame) => frame.func !== func && frame.func?.definition.name === func.definition.name && subject.has(frame.func),
    );
  return (isWorker && func.scope.kind === "namespace") || sizeOf(func.definition) > LARGE;
}

/** Where a method last calls the one that it overrides, or a constructor. -1 when it does not. */
function lastCallOfBase({ definition }: Func): number {
  const text = codeText(definition);
  return Math.max([...text.matchAll(CONSTRUCTION)].at(-1)?.index ?? -1, text.lastIndexOf(`).${definition.name}(`));
}

/** The offset past which nothing in a function can warn: -1 when nothing can, `undefined` when all of it is needed. */
export function reachOf(m: Machine, func: Func): number | undefined {
  if (!isSkimmed(m, func)) return undefined;
  const text = codeText(func.definition);
  const last = Math.max(m.leads.lastMentionIn(text), lastCallOfBase(func));
  return last < 0 ? -1 : func.definition.code.start + last;
}

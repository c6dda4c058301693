/** Which calls are stepped into. One that is not gives an unknown value, which can cost a finding and not add one. */
import { type CallNode, endOf, Kind, lastNameOf, type ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { speaksOfWarnings } from "../candidates/names.ts";
import { isModel } from "./classes.ts";
import { callsIn, codeOf, sizeOf } from "./functions.ts";
import { inStates } from "./logic/conditions.ts";
import { FALSE } from "./logic/formulas.ts";
import { type Machine, STEPS_PER_RUN } from "./machine.ts";
import type { Arguments, Func } from "./values/values.ts";

const MAX_CALL_DEPTH = 24;
/** Sizes of functions, in nodes. A small one may be a predicate, or build a message. */
const SMALL = 100;
const LARGE = 450;
const MAX_DEPTH_OF_SMALL = 8;
const MAX_FORWARDS = 2;
const MAX_STEPS_BEFORE_FORWARDING = 15_000;
const MAX_RECURSION_OF_MODEL = 6;
const CONSTRUCTOR = /^__(?:init|new|init_subclass)__$/;
const READS_CODE_OBJECT = /\b__code__\b/g;
/** Their results, and not only their warnings, are what is wanted of these. */
const LOOKUP_HOOK = /^__(?:getattr|getattribute|get|call)__$/;

export function shouldFollow(m: Machine, func: Func, given: Arguments): boolean {
  const { frames, subject, steps, guide } = m.run;
  if (frames.length >= MAX_CALL_DEPTH) return false;
  const depth = frames.filter((frame) => frame.func === func).length;
  if (isModel(func)) return depth < MAX_RECURSION_OF_MODEL;
  if (depth >= 2) return false;
  if (guide) return guide.follows(func, given);
  if (subject?.has(func) || func.decorated) return true;
  const { name, node, scope } = func;
  const isNamedSo = m.candidates.includes(name) || speaksOfWarnings(func.qualifiedName);
  if ((isNamedSo || scope.kind === "locals") && sizeOf(node) <= LARGE) return true;
  if (steps > STEPS_PER_RUN / 2) return false;
  if (m.frame.isForwarding) return true;
  const isOverridden = m.frame.func?.name === name && scope.kind === "namespace" && scope.owner !== undefined;
  if (isOverridden && lastCallOfBase(func) >= 0) return true;
  if ((isNamedSo || isOverridden || !subject) && m.candidates.isMentionedIn(codeOf(node))) return true;
  // A decorator may read its function's parameters through a helper.
  if (!subject && sourceFileOf(node).mentions(READS_CODE_OBJECT, node) && sizeOf(node) <= LARGE) return true;
  return frames.length < MAX_DEPTH_OF_SMALL && isRelevant(m) && sizeOf(node) <= SMALL;
}

/** A model keeps to its tests, since what it returns is wanted. */
export function takesEveryBranch({ run, frame: { func } }: Machine): boolean {
  return run.guide?.takesEveryBranch === true && func !== undefined && !isModel(func);
}

/** Whether what the running statement computes is likely to bear on a warning. */
export function isRelevant(m: Machine): boolean {
  const { func, statement } = m.frame;
  return !func || !statement || !isReadForWarningsOnly(m, func) || m.candidates.isMentionedIn(statement);
}

/** Whether a call of the running function is one of those that `candidates/forwarding.ts` looks for. */
export function handsOnArguments(m: Machine, call: CallNode): boolean {
  if (!forwardingCalls(m, m.frame.func).includes(call)) return false;
  // Where only a run could tell whether the call is made, it is not worth the time.
  return m.run.steps < MAX_STEPS_BEFORE_FORWARDING && inStates(m.logic, m.guard, "every") !== FALSE;
}

/** Whether the running function makes such a call of a method with this name. */
export function handsOnTo(m: Machine, method: string): boolean {
  return forwardingCalls(m, m.frame.func).some(({ d }) => lastNameOf(d.leftExpr) === method);
}

function forwardingCalls(m: Machine, func: Func | undefined): CallNode[] {
  const { subject, frames } = m.run;
  const isNear = frames.filter(({ isForwarding }) => isForwarding).length < MAX_FORWARDS;
  return func && subject && isNear ? m.forwarding.callsIn(func.node) : [];
}

/** So it is with a function that does work of its own besides warning. Its result is not needed. */
function isReadForWarningsOnly(m: Machine, func: Func): boolean {
  const { subject, frames } = m.run;
  if (!subject || m.run.guide || isModel(func) || LOOKUP_HOOK.test(func.name)) return false;
  const isSubjectOrOverridden =
    subject.has(func) || frames.some((frame) => frame.func?.name === func.name && subject.has(frame.func));
  const caller = frames.findLast((frame) => frame.func !== func);
  const isForwardedTo = caller?.isForwarding && !m.candidates.includes(func.name);
  return (
    ((isSubjectOrOverridden || isForwardedTo === true) && func.scope.kind === "namespace") || sizeOf(func.node) > LARGE
  );
}

/** The offset at which a method last calls the one that it overrides, or a constructor. -1 when it does not. */
function lastCallOfBase({ name, node }: Func): number {
  const call = callsIn(node).findLast(({ d: { leftExpr: callee } }) => {
    if (callee.nodeType !== Kind.MemberAccess) return false;
    const method = lastNameOf(callee);
    return CONSTRUCTOR.test(method) || (method === name && callee.d.leftExpr.nodeType === Kind.Call);
  });
  return call?.start ?? -1;
}

/** The statements of a function up to the last that may warn, or `undefined` when all of it has to run. */
export function statementsThatMayWarn(m: Machine, func: Func): ParseNode[] | undefined {
  const { node } = func;
  if (node.nodeType === Kind.Lambda || !isReadForWarningsOnly(m, func)) return undefined;
  const last = Math.max(
    m.candidates.lastMentionIn(node.d.suite),
    lastCallOfBase(func),
    forwardingCalls(m, func).at(-1)?.start ?? -1,
  );
  const { statements } = node.d.suite.d;
  return last < 0 ? [] : statements.slice(0, statements.findIndex((each) => endOf(each) > last) + 1);
}

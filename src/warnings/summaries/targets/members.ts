import { type Access, and, argument, type Condition, not } from "../../../model/condition.ts";
import type { Constant } from "../../../model/constant.ts";
import { ancestorsOf, Kind, type ParseNode } from "../../../python/syntax/nodes.ts";
import { bind, callSpecial } from "../../interpreter/attributes.ts";
import { namesWrittenBy } from "../../interpreter/body.ts";
import { findInClass, isEnum } from "../../interpreter/classes.ts";
import { newReceiver } from "../../interpreter/receivers.ts";
import { evaluateLate } from "../../interpreter/scopes.ts";
import { either } from "../../interpreter/values/choices.ts";
import { lineageOf, typeOf } from "../../interpreter/values/types.ts";
import {
  alternativesOf,
  type Class,
  type Instance,
  isLiteral,
  NONE,
  str,
  unknown,
  type Value,
} from "../../interpreter/values/values.ts";
import { type Subject, subjectOf } from "../subject.ts";
import { type Summary, summarise, summariseCall } from "../summarise.ts";
import { recordLocalClass } from "./classes.ts";
import { recordClassHook } from "./getattr.ts";
import { isFunctionLike } from "./globals.ts";
import { ownWarnings } from "./own-warnings.ts";
import type { Analysis } from "./table.ts";
import { type BoundName, memberOf, restricted } from "./table.ts";

const CONSTRUCTORS = new Set(["__init__", "__new__"]);
/** Python passes these the class, whether or not they are decorated to say so. */
const TAKING_CLASS = new Set(["__new__", "__init_subclass__", "__class_getitem__"]);
const LOOKUP_HOOKS = new Set(["__getattr__", "__getattribute__", "__setattr__"]);
export const CALLED: Condition = { kind: "access", access: "call" };

/** Records a member of a class. `owner` is the class's bound, with the statement of the member. Says whether it warns. */
export function recordMember(analysis: Analysis, cls: Class, name: string, owner: BoundName): boolean {
  const { m, table } = analysis;
  const value = namedMember(analysis, cls, name);
  if (!value) return false;
  if (LOOKUP_HOOKS.has(name)) return recordClassHook(analysis, cls, name, owner);
  const bound = memberOf(owner, name);
  if (value.kind === "class") recordLocalClass(analysis, value, bound);
  const subject = subjectOf(m, value);
  const descriptor = alternativesOf(value).find(
    (option) => option.kind === "instance" && findInClass(m, option.cls, "__get__"),
  );
  const accesses = descriptor?.kind === "instance" ? accessSummaries(analysis, cls, descriptor, subject) : [];
  const isCallable = alternativesOf(value).some(
    (option) => isFunctionLike(analysis, option) || (option === descriptor && isMethodLike(analysis, cls, option)),
  );
  const calls = isCallable
    ? summariseCall(m, cls.namespace, subject, () => boundMember(analysis, cls, name, value))
    : [];
  const ofCalls = calls.filter(({ message }) => !accesses.some((access) => access.message === message));
  if (CONSTRUCTORS.has(name)) recordConstructor(analysis, cls, name, owner, ofCalls);
  else if (name === "_missing_" && isEnum(m, cls))
    table.record(
      owner,
      "class",
      restricted(
        ofCalls.filter((each) => each.when.kind !== "always"),
        and(CALLED, isNoMember(cls)),
      ),
      name,
    );
  else table.record(bound, isCallable ? "method" : "attribute", [...accesses, ...ownWarnings(name, subject, ofCalls)]);
  return accesses.length + calls.length > 0;
}

/** The member, after its `__set_name__` has run. */
function namedMember({ m }: Analysis, cls: Class, name: string): Value | undefined {
  const { namespace } = cls;
  const value = namespace.get(name);
  if (value?.kind !== "instance") return value;
  evaluateLate(m, namespace, () => callSpecial(m, value, "__set_name__", cls, str(name)) ?? NONE);
  return namespace.get(name);
}

function boundMember({ m }: Analysis, cls: Class, name: string, value: Value): Value {
  const receiver = newReceiver(m, cls);
  if (!TAKING_CLASS.has(name)) return bind(m, value, receiver, typeOf(m, receiver));
  const func = bind(m, value, NONE, typeOf(m, receiver));
  return func.kind === "method" ? func : { kind: "method", func, self: typeOf(m, receiver) };
}

/** Whether a descriptor gives its function to be called, as `classmethod` does, and not that function's result. */
function isMethodLike(analysis: Analysis, cls: Class, descriptor: Value): boolean {
  const { m } = analysis;
  if (lineageOf(m, descriptor).includes("builtins.property")) return false;
  const subject = subjectOf(m, descriptor);
  let result: Value = NONE;
  summarise(m, cls.namespace, subject, () => {
    result = boundMember(analysis, cls, "", descriptor);
    return undefined;
  });
  return alternativesOf(result).some((option) => isFunctionLike(analysis, option));
}

function accessSummaries({ m }: Analysis, cls: Class, descriptor: Instance, subject: Subject): Summary[] {
  const summariseAccess = (access: Access, act: (receiver: Value) => void): Summary[] => {
    const summaries = summarise(m, cls.namespace, subject, () => {
      act(newReceiver(m, cls));
      return [];
    });
    return restricted(summaries, { kind: "access", access });
  };
  const get = (receiver: Value): void => {
    const instance = either(m, m.logic.fresh({ kind: "on-instance" }), receiver, NONE);
    callSpecial(m, descriptor, "__get__", instance, typeOf(m, receiver));
  };
  return [
    ...summariseAccess("get", get),
    ...restricted(
      summariseAccess("set", (receiver) => callSpecial(m, descriptor, "__set__", receiver, unknown())),
      { kind: "on-instance" },
    ),
    ...restricted(
      summariseAccess("del", (receiver) => callSpecial(m, descriptor, "__delete__", receiver)),
      { kind: "on-instance" },
    ),
  ];
}

function recordConstructor(
  { table }: Analysis,
  cls: Class,
  name: string,
  owner: BoundName,
  summaries: Summary[],
): void {
  const isExactOnly = (summary: Summary): boolean => summary.whenExact !== undefined && !summary.canBeCertain;
  // A decorator of the class is about the class, though it works through the constructor.
  const isInClass = (node: ParseNode): boolean =>
    [...ancestorsOf(node)].some(([, inner]) => inner === cls.node?.d.suite);
  const isOfClass = ({ when, node }: Summary): boolean =>
    when.kind === "always" && owner.isDecorated === true && !(node && isInClass(node));
  // The evaluator seldom sees what class a factory gives, so calling the name has to say it.
  const isFromFactory = cls.namespace.parent?.kind === "locals" && owner.name !== cls.path && !owner.isDecorated;
  const ofCalls = restricted(isFromFactory ? summaries.filter(({ when }) => when.kind === "always") : [], CALLED);
  const exact = exactSummaries(summaries.filter(isExactOnly));
  table.record(owner, "class", [...summaries.filter(isOfClass), ...ofCalls, ...exact], name);
  table.record(
    memberOf(owner, name),
    "method",
    summaries.filter((summary) => !isExactOnly(summary) && !isOfClass(summary)),
  );
}

/** Those that hold for a call of the class itself, and not for a call of a subclass. */
export function exactSummaries(summaries: Summary[]): Summary[] {
  return restricted(
    summaries.flatMap((summary) => (summary.whenExact ? [{ ...summary, when: summary.whenExact }] : [])),
    CALLED,
  );
}

/** An enum calls `_missing_` for the values that are not those of its members. */
function isNoMember({ namespace }: Class): Condition {
  const values = namespace.body.statements
    .flatMap((statement) => (statement.nodeType === Kind.Assignment ? namesWrittenBy(statement) : []))
    .filter((name) => !name.startsWith("_"))
    .map((name) => namespace.get(name) ?? unknown());
  const constants: Constant[] = values.filter(isLiteral);
  if (constants.length < values.length) return { kind: "opaque", text: "the value is not that of a member" };
  return not(argument({ name: "value", position: 0 }, { kind: "value", values: constants }));
}

import { type Access, and, argument, type Condition, not } from "../../../model/condition.ts";
import type { Constant } from "../../../model/constant.ts";
import { bind, callSpecial } from "../../interpreter/attributes.ts";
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
import { type Finding, summarise, summariseCall } from "../summarise.ts";
import { isFunctionLike } from "./bindings.ts";
import { studyProduct } from "./classes.ts";
import { type Binding, memberOf, restricted } from "./harvest.ts";
import { ownFindings } from "./roles.ts";
import { studyClassHook } from "./served-names.ts";
import type { Study } from "./study.ts";

const CONSTRUCTORS = new Set(["__init__", "__new__"]);
/** Python passes these the class, whether or not they are decorated to say so. */
const TAKING_CLASS = new Set(["__new__", "__init_subclass__", "__class_getitem__"]);
const LOOKUP_HOOKS = new Set(["__getattr__", "__getattribute__", "__setattr__"]);
export const CALLED: Condition = { kind: "access", access: "call" };

/** Studies a member of a class. `owner` is the class's binding, with the place of the member. Says whether it warns. */
export function studyMember(study: Study, cls: Class, name: string, owner: Binding): boolean {
  const { m, harvest } = study;
  const value = namedMember(study, cls, name);
  if (!value) return false;
  if (LOOKUP_HOOKS.has(name)) return studyClassHook(study, cls, name, owner);
  const binding = memberOf(owner, name);
  if (value.kind === "class") studyProduct(study, value, binding);
  const subject = subjectOf(m, value);
  const descriptor = alternativesOf(value).find(
    (option) => option.kind === "instance" && findInClass(m, option.cls, "__get__"),
  );
  const accesses = descriptor?.kind === "instance" ? accessFindings(study, cls, descriptor, subject) : [];
  const isCallable = alternativesOf(value).some(
    (option) => isFunctionLike(study, option) || (option === descriptor && isMethodLike(study, cls, option)),
  );
  const calls = isCallable ? summariseCall(m, cls.namespace, subject, () => boundMember(study, cls, name, value)) : [];
  const ofCalls = calls.filter(({ message }) => !accesses.some((access) => access.message === message));
  if (CONSTRUCTORS.has(name)) recordConstructor(study, cls, name, owner, ofCalls);
  else if (name === "_missing_" && isEnum(m, cls))
    harvest.record(
      owner,
      "class",
      restricted(
        ofCalls.filter((each) => each.when.kind !== "always"),
        and(CALLED, isNoMember(cls)),
      ),
      name,
    );
  else
    harvest.record(binding, isCallable ? "method" : "attribute", [...accesses, ...ownFindings(name, subject, ofCalls)]);
  return accesses.length + calls.length > 0;
}

/** The member once its `__set_name__` has had its say. */
function namedMember({ m }: Study, cls: Class, name: string): Value | undefined {
  const { namespace } = cls;
  const value = namespace.get(name);
  if (value?.kind !== "instance") return value;
  const excerpt = { file: namespace.file, shift: 0, nodes: [] };
  evaluateLate(m, namespace, excerpt, () => callSpecial(m, value, "__set_name__", cls, str(name)) ?? NONE);
  return namespace.get(name);
}

function boundMember({ m }: Study, cls: Class, name: string, value: Value): Value {
  const receiver = newReceiver(m, cls);
  if (!TAKING_CLASS.has(name)) return bind(m, value, receiver, typeOf(m, receiver));
  const func = bind(m, value, NONE, typeOf(m, receiver));
  return func.kind === "method" ? func : { kind: "method", func, self: typeOf(m, receiver) };
}

/** Whether a descriptor gives its function to be called, as `classmethod` does, and not that function's result. */
function isMethodLike(study: Study, cls: Class, descriptor: Value): boolean {
  const { m } = study;
  if (lineageOf(m, descriptor).includes("builtins.property")) return false;
  const subject = subjectOf(m, descriptor);
  let result: Value = NONE;
  summarise(m, cls.namespace, subject, () => {
    result = boundMember(study, cls, "", descriptor);
    return undefined;
  });
  return alternativesOf(result).some((option) => isFunctionLike(study, option));
}

function accessFindings({ m }: Study, cls: Class, descriptor: Instance, subject: Subject): Finding[] {
  const study = (access: Access, act: (receiver: Value) => void): Finding[] => {
    const findings = summarise(m, cls.namespace, subject, () => {
      act(newReceiver(m, cls));
      return [];
    });
    return restricted(findings, { kind: "access", access });
  };
  const get = (receiver: Value): void => {
    const instance = either(m, m.logic.fresh({ kind: "on-instance" }), receiver, NONE);
    callSpecial(m, descriptor, "__get__", instance, typeOf(m, receiver));
  };
  return [
    ...study("get", get),
    ...restricted(
      study("set", (receiver) => callSpecial(m, descriptor, "__set__", receiver, unknown())),
      { kind: "on-instance" },
    ),
    ...restricted(
      study("del", (receiver) => callSpecial(m, descriptor, "__delete__", receiver)),
      { kind: "on-instance" },
    ),
  ];
}

function recordConstructor({ harvest }: Study, cls: Class, name: string, owner: Binding, findings: Finding[]): void {
  const isExactOnly = (finding: Finding): boolean => finding.whenExact !== undefined && !finding.canBeCertain;
  // A decorator of the class is about the class, though it works through the constructor.
  const { file, outline } = cls.namespace;
  const isOfClass = ({ when, place }: Finding): boolean =>
    when.kind === "always" &&
    owner.isDecorated === true &&
    !(place?.file === file && place.offset >= (outline.statements[0]?.start ?? Infinity));
  // The evaluator seldom sees what class a factory gives, so calling the name has to say it.
  const isProduct = cls.namespace.parent?.kind === "locals" && owner.name !== cls.path && !owner.isDecorated;
  const ofCalls = restricted(isProduct ? findings.filter(({ when }) => when.kind === "always") : [], CALLED);
  const exact = exactFindings(findings.filter(isExactOnly));
  harvest.record(owner, "class", [...findings.filter(isOfClass), ...ofCalls, ...exact], name);
  harvest.record(
    memberOf(owner, name),
    "method",
    findings.filter((finding) => !isExactOnly(finding) && !isOfClass(finding)),
  );
}

/** Those that hold for a call of the class itself, and not for a call of a subclass. */
export function exactFindings(findings: Finding[]): Finding[] {
  return restricted(
    findings.flatMap((finding) => (finding.whenExact ? [{ ...finding, when: finding.whenExact }] : [])),
    CALLED,
  );
}

/** An enum calls `_missing_` for the values that are not those of its members. */
function isNoMember({ namespace }: Class): Condition {
  const values = namespace.outline.statements
    .flatMap(({ blocks: [block] }) =>
      block?.kind === "other" ? (/^([A-Za-z]\w*)\s*=/.exec(namespace.file.slice(block))?.[1] ?? []) : [],
    )
    .map((name) => namespace.get(name) ?? unknown());
  const constants: Constant[] = values.filter(isLiteral);
  if (constants.length < values.length) return { kind: "opaque", text: "the value is not that of a member" };
  return not(argument({ name: "value", position: 0 }, { kind: "value", values: constants }));
}

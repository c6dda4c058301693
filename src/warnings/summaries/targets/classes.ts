import { bind } from "../../interpreter/attributes.ts";
import { call } from "../../interpreter/calls.ts";
import { findInClass, isModel } from "../../interpreter/classes.ts";
import { newReceiver } from "../../interpreter/receivers.ts";
import { evaluateLate } from "../../interpreter/scopes.ts";
import { typeOf } from "../../interpreter/values/types.ts";
import { argumentsOf, type Class, NONE, sequence, str, type Value } from "../../interpreter/values/values.ts";
import { subjectOf } from "../subject.ts";
import { summariseCall } from "../summarise.ts";
import type { Binding } from "./harvest.ts";
import { exactFindings, studyMember } from "./members.ts";
import type { Study } from "./study.ts";

/** The members whose own statements mention a lead, each with the offset of that statement. */
export function suspectMembers({ m }: Study, { namespace: { file, outline } }: Class): [string, number][] {
  const suspects = outline.statements.map((statement) => m.leads.isMentionedIn(file.slice(statement)));
  return [...outline.touching].flatMap(([name, indexes]): [string, number][] => {
    const statement = outline.statements[indexes.find((index) => suspects[index]) ?? -1];
    return statement ? [[name, statement.start]] : [];
  });
}

/** A class that a function made, so that no search of the text leads from its members to the name that it has. */
export function studyProduct(study: Study, cls: Class, binding: Binding): void {
  const { namespace } = cls;
  if (namespace.parent?.kind !== "locals" || isModel(cls)) return;
  const nested = { module: namespace.home.name, name: cls.path };
  const isShared = study.m.leads.includes(cls.path.split(".")[0] ?? "") && binding.isDecorated;
  for (const [name, offset] of suspectMembers(study, cls)) {
    const place = { file: namespace.file, offset };
    studyMember(study, cls, name, { ...binding, place: binding.isDecorated ? binding.place : place });
    if (!isShared && namespace.file === binding.place.file) studyMember(study, cls, name, { ...nested, place });
  }
}

/** Runs the metaclass on the class, for the members that it adds, and reads what it does on construction. */
export function studyMetaclass(study: Study, cls: Class, binding: Binding): void {
  const { m, harvest } = study;
  const metaclass = cls.metaclass();
  if (metaclass?.kind !== "class" || !m.leads.includes(metaclass.name)) return;
  const { namespace } = cls;
  const hook = (name: string): Value | undefined => {
    const found = findInClass(m, metaclass, name);
    return found?.kind === "function" && isModel(found) ? undefined : found;
  };
  const parts: Value[] = [str(cls.name), sequence("tuple", cls.bases()), { kind: "view", of: cls }];
  for (const [name, first] of [
    ["__new__", metaclass],
    ["__init__", cls],
  ] as const) {
    const method = hook(name);
    const excerpt = { file: namespace.file, shift: 0, nodes: [] };
    if (method)
      evaluateLate(m, namespace, excerpt, () =>
        call(m, bind(m, method, NONE, metaclass), argumentsOf(first, ...parts)),
      );
  }
  const func = hook("__call__");
  if (!func) return;
  const findings = summariseCall(m, namespace, subjectOf(m, func), () => ({
    kind: "method",
    func,
    self: typeOf(m, newReceiver(m, cls)),
  }));
  harvest.record(binding, "class", exactFindings(findings), "metaclass");
}

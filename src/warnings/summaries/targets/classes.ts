import type { ParseNode } from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { bind } from "../../interpreter/attributes.ts";
import { call } from "../../interpreter/calls.ts";
import { findInClass, isModel } from "../../interpreter/classes.ts";
import { newReceiver } from "../../interpreter/receivers.ts";
import { evaluateLate } from "../../interpreter/scopes.ts";
import { typeOf } from "../../interpreter/values/types.ts";
import { argumentsOf, type Class, NONE, sequence, str, type Value } from "../../interpreter/values/values.ts";
import { subjectOf } from "../subject.ts";
import { summariseCall } from "../summarise.ts";
import { exactSummaries, recordMember } from "./members.ts";
import type { Analysis, BoundName } from "./table.ts";

/** The members whose own statements mention a candidate, each with that statement. */
export function suspectMembers({ m }: Analysis, { namespace: { body } }: Class): [string, ParseNode][] {
  return [...body.writers].flatMap(([name, indexes]): [string, ParseNode][] => {
    const statement = indexes
      .flatMap((index) => body.statements[index] ?? [])
      .find((each) => m.candidates.isMentionedIn(each));
    return statement ? [[name, statement]] : [];
  });
}

/** A class that a function made, and that has got its name by an assignment. */
export function recordLocalClass(analysis: Analysis, cls: Class, bound: BoundName): void {
  const { namespace } = cls;
  if (namespace.parent?.kind !== "locals" || isModel(cls)) return;
  const nested = { module: namespace.home.name, name: cls.path };
  const isShared = analysis.m.candidates.includes(cls.path.split(".")[0] ?? "") && bound.isDecorated;
  for (const [name, node] of suspectMembers(analysis, cls)) {
    recordMember(analysis, cls, name, { ...bound, node: bound.isDecorated ? bound.node : node });
    if (!isShared && namespace.home.file === sourceFileOf(bound.node))
      recordMember(analysis, cls, name, { ...nested, node });
  }
}

/** Runs the metaclass on the class, for the members that it adds, and reads what it does on construction. */
export function recordMetaclass(analysis: Analysis, cls: Class, bound: BoundName): void {
  const { m, table } = analysis;
  const metaclass = cls.metaclass();
  if (metaclass?.kind !== "class" || !m.candidates.includes(metaclass.name)) return;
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
    if (method)
      evaluateLate(m, namespace, () => call(m, bind(m, method, NONE, metaclass), argumentsOf(first, ...parts)));
  }
  const func = hook("__call__");
  if (!func) return;
  const summaries = summariseCall(m, namespace, subjectOf(m, func), () => ({
    kind: "method",
    func,
    self: typeOf(m, newReceiver(m, cls)),
  }));
  table.record(bound, "class", exactSummaries(summaries), "metaclass");
}

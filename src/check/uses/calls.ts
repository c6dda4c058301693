/**
 * What a call runs besides the name before it: a constructor, a `__call__`, or a function that a variable or a
 * `partial` holds. `Link()`, `kind()`, `record()`, `later(dpi=2)`, and a class passed where a `Callable` is declared.
 */

import type { StagedDeprecation } from "../../catalog/staged.ts";
import { argument, concernsCall } from "../../model/condition.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import {
  type CallNode,
  callOf,
  dottedPathOf,
  type ExpressionNode,
  Kind,
  type ParseNode,
} from "../../python/syntax/nodes.ts";
import { assignedBehind, bindingsOf } from "../../python/types/bindings.ts";
import { isProtocol, isSynthesised, isTypedDict, metaclassOf, methodOrderOf } from "../../python/types/classes.ts";
import { type Operands, parameterNames, signaturesOfFunction } from "../../python/types/signatures.ts";
import { expectedValues, type ObjectValue, type Value } from "../../python/types/values.ts";
import type { Context, Subject } from "../context.ts";
import { judge } from "../judge.ts";
import { bypassesInit } from "../lookup/made-at-run-time.ts";
import { operandsOf, positional } from "../lookup/operands.ts";
import { lookUp, methodSubject, referentOf, subjectsOf, valuesAt } from "../lookup/subjects.ts";
import type { Lookups } from "../prefilter/lookups.ts";
import { useKind } from "../use-kind.ts";
import { callAt, isPartial, nameSpanOf } from "./references.ts";

export const CALL = useKind({
  on: [Kind.Name, Kind.MemberAccess, Kind.Call, Kind.Index, Kind.Ternary],
  mayApply(lookups, node) {
    const { parent } = node;
    if (callOf(node) || parent?.nodeType === Kind.Decorator) return lookups.callee(node);
    const call = parent?.nodeType === Kind.Argument ? parent.parent : undefined;
    if (call?.nodeType !== Kind.Call) return false;
    if (call.d.args[0] === parent && lookups.isPartial(call)) return lookups.callee(node);
    return mayBeOwnName(lookups, node) && lookups.wholeConstructor(lookups.bounds.of(node));
  },
  find: findCall,
});

function mayBeOwnName({ bounds }: Lookups, node: ParseNode): boolean {
  if (node.nodeType === Kind.MemberAccess && !dottedPathOf(node)) return false;
  const binders = node.nodeType === Kind.Name ? bindersOf(node) : [];
  return binders.some(({ parent }) => parent?.nodeType === Kind.Class) || bounds.referentsOf(node).length > 0;
}

/** For any expression that is called, or is handed to something that will call it. */
function findCall(context: Context, node: ExpressionNode): void {
  const operands = callAt(context, node);
  if (!operands) {
    findClassAsCallable(context, node);
    return;
  }
  const partial = partialBehind(context, node);
  if (partial) findThroughPartial(context, node, partial, operands);
  else {
    const site = { node, span: nameSpanOf(node), access: "call" as const, operands };
    for (const subject of calledSubjects(context, node)) judge(context, subject, site);
  }
}

function calledSubjects(context: Context, node: ExpressionNode): Subject[] {
  return valuesAt(context, node).flatMap((value) => subjectsOfCallee(context, value));
}

function subjectsOfCallee(context: Context, value: Value): Subject[] {
  if (value.kind === "function" && value.definition) {
    // The mark on a whole function does not travel with the value, but its parameters are still its own.
    const deprecations = context.catalog
      .ofDefinition(value.definition.module, value.definition.name)
      .filter(({ when }) => concernsCall(when));
    return [{ deprecations, takesSelf: value.takesSelf, signatures: () => signaturesOfFunction(value) }];
  }
  if (value.kind !== "object") return [];
  return value.isInstance
    ? [methodSubject(context, value, "__call__") ?? []].flat()
    : constructorSubjects(context, value);
}

function constructorSubjects(context: Context, value: ObjectValue): Subject[] {
  const metaclass = metaclassOf(value);
  const [create, initialise] = ["__new__", "__init__"].map((name) => methodSubject(context, value, name));
  const [own] = methodOrderOf(context.program, value);
  const isBypassed =
    own &&
    create?.owner &&
    initialise?.deprecations.length &&
    bypassesInit(context.catalog.namespaces, own, create.owner);
  const steps = [
    metaclass && methodSubject(context, metaclass, "__call__"),
    create,
    isBypassed ? undefined : initialise,
  ];
  return steps.flatMap((step, index) => {
    if (!step) return [];
    const takesFields =
      index > 0 &&
      step.owner &&
      (isSynthesised(step.owner, index === 1 ? "__new__" : "__init__") || isTypedDict(value));
    return [takesFields ? { ...step, deprecations: [...step.deprecations, ...fieldsOf(context, value, step)] } : step];
  });
}

/** The constructor of a dataclass, a named tuple or a `TypedDict` takes its fields. */
function fieldsOf(context: Context, value: ObjectValue, constructorSubject: Subject): StagedDeprecation[] {
  return [...new Set(parameterNames(constructorSubject.signatures()))].flatMap((name) =>
    lookUp(context, value, name)
      .deprecations.filter(({ origin, when }) => origin.kind === "annotation" && when.kind === "always")
      .map((deprecation) => ({ ...deprecation, when: argument({ name }) })),
  );
}

function findClassAsCallable(context: Context, node: ExpressionNode): void {
  const isNamed = node.nodeType === Kind.Name || node.nodeType === Kind.MemberAccess;
  if (!isNamed || node.parent?.nodeType !== Kind.Argument || node.parent.parent?.nodeType !== Kind.Call) return;
  // A variable that is passed on is not followed: the class counts where it is named.
  const isOwnName =
    referentOf(context, node) ??
    (node.nodeType === Kind.Name &&
      bindingsOf(context.program, node).some(
        (each) => each.kind === "definition" || (each.kind === "variable" && !each.name.includes(".")),
      ));
  if (!isOwnName) return;
  const operands = { ...positional(), morePositional: true, moreKeywords: true };
  const subjects = valuesAt(context, node).flatMap((value) =>
    value.kind === "object" && !value.isInstance ? constructorSubjects(context, value) : [],
  );
  const whole = subjects.map((subject) => ({
    ...subject,
    deprecations: subject.deprecations.filter(({ when }) => !concernsCall(when)),
  }));
  if (!whole.some(({ deprecations }) => deprecations.length > 0) || !isCallableExpected(context, node)) return;
  for (const subject of whole) judge(context, subject, { node, span: nameSpanOf(node), access: "call", operands });
}

function isCallableExpected(context: Context, node: ExpressionNode): boolean {
  const expected = expectedValues(context.program, node);
  const isCallable = (value: Value): boolean =>
    value.kind === "function" ||
    (value.kind === "object" && isProtocol(value) && methodSubject(context, value, "__call__") !== undefined);
  const takesClasses = (value: Value): boolean =>
    value.kind === "object" && (!value.isInstance || value.type.shared.fullName === "builtins.type");
  return expected.some(isCallable) && !expected.some(takesClasses);
}

/** The `partial(...)` that an expression is, or that a variable was given. */
function partialBehind(context: Context, node: ExpressionNode): CallNode | undefined {
  const value = assignedBehind(context.program, node);
  return value.nodeType === Kind.Call && isPartial(context, value) ? value : undefined;
}

/** What the `partial` itself passes was judged where it was made, so only the later arguments are reported here. */
function findThroughPartial(context: Context, node: ExpressionNode, partial: CallNode, later: Operands): void {
  const callee = partial.d.args[0]?.d.valueExpr;
  if (!callee) return;
  const early = operandsOf(partial.d.args.slice(1));
  const operands: Operands = {
    positional: early.morePositional ? early.positional : [...early.positional, ...later.positional],
    keywords: new Map([...early.keywords, ...later.keywords]),
    morePositional: early.morePositional || later.morePositional,
    moreKeywords: early.moreKeywords || later.moreKeywords,
  };
  const named =
    callee.nodeType === Kind.Name || callee.nodeType === Kind.MemberAccess ? subjectsOf(context, callee) : [];
  for (const subject of [...named, ...calledSubjects(context, callee)]) {
    const deprecations = subject.deprecations.filter(({ when }) => concernsCall(when) && when.kind !== "overload");
    judge(context, { ...subject, deprecations }, { node, span: nameSpanOf(node), access: "call", operands });
  }
}

/** What defining a class uses: a base's `__init_subclass__`, and the method that an `@override` replaces. */

import { isWhole } from "../../catalog/staged.ts";
import { ALWAYS } from "../../model/condition.ts";
import { ANYTHING } from "../../python/flow/bounds/values.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import { type ClassNode, dottedPathOf, type FunctionNode, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { classDefinedBy, metaclassOf } from "../../python/types/classes.ts";
import { NO_SIGNATURES } from "../../python/types/signatures.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { operandsOf } from "../lookup/operands.ts";
import { lookUp, methodSubject, plainSubject, referentOf } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";

const OVERRIDE_DECORATOR = /^typing(?:_extensions)?\.override$/;

export const SUBCLASSING = useKind({
  on: [Kind.Class],
  mayApply({ bounds, inReach }, node) {
    if (node.d.arguments.length === 0) return false;
    const cls = bounds.classOf(node);
    return (
      cls.ancestors().includes(ANYTHING) ||
      cls.parents().some((base) => inReach.ofMember(base, "__init_subclass__").length > 0) ||
      cls.metaclasses().some((meta) => meta === ANYTHING || inReach.ofCall(meta).length > 0)
    );
  },
  find: findSubclassing,
});

export const OVERRIDE = useKind({
  on: [Kind.Function],
  mayApply(lookups, node) {
    const isMarked = node.d.decorators.some(({ d }) =>
      lookups.refersTo(d.expr, (name) => OVERRIDE_DECORATOR.test(name)),
    );
    const owner = isMarked && enclosingClass(node);
    if (!owner) return false;
    const inherited = lookups.bounds.classOf(owner).inherited();
    return lookups.special(inherited, [scopeOf(node).mangled(node.d.name.d.value)]);
  },
  find: findOverride,
});

function findSubclassing(context: Context, node: ClassNode): void {
  const operands = operandsOf(node.d.arguments.filter(({ d }) => d.name && d.name.d.value !== "metaclass"));

  const value = node.d.arguments.length > 0 && classDefinedBy(context.program, node);
  if (!value) return;
  const site = { node, span: spanOf(node.d.name), access: "call" as const, operands };
  const { deprecations } = lookUp(context, value, "__init_subclass__", 1);
  judge(context, { deprecations, signatures: () => NO_SIGNATURES }, site);
  // A class statement also constructs an instance of the metaclass.
  const metaclass = metaclassOf(value);
  for (const method of ["__new__", "__init__"]) {
    const subject = metaclass && methodSubject(context, metaclass, method);
    if (subject) judge(context, plainSubject(subject.deprecations.filter(isWhole)), site);
  }
}

function findOverride(context: Context, node: FunctionNode): void {
  const name = node.d.name.d.value;
  const isMarked = node.d.decorators.some(({ d }) =>
    referentOf(context, d.expr)?.steps.some(({ qualified }) => OVERRIDE_DECORATOR.test(qualified)),
  );
  const owner = isMarked ? enclosingClass(node) : undefined;
  const value = owner && classDefinedBy(context.program, owner);
  if (!value) return;
  const accessor = node.d.decorators
    .map(({ d }) => dottedPathOf(d.expr)?.at(-1))
    .find((last) => last === "setter" || last === "deleter");
  const access = accessor === "setter" ? "set" : accessor ? "del" : "get";
  const deprecations = lookUp(context, value, name, 1).deprecations.map((deprecation) =>
    deprecation.when.kind === "access" && deprecation.when.access === "call"
      ? { ...deprecation, when: ALWAYS }
      : deprecation,
  );
  judge(
    context,
    { ...plainSubject(deprecations), onInstance: true },
    { node: node.d.name, span: spanOf(node.d.name), access },
  );
}

export function enclosingClass(node: ParseNode): ClassNode | undefined {
  let outer = node.parent;
  while (outer && outer.nodeType !== Kind.Class && outer.nodeType !== Kind.Function) outer = outer.parent;
  return outer?.nodeType === Kind.Class ? outer : undefined;
}

/** What defining a class uses: a base's `__init_subclass__`, and the method that an `@override` replaces. */
import { isWhole } from "../../catalog/known.ts";
import { ALWAYS } from "../../model/condition.ts";
import { classDefinedBy, metaclassOf } from "../../python/engine/classes.ts";
import { NO_SIGNATURES } from "../../python/engine/signatures.ts";
import { type ClassNode, dottedPathOf, type FunctionNode, Kind, type ParseNode } from "../../python/syntax.ts";
import { type Context, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { operandsOf } from "../operands.ts";
import { lookUp, methodSubject, plainSubject, referentOf } from "../subjects.ts";

export function findSubclassing(context: Context, node: ClassNode): void {
  const operands = operandsOf(node.d.arguments.filter(({ d }) => d.name && d.name.d.value !== "metaclass"));
  const { interest, program } = context;
  const value =
    node.d.arguments.length > 0 && interest.asksMember("__init_subclass__") && classDefinedBy(program, node);
  if (!value) return;
  const site = { node, span: spanOf(node.d.name), access: "call" as const, operands };
  const { knowns } = lookUp(context, value, "__init_subclass__", 1);
  judge(context, { knowns, signatures: () => NO_SIGNATURES }, site);
  // A class statement also constructs an instance of the metaclass.
  const metaclass = metaclassOf(value);
  for (const method of ["__new__", "__init__"]) {
    const subject = metaclass && methodSubject(context, metaclass, method);
    if (subject) judge(context, plainSubject(subject.knowns.filter(isWhole)), site);
  }
}

export function findOverride(context: Context, node: FunctionNode): void {
  const name = node.d.name.d.value;
  const isMarked = node.d.decorators.some(({ d }) =>
    referentOf(context, d.expr)?.steps.some(({ qualified }) => /^typing(?:_extensions)?\.override$/.test(qualified)),
  );
  const owner = isMarked && context.interest.asksMember(name) ? enclosingClass(node) : undefined;
  const value = owner && classDefinedBy(context.program, owner);
  if (!value) return;
  const accessor = node.d.decorators
    .map(({ d }) => dottedPathOf(d.expr)?.at(-1))
    .find((last) => last === "setter" || last === "deleter");
  const access = accessor === "setter" ? "set" : accessor ? "del" : "get";
  const knowns = lookUp(context, value, name, 1).knowns.map((known) =>
    known.when.kind === "access" && known.when.access === "call" ? { ...known, when: ALWAYS } : known,
  );
  judge(
    context,
    { ...plainSubject(knowns), onInstance: true },
    { node: node.d.name, span: spanOf(node.d.name), access },
  );
}

export function enclosingClass(node: ParseNode): ClassNode | undefined {
  let outer = node.parent;
  while (outer && outer.nodeType !== Kind.Class && outer.nodeType !== Kind.Function) outer = outer.parent;
  return outer?.nodeType === Kind.Class ? outer : undefined;
}

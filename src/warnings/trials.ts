/**
 * Asks the interpreter one question about a library, for a framework's convention. It needs no search of the package,
 * since the convention says where the warning is.
 */

import { ALWAYS } from "../model/condition.ts";
import type { Deprecation } from "../model/deprecation.ts";
import type { Module } from "../python/index/modules.ts";
import { scopeOf } from "../python/index/scopes.ts";
import { ancestorsOf, type ExpressionNode, Kind, type ParseNode, variablesIn } from "../python/syntax/nodes.ts";
import { CandidateNames } from "./candidates/names.ts";
import { bind } from "./interpreter/attributes.ts";
import { evaluate } from "./interpreter/expressions.ts";
import { namespaceOf } from "./interpreter/imports.ts";
import type { Library } from "./interpreter/library.ts";
import { Machine } from "./interpreter/machine.ts";
import { newReceiver } from "./interpreter/receivers.ts";
import { typeOf } from "./interpreter/values/types.ts";
import { int, NONE, str, table, type Value } from "./interpreter/values/values.ts";
import { warn } from "./interpreter/warn.ts";
import { subjectOf } from "./summaries/subject.ts";
import { type Summary, summarise, summariseCall } from "./summaries/summarise.ts";
import { DeprecationTable } from "./summaries/targets/table.ts";

export class Trials {
  private readonly m: Machine;

  constructor(library: Library) {
    this.m = new Machine(library, new CandidateNames());
  }

  /** The warnings of a function or a method whose first argument is this text. Conditions are on the later ones. */
  ofCall(module: Module, [first = "", method]: string[], text: string): Deprecation[] {
    const { m } = this;
    const globals = namespaceOf(m, module);
    const owner = globals?.get(first);
    const cls = method !== undefined && owner?.kind === "class" ? owner : undefined;
    const func = method === undefined ? owner : cls?.namespace.get(method);
    if (!globals || func?.kind !== "function") return [];
    const callable = (): Value => {
      const receiver = cls && newReceiver(m, cls);
      return { kind: "method", func: receiver ? bind(m, func, receiver, typeOf(m, receiver)) : func, self: str(text) };
    };
    const parameter = func.formals[cls ? 1 : 0]?.name ?? "";
    const summaries = summariseCall(m, globals, subjectOf(m, func), callable).map((summary) =>
      summary.node && dependsOnlyOn(parameter, summary.node) ? { ...summary, when: ALWAYS } : summary,
    );
    return deprecationsOf(module, func.node, summaries);
  }

  /** The warning that an expression at the top of a module is an instance of, if that announces a deprecation. */
  ofInstance(module: Module, node: ExpressionNode): Deprecation[] {
    const { m } = this;
    const globals = namespaceOf(m, module);
    if (!globals) return [];
    const summaries = summarise(m, globals, subjectOf(m, NONE), () => {
      warn(m, { message: evaluate(m, node), category: NONE, stacklevel: int(1), facts: table() });
      return [];
    });
    return deprecationsOf(module, node, summaries);
  }
}

/**
 * Whether a statement, and the tests on the way to it, read no other variable of their function. Whatever its helper
 * leaves open is then about the stack, as in "unless the library itself is calling".
 */
function dependsOnlyOn(parameter: string, statement: ParseNode): boolean {
  const { owner, binders } = scopeOf(statement);
  const around = [...ancestorsOf(statement)].map(([outer]) => outer).filter(({ start }) => start > owner.start);
  if (
    !around.every(({ nodeType }) => nodeType === Kind.If || nodeType === Kind.Suite || nodeType === Kind.StatementList)
  )
    return false;
  const tests = around.flatMap((each) => (each.nodeType === Kind.If ? [each.d.testExpr] : []));
  const read = [statement, ...tests].flatMap((each) => [...variablesIn(each)]);
  return tests.length > 0 && read.every((name) => name === parameter || !binders.has(name));
}

/** Their target is the module. The convention knows the real one. */
function deprecationsOf(module: Module, node: ParseNode, summaries: Summary[]): Deprecation[] {
  const found = new DeprecationTable();
  found.record({ module: module.name, name: "", node }, "module", summaries);
  return found.at(module.name, "");
}

/** `def`, `lambda` and `class`. */
import { formalsOf } from "../../python/index/signatures.ts";
import { type ClassNode, decoratorNames, type FunctionNode, Kind } from "../../python/syntax/nodes.ts";
import { classOfNode } from "./classes.ts";
import { decorate } from "./decorators.ts";
import { evaluate } from "./expressions.ts";
import type { FunctionSyntax } from "./functions.ts";
import type { Machine } from "./machine.ts";
import { moduleScopeOf, type Scope, writeName } from "./scopes.ts";
import { newTable } from "./values/tables.ts";
import type { Func } from "./values/values.ts";

/** The dotted path of a name that is defined in a scope, within its module. */
export function pathIn(scope: Scope, name: string): string {
  if (scope.kind === "namespace") return scope.owner ? `${scope.owner.path}.${name}` : name;
  return scope.func ? pathIn(scope.func.scope, `${scope.func.name}.${name}`) : pathIn(scope.parent, name);
}

export function functionOf(m: Machine, node: FunctionSyntax): Func {
  const { scope } = m.frame;
  const name = node.nodeType === Kind.Lambda ? "<lambda>" : node.d.name.d.value;
  const func: Func = {
    kind: "function",
    name,
    node,
    formals: formalsOf(node),
    qualifiedName: `${moduleScopeOf(scope).home.name}.${pathIn(scope, name)}`,
    scope,
    defaults: new Map(),
    attributes: newTable(m),
  };
  // Local variables change, so a default that may capture one is worked out now. The others can wait.
  if (scope.kind === "locals" || node.nodeType === Kind.Lambda) {
    for (const { d } of node.d.params)
      if (d.name && d.defaultValue) func.defaults.set(d.name.d.value, evaluate(m, d.defaultValue));
  }
  return func;
}

export function define(m: Machine, node: FunctionNode | ClassNode): void {
  if (decoratorNames(node).some((name) => /^_?overload$/.test(name))) return;
  const value = node.nodeType === Kind.Function ? functionOf(m, node) : classOfNode(m, node);
  writeName(m, node.d.name.d.value, decorate(m, node.d.decorators, value));
}

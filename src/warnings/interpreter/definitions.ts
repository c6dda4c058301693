import type { Block } from "../../python/blocks.ts";
import { type ClassNode, type FunctionNode, Kind, type LambdaNode } from "../../python/syntax/nodes.ts";
import { classOfBlock } from "./classes.ts";
import { type Definition, definitionOfBlock, definitionOfNode } from "./code/definition.ts";
import { spanOf } from "./code/source-file.ts";
import { decorate, isOverload } from "./decorators.ts";
import { evaluate } from "./expressions.ts";
import type { Machine } from "./machine.ts";
import { moduleScopeOf, type Scope, writeName } from "./scopes.ts";
import { newTable } from "./values/tables.ts";
import type { Func, Value } from "./values/values.ts";

/** The dotted path of a name that is defined in a scope, within its module. */
export function pathIn(scope: Scope, name: string): string {
  if (scope.kind === "namespace") return scope.owner ? `${scope.owner.path}.${name}` : name;
  return scope.func ? pathIn(scope.func.scope, `${scope.func.definition.name}.${name}`) : pathIn(scope.parent, name);
}

function functionOf(m: Machine, definition: Definition): Func {
  const { scope } = m.frame;
  const qualifiedName = `${moduleScopeOf(scope).home.name}.${pathIn(scope, definition.name)}`;
  const func: Func = {
    kind: "function",
    definition,
    qualifiedName,
    scope,
    defaults: new Map(),
    attributes: newTable(m),
  };
  // Local variables change, so a default that may capture one is worked out now. The others can wait.
  if (scope.kind === "locals" || definition.name === "<lambda>") {
    for (const { name, fallback } of definition.header().formals)
      if (fallback) func.defaults.set(name, evaluate(m, fallback));
  }
  return func;
}

export function defineLambda(m: Machine, node: LambdaNode): Value {
  return functionOf(m, definitionOfNode(m.frame.excerpt, node));
}

/** A `def` or `class` that stands directly in a module or class. */
export function defineBlock(m: Machine, block: Block): void {
  const { frame } = m;
  const { file } = frame.excerpt;
  const marks = { start: block.start, end: block.headerStart };
  if (isOverload(file.slice(marks))) return;
  const definition = block.kind === "def" ? definitionOfBlock(file, block) : undefined;
  if (block.kind === "def" && !definition) return;
  const value = definition ? functionOf(m, definition) : classOfBlock(m, block);
  if (marks.start < marks.end) frame.excerpt = file.parse(marks, "def _(): pass");
  const [node] = frame.excerpt.nodes;
  writeName(m, block.name, decorate(m, node?.nodeType === Kind.Function ? node.d.decorators : [], value));
}

/** One that is inside a function, or under `if`, `try` or the like. */
export function defineNode(m: Machine, node: FunctionNode | ClassNode): void {
  const { excerpt } = m.frame;
  const span = spanOf(excerpt, node);
  if (isOverload(excerpt.file.slice({ start: span.start, end: node.d.name.start + excerpt.shift }))) return;
  const block = node.nodeType === Kind.Class ? excerpt.file.blockAt(span) : undefined;
  const value =
    node.nodeType === Kind.Function ? functionOf(m, definitionOfNode(excerpt, node)) : block && classOfBlock(m, block);
  if (value) writeName(m, node.d.name.d.value, decorate(m, node.d.decorators, value));
}

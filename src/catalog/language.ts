/**
 * Finds definitions that Python itself deprecates, such as `@classmethod` over `@property`. The CPython registry has the
 * facts, in its `none` domain and under the name of the method or decorator concerned.
 */
import { ALWAYS, and } from "../model/condition.ts";
import { append } from "../model/maps.ts";
import { basesOf } from "../python/index/classes.ts";
import { constantSourceOf } from "../python/index/constants.ts";
import type { Module } from "../python/index/modules.ts";
import { bindersOf, scopeOf, scopeOwnedBy } from "../python/index/scopes.ts";
import type { Sources } from "../python/index/sources.ts";
import { constantOf } from "../python/syntax/literals.ts";
import {
  type ClassNode,
  decoratorNames,
  docstringOf,
  type FunctionNode,
  Kind,
  lastNameOf,
  type NameNode,
  statementAround,
  statementsOf,
} from "../python/syntax/nodes.ts";
import type { Registries } from "./registries.ts";
import type { StagedDeprecation } from "./staged.ts";

const WORTH_READING =
  /\b(?:__(?:int|index|float|complex|trunc)__|classmethod(?=\s*(?:#.*[\r\n]\s*)*@[\w.]*property))\b/g;
const MAY_ASSIGN_PARTIAL = /=[ \t(]*[\w.]*partial(?=\s*\()/g;
const RESULT_TYPES = new Map(
  Object.entries({ __int__: "int", __index__: "int", __float__: "float", __complex__: "complex" }),
);

/** By the dotted name of the class, each with the name of the member that a use looks up. */
export function deprecatedDefinitions(
  module: Module,
  sources: Sources,
  registries: Registries,
): Map<string, [member: string, StagedDeprecation][]> {
  const found = new Map<string, [string, StagedDeprecation][]>();
  if (module.home !== "project" || !module.source) return found;
  const binding = registries.behaviour("partial-as-class-attribute");
  for (const name of binding ? partialAttributesIn(sources, module.source) : []) {
    const { path } = scopeOf(name);
    const target = { domain: "py", module: module.name, name: `${path}.${name.d.value}`, kind: "method" } as const;
    const when = and({ kind: "on-instance" }, { kind: "access", access: "get" });
    if (binding) append(found, path, [scopeOf(name).mangled(name.d.value), { ...binding, target, when }]);
  }
  for (const { parent } of sources.file(module.source).nodesMatching(WORTH_READING)) {
    const method = parent?.nodeType === Kind.Decorator ? parent.parent : parent;
    if (method?.nodeType !== Kind.Function) continue;
    const { owner, path } = scopeOf(method);
    const [member, entry] = (owner.nodeType === Kind.Class && deprecatedPartOf(owner, method)) || [];
    const deprecation = entry && registries.inDomain("none").find(({ target }) => target.name === entry);
    const target = {
      domain: "py",
      module: module.name,
      name: `${path}.${method.d.name.d.value}`,
      kind: "method",
    } as const;
    if (member && deprecation) append(found, path, [member, { ...deprecation, target, when: ALWAYS }]);
  }
  return found;
}

/** The names that class bodies give a `partial`, as in `from_hex = partial(int, base=16)`. */
function partialAttributesIn(sources: Sources, file: string): NameNode[] {
  return sources
    .file(file)
    .nodesMatching(MAY_ASSIGN_PARTIAL)
    .flatMap((node) => {
      const statement = statementAround(node);
      if (statement.nodeType !== Kind.Assignment || scopeOf(statement).owner.nodeType !== Kind.Class) return [];
      const { leftExpr: name, rightExpr: value } = statement.d;
      const callee = value.nodeType === Kind.Call ? constantSourceOf(sources, value.d.leftExpr) : undefined;
      // An annotated name may be the field of a dataclass, which each instance holds itself.
      return name.nodeType === Kind.Name && callee?.kind === "stdlib" && callee.name === "functools.partial"
        ? [name]
        : [];
    });
}

/** The member that a use looks up, and the name of the registry's entry. */
function deprecatedPartOf(cls: ClassNode, method: FunctionNode): [member: string, entry: string] | undefined {
  const name = method.d.name.d.value;
  if (decoratorNames(method).join(" ").includes("classmethod property")) return [name, "classmethod"];
  if (name !== "__trunc__") return returnsSubclass(cls, method) ? [name, name] : undefined;
  // `math.trunc` goes on calling it, so it stands in for the method that `int` looks for first.
  const { binders } = scopeOwnedBy(cls);
  const hasBetter = binders.has("__int__") || binders.has("__index__") || !["", "object"].includes(baseNames(cls));
  return hasBetter ? undefined : ["__int__", name];
}

function baseNames(cls: ClassNode): string {
  return basesOf(cls).map(lastNameOf).join();
}

/** Only a body that is one `return` is judged. */
function returnsSubclass(cls: ClassNode, method: FunctionNode): boolean {
  const name = method.d.name.d.value;
  const type = RESULT_TYPES.get(name);
  const [only, other] = statementsOf(method.d.suite).slice(docstringOf(method) ? 1 : 0);
  const result = only?.nodeType === Kind.Return && !other ? only.d.expr : undefined;
  // Python takes an `int` as an index without asking it.
  if (!type || !result || (name === "__index__" && baseNames(cls) === "int")) return false;
  if (result.nodeType === Kind.Name)
    return result.d.value === method.d.params[0]?.d.name?.d.value && baseNames(cls) === type;
  if (result.nodeType !== Kind.Call) return type === "int" && constantOf(result)?.kind === "bool";
  const callees = result.d.leftExpr.nodeType === Kind.Name ? bindersOf(result.d.leftExpr) : [];
  return callees.some(({ parent }) => parent?.nodeType === Kind.Class && baseNames(parent) === type);
}

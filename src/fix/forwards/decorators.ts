/** Whether what wraps a deprecated function leaves its arguments and its result alone. */
import { deprecatedInstance } from "../../catalog/marks/markers.ts";
import { resultsOf } from "../../python/index/results.ts";
import { scopeOwnedBy } from "../../python/index/scopes.ts";
import { formalsOf } from "../../python/index/signatures.ts";
import { endOf, type FunctionNode, Kind, lastNameOf, type ParseNode, walk } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { passesAll } from "./arguments.ts";
import { type DeprecationSource, definitionsOf, isOrigin, onlyResult, refersTo } from "./definitions.ts";

const HARMLESS = [
  ...["classmethod", "staticmethod", "property"].map((name) => `builtins.${name}`),
  ...["final", "override", "no_type_check"].flatMap((name) => [`typing.${name}`, `typing_extensions.${name}`]),
  "functools.wraps",
];

/** `target` is the definition that it forwards to. A decorator that both have makes no difference. */
export function hasHarmlessDecorators(source: DeprecationSource, { d }: FunctionNode, target?: ParseNode): boolean {
  const textOf = (node: ParseNode): string => sourceFileOf(node).textOf(node);
  const shared = target?.nodeType === Kind.Function ? target.d.decorators.map(textOf) : [];
  return d.decorators.every((decorator) => {
    const { expr } = decorator.d;
    return (
      refersTo(source, expr, HARMLESS) ||
      (expr.nodeType === Kind.MemberAccess && lastNameOf(expr) === "setter") ||
      isPep702Mark(source, expr) ||
      isOrigin(source, expr) ||
      shared.includes(textOf(decorator)) ||
      returnsItsArgument(source, expr)
    );
  });
}

export function isPep702Mark({ catalog: { namespaces, registries } }: DeprecationSource, node: ParseNode): boolean {
  return deprecatedInstance({ namespaces, descriptions: registries.descriptions }, node) !== undefined;
}

/**
 * The function that an expression names or calls, and those nested in it. Empty unless each lies within the one
 * before.
 */
function nestedFunctionsOf({ catalog }: DeprecationSource, node: ParseNode): FunctionNode[] {
  const definition = catalog.namespaces
    .referentOf(node.nodeType === Kind.Call ? node.d.leftExpr : node)
    ?.definitions.at(-1);
  const [outermost] = definition ? definitionsOf(catalog.sources.file(definition.file).tree, [definition.name]) : [];
  if (outermost?.nodeType !== Kind.Function) return [];
  const functions = [outermost];
  walk(outermost.d.suite, (inner) => inner.nodeType !== Kind.Function || functions.push(inner));
  const innermost = functions.at(-1) ?? outermost;
  return functions.every((outer) => endOf(innermost) <= endOf(outer)) ? functions : [];
}

/** A decorator that returns the function that it was given, having at most set attributes on it. */
function returnsItsArgument(source: DeprecationSource, decorator: ParseNode): boolean {
  const functions = nestedFunctionsOf(source, decorator);
  const inner = functions.length === (decorator.nodeType === Kind.Call ? 2 : 1) ? functions.at(-1) : undefined;
  const given = inner && formalsOf(inner)[0]?.name;
  if (!inner || !given || scopeOwnedBy(inner).bindersOf(given).length > 1) return false;
  const results = resultsOf(inner).map((each) => (each.nodeType === Kind.Return ? each.d.expr : undefined));
  return results.length > 0 && results.every((each) => each?.nodeType === Kind.Name && each.d.value === given);
}

/**
 * Whether a factory's innermost function only warns and passes all its arguments to a function that the factory got.
 */
export function makesForwarder(source: DeprecationSource, factory: ParseNode): boolean {
  const functions = nestedFunctionsOf(source, factory);
  const forwarder = functions.pop();
  const result = forwarder && onlyResult(source, forwarder.d.suite);
  if (!forwarder || result?.nodeType !== Kind.Call || !passesAll(formalsOf(forwarder), result)) return false;
  const called = result.d.leftExpr;
  return called.nodeType === Kind.Name && functions.flatMap(formalsOf).some(({ name }) => name === called.d.value);
}

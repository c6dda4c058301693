/**
 * A `unittest` test that gives back a value: by `return`, as a generator, or as a coroutine that nothing awaits.
 * `return self.assertTrue(x)` gives `None`, so the value's type has to be known.
 */
import type { Catalog } from "../../../catalog/catalog.ts";
import { metaclassExpressionOf } from "../../../python/index/classes.ts";
import { scopeOf, walkOwnCode } from "../../../python/index/scopes.ts";
import { type FunctionNode, Kind, type ParseNode } from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { truthsFor } from "../../../python/types/argument-facts.ts";
import { isInForce, type Lineage, lineageOf, reportOccurrence, stdlibNameOf } from "../../lookup/behaviours.ts";
import { useKind } from "../../use-kind.ts";

const id = "test-returns-value";
const MAY_GIVE_VALUE = /\breturn[ \t(]|\byield\b/g;
/** A class that has one of these may deal with the result itself, as Twisted's does. */
const RUNNERS = ["run", "_callTestMethod"];
/** In these, a class can wrap a coroutine or a generator before it is run, as Django's does. */
const WRAPPERS = ["__call__", "__init__", "__init_subclass__", "__getattribute__"];

export const TEST_RESULT = useKind({
  on: [Kind.Function],
  mayApply: ({ catalog }, node) => resultsOfTest(catalog, node).length > 0,
  find(context, node) {
    for (const result of resultsOfTest(context.catalog, node)) {
      const value = result.nodeType === Kind.Return ? result.d.expr : undefined;
      const isNone = value ? truthsFor(context.program, { node: value }, { kind: "type", types: ["None"] }) : [];
      if (isNone.every((truth) => truth === false)) reportOccurrence(context, { id, node: result });
    }
  },
});

/** Its `return` statements that have a value, or its name where the call itself gives one. */
function resultsOfTest(catalog: Catalog, node: FunctionNode): ParseNode[] {
  const { name, isAsync, suite, decorators } = node.d;
  if (!name.d.value.startsWith("test") || !(isAsync || sourceFileOf(node).mentions(MAY_GIVE_VALUE, suite))) return [];
  const { owner } = scopeOf(node);
  const lineage = owner.nodeType === Kind.Class && isInForce(catalog, id) ? lineageOf(catalog, owner) : undefined;
  if (!lineage?.stdlib.includes("unittest.case.TestCase") || RUNNERS.some(lineage.mayDefine)) return [];
  if (!decorators.every(({ d }) => passesResultOn(catalog, d.expr))) return [];
  const returns: ParseNode[] = [];
  let isGenerator = false;
  walkOwnCode(suite, (each) => {
    if (each.nodeType === Kind.Return && each.d.expr) returns.push(each);
    isGenerator ||= each.nodeType === Kind.Yield || each.nodeType === Kind.YieldFrom;
  });
  const isAwaited = lineage.stdlib.includes("unittest.async_case.IsolatedAsyncioTestCase");
  if (isGenerator || (isAsync && !isAwaited)) return mayWrapTests(lineage) ? [] : [name];
  return returns;
}

/** Those of `unittest` do, such as `@skipIf(...)` and `@patch.object(...)`. */
function passesResultOn(catalog: Catalog, node: ParseNode): boolean {
  const name = stdlibNameOf(catalog, node);
  if (name) return name.startsWith("unittest.");
  return (
    (node.nodeType === Kind.Call || node.nodeType === Kind.MemberAccess) && passesResultOn(catalog, node.d.leftExpr)
  );
}

function mayWrapTests({ own, mayDefine }: Lineage): boolean {
  return WRAPPERS.some(mayDefine) || own.some((cls) => cls.d.decorators.length > 0 || metaclassExpressionOf(cls));
}

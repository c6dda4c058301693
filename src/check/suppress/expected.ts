/** Code that expects the warning, or switches it off: `pytest.warns`, `assertWarns`, `catch_warnings`. */
import { argumentOf, keywordOf } from "../../python/syntax/literals.ts";
import { ancestorsOf, dottedPathOf, Kind, type ParseNode, stringOf, type WithNode } from "../../python/syntax/nodes.ts";
import type { Context, Match } from "../context.ts";
import { isCallOf } from "../lookup/subjects.ts";

const EXPECTERS = ["pytest.warns", "pytest.deprecated_call", "numpy.testing.assert_warns"];
const BUILT_IN_CATEGORIES =
  /^(?:User|Deprecation|PendingDeprecation|Syntax|Runtime|Future|Import|Unicode|Bytes|Resource|Encoding)Warning$/;

export function isExpected(context: Context, { site, deprecations }: Match): boolean {
  // No filter brings back what is gone.
  if (deprecations[0].stage === "removed") return false;
  const category = deprecations.map(({ lifecycle }) => lifecycle.category).find(Boolean) ?? "DeprecationWarning";
  for (const [outer, inner] of ancestorsOf(site.node)) {
    if (
      outer.nodeType === Kind.Call &&
      inner !== outer.d.leftExpr &&
      expects(context, outer) &&
      outer.d.args[0] !== inner
    )
      return true;
    if (outer.nodeType === Kind.Call && inner === outer.d.args[0] && isCallOf(context, outer, "pytest.deprecated_call"))
      return true;
    if (outer.nodeType === Kind.With && isCoveredBy(context, outer, inner, site.node, category)) return true;
    const decorators = outer.nodeType === Kind.Function || outer.nodeType === Kind.Class ? outer.d.decorators : [];
    if (inner.nodeType === Kind.Suite && decorators.some(({ d }) => marksAsIgnored(d.expr, category))) return true;
  }
  return false;
}

function expects(context: Context, node: ParseNode): boolean {
  const callee = node.nodeType === Kind.Call ? node.d.leftExpr : undefined;
  const isAssertion =
    callee?.nodeType === Kind.MemberAccess && /^assertWarns(?:Regex|Message)?$/.test(callee.d.member.d.value);
  return isAssertion || isCallOf(context, node, ...EXPECTERS);
}

/** In `with a, b:`, the manager `a` covers `b` too. */
function isCoveredBy(
  context: Context,
  statement: WithNode,
  inner: ParseNode,
  use: ParseNode,
  category: string,
): boolean {
  const managers = statement.d.withItems.filter(({ start }) => start < inner.start).map(({ d }) => d.expr);
  if (managers.some((manager) => expects(context, manager))) return true;
  const catcher = managers.find((manager) => isCallOf(context, manager, "warnings.catch_warnings"));
  if (!catcher) return false;
  const earlier = statement.d.suite.d.statements.flatMap((each) =>
    each.nodeType === Kind.StatementList && each.start < use.start ? each.d.statements : [],
  );
  const filters = [
    { action: keywordOf(catcher, "action"), category: keywordOf(catcher, "category") },
    ...earlier.flatMap((call) => {
      const position = isCallOf(context, call, "warnings.simplefilter")
        ? 1
        : isCallOf(context, call, "warnings.filterwarnings")
          ? 2
          : undefined;
      return position
        ? [{ action: argumentOf(call, 0, "action"), category: argumentOf(call, position, "category") }]
        : [];
    }),
  ];
  // The filter that was added last decides.
  const deciding = filters.findLast(
    (filter) => filter.action && categoriesIn(filter.category).some((name) => covers(name, category)),
  );
  return stringOf(deciding?.action) === "ignore";
}

function categoriesIn(node: ParseNode | undefined): string[] {
  if (!node) return ["Warning"];
  return node.nodeType === Kind.Tuple ? node.d.items.flatMap(categoriesIn) : [dottedPathOf(node)?.at(-1) ?? "Warning"];
}

/** `@pytest.mark.filterwarnings("ignore::DeprecationWarning")`. */
function marksAsIgnored(decorator: ParseNode, category: string): boolean {
  if (
    decorator.nodeType !== Kind.Call ||
    dottedPathOf(decorator.d.leftExpr)?.slice(-2).join(".") !== "mark.filterwarnings"
  )
    return false;
  return decorator.d.args.some(({ d }) => {
    const [action, , name] = stringOf(d.valueExpr)?.split(":") ?? [];
    return action === "ignore" && covers(name?.split(".").at(-1) || "Warning", category);
  });
}

/** Only the name of a warning's class is known, so one of a library's own is taken to derive from any that could fit. */
function covers(filter: string, category: string): boolean {
  if (filter === "Warning" || filter === category) return true;
  return (
    !BUILT_IN_CATEGORIES.test(category) && (!BUILT_IN_CATEGORIES.test(filter) || /Deprecation|Future|User/.test(filter))
  );
}

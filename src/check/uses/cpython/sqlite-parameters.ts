/** What `sqlite3` deprecates in the parameters of a statement: a sequence for `:named` placeholders, and a bare date. */
import { expressionBehind } from "../../../python/index/constants.ts";
import type { Sources } from "../../../python/index/sources.ts";
import { type CallNode, type ExpressionNode, Kind, lastNameOf, stringOf } from "../../../python/syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { isInstance, mayBeInstance, reportOccurrence } from "../../lookup/behaviours.ts";
import { itemsOf } from "../../lookup/display-items.ts";
import { useKind } from "../../use-kind.ts";

const EXECUTORS = ["Connection", "Cursor"].flatMap((name) => [`sqlite3.${name}`, `sqlite3.dbapi2.${name}`]);
const SEQUENCES = ["builtins.list", "builtins.tuple"];
const DATES = ["datetime.date"];
/** Quoted text, quoted names, comments and words, in which nothing is a placeholder, and then one that has a name. */
const SQL_TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[\s\S]*?\*\/|\w[\w$]*|([:@$]\w)/g;

export const SQLITE_PARAMETERS = useKind({
  on: [Kind.Call],
  mayApply(lookups, node) {
    const execution = executionAt(lookups.catalog.sources, node);
    if (!execution || !mayBeInstance(lookups, execution.receiver, EXECUTORS)) return false;
    return execution.isNamed || execution.values.some((value) => mayBeInstance(lookups, value, DATES));
  },
  find(context, node) {
    const execution = executionAt(context.catalog.sources, node);
    if (!execution || !isInstance(context, execution.receiver, EXECUTORS)) return;
    const sequence = execution.isNamed && execution.rows.find((row) => isInstance(context, row, SEQUENCES));
    if (sequence) reportOccurrence(context, { id: "sqlite3-named-placeholders", node: execution.given });
    if (!execution.values.some((value) => isInstance(context, value, DATES))) return;
    const proviso = mayRegisterAdapter(context) ? "the project has registered no adapter for it" : undefined;
    reportOccurrence(context, { id: "sqlite3-default-adapters", node: execution.given, proviso });
  },
});

interface Execution {
  receiver: ExpressionNode;
  /** The statement has a named placeholder. */
  isNamed: boolean;
  /** The second argument, the sets of parameters that it is written to hold, and their values. */
  given: ExpressionNode;
  rows: ExpressionNode[];
  values: ExpressionNode[];
}

function executionAt(sources: Sources, { d: { leftExpr, args } }: CallNode): Execution | undefined {
  const method = lastNameOf(leftExpr);
  if (leftExpr.nodeType !== Kind.MemberAccess || (method !== "execute" && method !== "executemany")) return undefined;
  const [statement, given] = args.map(({ d }) => d.valueExpr);
  if (!statement || !given) return undefined;
  const sql = stringOf(expressionBehind(sources, statement)) ?? "";
  const rows = method === "execute" ? [given] : itemsOf(sources, given);
  return {
    receiver: leftExpr.d.leftExpr,
    isNamed: [...sql.matchAll(SQL_TOKEN)].some(([, placeholder]) => placeholder),
    given,
    rows,
    values: rows.flatMap((row) => itemsOf(sources, row)),
  };
}

/** An adapter holds for the whole process, wherever it is registered. */
function mayRegisterAdapter({ catalog, neighbours }: Context): boolean {
  return neighbours().some((path) => catalog.sources.untrackedText(path).includes("register_adapter"));
}

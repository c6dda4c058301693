/**
 * `asyncio.get_event_loop()` where no loop can be running or set: at the top of a module, or in a plain function that
 * the top of its module calls. Elsewhere that is up to the caller, and the registry's entry gives a possible finding.
 */
import type { Catalog } from "../../../catalog/catalog.ts";
import { bindersOf, scopeOf } from "../../../python/index/scopes.ts";
import { ancestorsOf, callOf, Kind, type ParseNode, statementAround } from "../../../python/syntax/nodes.ts";
import { type SourceFile, sourceFileOf } from "../../../python/syntax/source-file.ts";
import type { Context } from "../../context.ts";
import { isInForce, reportOccurrence, stdlibNameOf } from "../../lookup/behaviours.ts";
import { preconditionsOf } from "../../suppress/preconditions.ts";
import { catches } from "../../suppress/reachability.ts";
import { useKind } from "../../use-kind.ts";

const id = "asyncio.get_event_loop-without-loop";
const GETTER = /^asyncio\.(?:events\.)?get_event_loop$/;
const GETS_LOOP = /\bget_event_loop\b/g;
const SETS_LOOP = /\bset_event_loop\b/g;
const MOST_CALLS_DEEP = 4;

export const EVENT_LOOP = useKind({
  on: [Kind.Call],
  mayApply: (lookups, node) =>
    node.d.args.length === 0 &&
    lookups.refersTo(node.d.leftExpr, (name) => GETTER.test(name)) &&
    isInForce(lookups.catalog, id) &&
    runsWithoutLoop(node),
  find(context, node) {
    const { catalog, file } = context;
    const callee = node.d.leftExpr;
    // A notebook's kernel runs a loop.
    if (!GETTER.test(stdlibNameOf(catalog, callee) ?? "") || file.path.endsWith(".ipynb")) return;
    const name = callee.nodeType === Kind.MemberAccess ? callee.d.member : callee;
    // The evaluator's tree may lack the bodies of the callers.
    const written = catalog.sources.file(file.path).nodeAt(name.start);
    if (!runsWithoutLoop(written) || importsSetter(context) || isFailureHandled(catalog, written)) return;
    reportOccurrence(context, { id, node: name });
  },
});

function runsWithoutLoop(node: ParseNode, depth = 0): boolean {
  const file = sourceFileOf(node);
  if (depth > MOST_CALLS_DEEP || mayHaveLoopBefore(file, node)) return false;
  const { owner } = scopeOf(node);
  if (owner.nodeType === Kind.Module) return true;
  if (owner.nodeType === Kind.Class) return runsWithoutLoop(owner, depth + 1);
  if (owner.nodeType !== Kind.Function || owner.d.isAsync || owner.d.decorators.length > 0) return false;
  const { name } = owner.d;
  return file.nodesMatching(new RegExp(String.raw`\b${name.d.value}(?=\s*\()`, "g")).some((use) => {
    const isCalled = use.nodeType === Kind.Name && callOf(use) && bindersOf(use).includes(name);
    return isCalled && runsWithoutLoop(use, depth + 1);
  });
}

/** A loop that some function sets counts wherever it stands. An earlier `get_event_loop()` has made one, or failed. */
function mayHaveLoopBefore(file: SourceFile, node: ParseNode): boolean {
  const scope = scopeOf(node);
  const { start } = statementAround(node);
  const callsOf = (pattern: RegExp): ParseNode[] =>
    file.nodesMatching(pattern).filter((name) => callOf(name) ?? (name.parent && callOf(name.parent)));
  const blocks = [...ancestorsOf(node)].map(([outer]) => outer);
  const isOnTheWay = (call: ParseNode): boolean =>
    scopeOf(call) === scope && call.start < start && blocks.includes(statementAround(call).parent?.parent ?? call);
  return (
    callsOf(SETS_LOOP).some((call) => call.start < start || (scopeOf(call) !== scope && scopeOf(call).parent)) ||
    callsOf(GETS_LOOP).some(isOnTheWay)
  );
}

/** Whether a module of the project that the file imports may set a loop for it. */
function importsSetter({ catalog: { namespaces, sources }, file }: Context): boolean {
  return namespaces.importsOf(file.path).some((each) => {
    const modules = [namespaces.imported(each, file.module).module, sources.modules.resolve(each.module, file.module)];
    return modules.some(
      (module) => module?.home === "project" && module.source && sources.mentions(module.source, SETS_LOOP),
    );
  });
}

/** Once the call fails and no longer warns, `except RuntimeError` is the way to ask whether there is a loop. */
function isFailureHandled({ namespaces, registries }: Catalog, node: ParseNode): boolean {
  return (
    registries.behaviour(id)?.stage === "removed" &&
    preconditionsOf(namespaces, node).some((each) => each.kind === "attempt" && catches(each, ["RuntimeError"]))
  );
}

/** Code that already copes with a name being gone: `try`/`except ImportError`, its fallback, and `hasattr`. */

import { exists } from "../../python/index/referent.ts";
import {
  ancestorsOf,
  dottedPathOf,
  type ExceptNode,
  Kind,
  moduleNameOf,
  Operator,
  type ParseNode,
  stringOf,
  walk,
} from "../../python/syntax/nodes.ts";
import { bindingsOf } from "../../python/types/bindings.ts";
import type { Context, Match } from "../context.ts";

const MISSING_NAME = /^(?:ImportError|ModuleNotFoundError|AttributeError|NameError)$/;
const MISSING_PARAMETER = /^TypeError$/;

export function isGuarded(context: Context, { site, deprecations: [deprecation], parameter }: Match): boolean {
  const { node } = site;
  if (deprecation.stage !== "removed") return deprecation.package === "python" && isInIdleFallback(context, node);
  const errors = parameter ? MISSING_PARAMETER : MISSING_NAME;
  return [node, ...importsBehind(context, node)].some((each) => isCaught(each, errors, true) || isProbed(each));
}

/** Where the first name of a dotted name was imported. A guard there covers each later use. */
function importsBehind({ program }: Context, node: ParseNode): ParseNode[] {
  if (node.nodeType !== Kind.Name) return [];
  return bindingsOf(program, node).flatMap((binding) => (binding.kind === "import" ? [binding.node] : []));
}

function namesIn(node: ParseNode): string[] {
  const items: ParseNode[] = node.nodeType === Kind.Tuple ? node.d.items : [node];
  return items.map((item) => dottedPathOf(item)?.at(-1) ?? "");
}

/** A handler for everything is there for other failures, unless all that it guards is imports. */
function handles({ d, parent }: ExceptNode, errors: RegExp): boolean {
  const names = d.typeExpr ? namesIn(d.typeExpr) : ["BaseException"];
  if (names.some((name) => errors.test(name))) return true;
  const tried = parent?.nodeType === Kind.Try ? parent.d.trySuite.d.statements : [];
  return errors === MISSING_NAME && names.some((name) => /^(?:Base)?Exception$/.test(name)) && tried.every(isImport);
}

function isImport(node: ParseNode): boolean {
  if (node.nodeType === Kind.StatementList) return node.d.statements.every(isImport);
  return node.nodeType === Kind.Import || node.nodeType === Kind.ImportFrom;
}

/** Whether an error raised at a node is caught in the same function or, with `orFallback`, the node is in the handler. */
export function isCaught(node: ParseNode, errors: RegExp, orFallback = false): boolean {
  for (const [outer, inner] of ancestorsOf(node)) {
    if (outer.nodeType === Kind.Except && orFallback && inner === outer.d.exceptSuite && handles(outer, errors))
      return true;
    if (
      outer.nodeType === Kind.Try &&
      (inner === outer.d.trySuite ||
        (orFallback && inner === outer.d.elseSuite && outer.d.trySuite.d.statements.length === 1))
    ) {
      if (
        outer.d.exceptClauses.some((clause) => handles(clause, errors)) &&
        !(inner === outer.d.trySuite && isDeferred(node, outer))
      )
        return true;
    }
    if (
      outer.nodeType === Kind.With &&
      inner === outer.d.suite &&
      outer.d.withItems.some(({ d }) => absorbs(d.expr, errors))
    )
      return true;
  }
  return false;
}

/** The body of a function that is defined in a `try` runs later, outside it. */
function isDeferred(node: ParseNode, guard: ParseNode): boolean {
  for (const [outer, inner] of ancestorsOf(node)) {
    if (outer === guard) return false;
    if (outer.nodeType === Kind.Function && inner === outer.d.suite) return true;
  }
  return false;
}

function absorbs(manager: ParseNode, errors: RegExp): boolean {
  if (
    manager.nodeType !== Kind.Call ||
    !/^(?:suppress|raises|assertRaises(?:Regex)?)$/.test(dottedPathOf(manager.d.leftExpr)?.at(-1) ?? "")
  )
    return false;
  return manager.d.args.some(({ d }) => namesIn(d.valueExpr).some((name) => errors.test(name)));
}

/** The names that a test looks for with `hasattr`, `getattr` or `find_spec`. */
function probesIn(test: ParseNode): string[] {
  const names: string[] = [];
  walk(test, (node) => {
    const callee = node.nodeType === Kind.Call ? dottedPathOf(node.d.leftExpr)?.at(-1) : undefined;
    if (node.nodeType !== Kind.Call || !(callee === "hasattr" || callee === "getattr" || callee === "find_spec"))
      return;
    names.push(stringOf(node.d.args[callee === "find_spec" ? 0 : 1]?.d.valueExpr) ?? "");
  });
  return names;
}

/** Behind a test for the name itself, or in the branch that runs when a test for its successor fails. */
function isProbed(node: ParseNode): boolean {
  const own: string[] = [];
  walk(node, (each) => (each.nodeType === Kind.Name && own.push(each.d.value) > 0 ? true : undefined));
  const isOwn = (test: ParseNode): boolean => probesIn(test).some((name) => own.includes(name));
  for (const [outer, inner] of ancestorsOf(node)) {
    if (outer.nodeType === Kind.If || outer.nodeType === Kind.Ternary) {
      const { testExpr } = outer.d;
      const isNegated = testExpr.nodeType === Kind.UnaryOperation && testExpr.d.operator === Operator.Not;
      const isFirst = inner === (outer.nodeType === Kind.If ? outer.d.ifSuite : outer.d.ifExpr);
      if (inner !== testExpr && (isOwn(testExpr) || (isFirst === isNegated && probesIn(testExpr).length > 0)))
        return true;
    }
    if (
      outer.nodeType === Kind.BinaryOperation &&
      inner === outer.d.rightExpr &&
      probesIn(outer.d.leftExpr).length > 0
    ) {
      if (outer.d.operator === Operator.Or || isOwn(outer.d.leftExpr)) return true;
    }
    if (outer.nodeType === Kind.Function && outer.d.decorators.some(isOwn)) return true;
    if (
      outer.nodeType === Kind.Suite &&
      outer.d.statements.some((each) => each.start < inner.start && leavesOn(each, own))
    )
      return true;
  }
  return false;
}

/** `if not hasattr(m, "old"): return`, or `if hasattr(m, "new"): return m.new()`. */
function leavesOn(statement: ParseNode, own: string[]): boolean {
  if (statement.nodeType !== Kind.If) return false;
  const { testExpr, ifSuite } = statement.d;
  const last = ifSuite.d.statements.at(-1);
  const exit = last?.nodeType === Kind.StatementList ? last.d.statements.at(-1) : undefined;
  const leaves = exit !== undefined && [Kind.Return, Kind.Raise, Kind.Continue].some((kind) => kind === exit.nodeType);
  const probes = probesIn(testExpr);
  const isNegated = testExpr.nodeType === Kind.UnaryOperation;
  return isNegated ? probes.some((name) => own.includes(name)) : leaves && probes.length > 0;
}

/** In the handler of a `try` whose imports all exist in this version's standard library, so that it never runs. */
function isInIdleFallback({ catalog, file }: Context, node: ParseNode): boolean {
  for (const [outer] of ancestorsOf(node)) {
    const tried =
      outer.nodeType === Kind.Except && outer.parent?.nodeType === Kind.Try ? outer.parent.d.trySuite : undefined;
    if (!tried?.d.statements.every(isImport)) continue;
    let isIdle = true;
    walk(tried, (each) => {
      const from = each.parent?.nodeType === Kind.ImportFrom ? each.parent.d.module : undefined;
      const module =
        each.nodeType === Kind.ImportAs ? each.d.module : each.nodeType === Kind.ImportFromAs ? from : undefined;
      if (!module) return;
      const name = each.nodeType === Kind.ImportFromAs ? each.d.name.d.value : null;
      const isStdlib = catalog.sources.modules.resolve(moduleNameOf(module), file.module)?.home === "stdlib";
      isIdle &&= isStdlib && exists(catalog.namespaces.imported({ module: moduleNameOf(module), name }, file.module));
    });
    if (isIdle) return true;
  }
  return false;
}

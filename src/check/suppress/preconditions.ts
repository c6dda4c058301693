/** What has to have happened for a line to run, as the code around it says. It decides nothing: `reachability.ts` does. */

import { methodsOf } from "../../python/index/classes.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import {
  ancestorsOf,
  type ClassNode,
  decoratorNames,
  endOf,
  type FunctionNode,
  Kind,
  lastNameOf,
  type ModuleNode,
  Operator,
  type ParseNode,
  type SuiteNode,
  statementsOf,
  stringOf,
  type TryNode,
  type WithNode,
} from "../../python/syntax/nodes.ts";
import { SourceFile, sourceFileOf } from "../../python/syntax/source-file.ts";
import { knownCall, marksOf } from "./known-functions.ts";

export type Precondition =
  /** From an `if`, `and`, `or`, an early exit or a decorator that skips. */
  | { kind: "test"; test: ParseNode; holds: boolean }
  /** The line is in a block whose `errors` are caught, runs after the block raised one, or after it raised none. */
  | { kind: "attempt" | "fallback" | "success"; block: ParseNode; errors: string[] }
  /** The line is in a private definition, which runs only by way of one of these references. */
  | { kind: "reference"; references: ParseNode[] };

/** From the innermost. */
export function preconditionsOf(namespaces: Namespaces, node: ParseNode): Precondition[] {
  const found: Precondition[] = [];
  let isDeferred = false;
  for (const [outer, inner] of ancestorsOf(node)) {
    // The body of a function that is defined in a `try` runs later, outside it.
    found.push(...imposedBy(namespaces, outer, inner, node).filter(({ kind }) => !isDeferred || kind !== "attempt"));
    isDeferred ||= outer.nodeType === Kind.Function && inner === outer.d.suite;
  }
  return found;
}

function when(test: ParseNode, holds: boolean): Precondition[] {
  // In `if TYPE_CHECKING or old:`, the second test says when the branch runs.
  const isEither = test.nodeType === Kind.BinaryOperation && test.d.operator === Operator.Or;
  return [
    {
      kind: "test",
      test: isEither && lastNameOf(test.d.leftExpr) === "TYPE_CHECKING" ? test.d.rightExpr : test,
      holds,
    },
  ];
}

function imposedBy(namespaces: Namespaces, outer: ParseNode, inner: ParseNode, node: ParseNode): Precondition[] {
  switch (outer.nodeType) {
    case Kind.If:
      return inner === outer.d.testExpr ? [] : when(outer.d.testExpr, inner === outer.d.ifSuite);
    case Kind.While:
      return inner === outer.d.whileSuite ? when(outer.d.testExpr, true) : [];
    case Kind.Comprehension:
      return outer.d.forIfNodes.flatMap((clause) =>
        clause.nodeType === Kind.ComprehensionIf && inner === outer.d.expr ? when(clause.d.testExpr, true) : [],
      );
    case Kind.Ternary:
      return inner === outer.d.testExpr ? [] : when(outer.d.testExpr, inner === outer.d.ifExpr);
    case Kind.BinaryOperation: {
      const { operator, leftExpr } = outer.d;
      const isShortCircuit = operator === Operator.And || operator === Operator.Or;
      return isShortCircuit && inner !== leftExpr ? when(leftExpr, operator === Operator.And) : [];
    }
    case Kind.Call:
      // The default of `getattr(lib, "new", lib.old)` is used only where the name is missing.
      return inner === outer.d.args[2] && lastNameOf(outer.d.leftExpr) === "getattr" ? when(outer, false) : [];
    case Kind.Try:
      return imposedByTry(namespaces, outer, inner);
    case Kind.With:
      return inner === outer.d.suite ? caughtBy(namespaces, outer, "attempt") : [];
    case Kind.Suite:
      return earlierExits(namespaces, outer, inner.start);
    case Kind.Module:
      // A skipped test module is still imported, so its marks cover only the functions in it.
      return [
        ...earlierExits(namespaces, outer, inner.start),
        ...(inner.nodeType === Kind.Function || inner.nodeType === Kind.Class ? skipsOf(namespaces, outer, node) : []),
      ];
    case Kind.Function:
    case Kind.Class:
      return inner === outer.d.suite ? [...skipsOf(namespaces, outer, node), ...referencesTo(outer)] : [];
    default:
      return [];
  }
}

function imposedByTry(namespaces: Namespaces, { d }: TryNode, inner: ParseNode): Precondition[] {
  const block = d.trySuite;
  if (inner.nodeType === Kind.Except)
    return [{ kind: "fallback", block, errors: errorsIn(namespaces, inner.d.typeExpr) }];
  const errors = d.exceptClauses.flatMap((clause) => errorsIn(namespaces, clause.d.typeExpr));
  if (inner === d.finallySuite || errors.length === 0) return [];
  return [{ kind: inner === block ? "attempt" : "success", block, errors }];
}

/** `with suppress(AttributeError):`. */
function caughtBy(
  namespaces: Namespaces,
  { d: { withItems, suite } }: WithNode,
  kind: "attempt" | "fallback",
): Precondition[] {
  return withItems.flatMap(({ d }) => {
    const manager = knownCall(namespaces, d.expr);
    if (manager?.does !== "catch") return [];
    return [{ kind, block: suite, errors: manager.node.d.args.flatMap(({ d }) => errorsIn(namespaces, d.valueExpr)) }];
  });
}

function errorsIn(namespaces: Namespaces, node: ParseNode | undefined): string[] {
  if (!node) return ["BaseException"];
  const value = expressionBehind(namespaces.sources, node);
  return (value.nodeType === Kind.Tuple ? value.d.items : [node]).map(lastNameOf);
}

/** `if new: return ...`, `assert old` and `try: return new() except AttributeError: pass`, earlier in the block. */
function earlierExits(namespaces: Namespaces, block: ModuleNode | SuiteNode, offset: number): Precondition[] {
  const exits = (block: ParseNode | undefined): boolean => {
    const last = block?.nodeType === Kind.Suite ? statementsOf(block).at(-1) : block;
    if (last?.nodeType === Kind.If) return exits(last.d.ifSuite) && exits(last.d.elseSuite);
    const isJump = [Kind.Return, Kind.Raise, Kind.Continue, Kind.Break].some((kind) => kind === last?.nodeType);
    return isJump || knownCall(namespaces, last)?.does === "exit";
  };
  const after = (statement: ParseNode | undefined): Precondition[] => {
    if (statement?.nodeType === Kind.Assert) return when(statement.d.testExpr, true);
    const value = statement?.nodeType === Kind.Assignment ? statement.d.rightExpr : statement;
    if (value && knownCall(namespaces, value)?.does === "require-module") return when(value, true);
    if (statement?.nodeType === Kind.If) {
      const { testExpr, ifSuite, elseSuite } = statement.d;
      if (exits(ifSuite)) return [...when(testExpr, false), ...after(elseSuite)];
      return exits(elseSuite) ? when(testExpr, true) : [];
    }
    if (statement?.nodeType === Kind.With && exits(statement.d.suite))
      return caughtBy(namespaces, statement, "fallback");
    if (statement?.nodeType !== Kind.Try || statement.d.exceptClauses.length === 0) return [];
    const { trySuite: block, elseSuite, exceptClauses } = statement.d;
    const errors = exceptClauses.flatMap(({ d }) => errorsIn(namespaces, d.typeExpr));
    if (exits(block) || exits(elseSuite)) return [{ kind: "fallback", block, errors }];
    return exceptClauses.every(({ d }) => exits(d.exceptSuite)) ? [{ kind: "success", block, errors }] : [];
  };
  return statementsOf(block)
    .filter(({ start }) => start < offset)
    .flatMap(after);
}

function skipsOf(namespaces: Namespaces, owner: ParseNode, node: ParseNode): Precondition[] {
  const marked = marksOf(namespaces, owner).flatMap((mark) => {
    const call = knownCall(namespaces, mark);
    const test = call?.does === "skip-if" || call?.does === "skip-unless" ? call.argument("condition") : undefined;
    return test ? when(codeIn(test), call?.does === "skip-unless") : [];
  });
  // unittest runs no test of a class whose set-up skips.
  const setUps =
    owner.nodeType === Kind.Class ? methodsOf(owner).filter(({ d }) => /^setUp(?:Class)?$/.test(d.name.d.value)) : [];
  const others = setUps.filter((each) => node.start < each.start || node.start >= endOf(each));
  return [...marked, ...others.flatMap(({ d }) => earlierExits(namespaces, d.suite, Infinity))];
}

/** pytest evaluates a condition that is a string. */
function codeIn(test: ParseNode): ParseNode {
  const code = stringOf(test);
  if (code === undefined) return test;
  return statementsOf(new SourceFile(sourceFileOf(test).path, `import sys, platform\n(${code})`).tree)[1] ?? test;
}

/** Any other decorator may register the function somewhere, to be called from there. */
const INERT_DECORATORS = new Set(["staticmethod", "classmethod", "property", "contextmanager", "lru_cache", "cache"]);

function referencesTo(definition: FunctionNode | ClassNode): Precondition[] {
  const name = definition.d.name.d.value;
  const isPrivate = /^_(?!_.*__$)/.test(name) || scopeOf(definition).owner.nodeType === Kind.Function;
  if (!isPrivate || !decoratorNames(definition).every((each) => INERT_DECORATORS.has(each))) return [];
  const references = sourceFileOf(definition)
    .nodesMatching(new RegExp(`\\b${name}\\b`, "g"))
    .filter((node) => (node.nodeType === Kind.Name ? node.d.value : stringOf(node.parent)) === name)
    .filter(
      ({ start, parent }) =>
        parent?.nodeType !== Kind.Function && (start < definition.start || start >= endOf(definition)),
    );
  return references.length > 0 ? [{ kind: "reference", references }] : [];
}

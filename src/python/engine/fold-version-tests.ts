import { ConstantNode } from "@zzzen/pyright-internal/dist/parser/parseNodes.js";
import { KeywordToken } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";
import type { Truth } from "../../model/use.ts";
import { endOf, Keyword, Kind, type ModuleNode, type ParseNode, walk } from "../syntax.ts";

export const MAY_TEST_VERSION = /version|(?:\b|_)(?:IS_?)?PY(?:THON)?(?:\d|_|\b)|\b(?:is_?)?py(?:thon)?\d/;

export const HOLDS_STATEMENTS = new Set<ParseNode["nodeType"]>([
  Kind.Module,
  Kind.Suite,
  Kind.If,
  Kind.While,
  Kind.For,
  Kind.Try,
  Kind.Except,
  Kind.With,
  Kind.Function,
  Kind.Class,
  Kind.Match,
  Kind.Case,
]);

/**
 * Replaces each `if` test that the Python version decides with its truth. The binder knows one spelling of such
 * tests, and code has many: slices, `.major`, flags like `PY2` from another module.
 */
export function foldVersionTests(tree: ModuleNode, text: string, truthOf: (test: string) => Truth): void {
  if (!MAY_TEST_VERSION.test(text)) return;
  walk(tree, (node) => {
    if (node.nodeType === Kind.If) {
      const { testExpr } = node.d;
      // From the keyword to the colon, because the range of an expression leaves out some of its parentheses.
      const test = text.slice(endOf(node.d.firstToken), node.d.ifSuite.start);
      const truth = MAY_TEST_VERSION.test(test) || testExpr.nodeType === Kind.Name ? truthOf(test) : undefined;
      if (truth !== undefined) {
        const token = KeywordToken.create(
          testExpr.start,
          testExpr.length,
          truth ? Keyword.True : Keyword.False,
          undefined,
        );
        node.d.testExpr = ConstantNode.create(node.a, token);
        node.d.testExpr.parent = node;
      }
    }
    return HOLDS_STATEMENTS.has(node.nodeType);
  });
}

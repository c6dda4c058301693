/** How a block ends, with the branches that the frame's arguments rule out left aside. */
import { blocksOf } from "../../index/targets.ts";
import { Kind, type ParseNode, type ReturnNode } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { truthOf } from "./conditions.ts";
import type { Inference } from "./inference.ts";
import type { Frame } from "./values.ts";

const EXIT = /\b(?:return|raise|continue|break|assert)\b/g;

/** By its text alone. */
export function mayExit(statement: ParseNode): boolean {
  return sourceFileOf(statement).mentions(EXIT, statement);
}

/** Whether running it can reach its end. `returns` receives the `return` statements that can run. */
export function completes(inference: Inference, node: ParseNode, frame: Frame, returns?: ReturnNode[]): boolean {
  const inner = (part: ParseNode | undefined): boolean => !part || completes(inference, part, frame, returns);
  if (!mayExit(node)) return true;
  switch (node.nodeType) {
    case Kind.Return:
      returns?.push(node);
      return false;
    case Kind.Raise:
    case Kind.Continue:
    case Kind.Break:
      return false;
    case Kind.Suite:
    case Kind.StatementList:
      return node.d.statements.every(inner);
    case Kind.If: {
      const { testExpr, ifSuite, elseSuite } = node.d;
      const truth = truthOf(inference, testExpr, frame);
      return truth === undefined ? [ifSuite, elseSuite].map(inner).includes(true) : inner(truth ? ifSuite : elseSuite);
    }
    case Kind.With:
      return inner(node.d.suite);
    case Kind.Try: {
      const { trySuite, elseSuite, exceptClauses, finallySuite } = node.d;
      const ends = [inner(trySuite) && inner(elseSuite), ...exceptClauses.map(({ d }) => inner(d.exceptSuite))];
      return inner(finallySuite) && ends.includes(true);
    }
    default:
      if (returns) blocksOf(node).forEach(inner);
      return true;
  }
}

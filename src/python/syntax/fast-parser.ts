/** Quicker ways through the hottest methods of Pyright's parser, as `fast-tokenizer.ts` has for its tokenizer. */
import { type ExpressionNode, StringNode } from "@zzzen/pyright-internal/dist/parser/parseNodes.js";
import { Parser } from "@zzzen/pyright-internal/dist/parser/parser.js";
import {
  type OperatorToken,
  OperatorType,
  type StringToken,
  StringTokenFlags,
  type Token,
  TokenType,
} from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";
import { HAS_FIELDS } from "./fast-tokenizer.ts";

interface ParserInternals {
  _ownerKey: StringNode["a"];
  _tokenIndex: number;
  _peekToken(): Token;
  _parseOrTest(): ExpressionNode;
  _parseAtomExpression(): ExpressionNode;
  _makeStringNode(token: StringToken): StringNode;
}

const [KEYWORD, OPERATOR, ASSIGN] = [TokenType.Keyword, TokenType.Operator, OperatorType.Assign];
const NEEDS_CHECKS = HAS_FIELDS | StringTokenFlags.Bytes | StringTokenFlags.Unterminated;

const {
  _parseOrTest: parseOrTest,
  _parseAtomExpression: parseOperand,
  _makeStringNode: makeString,
} = Parser.prototype as unknown as ParserInternals;

/** An operand that was parsed ahead, and the index of the token after it. The next operand asked for is this one. */
let parsedAhead: { node: ExpressionNode; end: number } | undefined;

function mayBeOperator(token: Token): boolean {
  const { type } = token;
  return type === KEYWORD || (type === OPERATOR && (token as OperatorToken).operatorType !== ASSIGN);
}

export const FAST_PARSER: Partial<ParserInternals> & ThisType<ParserInternals> = {
  // Most expressions are one operand, and the way down to it leads through a dozen levels of precedence.
  _parseOrTest() {
    if (mayBeOperator(this._peekToken())) return parseOrTest.call(this);
    const start = this._tokenIndex;
    const node = parseOperand.call(this);
    if (!mayBeOperator(this._peekToken())) return node;
    parsedAhead = { node, end: this._tokenIndex };
    this._tokenIndex = start;
    try {
      return parseOrTest.call(this);
    } finally {
      parsedAhead = undefined;
    }
  },

  _parseAtomExpression() {
    if (!parsedAhead) return parseOperand.call(this);
    const { node, end } = parsedAhead;
    parsedAhead = undefined;
    this._tokenIndex = end;
    return node;
  },

  _makeStringNode(token) {
    const { flags, escapedValue } = token;
    const isVerbatim = !(flags & NEEDS_CHECKS) && !escapedValue.includes("\\") && !escapedValue.includes("\r");
    return isVerbatim ? StringNode.create(this._ownerKey, token, escapedValue) : makeString.call(this, token);
  },
};

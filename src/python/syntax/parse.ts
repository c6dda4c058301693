/** The calls into Pyright's parser. Nothing else in Sundown turns Python source into facts. */

import { DiagnosticSink } from "@zzzen/pyright-internal/dist/common/diagnosticSink.js";
import { pythonVersion3_15 } from "@zzzen/pyright-internal/dist/common/pythonVersion.js";
import { setLocaleOverride } from "@zzzen/pyright-internal/dist/localization/localize.js";
import { FunctionNode, NameNode } from "@zzzen/pyright-internal/dist/parser/parseNodes.js";
import {
  type ModuleImport,
  ParseOptions,
  Parser,
  type ParserOutput,
  ParseTextMode,
} from "@zzzen/pyright-internal/dist/parser/parser.js";
import { IdentifierToken } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";
import { installFastPaths } from "./fast-paths.ts";
import {
  type ExpressionNode,
  endOf,
  type ModuleNode,
  type ParseNode,
  type StatementNode,
  type SuiteNode,
  stringOf,
} from "./nodes.ts";
import { commentsIn, hasInconsistentTabs } from "./tokens.ts";

// Its messages are matched and shown, so they must not follow `LANG`.
setLocaleOverride("en-us");
export const removeFastPaths = installFastPaths();

export interface SyntaxFault {
  message: string;
  offset: number;
}

/** Spares the parser from hashing the text, which only an editor session needs. */
const NO_FINGERPRINT = { primary: 0, secondary: 0 };
/** The parser calls these errors, and Python runs the code. */
const NOT_FATAL = /exit a "finally" block|[tT]ype comment|forward|annotation/;
const TAB_ERROR = /^Inconsistent use of tabs/;

/** Every file is read in the syntax of the newest Python, whatever version is checked against. */
function optionsFor(isStub: boolean): ParseOptions {
  return Object.assign(new ParseOptions(), { isStubFile: isStub, pythonVersion: pythonVersion3_15 });
}

const SOURCE = optionsFor(false);
const STUB = optionsFor(true);

/** `faults` are the errors for which Python would refuse the file. What did parse is in the tree. */
export function parseFile(text: string, isStub: boolean): { output: ParserOutput; faults: SyntaxFault[] } {
  const sink = new DiagnosticSink();
  const output = new Parser().parseSourceFile(text, isStub ? STUB : SOURCE, sink, NO_FINGERPRINT).parserOutput;
  const faults = sink
    .getErrors()
    .filter(({ message }) => !NOT_FATAL.test(message))
    .map(({ message, range: { start } }) => ({
      message,
      offset: output.lines.getItemAt(start.line).start + start.character,
    }));
  if (faults.length === 0) return { output, faults };
  // The parser reads what follows `# type:` as code, and objects to some mixtures of tabs and spaces that Python accepts.
  const comments = commentsIn(text).filter((comment) => comment.text.includes("type:"));
  const isInComment = (at: number): boolean =>
    comments.some(({ start, text }) => start < at && at < start + text.length);
  const hasTabError = faults.some(({ message }) => TAB_ERROR.test(message)) && hasInconsistentTabs(text);
  const isFatal = ({ message, offset }: SyntaxFault): boolean =>
    TAB_ERROR.test(message) ? hasTabError : !isInComment(offset);
  return { output, faults: faults.filter(isFatal) };
}

export interface Parsed {
  tree: ModuleNode;
  errors: string[];
}

/** Parses a snippet. Names are as they are written: none is mangled. */
export function parse(text: string, isStub = false): Parsed {
  const { output, faults } = parseFile(text, isStub);
  return { tree: output.parseTree, errors: faults.map(({ message }) => message) };
}

/** The private members of `Parser` that parse one block. `tests/python/parser.test.ts` holds their contract. */
interface BlockParser {
  _ownerKey: object;
  _importedModules: ModuleImport[];
  _startNewParse(text: string, start: number, length: number, options: ParseOptions, sink: DiagnosticSink): void;
  _parseSuite(isFunction: boolean): SuiteNode;
  _atEof(): boolean;
}

/** From the colon at `start`, as a part of the tree that `within` is in. All offsets are those of the text. */
function parseBlock(text: string, start: number, end: number, within: ParseNode) {
  const sink = new DiagnosticSink();
  const parser = new Parser() as unknown as BlockParser;
  parser._ownerKey = within.a;
  parser._startNewParse(text, start, end - start, SOURCE, sink);
  const block = parser._parseSuite(true);
  return { block, imports: parser._importedModules, isWellFormed: parser._atEof() && sink.getErrors().length === 0 };
}

/** Parses the body of a function from its place in the file. */
export function parseBody(text: string, suite: SuiteNode): { statements: StatementNode[]; isWellFormed: boolean } {
  const { block, isWellFormed } = parseBlock(text, suite.start, endOf(suite), suite);
  for (const statement of block.d.statements) statement.parent = suite;
  return { statements: block.d.statements, isWellFormed };
}

export interface DetachedFunction {
  node: FunctionNode;
  imports: ModuleImport[];
}

/** Makes a block the body of a nameless function, which has the module as its parent and is none of its statements. */
export function parseDetachedFunction(text: string, start: number, module: ModuleNode): DetachedFunction | undefined {
  const { block, imports, isWellFormed } = parseBlock(text, start, text.length, module);
  if (!isWellFormed) return undefined;
  const token = IdentifierToken.create(start, 0, `<function at ${start}>`, undefined);
  const node = FunctionNode.create(module.a, token, NameNode.create(module.a, token), block);
  node.parent = module;
  return { node, imports };
}

/**
 * The expression in a string that stands for a type, such as `"list[Row]"`. Its parent is the string, so its names
 * resolve where the string stands. Its offsets count from the start of the string's value.
 */
export function quotedExpression(node: ParseNode): ExpressionNode | undefined {
  const text = stringOf(node);
  if (!text) return undefined;
  const { parseTree, diagnostics } = new Parser().parseTextExpression(
    text,
    0,
    text.length,
    SOURCE,
    ParseTextMode.Expression,
    1,
    undefined,
    node.a,
  );
  if (!parseTree || diagnostics.length > 0) return undefined;
  parseTree.parent = node;
  return parseTree;
}

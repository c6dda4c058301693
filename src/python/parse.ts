import { DiagnosticSink } from "@zzzen/pyright-internal/dist/common/diagnosticSink.js";
import { setLocaleOverride } from "@zzzen/pyright-internal/dist/localization/localize.js";
import { ParseOptions, Parser, type ParserOutput } from "@zzzen/pyright-internal/dist/parser/parser.js";
import type { Block } from "./blocks.ts";
import { Kind, type ModuleNode, type ParseNode, walk } from "./syntax.ts";

// Its messages are matched and shown, so they must not follow `LANG`.
setLocaleOverride("en-us");

export interface SyntaxFault {
  message: string;
  /** From 1. The column counts UTF-16 units. */
  line: number;
  column: number;
}

/** Spares the parser from hashing the text, which only an editor session needs. */
const NO_FINGERPRINT = { primary: 0, secondary: 0 };

export function parseFile(text: string, isStub: boolean): { output: ParserOutput; faults: SyntaxFault[] } {
  const options = new ParseOptions();
  options.isStubFile = isStub;
  const sink = new DiagnosticSink();
  const output = new Parser().parseSourceFile(text, options, sink, NO_FINGERPRINT).parserOutput;
  const faults = sink
    .getErrors()
    .map(({ message, range: { start } }) => ({ message, line: start.line + 1, column: start.character + 1 }));
  return { output, faults };
}

export interface Parsed {
  tree: ModuleNode;
  /** The syntax errors. What did parse is in the tree. */
  errors: string[];
}

/** Parses source in the syntax of the newest Python. Names are as they are written: none is mangled. */
export function parse(text: string, isStub = false): Parsed {
  const { output, faults } = parseFile(text, isStub);
  return { tree: output.parseTree, errors: faults.map(({ message }) => message) };
}

/** Parses one statement alone, with true offsets. A definition comes with its decorators and without its body. */
export function parseHeader(text: string, block: Block): ParseNode | undefined {
  // Under an `if`, the statement may keep the indentation that its later lines have.
  const opening = `if 1:\n${block.indent > 0 ? /[ \t]*$/.exec(text.slice(Math.max(0, block.start - block.indent), block.start))?.[0] : ""}`;
  const prefix = block.indent > 0 ? opening : "";
  const code = text.slice(block.start, block.bodyStart) + (block.bodyStart < block.end ? "pass" : "");
  const [first] = parse(prefix + code).tree.d.statements;
  const statement = prefix && first?.nodeType === Kind.If ? first.d.ifSuite.d.statements[0] : first;
  if (statement) shift(statement, block.start - prefix.length);
  return statement?.nodeType === Kind.StatementList ? statement.d.statements[0] : statement;
}

/** Moves a subtree that was parsed out of its place. */
export function shift(root: ParseNode, distance: number): void {
  walk(root, (node) => {
    (node as { start: number }).start += distance;
  });
}

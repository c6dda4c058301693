import { DiagnosticSink } from "@zzzen/pyright-internal/dist/common/diagnosticSink.js";
import { ParseOptions, Parser } from "@zzzen/pyright-internal/dist/parser/parser.js";
import type { ModuleNode } from "./syntax.ts";

export interface Parsed {
  tree: ModuleNode;
  /** The syntax errors. What did parse is in the tree. */
  errors: string[];
}

/** Parses source in the syntax of the newest Python. Names are as they are written: none is mangled. */
export function parse(text: string, isStub = false): Parsed {
  const options = new ParseOptions();
  options.isStubFile = isStub;
  const sink = new DiagnosticSink();
  const tree = new Parser().parseSourceFile(text, options, sink).parserOutput.parseTree;
  return { tree, errors: sink.getErrors().map(({ message }) => message) };
}

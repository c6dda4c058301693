import type { ParseNode } from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import type { Span } from "../context.ts";

/** One place that Python's compiler warns about. */
export interface CompilerWarning {
  /** Of its entry in the CPython registry. */
  id: string;
  span: Span;
  fix?: { title: string; safe: boolean; changes: (Span & { text: string })[] };
}

/** One kind of source that the compiler warns about. `check.ts` lists them. */
export interface CompileTimeKind {
  /** Finds the places that are worth parsing. It needs the flag `g`. */
  near: RegExp;
  /** `node` is the innermost at the end of a match. */
  find(node: ParseNode, file: SourceFile): CompilerWarning[];
}

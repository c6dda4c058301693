import type { Block } from "../../../python/blocks.ts";
import { endOfString, logicalLines } from "../../../python/logical-lines.ts";
import {
  type ExpressionNode,
  type FunctionNode,
  Kind,
  type LambdaNode,
  ParameterKind,
  type ParameterNode,
} from "../../../python/syntax/nodes.ts";
import { type Excerpt, type SourceFile, type Span, spanOf } from "./source-file.ts";

/** In the order of `inspect.Parameter`'s kinds. */
export const FORMAL_KINDS = ["positional-only", "either", "*args", "keyword-only", "**kwargs"] as const;

/** A parameter as it is declared. */
export interface Formal {
  name: string;
  kind: (typeof FORMAL_KINDS)[number];
  fallback: ExpressionNode | undefined;
}

export interface Header {
  excerpt: Excerpt;
  formals: Formal[];
}

/** The code of a function, parsed no sooner and no further than it is needed. */
export interface Definition {
  name: string;
  file: SourceFile;
  /** The body, without its docstring. */
  code: Span;
  header(): Header;
  /** The statements of the body, at least as far as the one at this offset. A lambda has one expression. */
  body(through?: number): Excerpt;
}

const CONTINUATION = /(?:else|elif|except|finally)\b/y;

export function definitionOfNode(excerpt: Excerpt, node: FunctionNode | LambdaNode): Definition {
  const isLambda = node.nodeType === Kind.Lambda;
  const { start, end } = spanOf(excerpt, isLambda ? node.d.expr : (node.d.suite.d.statements[0] ?? node.d.suite));
  const header = { excerpt, formals: formalsOf(node.d.params) };
  const body = { ...excerpt, nodes: isLambda ? [node.d.expr] : node.d.suite.d.statements };
  return {
    name: isLambda ? "<lambda>" : node.d.name.d.value,
    file: excerpt.file,
    code: isLambda
      ? { start, end }
      : { start: afterDocstring(excerpt.file.text, start), end: spanOf(excerpt, node).end },
    header: () => header,
    body: () => body,
  };
}

export function definitionOfBlock(file: SourceFile, block: Block): Definition | undefined {
  const headerSpan = { start: block.headerStart, end: block.headerEnd };
  if (block.bodyStart === block.end) {
    const excerpt = file.parse(headerSpan);
    const [node] = excerpt.nodes;
    return node?.nodeType === Kind.Function ? definitionOfNode(excerpt, node) : undefined;
  }
  const code = codeOf(file, block);
  let header: Header | undefined;
  const parseHeader = (): Header => {
    const excerpt = file.parse(headerSpan, `\n${" ".repeat(block.indent + 1)}pass`);
    const [node] = excerpt.nodes;
    return { excerpt, formals: node?.nodeType === Kind.Function ? formalsOf(node.d.params) : [] };
  };
  return {
    name: block.name,
    file,
    code,
    header: () => (header ??= parseHeader()),
    body(through = code.end) {
      const start = file.indentStart(block.bodyStart);
      const lines = logicalLines(file.text.slice(start, block.end));
      const starts = lines.filter(({ indent }) => indent === lines[0]?.indent).map((line) => line.start + start);
      const first = starts.find((offset) => offset >= code.start);
      if (first === undefined) return { file, shift: 0, nodes: [] };
      const end = starts.find((offset) => offset > through && !isContinuation(file.text, offset));
      return file.parse({ start: first, end: end ?? block.end });
    },
  };
}

/** The body of a `def` or `class`, without its docstring. */
export function codeOf(file: SourceFile, block: Block): Span {
  if (block.bodyStart === block.end) return { start: block.headerStart, end: block.end };
  return { start: afterDocstring(file.text, block.bodyStart), end: block.end };
}

/** Whether the clause at this offset belongs to the statement before it. */
export function isContinuation(text: string, offset: number): boolean {
  CONTINUATION.lastIndex = offset;
  return CONTINUATION.test(text);
}

export function codeText({ file, code }: Definition): string {
  return file.slice(code);
}

export function sizeOf({ code }: Definition): number {
  return code.end - code.start;
}

function afterDocstring(text: string, start: number): number {
  const prefix = /^[rRuU]?(?=["'])/.exec(text.slice(start, start + 2));
  return prefix ? endOfString(text, start + prefix[0].length) : start;
}

function formalsOf(parameters: ParameterNode[]): Formal[] {
  const formals: Formal[] = [];
  let plain: Formal["kind"] = "either";
  for (const { d } of parameters) {
    const isStarred = d.category === ParameterKind.ArgsList;
    if (isStarred) plain = "keyword-only";
    if (d.name) {
      const kind = isStarred ? "*args" : d.category === ParameterKind.KwargsDict ? "**kwargs" : plain;
      formals.push({ name: d.name.d.value, kind, fallback: d.defaultValue });
    } else if (!isStarred) {
      for (const formal of formals) formal.kind = "positional-only";
    }
  }
  return formals;
}

export function takesPosition({ kind }: Formal): boolean {
  return kind === "positional-only" || kind === "either";
}

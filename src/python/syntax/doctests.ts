/**
 * The examples in a docstring, as code. `doctest` runs them in a copy of the module's globals, so they become the body
 * of a function at the top of the module. Their nodes have the offsets of their text in the docstring.
 */
import { docstringOf, endOf, Kind, type ModuleNode, type ParseNode } from "./nodes.ts";
import { type DetachedFunction, parseDetachedFunction } from "./parse.ts";
import { type SourceFile, sourceFileOf } from "./source-file.ts";

const PROMPT = />>> /g;
/** The source of one example, and the output that it expects. */
const EXAMPLE = /(^[ \t]*>>> .*(?:\r?\n[ \t]*\.\.\.(?: .*)?$)*)((?:\r?\n(?![ \t]*(?:>>>|$)).*)*)/gm;
const MARGIN = /^[ \t]*(?:>>>|\.\.\.) ?/gm;
/** It is not run, or it is there to show a failure or a warning. */
const IS_SKIPPED = /#\s*doctest:.*\+SKIP/;
const SHOWS_TROUBLE = /^\s*Traceback \(|Warning\b/;
/** Python allows this only at the top of a module, and so does the index. */
const STAR_IMPORT = /\bimport\s*\*/;
const OPENING = /^([ru]?)("""|''')/i;

const docstrings = new WeakMap<ParseNode, ParseNode>();

/** The docstrings of a file that have examples, among the stretches that are wanted. */
export function docstringsWithExamples(
  file: SourceFile,
  isWanted = (_start: number, _end: number) => true,
): ParseNode[] {
  if (!isWanted(0, file.text.length)) return [];
  const strings = file.untrackedNodesMatching(PROMPT).flatMap(({ parent }) => parent ?? []);
  return [...new Set(strings)].filter((node) => hasExamples(node) && isWanted(node.start, endOf(node)));
}

export function hasExamples(node: ParseNode): boolean {
  const block = node.nodeType === Kind.StringList ? node.parent?.parent : undefined;
  const owner = block?.nodeType === Kind.Suite ? block.parent : block;
  if (owner?.nodeType !== Kind.Module && owner?.nodeType !== Kind.Class && owner?.nodeType !== Kind.Function)
    return false;
  const file = sourceFileOf(node);
  return !file.isStub && file.mentions(PROMPT, node) && docstringOf(owner) === node;
}

/** An example that does not parse is left out, and costs no other. */
export function doctestOf(docstring: ParseNode): DetachedFunction | undefined {
  const module: ModuleNode = sourceFileOf(docstring).tree;
  const parse = (examples: Example[]): DetachedFunction | undefined =>
    examples.length > 0 ? parseDetachedFunction(codeOf(docstring, examples), docstring.start, module) : undefined;
  const examples = examplesIn(docstring);
  const doctest = parse(examples) ?? parse(examples.filter((each) => parse([each])));
  if (doctest) docstrings.set(doctest.node, docstring);
  return doctest;
}

/** The docstring that a node of a doctest comes from. `undefined` in ordinary code. */
export function docstringAround(node: ParseNode): ParseNode | undefined {
  let top = node;
  while (top.parent?.parent) top = top.parent;
  return docstrings.get(top);
}

/** The text of a docstring's examples alone, at their offsets in the file. */
export function exampleText(docstring: ParseNode): string {
  return codeOf(docstring, examplesIn(docstring));
}

interface Example {
  start: number;
  /** With its prompts. */
  source: string;
}

function examplesIn(docstring: ParseNode): Example[] {
  const written = sourceFileOf(docstring).textOf(docstring);
  const [opening, prefix, quotes = ""] = OPENING.exec(written) ?? [];
  if (!opening) return [];
  const isRaw = prefix?.toLowerCase() === "r";
  // The first two characters are left for the opening of the block.
  const text = " \n".padEnd(opening.length) + written.slice(opening.length, -quotes.length);
  return [...text.matchAll(EXAMPLE)].flatMap(({ 1: source = "", 2: output = "", index }) => {
    // Outside a raw string, the text with a backslash is not the code that runs.
    const isLeftOut =
      IS_SKIPPED.test(source) ||
      SHOWS_TROUBLE.test(output) ||
      STAR_IMPORT.test(source) ||
      (!isRaw && source.includes("\\"));
    return isLeftOut ? [] : [{ start: docstring.start + index, source }];
  });
}

/** A block that opens where the docstring does. A form feed resets the indentation, so each margin counts as one space. */
function codeOf(docstring: ParseNode, examples: Example[]): string {
  let code = `${" ".repeat(docstring.start)}:\n`;
  for (const { start, source } of examples) {
    code += `${" ".repeat(start - code.length)}${source.replace(MARGIN, ({ length }) => "\f ".padStart(length))}\n`;
  }
  return code.padEnd(endOf(docstring));
}

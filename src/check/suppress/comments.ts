import type { LineMap } from "../../model/line-map.ts";
import { docstringsWithExamples, exampleText } from "../../python/syntax/doctests.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import { type Comment, commentsIn } from "../../python/syntax/tokens.ts";
import type { Span } from "../context.ts";
import { matchesName } from "./names.ts";

/** A comment that silences findings. */
export interface Directive {
  span: Span;
  firstLine: number;
  lastLine: number;
  /** Qualified names, globs or rules. Empty for all. */
  names: string[];
  /** Sundown's own, which `unused-ignore` answers for. Another tool's silences deprecations alone. */
  isOwn: boolean;
}

const OWN = /#\s*sundown\s*:\s*ignore(-file)?(?![\w-])(?:\s*\[([^\]]*)\])?/;
const OTHERS_ON_LINE =
  /#\s*(?:(?:type|ty)\s*:\s*ignore\s*\[[^\]]*\bdeprecated\b|pyright\s*:\s*ignore\s*\[[^\]]*\breportDeprecated\b)/;
const OTHERS_IN_FILE =
  /^#\s*(?:mypy\s*:.*disable[-_]error[-_]code\s*=.*\bdeprecated\b|pyright\s*:.*\breportDeprecated\s*=\s*(?:false|none))/;
const PYLINT =
  /#\s*pylint\s*:\s*disable(-next)?\s*=[^#]*\b(?:deprecated-(?:module|method|argument|class|decorator|attribute)|W490[1-6]|W0402|W1505|W151[123])\b/;

const MAY_BE_IN_DOCTEST = /(?:>>>|\.\.\.) .*#\s*sundown/;

/** `parsed` is asked only where a doctest may have one. */
export function directivesIn(text: string, lines: LineMap, parsed: () => SourceFile): Directive[] {
  if (!/sundown|[dD]eprecated|pylint/.test(text)) return [];
  const doctests = MAY_BE_IN_DOCTEST.test(text) ? docstringsWithExamples(parsed()).map(exampleText) : [];
  return directivesOf(
    [text, ...doctests].flatMap((code) => commentsIn(code)),
    lines,
  );
}

/** In C, the same words follow `//` or `/*`. */
export function cDirectivesIn(text: string, lines: LineMap): Directive[] {
  const comments = [...text.matchAll(/\/[/*](\s*sundown\s*:.*)/g)].map((match) => ({
    start: match.index,
    text: `# ${match[1]}`,
  }));
  return directivesOf(comments, lines);
}

function directivesOf(comments: Comment[], lines: LineMap): Directive[] {
  return comments.flatMap((comment): Directive[] => {
    const line = lines.lineAt(comment.start);
    const own = OWN.exec(comment.text);
    const start = comment.start + (own?.index ?? 0);
    const span = { start, end: start + (own?.[0].length ?? comment.text.length) };
    const over = (firstLine: number, lastLine: number): Directive => ({
      span,
      firstLine,
      lastLine,
      names: [],
      isOwn: false,
    });
    const names =
      own?.[2]
        ?.split(",")
        .map((name) => name.trim())
        .filter(Boolean) ?? [];
    const pylint = PYLINT.exec(comment.text);
    return [
      ...(own ? [{ ...(own[1] ? over(1, lines.lineCount) : over(line, line)), names, isOwn: true }] : []),
      ...(OTHERS_IN_FILE.test(comment.text) ? [over(1, lines.lineCount)] : []),
      ...(OTHERS_ON_LINE.test(comment.text) ? [over(line, line)] : []),
      ...(pylint ? [pylint[1] ? over(line + 1, line + 1) : over(line, pylintEnd(lines, line))] : []),
    ];
  });
}

/** On a line of its own, Pylint's comment holds to the end of the block. */
function pylintEnd(lines: LineMap, line: number): number {
  const indent = /^(\s*)#/.exec(lines.textOf(line))?.[1]?.length;
  let last = line;
  if (indent === undefined) return last;
  for (; last < lines.lineCount; last++) {
    const next = lines.textOf(last + 1).search(/\S/);
    if (next >= 0 && next < indent) break;
  }
  return last;
}

/** `names` are those of the finding's symbol, and its rule. */
export function silences(directive: Directive, lines: number[], names: string[], isDeprecation: boolean): boolean {
  if (!directive.isOwn && !isDeprecation) return false;
  if (!lines.some((line) => directive.firstLine <= line && line <= directive.lastLine)) return false;
  return directive.names.length === 0 || directive.names.some((pattern) => matchesName(pattern, names));
}

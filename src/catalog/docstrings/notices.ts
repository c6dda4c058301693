/** Finds the passages of a docstring that declare a deprecation: directives, fields and labels such as "Deprecated:". */
import { isVersion } from "../../model/version.ts";
import { inlineDescription, isUnderline, type Line, type Position, positionOf } from "./sections.ts";

/** A passage of documentation that declares a deprecation. */
export interface Notice extends Position {
  /** Among the lines that it was read from. */
  index: number;
  deprecatedIn: string | null;
  removedIn: string | null;
  /** Its own words, on one line, with their markup. */
  text: string;
  /** The paragraph above it, which a directive with no words of its own may refer to. */
  preamble: string;
}

const DIRECTIVE = /^\.\. +deprecated(-removed)? ?::\s*(.*)$/i;
const FIELD = /^[:@]deprecated:\s*(.*)$/i;
/** The word as a label, and not as the adjective of "Deprecated names are skipped". */
const LABEL =
  /^[*_([]*deprecated(?:[*_]*[)\]]|[*_]*(?:$|[:.,;!]| ?[-–—] | \(?(?:since|as of|in (?:favou?r|(?:\w+ )?v?\d))| (?:alias|synonym|name) (?:for|of|to)\b| and (?:will|ignored|unused)))/i;

/** Whether a file or a docstring may hold a notice. It runs over whole files, so it stays simple. */
export const MAY_HOLD_NOTICE =
  /\.\. +deprecated|[:@]deprecated:|(?:^|["':])[ \t]*[*_([]*deprecated(?:[*_)\]:.,;!]|[ \t]*$| [-–—(]| (?:since|as|in|alias|synonym|name|and) )/im;

export function noticesIn(lines: Line[]): Notice[] {
  const notices: Notice[] = [];
  let next = 0;
  lines.forEach((line, index) => {
    if (index < next || !/deprecated/i.test(line.text)) return;
    const notice = directiveAt(lines, index) ?? labelAt(lines, index);
    if (!notice || notice.under.kind === "elsewhere") return;
    notices.push(notice);
    if (DIRECTIVE.test(line.text)) next = endOfBlock(lines, index);
  });
  return notices;
}

/** `.. deprecated::`, `.. deprecated-removed::` or `:deprecated:`. */
export function directiveAt(lines: Line[], index: number): Notice | undefined {
  const line = lines[index] as Line;
  const inline = FIELD.test(line.text) ? undefined : inlineDescription(line);
  const directive = DIRECTIVE.exec(inline ?? line.text);
  const first = directive?.[2] ?? FIELD.exec(line.text)?.[1];
  if (first === undefined) return undefined;
  const [deprecatedIn, afterVersion] = takeVersion(
    directive ? first : first.replace(/^since (?:version )?(?=v?\d)/i, ""),
  );
  const [removedIn, rest] = directive?.[1] ? takeVersion(afterVersion) : [null, afterVersion];
  const text = joined([{ indent: 0, text: rest }, ...lines.slice(index + 1, endOfBody(lines, index))]);
  const position = positionOf(lines, index, inline !== undefined);
  return { ...position, index, deprecatedIn, removedIn, text, preamble: paragraphBefore(lines, index) };
}

function takeVersion(text: string): [version: string | null, rest: string] {
  const [taken, version = ""] = /^(?:v?(\d[\w.]*?)(?:\.x)?|next|[{%]\S+)[.,:;]?(?:\s+(?:- )?|$)/i.exec(text) ?? [];
  return [isVersion(version) ? version : null, text.slice(taken?.length ?? 0)];
}

/** A `Deprecated:` section, or a paragraph or description that opens with the word. */
function labelAt(lines: Line[], index: number): Notice | undefined {
  const line = lines[index] as Line;
  const inline = inlineDescription(line);
  const isInline = inline !== undefined && LABEL.test(inline) && !LABEL.test(line.text);
  if (!isInline && !(LABEL.test(line.text) && opensParagraph(lines, index))) return undefined;
  const position = positionOf(lines, index, isInline);
  const isEntryNamedSo =
    line.text.startsWith("deprecated") && positionOf(lines, index, true).under.kind !== "elsewhere";
  if (position.isAside || isEntryNamedSo) return undefined;
  const isHeading = isUnderline(lines[index + 1]);
  const isSection = isHeading || (/^\W*deprecated\W*:\W*$/i.test(line.text) && !isInline);
  const start = isSection ? firstTextFrom(lines, index + (isHeading ? 2 : 1)) : index;
  if (isSection && isListOfNames(lines[start])) return undefined;
  const end = isInline ? endOfBlock(lines, index) : endOfParagraph(lines, start);
  const text = joined([
    { indent: 0, text: isInline ? inline : (lines[start]?.text ?? "") },
    ...lines.slice(start + 1, end),
  ]);
  const [deprecatedIn, rest] = isSection ? takeVersion(text) : [null, text];
  return { ...position, index, deprecatedIn, removedIn: null, text: rest, preamble: "" };
}

/** A package's docstring may list what it has deprecated under such a heading. */
function isListOfNames(line: Line | undefined): boolean {
  return (
    /^(?:\.\. |[-*] |[\w.`]+(?:$| ?:| --? | {2}))/.test(line?.text ?? "") && !/^[\d.]+\b|\.$/.test(line?.text ?? "")
  );
}

function opensParagraph(lines: Line[], index: number): boolean {
  const above = lines[index - 1];
  const line = lines[index] as Line;
  if (above === undefined || above.text === "") return !/^\W*d/.test(line.text) || firstTextFrom(lines, 0) === index;
  const isFirstOfEntry = above.indent < line.indent && /^[^.]*(?: :|:$)|^\w+$/.test(above.text);
  return isFirstOfEntry || (above.text.endsWith(".") && /^\W*D/.test(line.text));
}

function firstTextFrom(lines: Line[], from: number): number {
  let at = from;
  while (lines[at]?.text === "") at++;
  return at;
}

/** After the lines that are indented under this one. */
export function endOfBlock(lines: Line[], index: number): number {
  const { indent } = lines[index] as Line;
  let end = index + 1;
  for (let at = end; at < lines.length; at++) {
    const line = lines[at] as Line;
    if (line.text !== "" && line.indent <= indent) break;
    if (line.text !== "") end = at + 1;
  }
  return end;
}

/** Authors forget to indent a directive's words. Those that follow directly, or that give advice, are still its own. */
function endOfBody(lines: Line[], index: number): number {
  const end = endOfBlock(lines, index);
  const next = firstTextFrom(lines, end);
  const line = lines[next];
  if (end > index + 1 || line?.indent !== lines[index]?.indent || isUnderline(lines[next + 1])) return end;
  const isProse = next === end && !/^(?:\.\. |:|[\w*, ]+:)/.test(line?.text ?? "");
  return isProse || /^(?:please )?use\b|\bdeprecated\b(?!:)/i.test(line?.text ?? "")
    ? endOfParagraph(lines, next)
    : end;
}

function endOfParagraph(lines: Line[], index: number): number {
  const indent = lines[index]?.indent ?? 0;
  const continues = (line: Line | undefined): boolean =>
    line !== undefined && line.text !== "" && line.indent >= indent && !/^(?:\.\. |:\w+[ :](?!`))/.test(line.text);
  let end = index + 1;
  while (continues(lines[end])) end++;
  return end;
}

function paragraphBefore(lines: Line[], index: number): string {
  let end = index;
  while (lines[end - 1]?.text === "") end--;
  let start = end;
  while (lines[start - 1]?.text && lines[start - 1]?.indent === lines[index]?.indent) start--;
  return joined(lines.slice(start, end).filter(({ text }) => !text.startsWith("..")));
}

/** The prose of the lines, up to the first example or nested directive. */
function joined(lines: Line[]): string {
  const stop = lines.findIndex(({ text }, at) => /^(?:>>>|\.\. )/.test(text) || lines[at - 1]?.text.endsWith("::"));
  const prose = lines.slice(0, stop < 0 ? undefined : stop).map(({ text }) => text);
  return prose.join(" ").replace(/\s+/g, " ").replace(/::$/, ".").trim();
}

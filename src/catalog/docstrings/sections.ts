/** The structure of a docstring in the numpydoc, Google or Sphinx style: its sections, and their entries. */

export interface Line {
  indent: number;
  /** Trimmed. */
  text: string;
}

/** What a line of a docstring stands under. */
export type Parent =
  | { kind: "object" }
  | { kind: "parameter" | "attribute"; names: string[] }
  /** A return value, an exception, an example: nothing that a use could name. */
  | { kind: "elsewhere" };

export interface Position {
  under: Parent;
  /** In a list item, a note or a chapter of its own, and so probably about less than all of its parent. */
  isAside: boolean;
}

const SECTIONS: [RegExp, Parent["kind"]][] = [
  [/^(?:(?:other|optional|keyword|additional) )?(?:param(?:eter)?s?|arg(?:ument)?s?|kwargs|keywords)$/i, "parameter"],
  [/^(?:(?:class|instance|module) )?(?:attributes|variables|properties)$/i, "attribute"],
  [/^(?:returns?|yields?|receives|raises|warns|methods|see also|references|examples?|options)$/i, "elsewhere"],
];
const FIELDS: [RegExp, Parent["kind"]][] = [
  [/^(?:param(?:eter)?|arg(?:ument)?|key(?:word)?|kwarg|type)$/, "parameter"],
  [/^[ic]?var$/, "attribute"],
];
/** Headings that the styles define, as opposed to those of an author's own chapters. */
const USUAL_HEADING = /^(?:notes?|warnings?|explanation|returns?|yields?|raises|see also|references|deprecated)$/i;

const NAME = String.raw`[\\*\x60]*[\p{L}_][\p{L}\p{N}_]*[*\x60]*`;
const ENTRY = new RegExp(String.raw`^(?:[-*] )?(${NAME}(?:, ?${NAME})*)(?: ?\(.*?\))?(?: ?:(?!:)| --? |$)`, "u");
const FIELD = /^[:@](\w+)(?: [^:]*?([\\*]*\w+)(?:=[^:]*)?)?:(?!`)/;

export function linesOf(text: string): Line[] {
  return text.split(/\r\n?|\n/).map((line) => {
    const trimmed = line.trimStart();
    const margin = line.slice(0, line.length - trimmed.length);
    return { indent: margin.replaceAll("\t", "        ").length, text: trimmed.trimEnd() };
  });
}

/** The lines that this one is indented under, the nearest first. */
export function ancestorsOf(lines: Line[], index: number): number[] {
  const ancestors: number[] = [];
  let indent = lines[index]?.indent ?? 0;
  for (let at = index - 1; at >= 0 && indent > 0; at--) {
    const line = lines[at] as Line;
    if (line.text === "" || line.indent >= indent) continue;
    ancestors.push(at);
    indent = line.indent;
  }
  return ancestors;
}

/** The description that starts on an entry's own line, as in `:param x: text` and `x (int): text`. */
export function inlineDescription({ text }: Line): string | undefined {
  const head = FIELD.exec(text) ?? ENTRY.exec(text);
  return head ? text.slice(head[0].length).trim() : undefined;
}

/** Where a line stands. With `isEntry`, where the description that starts on it does. */
export function positionOf(lines: Line[], index: number, isEntry: boolean): Position {
  const chain = [...(isEntry ? [index] : []), ...ancestorsOf(lines, index)];
  const textAt = (at: number): string => lines[at]?.text ?? "";
  if (chain.some((at) => opensLiteral(textAt(at)))) return { under: { kind: "elsewhere" }, isAside: false };
  const heading = headingAbove(lines, index);
  const inSection = chain.filter((at) => at > (heading?.index ?? -2) + 1);
  for (const [depth, at] of inSection.entries()) {
    const parent = inSection[depth + 1];
    const title = parent === undefined ? heading?.title : /^:?([\w ]+):$/.exec(textAt(parent))?.[1];
    const under = fieldParent(textAt(at)) ?? entryParent(textAt(at), title, parent === undefined);
    if (under) return { under, isAside: inSection.slice(0, depth).some((inner) => opensAside(textAt(inner))) };
  }
  if (isEntry) return { under: { kind: "elsewhere" }, isAside: false };
  const between = heading && inSection.length === 0 ? entryAround(lines, index, heading) : undefined;
  if (between) return { under: between, isAside: false };
  const inChapter = heading && heading.index > 2 && !USUAL_HEADING.test(heading.title) && !isListing(heading.title);
  return { under: { kind: "object" }, isAside: inChapter || inSection.some((at) => opensAside(textAt(at))) };
}

function opensLiteral(text: string): boolean {
  return text.startsWith("..") ? /^\.\. (?:code|code-block|sourcecode|doctest)::/.test(text) : text.endsWith("::");
}

function opensAside(text: string): boolean {
  return /^(?:[-*+] |\d+\. |\.\. |['"`]\S*(?: ?:.*)?$)|:$/.test(text);
}

interface Heading {
  title: string;
  index: number;
}

export function isUnderline(line: Line | undefined): boolean {
  return /^([-=~^])\1{2,}$/.test(line?.text ?? "");
}

function headingAbove(lines: Line[], index: number): Heading | undefined {
  const indent = lines[index]?.indent ?? 0;
  for (let at = index - 2; at >= 0; at--) {
    const line = lines[at] as Line;
    if (line.text !== "" && line.indent <= indent && isUnderline(lines[at + 1])) {
      return { title: line.text.replace(/:$/, ""), index: at };
    }
  }
  return undefined;
}

function kindOfSection(title: string | undefined): Parent["kind"] | undefined {
  return SECTIONS.find(([pattern]) => pattern.test(title ?? ""))?.[1];
}

function isListing(title: string): boolean {
  const kind = kindOfSection(title);
  return kind === "parameter" || kind === "attribute";
}

function fieldParent(text: string): Parent | undefined {
  const [, field, name] = FIELD.exec(text) ?? [];
  if (field === undefined || isListing(field.endsWith("s") ? field : "")) return undefined;
  return parentOf(FIELDS.find(([pattern]) => pattern.test(field))?.[1] ?? "elsewhere", name);
}

function entryParent(text: string, title: string | undefined, isOutermost: boolean): Parent | undefined {
  const kind =
    kindOfSection(title) ?? (kindOfSection(text.replace(/:$/, "")) === "elsewhere" ? "elsewhere" : undefined);
  const names = ENTRY.exec(text)?.[1];
  if (kind) return parentOf(kind, names);
  // Entries are often written with no heading over them, and in a definition list as the bare name.
  return isOutermost && /^[a-z_*]\w*(?: \(.*\):| :| --|$)/.test(text) ? parentOf("parameter", names) : undefined;
}

function parentOf(kind: Parent["kind"], names: string | undefined): Parent {
  if (names === undefined || kind === "elsewhere" || kind === "object") return { kind: "elsewhere" };
  return { kind, names: names.split(",").map((name) => /[\p{L}_][\p{L}\p{N}_]*/u.exec(name)?.[0] ?? "") };
}

/** A directive between two numpydoc entries belongs to the first, although it is not indented under it. */
function entryAround(lines: Line[], index: number, heading: Heading): Parent | undefined {
  if (!isListing(heading.title)) return undefined;
  const isLevel = (line: Line): boolean => line.text !== "" && line.indent <= (lines[index]?.indent ?? 0);
  const isEntry = (line: Line | undefined): line is Line => /^[\w*, ]+ :/.test(line?.text ?? "");
  const before = lines.slice(heading.index + 2, index).findLast(isLevel);
  const continues = lines[index - 1]?.text !== "" || isEntry(lines.slice(index + 1).find(isLevel));
  return continues && isEntry(before) ? entryParent(before.text, heading.title, true) : undefined;
}

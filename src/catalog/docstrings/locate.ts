import type { Block } from "../../python/blocks.ts";
import { endOfString } from "../../python/logical-lines.ts";

/** A docstring, and what it documents. */
export interface Documented {
  /** Within the module. Empty for the module itself. */
  name: string;
  kind: "module" | "class" | "function" | "method" | "attribute";
  /** The `def` or `class`, if it is one. */
  block: Block | null;
  /** The statements beside it. */
  siblings: Block[];
  /** As written, the first line indented like the opening quote. */
  text: string;
  /** Where its first line is in the file. */
  start: number;
}

type Docstring = Pick<Documented, "text" | "start">;

const OPENING = /[rRuU]?("""|'''|"|')/y;
const ASSIGNED = /(?!(?:else|try|finally|except)\b)([\p{L}_][\p{L}\p{N}_]*)[ \t]*(?::|=(?!=))/uy;

/** The docstrings of a module that match the pattern: those of definitions, and those that Sphinx gives to variables. */
export function docstringsIn(text: string, blocks: Block[], pattern: RegExp): Documented[] {
  const found: Documented[] = [];
  const add = (docstring: Docstring | undefined, about: Omit<Documented, keyof Docstring>): void => {
    if (docstring && pattern.test(docstring.text)) found.push({ ...about, ...docstring });
  };
  const visit = (siblings: Block[], prefix: string): void => {
    siblings.forEach((block, index) => {
      if (block.kind === "other") {
        ASSIGNED.lastIndex = block.start;
        const name = ASSIGNED.exec(text)?.[1];
        if (name === undefined) return;
        const docstring = stringBlock(text, siblings[index + 1], block.indent) ?? commentBefore(text, block);
        add(docstring, { name: prefix + name, kind: "attribute", block: null, siblings });
        return;
      }
      const kind = block.kind === "class" ? "class" : prefix ? "method" : "function";
      add(bodyDocstring(text, block), { name: prefix + block.name, kind, block, siblings });
      visit(block.members, `${prefix}${block.name}.`);
    });
  };
  add(stringBlock(text, blocks[0], 0), { name: "", kind: "module", block: null, siblings: [] });
  visit(blocks, "");
  return found;
}

function stringBlock(text: string, block: Block | undefined, indent: number): Docstring | undefined {
  return block?.kind === "other" && block.indent === indent ? stringAt(text, block.start) : undefined;
}

function bodyDocstring(text: string, block: Block): Docstring | undefined {
  if (block.bodyStart < block.end) return stringAt(text, block.bodyStart);
  const inline = /\)(?:\s*->[^:]+)?:[ \t]*(?=[rRuU]?["'])|^class\s+\w+:[ \t]*/.exec(
    text.slice(block.headerStart, block.headerEnd),
  );
  return inline ? stringAt(text, block.headerStart + inline.index + inline[0].length) : undefined;
}

function stringAt(text: string, at: number): Docstring | undefined {
  OPENING.lastIndex = at;
  const [opening, quotes] = OPENING.exec(text) ?? [];
  if (opening === undefined || quotes === undefined) return undefined;
  const start = at + opening.length;
  const end = endOfString(text, start - quotes.length) - quotes.length;
  return { text: text.slice(startOfLine(text, at), at).replace(/\S/g, " ") + text.slice(start, end), start };
}

/** The `#:` lines above an assignment. */
function commentBefore(text: string, block: Block): Docstring | undefined {
  const end = startOfLine(text, block.start);
  let start = end;
  while (start > 0) {
    const above = startOfLine(text, start - (text.startsWith("\r\n", start - 2) ? 2 : 1));
    if (!text.slice(above, start).trimStart().startsWith("#:")) break;
    start = above;
  }
  return start === end ? undefined : { text: text.slice(start, end).replace(/^[ \t]*#:/gm, ""), start };
}

function startOfLine(text: string, offset: number): number {
  let at = offset;
  while (at > 0 && text.charAt(at - 1) !== "\n" && text.charAt(at - 1) !== "\r") at--;
  return at;
}

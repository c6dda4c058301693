import { type LogicalLine, logicalLines } from "./logical-lines.ts";

/** A statement of a module or of a class body. Those under `if`, `try` and the like stand beside their headers. */
export interface Block {
  kind: "def" | "class" | "other";
  /** Empty for `other`. */
  name: string;
  /** At the first decorator, if there is one. */
  start: number;
  /** At `def`, `async` or `class`. */
  headerStart: number;
  headerEnd: number;
  /** At the first statement of an indented body, or `end` when there is none. */
  bodyStart: number;
  end: number;
  indent: number;
  /** The statements of a class. The inside of a function is not divided. */
  members: Block[];
}

const DEFINITION = /(?:async[\s\\]+)?(def|class)[\s\\]+([^\s\\([:]+)/y;

/** The shape of a module, found without parsing it. */
export function blocksOf(text: string): Block[] {
  const lines = logicalLines(text);
  return readBlocks(text, lines, 0, lines.length, 0);
}

/** The statements in the body of a function. */
export function blocksWithin(text: string, block: Block): Block[] {
  const lines = logicalLines(text, block.headerEnd, block.end);
  return readBlocks(text, lines, 0, lines.length, 0);
}

function readBlocks(text: string, lines: LogicalLine[], from: number, to: number, depth: number): Block[] {
  const blocks: Block[] = [];
  let decorated: number | undefined;
  for (let index = from; index < to; index++) {
    const { start, end: headerEnd, indent } = lines[index] as LogicalLine;
    if (text.charAt(start) === "@") {
      decorated ??= start;
      continue;
    }
    DEFINITION.lastIndex = start;
    const [, keyword, name = ""] = DEFINITION.exec(text) ?? [];
    const kind = keyword === "def" || keyword === "class" ? keyword : "other";
    const first = index + 1;
    if (kind !== "other") while (index + 1 < to && (lines[index + 1] as LogicalLine).indent > indent) index++;
    const { end } = lines[index] as LogicalLine;
    const bodyStart = index < first ? end : (lines[first] as LogicalLine).start;
    const members = kind === "class" && depth < 32 ? readBlocks(text, lines, first, index + 1, depth + 1) : [];
    blocks.push({
      kind,
      name: normalised(name),
      start: decorated ?? start,
      headerStart: start,
      headerEnd,
      bodyStart,
      end,
      indent,
      members,
    });
    decorated = undefined;
  }
  return blocks;
}

/** Python reads identifiers in NFKC, so `ﬁle` and `file` are one name. */
export function normalised(code: string): string {
  return /[^\0-\x7f]/.test(code) ? code.normalize("NFKC") : code;
}

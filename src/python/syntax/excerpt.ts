/**
 * Cuts a file down to the statements around some offsets, for a search over a whole package that wants a few functions
 * of each file. As in `skip-bodies.ts`, the scan only chooses what the parser reads.
 */
import { type LogicalLine, logicalLines } from "./skip-bodies.ts";
import { SourceFile } from "./source-file.ts";

const CLASS = /class\b/y;
const CLAUSE = /(?:else|elif|except|finally)\b/y;

/**
 * A file of the module's statements that hold one of the offsets. A class keeps its header, and those of its own
 * statements that hold one. The offsets of its nodes are not those of the whole file.
 */
export function excerptAround(path: string, text: string, offsets: number[]): SourceFile {
  const lines = logicalLines(text);
  const line = (index: number): LogicalLine => lines[index] as LogicalLine;
  const opensWith = (pattern: RegExp, index: number): boolean => {
    pattern.lastIndex = line(index).start;
    return pattern.test(text);
  };
  const copy = (from: number, to: number): string[] =>
    lines.slice(from, to).map(({ start, end, indent }) => `${" ".repeat(indent)}${text.slice(start, end)}\n`);
  const kept = (from: number, to: number): string[] => {
    const pieces: string[] = [];
    for (let first = from, next = from; first < to; first = next) {
      let header = first;
      while (header < to - 1 && text[line(header).start] === "@") header++;
      next = header + 1;
      while (next < to && (line(next).indent > line(first).indent || opensWith(CLAUSE, next))) next++;
      const [start, end] = [line(first).start, line(next - 1).end];
      if (!offsets.some((offset) => start <= offset && offset < end)) continue;
      if (next === header + 1 || !opensWith(CLASS, header)) pieces.push(copy(first, next).join(""));
      else
        pieces.push(
          ...copy(first, header + 1),
          ...kept(header + 1, next),
          `${" ".repeat(line(header + 1).indent)}pass\n`,
        );
    }
    return pieces;
  };
  const excerpt = new SourceFile(path, kept(0, lines.length).join(""));
  return excerpt.mayHaveFaults ? new SourceFile(path, text) : excerpt;
}

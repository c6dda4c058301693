import type { Range } from "./finding.ts";

/** Converts between offsets in a text and its lines and columns. LF, CRLF and CR each end a line, as in Python. */
export class LineMap {
  private found: number[] | undefined;

  constructor(private readonly text: string) {}

  /** Most files have no finding, so that nobody asks. */
  private get starts(): number[] {
    this.found ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return this.found;
  }

  get lineCount(): number {
    return this.starts.length;
  }

  lineAt(offset: number): number {
    let low = 0;
    let high = this.starts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  startOf(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  /** Without its line end. */
  textOf(line: number): string {
    return this.text.slice(this.startOf(line), this.startOf(line + 1)).replace(/\r?\n$|\r$/, "");
  }

  rangeOf(start: number, end: number): Range {
    const line = this.lineAt(start);
    const endLine = this.lineAt(end);
    return { line, column: this.columnAt(line, start), endLine, endColumn: this.columnAt(endLine, end) };
  }

  offsetOf(line: number, column: number): number {
    return this.startOf(line) + [...this.textOf(line)].slice(0, column - 1).join("").length;
  }

  private columnAt(line: number, offset: number): number {
    return [...this.text.slice(this.startOf(line), offset)].length + 1;
  }
}

/** The offset of the line end at or after an offset. */
export function endOfLine(text: string, from: number): number {
  let at = from;
  while (at < text.length && text[at] !== "\n" && text[at] !== "\r") at++;
  return at;
}

import { LineMap } from "../../model/line-map.ts";
import type { Files } from "../../workspace/files.ts";
import type { Span } from "../context.ts";
import { displayPath, type Location } from "./build.ts";

/** Turns offsets in a file's code into what a finding shows: for a notebook, a cell and a place within it. */
export class Locator {
  readonly lines: LineMap;

  constructor(
    private readonly files: Files,
    private readonly cwd: string,
    readonly file: string,
  ) {
    this.lines = new LineMap(files.text(file));
  }

  locate({ start, end }: Span): Location {
    const path = displayPath(this.cwd, this.file);
    const cell = this.files.source(this.file).notebook?.cells.findLast((each) => each.start <= start);
    if (!cell) return { path, ...this.lines.rangeOf(start, end) };
    return {
      path,
      cell: cell.index,
      ...new LineMap(cell.source).rangeOf(start - cell.start, Math.min(end, cell.end) - cell.start),
    };
  }
}

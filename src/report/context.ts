import type { Report } from "../model/finding.ts";

/** What a format may need beside the report. */
export interface ReportContext {
  /** The folder that the findings' paths are relative to. */
  cwd: string;
  toolVersion: string;
  colour: boolean;
  /** The terminal's width, when the report goes to one. */
  columns?: number;
  /** The text of a file, or of one cell of a notebook, by the path in its findings. */
  sourceOf(path: string, cell?: number): string | null;
}

/** Returns all that goes to standard output. */
export type Formatter = (report: Report, context: ReportContext) => string;

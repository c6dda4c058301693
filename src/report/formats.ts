import type { Report } from "../model/finding.ts";
import type { Format } from "../workspace/workspace.ts";
import type { Formatter, ReportContext } from "./context.ts";

export type { ReportContext } from "./context.ts";
export { limitNotes } from "./limits.ts";
export { summaryLine } from "./summary-line.ts";

const MODULES: Record<Format, () => Promise<{ format: Formatter }>> = {
  full: () => import("./full.ts"),
  concise: () => import("./concise.ts"),
  summary: () => import("./summary.ts"),
  json: () => import("./json.ts"),
  sarif: () => import("./sarif.ts"),
  github: () => import("./github.ts"),
  gitlab: () => import("./gitlab.ts"),
  junit: () => import("./junit.ts"),
  html: () => import("./html/html.ts"),
};

/** The report as text that is safe to print. It ends with a line end, unless it is empty. */
export async function formatReport(format: Format, report: Report, context: ReportContext): Promise<string> {
  return (await MODULES[format]()).format(report, context);
}

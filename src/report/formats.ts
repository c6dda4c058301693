import { InputError } from "../model/errors.ts";
import type { Report } from "../model/finding.ts";
import type { Formatter, ReportContext } from "./context.ts";

export type { ReportContext } from "./context.ts";
export { summaryLine } from "./summary-line.ts";

export const FORMATS = ["full", "concise", "summary", "json", "sarif", "github", "gitlab", "junit"] as const;

export type Format = (typeof FORMATS)[number];

const MODULES: Record<Format, () => Promise<{ format: Formatter }>> = {
  full: () => import("./full.ts"),
  concise: () => import("./concise.ts"),
  summary: () => import("./summary.ts"),
  json: () => import("./json.ts"),
  sarif: () => import("./sarif.ts"),
  github: () => import("./github.ts"),
  gitlab: () => import("./gitlab.ts"),
  junit: () => import("./junit.ts"),
};

/** The report as text that is safe to print. It ends with a line end, unless it is empty. */
export async function formatReport(format: string, report: Report, context: ReportContext): Promise<string> {
  const name = FORMATS.find((each) => each === format);
  if (!name) throw new InputError(`There is no format "${format}". Choose one of ${FORMATS.join(", ")}.`);
  return (await MODULES[name]()).format(report, context);
}

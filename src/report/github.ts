import type { Finding, Report } from "../model/finding.ts";
import { printable } from "../model/printable.ts";
import type { ReportContext } from "./context.ts";
import { repositoryPaths } from "./repository-path.ts";
import { type Severity, severityOf } from "./severity.ts";
import { apiOf, descriptionOf, labelOf, locationOf, shortened } from "./wording.ts";

const COMMANDS: Record<Severity, string> = { error: "error", warning: "warning", note: "notice" };
const MAX_TITLE_LENGTH = 255;

/** Workflow commands, which GitHub Actions turns into annotations. */
export function format({ findings }: Report, { cwd }: ReportContext): string {
  const pathOf = repositoryPaths(cwd, process.env.GITHUB_WORKSPACE);
  return findings.map((finding) => commandOf(finding, pathOf(finding.path))).join("");
}

function commandOf(finding: Finding, path: string): string {
  const title = [`Sundown ${labelOf(finding)}`, apiOf(finding)].filter(Boolean).join(": ");
  const properties = Object.entries({
    title: shortened(title, MAX_TITLE_LENGTH),
    file: printable(path),
    ...positionOf(finding),
  }).map(([name, value]) => `${name}=${String(value).replace(/[%:,]/g, encodeURIComponent)}`);
  // The log shows the message alone, and it is the only place for the findings past the limit on annotations.
  const message = `${locationOf(finding)}: ${labelOf(finding)}: ${descriptionOf(finding)}`;
  return `::${COMMANDS[severityOf(finding)]} ${properties.join(",")}::${message.replaceAll("%", "%25")}\n`;
}

function positionOf({ cell, line, column, endLine, endColumn }: Finding): Record<string, number> {
  // A line of a cell is no line of the notebook's file.
  if (cell !== undefined) return {};
  // An annotation may have columns only when it is on one line.
  return line === endLine ? { line, endLine, col: column, endColumn } : { line, endLine };
}

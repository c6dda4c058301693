import type { Report } from "../model/finding.ts";
import { printableJson } from "../model/printable.ts";
import type { ReportContext } from "./context.ts";
import { fingerprinter } from "./fingerprints.ts";
import { repositoryPaths } from "./repository-path.ts";
import { type Severity, severityOf } from "./severity.ts";
import { sourceLinesOf } from "./source-lines.ts";
import { qualifiedDescriptionOf } from "./wording.ts";

const SEVERITIES: Record<Severity, string> = { error: "critical", warning: "minor", note: "info" };

/** A Code Quality report. GitLab keeps one issue for each fingerprint, and compares branches by them. */
export function format({ findings }: Report, context: ReportContext): string {
  const pathOf = repositoryPaths(context.cwd, process.env.CI_PROJECT_DIR);
  const fingerprintOf = fingerprinter(sourceLinesOf(context), pathOf);
  const issues = findings.map((finding) => ({
    description: qualifiedDescriptionOf(finding),
    check_name: finding.rule,
    fingerprint: fingerprintOf(finding),
    severity: SEVERITIES[severityOf(finding)],
    location: {
      path: pathOf(finding.path),
      lines: finding.cell === undefined ? { begin: finding.line, end: finding.endLine } : { begin: 1, end: 1 },
    },
  }));
  return `${printableJson(issues, 2)}\n`;
}

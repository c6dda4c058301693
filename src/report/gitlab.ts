import type { Report } from "../model/finding.ts";
import { printableJson } from "../model/printable.ts";
import type { ReportContext } from "./context.ts";
import { fingerprinter } from "./fingerprints.ts";
import { repositoryPath } from "./repository-path.ts";
import { type Severity, severityOf } from "./severity.ts";
import { sourceLinesOf } from "./source-lines.ts";
import { qualifiedDescriptionOf } from "./wording.ts";

const SEVERITIES: Record<Severity, string> = { error: "critical", warning: "minor", note: "info" };

/** A Code Quality report. GitLab keeps one issue for each fingerprint, and compares branches by them. */
export function format({ findings }: Report, context: ReportContext): string {
  const fingerprintOf = fingerprinter(sourceLinesOf(context));
  const issues = findings.map((finding) => ({
    description: qualifiedDescriptionOf(finding),
    check_name: finding.rule,
    fingerprint: fingerprintOf(finding),
    severity: SEVERITIES[severityOf(finding)],
    location: {
      path: repositoryPath(finding.path, context.cwd, process.env.CI_PROJECT_DIR),
      lines: finding.cell === undefined ? { begin: finding.line, end: finding.endLine } : { begin: 1, end: 1 },
    },
  }));
  return `${printableJson(issues, 2)}\n`;
}

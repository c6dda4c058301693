import type { Report } from "../model/finding.ts";
import type { Format } from "../workspace/workspace.ts";

const ADVICE = "Narrow the report with --baseline, --removed-by or paths.";

/** What each service documents. A report is never cut to fit, as the exit status and other readers count it all. */
const LIMITS: { format: Format; isPast(findings: number, text: string): boolean; effect: string }[] = [
  {
    format: "sarif",
    isPast: (findings) => findings > 25_000,
    effect: "GitHub's code scanning rejects a run of more than 25,000 results.",
  },
  {
    format: "sarif",
    isPast: (findings) => findings > 5_000 && findings <= 25_000,
    effect: "GitHub's code scanning keeps only the 5,000 most severe results.",
  },
  {
    format: "junit",
    isPast: (_, text) => Buffer.byteLength(text) >= 30_000_000,
    effect: "GitLab ignores a test report of 30 MB or more.",
  },
];

/** Says when the service that a format is for will not take all of this report. */
export function limitNotes(format: Format, { findings }: Report, text: string): string[] {
  const passed = LIMITS.filter((limit) => limit.format === format && limit.isPast(findings.length, text));
  return passed.map(({ effect }) => `${effect} ${ADVICE}`);
}

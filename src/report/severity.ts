import type { Finding, Rule } from "../model/finding.ts";

export type Severity = "error" | "warning" | "note";

/** An error is code that fails when it runs. */
export const RULE_SEVERITIES: Record<Rule, Severity> = {
  removed: "error",
  "private-name": "error",
  deprecated: "warning",
  unchecked: "warning",
  "soft-deprecated": "note",
  "unused-ignore": "note",
};

export function severityOf({ rule, confidence, suppressed }: Finding): Severity {
  return suppressed || confidence === "possible" ? "note" : RULE_SEVERITIES[rule];
}

import { type Finding, type Report, RULES } from "../model/finding.ts";
import { counted, grouped } from "./wording.ts";

/** The last word of a run, for standard error, without a line end. */
export function summaryLine({ files, findings }: Report, { fixed = 0, hidden = 0 } = {}): string {
  const open = findings.filter(({ suppressed }) => !suppressed);
  const suppressed = findings.length - open.length;
  const sentences = [
    `Checked ${counted(files, "file")}${fixed > 0 ? ` and fixed ${counted(fixed, "finding")}` : ""}:`,
    `${tallyOf(open, fixed > 0 ? " left" : "")}${suppressed > 0 ? `, ${suppressed} suppressed` : ""}.`,
    fixAdviceOf(open),
    hidden > 0
      ? `At least ${counted(hidden, "possible finding")} ${hidden === 1 ? "is" : "are"} hidden: see --possible.`
      : "",
  ];
  return sentences.filter(Boolean).join(" ");
}

function tallyOf(findings: Finding[], suffix: string): string {
  if (findings.length === 0) return `no findings${suffix}`;
  const byRule = Object.keys(RULES).flatMap((name) => {
    const count = findings.filter(({ rule }) => rule === name).length;
    return count > 0 ? `${grouped(count)} ${name}` : [];
  });
  const possible = findings.filter(({ confidence }) => confidence === "possible").length;
  const doubt = possible > 0 ? `; ${possible} only possible` : "";
  return `${counted(findings.length, "finding")}${suffix} (${byRule.join(", ")}${doubt})`;
}

function fixAdviceOf(findings: Finding[]): string {
  const safe = findings.filter(({ fix }) => fix?.safe).length;
  const unsafe = findings.filter(({ fix }) => fix && !fix.safe).length;
  if (safe === 0) return unsafe > 0 ? `${grouped(unsafe)} can be fixed with --fix --unsafe-fixes.` : "";
  const more = unsafe > 0 ? `, and ${grouped(unsafe)} more with --unsafe-fixes` : "";
  return `${grouped(safe)} can be fixed with --fix${more}.`;
}

/** What an upgrade does, package by package: "numpy 1.24.2 to 2.4.6: 12 lines break, 30 start to warn". */
import type { Finding, PackageUpgrade, Report } from "../model/finding.ts";
import { canonicalName } from "../model/package-name.ts";
import { printable } from "../model/printable.ts";
import { counted, grouped } from "./wording.ts";

export function upgradeOf(
  upgrades: readonly PackageUpgrade[],
  finding: Pick<Finding, "package">,
): PackageUpgrade | undefined {
  return upgrades.find((each) => canonicalName(each.package) === canonicalName(finding.package ?? ""));
}

export function upgradeTitle({ package: name, from, to }: PackageUpgrade): string {
  const span = from === null ? (to ?? "") : `${from} to ${to ?? "its next version"}`;
  return printable(`${name === "python" ? "Python" : name} ${span}`.trim());
}

/** A line that breaks is not counted again for what it would warn of. */
export function upgradeEffect({ upgrades = [], findings }: Report, upgrade: PackageUpgrade): string {
  const own = findings.filter((each) => each.upgrade && !each.suppressed && upgradeOf(upgrades, each) === upgrade);
  const linesOf = (some: Finding[]): number =>
    new Set(some.map(({ path, cell, line }) => `${path} ${cell} ${line}`)).size;
  const breaks = linesOf(own.filter((each) => each.upgrade === "breaks"));
  const warns = linesOf(own) - breaks;
  return `${counted(breaks, "line")} ${breaks === 1 ? "breaks" : "break"}, ${grouped(warns)} ${warns === 1 ? "starts" : "start"} to warn`;
}

/** For standard error. There is none for a check without `--upgrade`. */
export function upgradeLines(report: Report): string[] {
  if (report.upgrades?.length === 0) return ["The upgrade: 0 lines break, 0 start to warn."];
  return (report.upgrades ?? []).map((each) => `${upgradeTitle(each)}: ${upgradeEffect(report, each)}.`);
}

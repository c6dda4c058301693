import { basename } from "node:path";
import type { Finding, Report } from "../../model/finding.ts";
import { memo } from "../../model/maps.ts";
import { printable } from "../../model/printable.ts";
import { type ApiGroup, groupByApi, stageOf } from "../by-api.ts";
import type { ReportContext } from "../context.ts";
import { excerptOf } from "../excerpt.ts";
import { type SourceLines, sourceLinesOf } from "../source-lines.ts";
import { upgradeLines, upgradeOf, upgradeTitle } from "../upgrades.ts";
import { apiOf, linkOf, locationOf, packageOf, prose, SUPPRESSION_MEANINGS, unsaidFacts } from "../wording.ts";
import type { Api, PageData, Stage, Use } from "./data.ts";
import { fixPreviewOf } from "./fix-preview.ts";

/** The headings of the findings that are about no API. */
const PLAIN_NAMES: Record<string, string> = {
  unchecked: "Files that were not fully checked",
  "unused-ignore": "Comments that silence nothing",
};

export function pageDataOf(report: Report, context: ReportContext): PageData {
  const sourceLines = sourceLinesOf(context);
  return {
    project: printable(basename(context.cwd)),
    pythonVersion: report.pythonVersion,
    files: report.files,
    toolVersion: context.toolVersion,
    unresolvedImports: report.unresolvedImports.map(printable),
    upgrades: upgradeLines(report),
    apis: groupByApi(report.findings).map((group) => apiDataOf(group, sourceLines, report)),
  };
}

function apiDataOf(group: ApiGroup, sourceLines: SourceLines, { upgrades = [] }: Report): Api {
  const [first] = group;
  const upgrade = upgradeOf(upgrades, first);
  const messages = new Map<string, number>();
  const uses = group.map((finding) => ({
    ...useOf(finding, sourceLines),
    message: memo(messages, finding.message, () => messages.size),
  }));
  return {
    name: apiOf(first) ?? PLAIN_NAMES[first.rule] ?? first.rule,
    rule: first.rule,
    stage: stageOf(first),
    package: upgrade ? upgradeTitle(upgrade) : (packageOf(first) ?? "This project"),
    deadline: deadlineOf(first),
    timetable: unsaidFacts(first).timetable,
    messages: [...messages.keys()].map(prose),
    replacements: [...new Set(group.flatMap(({ replacements }) => replacements))].map(prose),
    url: linkOf(first),
    uses,
  };
}

function deadlineOf(finding: Finding): string {
  const labels: Record<Stage, string> = {
    breaks: "Breaks",
    broken: "Broken now",
    warns: "Starts to warn",
    scheduled: prose(finding.removedIn ?? ""),
    unscheduled: "No date",
    discouraged: "Discouraged",
    other: "Other",
  };
  return labels[stageOf(finding)];
}

function useOf(finding: Finding, sourceLines: SourceLines): Omit<Use, "message"> {
  const source = sourceLines(finding);
  const excerpt = source ? excerptOf(source, finding) : [];
  return {
    path: printable(finding.path),
    position: locationOf({ ...finding, path: "" }),
    isPossible: finding.confidence === "possible",
    suppressed: finding.suppressed && SUPPRESSION_MEANINGS[finding.suppressed],
    code: excerpt.map(({ number, before, marked, after }) => [number, before, marked, after]),
    fix: fixPreviewOf(finding, sourceLines),
  };
}

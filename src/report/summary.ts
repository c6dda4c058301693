import type { Finding, Report } from "../model/finding.ts";
import { type ApiGroup, groupByApi, type Stage, stageOf } from "./by-api.ts";
import type { ReportContext } from "./context.ts";
import { type Paint, paletteFor } from "./palette.ts";
import { RULE_SEVERITIES } from "./severity.ts";
import { widthOf } from "./text-width.ts";
import { apiOf, packageOf, prose, shortened } from "./wording.ts";

const HEADINGS = ["Uses", "Files", "Package", "Removal", "API", "Replacement"];
const NUMBER_COLUMNS = 2;
const REMOVAL_COLUMN = HEADINGS.indexOf("Removal");
/** A longer cell pushes the rest of its own row aside, and not the whole table. */
const MAX_COLUMN_WIDTH = 44;
const MAX_REPLACEMENT_LENGTH = 120;
const NOTHING = "-";

/** One row for each API, the most urgent first. */
export function format({ findings }: Report, { colour }: ReportContext): string {
  if (findings.length === 0) return "";
  const palette = paletteFor(colour);
  const groups = groupByApi(findings);
  const rows = groups.map(cellsOf);
  const widths = HEADINGS.map((heading, column) =>
    rows.reduce(
      (width, cells) => Math.max(width, Math.min(widthOf(cells[column] ?? ""), MAX_COLUMN_WIDTH)),
      heading.length,
    ),
  );
  const lines = groups.map(([first], index) => {
    const paint = first.removedIn || first.rule === "removed" ? palette[RULE_SEVERITIES[first.rule]] : palette.faint;
    return lineOf(rows[index] ?? [], widths, paint);
  });
  return `${[palette.strong(lineOf(HEADINGS, widths, String)), ...lines].join("\n")}\n`;
}

function lineOf(cells: string[], widths: number[], paintRemoval: Paint): string {
  const padded = cells.map((cell, column) => {
    const padding = " ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)));
    if (column < NUMBER_COLUMNS) return padding + cell;
    return (column === REMOVAL_COLUMN ? paintRemoval(cell) : cell) + padding;
  });
  return padded.join("  ").trimEnd();
}

function cellsOf(group: ApiGroup): string[] {
  const [first] = group;
  const replacements = new Set(group.flatMap((finding) => finding.replacements));
  return [
    String(group.length),
    String(new Set(group.map(({ path }) => path)).size),
    packageOf(first) ?? NOTHING,
    removalOf(first),
    `${apiOf(first) ?? `(${first.rule})`}${marksOf(group)}`,
    shortened(prose([...replacements].join(", ")), MAX_REPLACEMENT_LENGTH) || NOTHING,
  ];
}

function marksOf(group: ApiGroup): string {
  const counts = {
    possible: group.filter(({ confidence }) => confidence === "possible").length,
    suppressed: group.filter(({ suppressed }) => suppressed).length,
  };
  const marks = Object.entries(counts).flatMap(([mark, count]) => (count > 0 ? `${count} ${mark}` : []));
  return marks.length > 0 ? ` [${marks.join(", ")}]` : "";
}

function removalOf(finding: Finding): string {
  const version = prose(finding.removedIn ?? "");
  const texts: Record<Stage, string> = {
    breaks: "on upgrade",
    warns: finding.removedIn ? prose(finding.removedIn) : NOTHING,
    broken: version ? `${version} (gone)` : "gone",
    scheduled: version,
    unscheduled: "no date",
    discouraged: "not planned",
    other: NOTHING,
  };
  return texts[stageOf(finding)];
}

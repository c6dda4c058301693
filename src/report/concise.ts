import type { Report } from "../model/finding.ts";
import type { ReportContext } from "./context.ts";
import { paletteFor } from "./palette.ts";
import { severityOf } from "./severity.ts";
import { descriptionOf, labelOf, locationOf } from "./wording.ts";

/** One line for each finding, in the form that editors and `grep` take. */
export function format({ findings }: Report, { colour }: ReportContext): string {
  const palette = paletteFor(colour);
  const lines = findings.map((finding) => {
    const label = palette[severityOf(finding)](labelOf(finding));
    return `${palette.strong(locationOf(finding))}: ${label}: ${descriptionOf(finding)}\n`;
  });
  return lines.join("");
}

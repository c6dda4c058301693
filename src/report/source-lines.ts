import type { Finding } from "../model/finding.ts";
import { LineMap } from "../model/line-map.ts";
import { memo } from "../model/maps.ts";
import type { ReportContext } from "./context.ts";

/** The lines of the file or cell that a finding is in. `null` when there is no text to show. */
export type SourceLines = (location: Pick<Finding, "path" | "cell">) => LineMap | null;

export function sourceLinesOf(context: ReportContext): SourceLines {
  const known = new Map<string, LineMap | null>();
  return ({ path, cell }) =>
    memo(known, `${cell ?? ""}:${path}`, () => {
      const text = context.sourceOf(path, cell);
      return text ? new LineMap(text) : null;
    });
}

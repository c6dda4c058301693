import type { Workspace } from "../workspace/workspace.ts";
import { applyBaseline, updateBaseline } from "./baseline/baseline.ts";
import type { Run } from "./run.ts";

/** Sets aside the findings that the baseline records. With `update`, it first records those of this run. */
export function withBaseline({ settings, cwd, files }: Workspace, run: Run, update = false): Run {
  if (!settings.baseline) return run;
  const options = { file: settings.baseline, cwd, checkedFiles: files, rules: settings.rules };
  const updates = update ? updateBaseline(run.report.findings, options) : [];
  const { findings, notes } = applyBaseline(run.report.findings, options);
  const shown = findings.filter(({ suppressed }) => settings.showSuppressed || !suppressed);
  return { ...run, report: { ...run.report, findings: shown }, notes: [...run.notes, ...updates, ...notes] };
}

import { InputError } from "../model/errors.ts";
import type { Finding } from "../model/finding.ts";
import { counted } from "../report/wording.ts";
import { slashedPath } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Entry, entriesOf, surplus, totalOf, withoutRepeats } from "./baseline/entries.ts";
import { baselineText, readBaseline, writeBaseline } from "./baseline/file.ts";
import { match } from "./baseline/match.ts";
import { type View, viewOf } from "./baseline/view.ts";
import type { Run } from "./run.ts";

const MAX_NAMED_ENTRIES = 10;

/** Sets aside the findings that the baseline records. With `update`, it first records those of this run. */
export function withBaseline(workspace: Workspace, run: Run, update = false): Run {
  const { baseline: file, showSuppressed } = workspace.settings;
  if (!file) return run;
  const name = slashedPath(workspace.cwd, file);
  const view = viewOf(workspace, run, file);
  const before = readBaseline(file, name);
  if (!before && !update) throw new InputError(`${name}: no such baseline. Create it with --update-baseline.`);
  const entries = update ? updated(before ?? [], view) : (before ?? []);
  if (update && (!before || baselineText(before) !== baselineText(entries))) writeBaseline(file, name, entries);
  const { known, spare } = match(entries, view.uses);
  const findings = run.report.findings.flatMap((finding): Finding[] => {
    if (!known.has(finding)) return [finding];
    return showSuppressed ? [{ ...finding, suppressed: "baseline" }] : [];
  });
  const notes = update
    ? [updateNote(name, before ?? [], entries)]
    : [
        ...(known.size > 0 ? [`${name} accounts for ${counted(known.size, "finding")}.`] : []),
        ...spareNote(name, spare.filter(view.covers)),
      ];
  return { ...run, report: { ...run.report, findings }, notes: [...run.notes, ...notes] };
}

function updated(before: Entry[], { uses, covers }: View): Entry[] {
  return withoutRepeats([...entriesOf(uses), ...before.filter((entry) => !covers(entry))]);
}

function updateNote(name: string, before: Entry[], after: Entry[]): string {
  const [added, dropped] = [totalOf(surplus(after, before)), totalOf(surplus(before, after))];
  return `${name} now records ${counted(totalOf(after), "finding")}: ${added} added, ${dropped} dropped.`;
}

function spareNote(name: string, spare: Entry[]): string[] {
  if (spare.length === 0) return [];
  const lines = spare.slice(0, MAX_NAMED_ENTRIES).map(({ path, rule, symbol, parameter, count }) => {
    const api = parameter ? `${symbol}(${parameter}=...)` : (symbol ?? rule);
    return `\n  ${path}: ${api}${count > 1 ? ` (${count})` : ""}`;
  });
  const more = spare.length > lines.length ? `\n  and ${spare.length - lines.length} more` : "";
  const total = counted(totalOf(spare), "finding");
  return [`${name} records ${total} that the code no longer has. Run with --update-baseline.${lines.join("")}${more}`];
}

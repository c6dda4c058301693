import { InputError } from "../model/errors.ts";
import type { Finding } from "../model/finding.ts";
import { counted } from "../report/wording.ts";
import { slashedPath } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Coverage, coverageOf } from "./baseline/coverage.ts";
import { type Entry, entriesOf, surplus, totalOf, withoutRepeats } from "./baseline/entries.ts";
import { baselineText, readBaseline, writeBaseline } from "./baseline/file.ts";
import { match } from "./baseline/match.ts";
import { findRenames, type Rename, renamed } from "./baseline/renames.ts";
import type { Run } from "./run.ts";

const MAX_NAMED_ENTRIES = 10;

/** Sets aside the findings that the baseline records. With `update`, it first records those of this run. */
export function withBaseline(workspace: Workspace, run: Run, update = false): Run {
  const { baseline: file, showSuppressed } = workspace.settings;
  if (!file) return run;
  const name = slashedPath(workspace.cwd, file);
  const coverage = coverageOf(workspace, run, file);
  const before = readBaseline(file, name);
  if (!before && !update) throw new InputError(`${name}: no such baseline. Create it with --update-baseline.`);
  const renames = findRenames(before ?? [], coverage.uses, coverage.isGone);
  const recorded = renamed(before ?? [], renames, coverage.uses);
  const entries = update ? updated(recorded, coverage) : recorded;
  if (update && (!before || baselineText(before) !== baselineText(entries))) writeBaseline(file, name, entries);
  const { known, spare } = match(entries, coverage.uses);
  const findings = run.report.findings.flatMap((finding): Finding[] => {
    if (!known.has(finding)) return [finding];
    return showSuppressed ? [{ ...finding, suppressed: "baseline" }] : [];
  });
  const notes = update
    ? [updateNote(name, recorded, entries)]
    : [
        ...(known.size > 0 ? [`${name} accounts for ${counted(known.size, "finding")}.`] : []),
        ...renameNote(name, renames),
        ...spareNote(name, spare.filter(coverage.covers)),
      ];
  return { ...run, report: { ...run.report, findings }, notes: [...run.notes, ...notes] };
}

function updated(before: Entry[], { uses, covers }: Coverage): Entry[] {
  return withoutRepeats([...entriesOf(uses), ...before.filter((entry) => !covers(entry))]);
}

function updateNote(name: string, before: Entry[], after: Entry[]): string {
  const [added, dropped] = [totalOf(surplus(after, before)), totalOf(surplus(before, after))];
  return `${name} now records ${counted(totalOf(after), "finding")}: ${added} added, ${dropped} dropped.`;
}

function renameNote(name: string, renames: Rename[]): string[] {
  if (renames.length === 0) return [];
  const list = listOf(renames.map(({ from, to }) => `${from} is now ${to}`));
  return [`${name} has the old name of ${counted(renames.length, "file")}. Run with --update-baseline.${list}`];
}

function spareNote(name: string, spare: Entry[]): string[] {
  if (spare.length === 0) return [];
  const items = spare.map(({ path, rule, symbol, parameter, count }) => {
    const api = parameter ? `${symbol}(${parameter}=...)` : (symbol ?? rule);
    return `${path}: ${api}${count > 1 ? ` (${count})` : ""}`;
  });
  const total = counted(totalOf(spare), "finding");
  return [`${name} records ${total} that the code no longer has. Run with --update-baseline.${listOf(items)}`];
}

function listOf(items: string[]): string {
  const more = items.length > MAX_NAMED_ENTRIES ? [`and ${items.length - MAX_NAMED_ENTRIES} more`] : [];
  return [...items.slice(0, MAX_NAMED_ENTRIES), ...more].map((item) => `\n  ${item}`).join("");
}

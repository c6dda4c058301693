import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { environmentLines, missingImportNotes } from "../report/environments.ts";
import { formatReport, limitNotes, summaryLine } from "../report/formats.ts";
import { upgradeLines } from "../report/upgrades.ts";
import { type Run, run } from "../run/run.ts";
import { withBaseline } from "../run/with-baseline.ts";
import { sundownVersion } from "../workspace/assets.ts";
import { openEnvironment, openWorkspace } from "../workspace/open.ts";
import type { CheckOptions } from "../workspace/options.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { emit, note, progressLine, wantsColour } from "./terminal.ts";

export interface CheckFlags extends CheckOptions {
  fix?: boolean;
  diff?: boolean;
  updateBaseline?: boolean;
  stdinFilename?: string;
}

/** Returns the exit status. */
export async function checkAction(flags: CheckFlags): Promise<number> {
  const { workspace, input } = open(flags);
  const { settings } = workspace;
  if (flags.updateBaseline && !settings.baseline)
    throw new InputError("--update-baseline: name the file with --baseline.");
  const checkAll = async (text?: Buffer | string): Promise<Run> => {
    const progress = progressLine();
    const unsaved = text === undefined ? undefined : new Map(workspace.files.map((path) => [path, text]));
    return run(workspace, { unsaved, onProgress: progress.update, onFetch: note }).finally(progress.clear);
  };
  let result = await checkAll(input);
  let fixed: number | undefined;
  if (flags.fix || flags.diff) {
    const { applyFixes, printDiff } = await import("./fix-action.ts");
    if (flags.diff) return (await printDiff(workspace, result)) && !settings.exitZero ? 1 : 0;
    const done = await applyFixes(workspace, result, input);
    fixed = done.fixed;
    if (fixed > 0) result = await checkAll(done.text);
  }
  result = withBaseline(workspace, result, flags.updateBaseline);
  // Standard output carries the fixed text of standard input.
  await print(workspace, result, fixed, flags.fix === true && input !== undefined);
  return result.report.findings.some(({ suppressed }) => !suppressed) && !settings.exitZero ? 1 : 0;
}

function open(flags: CheckFlags): { workspace: Workspace; input?: Buffer } {
  const { stdinFilename, paths = [] } = flags;
  if (!stdinFilename && !paths.includes("-")) return { workspace: openWorkspace(flags) };
  if (paths.some((path) => path !== "-"))
    throw new InputError("Standard input cannot be checked together with other paths.");
  return { workspace: openEnvironment(flags, [stdinFilename ?? "stdin.py"]), input: readFileSync(0) };
}

async function print(
  { settings, cwd }: Workspace,
  { report, notes, files, environments, hidden }: Run,
  fixed: number | undefined,
  isOutputTaken: boolean,
): Promise<void> {
  const text = await formatReport(settings.format, report, {
    cwd,
    toolVersion: sundownVersion(),
    columns: settings.output ? undefined : process.stdout.columns,
    colour: !settings.output && wantsColour(),
    sourceOf: (path, cell) => {
      const source = files.source(resolve(cwd, path));
      return cell === undefined
        ? source.text
        : (source.notebook?.cells.find(({ index }) => index === cell)?.source ?? null);
    },
  });
  if (isOutputTaken && !settings.output) process.stderr.write(text);
  else emit(text, settings.output);
  const allNotes = [...notes, ...limitNotes(settings.format, report, text), ...missingImportNotes(environments, cwd)];
  for (const each of allNotes) note(`note: ${each}`);
  for (const line of environmentLines(environments, cwd)) note(line);
  for (const line of upgradeLines(report)) note(line);
  note(summaryLine(report, { fixed, hidden }));
}

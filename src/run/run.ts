import type { Progress } from "../check/checker.ts";
import { compareFindings, type PackageUpgrade, type Report } from "../model/finding.ts";
import type { EnvironmentUse } from "../report/environments.ts";
import { Files } from "../workspace/files.ts";
import { splitByEnvironment } from "../workspace/subprojects.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { loadResults, nothingCached, saveResults } from "./cache/results.ts";
import { storesFor } from "./cache/store.ts";
import { environmentUse } from "./environment-use.ts";

export interface RunOptions {
  /** Texts that stand in for files, by absolute path. */
  unsaved?: ReadonlyMap<string, string | Buffer>;
  /** The files of an earlier run. Those that have not changed are not read or parsed again. */
  earlier?: Files;
  /** Keeps the cache's entries from one run to the next, and the results for unsaved texts too. */
  memory?: Map<string, unknown>;
  onProgress?: Progress;
  /** Takes what pip or uv prints while it fetches an upgrade. */
  onFetch?: (line: string) => void;
}

export interface Run {
  report: Report;
  /** What the user should know, for standard error. */
  notes: string[];
  /** The files as they were checked. */
  files: Files;
  environments: EnvironmentUse[];
  /** The possible findings that were met and left out. `--possible` looks further, and may show more. */
  hidden?: number;
}

/** Checks a workspace's files, each against the environment of its own project. */
export async function run(workspace: Workspace, options: RunOptions = {}): Promise<Run> {
  const [first, ...others] = splitByEnvironment(workspace);
  let all = await runWithUpgrades(first, options);
  for (const part of others) {
    const next = await runWithUpgrades(part, options);
    all.files.include(next.files, part.files);
    all = merged(all, next);
  }
  return all;
}

async function runWithUpgrades(workspace: Workspace, options: RunOptions): Promise<Run> {
  const check = (each: Workspace): Promise<Run> => runInOneEnvironment(each, options);
  if (workspace.settings.upgrades.targets.length === 0) return check(workspace);
  return (await import("./upgrade/run.ts")).runUpgrade(workspace, check, options.onFetch);
}

/** A report has one Python version. It is the first run's, which is that of the main project if it has files. */
function merged(first: Run, second: Run): Run {
  const [a, b] = [first.report, second.report];
  const isNew = (upgrade: PackageUpgrade): boolean => !a.upgrades?.some((each) => each.package === upgrade.package);
  return {
    report: {
      ...a,
      files: a.files + b.files,
      unresolvedImports: [...new Set([...a.unresolvedImports, ...b.unresolvedImports])].sort(),
      findings: [...a.findings, ...b.findings].sort(compareFindings),
      ...(a.upgrades && { upgrades: [...a.upgrades, ...(b.upgrades ?? []).filter(isNew)] }),
    },
    notes: [...new Set([...first.notes, ...second.notes])],
    files: first.files,
    environments: [...first.environments, ...second.environments],
    hidden: (first.hidden ?? 0) + (second.hidden ?? 0),
  };
}

/** When the cache has all the results, the engine is never loaded. */
async function runInOneEnvironment(
  workspace: Workspace,
  { unsaved, earlier, memory, onProgress }: RunOptions,
): Promise<Run> {
  const files = new Files(unsaved, earlier);
  const { libraries: store, results: resultStore } = storesFor(workspace.settings, files, memory);
  const loaded = resultStore ? loadResults(resultStore, workspace, files) : nothingCached();
  const { cached, basis } = loaded;
  const work = basis && { ...loaded, basis, workspace, files, store, isKept: !!resultStore, onProgress };
  const analysed = work && (await (await import("./analyse.ts")).analyse(work));
  const fresh = analysed?.cached ?? cached;
  if (resultStore) saveResults(resultStore, workspace, files, fresh, analysed?.basis);
  const results = workspace.files.flatMap((path) => fresh.results[path] ?? []);
  const report: Report = {
    version: 1,
    pythonVersion: workspace.pythonVersion,
    files: workspace.files.length,
    unresolvedImports: [...new Set(results.flatMap(({ unresolvedImports }) => unresolvedImports))].sort(),
    findings: results.flatMap(({ findings }) => findings).sort(compareFindings),
  };
  const environments = [environmentUse(workspace, files, report.unresolvedImports)];
  const hidden = results.reduce((sum, result) => sum + (result.hidden ?? 0), 0);
  return { report, notes: [...workspace.notes, ...fresh.notes], files, environments, hidden };
}

/** Checks several projects against one change to a library, and counts what it would break. */
import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { causeOf, InputError } from "../../model/errors.ts";
import type { Finding } from "../../model/finding.ts";
import type { Impact, ProjectImpact } from "../../model/impact.ts";
import { append } from "../../model/maps.ts";
import { isFolder } from "../../workspace/disk.ts";
import { openWorkspace } from "../../workspace/open.ts";
import { readOptions } from "../../workspace/option-table.ts";
import type { CheckOptions } from "../../workspace/options.ts";
import { type RunOptions, run } from "../run.ts";
import { parseRemoval, registryOfRemovals, type SupposedRemoval } from "./supposed-removals.ts";

export interface ImpactOptions
  extends Pick<CheckOptions, "python" | "pythonVersion" | "searchPath" | "registry" | "upgrade"> {
  remove?: string[];
}

/** Each project is checked with its own settings and, unless `python` names one for all, its own environment. */
export async function impactOn(folders: string[], options: ImpactOptions, progress: RunOptions): Promise<Impact> {
  const { python, pythonVersion, searchPath, registry, upgrade, remove = [] } = options;
  if (!upgrade && remove.length === 0) throw new InputError("Say what changes, with --upgrade or --remove.");
  const flags = {
    ...readOptions({ pythonVersion, searchPath, registry, upgrade }, "--", resolve()),
    python: python && /[\\/]|^\./.test(python) && existsSync(python) ? resolve(python) : python,
  };
  const removals = remove.map(parseRemoval);
  const unseen = new Set(removals);
  const projects: ProjectImpact[] = [];
  const distinct = [...new Map(folders.map((folder) => [resolve(folder), folder]))];
  for (const [path, folder] of distinct) {
    const isAmbiguous = distinct.some(([other]) => other !== path && basename(other) === basename(path));
    const name = isAmbiguous ? folder : basename(path);
    try {
      const { found, ...effects } = await check(path, flags, removals, progress);
      for (const each of found) unseen.delete(each);
      projects.push({ name, ...effects, error: null });
    } catch (error) {
      projects.push({ name, breaks: null, warns: null, findings: [], unchecked: [], error: causeOf(error) });
    }
  }
  const [unknown] = projects.some(({ error }) => error === null) ? unseen : [];
  if (unknown) throw new InputError(`--remove ${unknown.text}: no project's environment has it.`);
  return { version: 1, apis: apisIn(projects), projects };
}

async function check(folder: string, flags: CheckOptions, removals: SupposedRemoval[], progress: RunOptions) {
  if (!isFolder(folder)) throw new InputError("no such folder.");
  const opened = openWorkspace({ ...flags, cwd: folder });
  const { path: registry, found } = await registryOfRemovals(removals, opened);
  const { settings } = opened;
  // What a project has chosen not to hear about breaks it all the same.
  const workspace = {
    ...opened,
    settings: {
      ...settings,
      rules: ["removed" as const, "deprecated" as const, "unchecked" as const],
      showSuppressed: true,
      possible: false,
      removedBy: {},
      registries: registry ? [...settings.registries, registry] : settings.registries,
      upgrades: { targets: [...(flags.upgrade ?? [])], isFromFile: false },
    },
  };
  const { report } = await run(workspace, progress);
  const missing = removals
    .map(({ name }) => name.split(".")[0] ?? "")
    .find((top) => report.unresolvedImports.includes(top));
  if (missing)
    throw new InputError(`it imports ${missing}, which its environment lacks. Give --python or --search-path.`);
  const isSupposed = ({ declaredAt }: Finding): boolean =>
    declaredAt !== null && resolve(folder, declaredAt.path) === registry;
  const findings = report.findings
    .filter(({ suppressed }) => suppressed !== "guard" && suppressed !== "expected")
    .flatMap((each): Finding[] => (isSupposed(each) ? [{ ...each, upgrade: "breaks" }] : each.upgrade ? [each] : []));
  const breaks = findings.filter((each) => each.upgrade === "breaks").length;
  const unchecked = report.findings.filter(({ rule }) => rule === "unchecked").map(({ path }) => path);
  return { breaks, warns: findings.length - breaks, findings, unchecked, found };
}

/** What breaks comes first, and then what concerns the most projects. */
function apisIn(projects: ProjectImpact[]): Impact["apis"] {
  const uses = new Map<string, [project: string, finding: Finding][]>();
  for (const { name, findings } of projects)
    for (const each of findings) append(uses, `${each.upgrade} ${each.symbol} ${each.parameter}`, [name, each]);
  return [...uses.values()]
    .map((all) => ({
      symbol: all[0]?.[1].symbol ?? "",
      parameter: all[0]?.[1].parameter ?? null,
      effect: all[0]?.[1].upgrade ?? "breaks",
      projects: [...new Set(all.map(([name]) => name))],
      uses: all.length,
    }))
    .sort(
      (a, b) =>
        a.effect.localeCompare(b.effect, "en") ||
        b.projects.length - a.projects.length ||
        b.uses - a.uses ||
        a.symbol.localeCompare(b.symbol, "en"),
    );
}

import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isDue } from "../../check/findings/build.ts";
import { matchesName } from "../../check/suppress/names.ts";
import { lineDigest } from "../../model/line-digest.ts";
import { LineMap } from "../../model/line-map.ts";
import { memo } from "../../model/maps.ts";
import { isWithin, realPath, slashedPath, throughLinks } from "../../workspace/disk.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Run } from "../run.ts";
import type { Entry, Use } from "./entries.ts";

/** What one run found and what it looked for, in the terms of a baseline. */
export interface Coverage {
  uses: Use[];
  /** Whether the run would have reported all of this entry's uses. Of any other entry, it knows nothing. */
  covers(entry: Entry): boolean;
  /** Whether no file has this path any more. */
  isGone(path: string): boolean;
}

export function coverageOf(workspace: Workspace, { report, files }: Run, baseline: string): Coverage {
  const { cwd, named = [] } = workspace;
  const pathOf = pathsFrom(dirname(baseline));
  const lineMaps = new Map<string, LineMap>();
  const uses = report.findings
    .filter(({ suppressed }) => !suppressed)
    .map((finding): Use => {
      const file = resolve(cwd, finding.path);
      const lines = memo(lineMaps, `${finding.cell}:${file}`, () => {
        const { text, notebook } = files.source(file);
        return new LineMap(notebook?.cells.find(({ index }) => index === finding.cell)?.source ?? text);
      });
      return { finding, path: pathOf(file), digest: lineDigest(lines.textOf(finding.line)) };
    });
  const checked = new Set(workspace.files.map(pathOf));
  const partlyChecked = new Set(uses.filter(({ finding }) => finding.rule === "unchecked").map(({ path }) => path));
  const folder = throughLinks(dirname(baseline));
  // Where letter case does not count, the old name of a file that is now spelled otherwise still exists.
  const isGone = (path: string): boolean =>
    !checked.has(path) && (!existsSync(resolve(folder, path)) || pathOf(resolve(folder, path)) !== path);
  const isDeleted = (path: string): boolean =>
    isGone(path) && named.some((each) => isWithin(resolve(folder, path), realPath(each)));
  const covers = (entry: Entry): boolean =>
    checked.has(entry.path)
      ? isAskedFor(entry, workspace) &&
        !report.unresolvedImports.includes(entry.symbol?.split(".")[0] ?? "") &&
        (entry.rule === "unchecked" || !partlyChecked.has(entry.path))
      : isDeleted(entry.path);
  return { uses, covers, isGone };
}

function isAskedFor(entry: Entry, { settings }: Workspace): boolean {
  const rule = settings.rules.find((each) => each === entry.rule);
  if (!rule || (entry.possible && !settings.possible)) return false;
  if (!entry.symbol) return true;
  const name = entry.parameter ? `${entry.symbol}.${entry.parameter}` : entry.symbol;
  const isListed = (globs: string[]): boolean => globs.some((glob) => matchesName(glob, [name]));
  if (isListed(settings.ignore) || (settings.only.length > 0 && !isListed(settings.only))) return false;
  return rule === "private-name" || isDue({ ...entry, rule, origin: "registry" }, settings);
}

/** A file has one name in the baseline, whatever the working folder, the links on the way or the file system. */
function pathsFrom(folder: string): (file: string) => string {
  const base = throughLinks(folder);
  const paths = new Map<string, string>();
  return (file) => memo(paths, file, () => slashedPath(base, throughLinks(file)).normalize());
}

import { dirname, resolve } from "node:path";
import { isDependency } from "../fix/write.ts";
import { causeOf } from "../model/errors.ts";
import type { Finding } from "../model/finding.ts";
import { append } from "../model/maps.ts";
import { environmentLines, missingImportNotes } from "../report/environments.ts";
import { fixUntilStable } from "../run/fix.ts";
import { type RunOptions, run } from "../run/run.ts";
import { withBaseline } from "../run/with-baseline.ts";
import { isWithin, throughFolders } from "../workspace/disk.ts";
import { isExcluded, openEnvironment } from "../workspace/open.ts";
import { optionsIn } from "../workspace/settings-file.ts";
import { isTable, type Table } from "../workspace/toml-file.ts";
import type { Workspace } from "../workspace/workspace.ts";

export interface Outcome {
  /** By absolute path. */
  findings: Map<string, Finding[]>;
  /** Why a project could not be checked. The others still are. */
  faults: string[];
  notes: string[];
}

/** Checks the editor's texts. Settings and the environment are read anew each time, so they are never stale. */
export class Session {
  folders: string[] = [];
  private settings: Table = {};
  private folderSettings: ReadonlyMap<string | undefined, unknown> = new Map();
  /** What the last check of each project read and found. */
  private lastRuns = new Map<string, Pick<RunOptions, "earlier" | "memory">>();

  /** The editor's settings have the names of the settings file's, and win over those as flags do. */
  configure(settings: unknown): void {
    this.settings = givenIn(settings);
  }

  /** Those for one folder win over those for all. An editor that has no folder open gives them under `undefined`. */
  configureFolders(settings: ReadonlyMap<string | undefined, unknown>): void {
    this.folderSettings = settings;
  }

  /** All open files are checked together, so that an edit to one shows in those that import it. */
  async check(opened: ReadonlyMap<string, string>): Promise<Outcome> {
    const texts = this.inFolders(opened);
    const byPath = new Map<string, Finding[]>();
    const outcome: Outcome = { findings: new Map(), faults: [], notes: [] };
    const before = this.lastRuns;
    this.lastRuns = new Map();
    for (const [key, workspace] of this.workspacesOf([...texts.keys()], outcome.faults)) {
      try {
        const { earlier, memory = new Map<string, unknown>() } = before.get(key) ?? {};
        const checked = await run(workspace, { unsaved: texts, earlier, memory });
        this.lastRuns.set(key, { earlier: checked.files, memory });
        const { findings } = withBaseline(workspace, checked).report;
        for (const finding of findings) append(byPath, resolve(workspace.cwd, finding.path), finding);
        outcome.notes.push(
          ...checked.notes,
          ...environmentLines(checked.environments, workspace.cwd),
          ...missingImportNotes(checked.environments, workspace.cwd),
        );
      } catch (error) {
        outcome.faults.push(causeOf(error));
      }
    }
    for (const path of opened.keys()) outcome.findings.set(path, byPath.get(throughFolders(path, this.folders)) ?? []);
    return outcome;
  }

  /** The text of a file with all its fixes made. Editors do this on saving, so only the safe ones count. */
  async fixed(file: string, opened: ReadonlyMap<string, string>): Promise<string | undefined> {
    const [path, texts] = [throughFolders(file, this.folders), this.inFolders(opened)];
    const [own] = this.workspacesOf([path], []).values();
    if (!own) return undefined;
    const workspace = { ...own, settings: { ...own.settings, unsafeFixes: false } };
    const after = (await fixUntilStable(workspace, await run(workspace, { unsaved: texts }))).files.get(path)?.after;
    // A byte-order mark in the editor's text was checked as a form feed.
    return texts.get(path)?.startsWith("\uFEFF") ? after?.replace("\f", "").replace(/^/, "\uFEFF") : after;
  }

  /** An editor may name a folder through a link and its files by their real paths, or the other way round. */
  private inFolders(texts: ReadonlyMap<string, string>): Map<string, string> {
    return new Map([...texts].map(([path, text]) => [throughFolders(path, this.folders), text]));
  }

  private workspacesOf(paths: string[], faults: string[]): Map<string, Workspace> {
    const byProject = new Map<string, Workspace>();
    for (const path of paths) {
      try {
        const workspace = this.workspaceOf(path);
        if (!workspace) continue;
        const key = JSON.stringify([workspace.cwd, workspace.root, workspace.projectRoots, workspace.environment]);
        byProject.set(key, { ...workspace, files: [...(byProject.get(key)?.files ?? []), path] });
      } catch (error) {
        faults.push(causeOf(error));
      }
    }
    return byProject;
  }

  private workspaceOf(path: string): Workspace | undefined {
    const holders = this.folders.filter((folder) => isWithin(path, folder));
    // Going to a definition opens a file outside the folders, which still belongs with their environment.
    const folder = holders.sort((a, b) => b.length - a.length)[0] ?? this.folders.at(0);
    const cwd = folder ?? dirname(path);
    const settings = { ...this.settings, ...givenIn(this.folderSettings.get(folder)) };
    const options = { ...optionsIn(settings, "the editor's settings", cwd), cwd };
    if (isExcluded(options, path)) return undefined;
    const workspace = openEnvironment(options, [path]);
    // A library's file is not the user's to mend.
    return isDependency(workspace, path) ? undefined : workspace;
  }
}

/** Editors send `null` for what is not set, and Neovim sends an empty table as a list. */
function givenIn(settings: unknown): Table {
  return Object.fromEntries(Object.entries(isTable(settings) ? settings : {}).filter(([, value]) => value !== null));
}

import { dirname, resolve } from "node:path";
import { isDependency } from "../fix/write.ts";
import type { Finding } from "../model/finding.ts";
import { fixUntilStable } from "../run/fix.ts";
import { run } from "../run/run.ts";
import { withBaseline } from "../run/with-baseline.ts";
import { isWithin } from "../workspace/disk.ts";
import { openEnvironment } from "../workspace/open.ts";
import type { CheckOptions } from "../workspace/options.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** Checks the editor's texts. Settings and the environment are read anew each time, so they are never stale. */
export class Session {
  folders: string[] = [];
  /** From the editor. They win over the settings file, as flags do. */
  options: CheckOptions = {};

  /** The findings of each open file. All are checked together, so an edit to one shows in those that import it. */
  async check(texts: ReadonlyMap<string, string>): Promise<Map<string, Finding[]>> {
    const findings = new Map([...texts.keys()].map((path): [string, Finding[]] => [path, []]));
    for (const workspace of this.workspacesOf([...texts.keys()])) {
      const { report } = withBaseline(workspace, await run(workspace, { unsaved: texts }));
      for (const finding of report.findings) findings.get(resolve(workspace.cwd, finding.path))?.push(finding);
    }
    return findings;
  }

  /** The text of a file with all its safe fixes made. */
  async fixed(path: string, texts: ReadonlyMap<string, string>): Promise<string | undefined> {
    const [workspace] = this.workspacesOf([path]);
    return (
      workspace && (await fixUntilStable(workspace, await run(workspace, { unsaved: texts }))).files.get(path)?.after
    );
  }

  private workspacesOf(paths: string[]): Workspace[] {
    const byProject = new Map<string, Workspace>();
    for (const path of paths) {
      const cwd =
        this.folders.filter((folder) => isWithin(path, folder)).sort((a, b) => b.length - a.length)[0] ?? dirname(path);
      const workspace = openEnvironment({ ...this.options, cwd }, [path]);
      // Going to a definition opens a library's file, which is not the user's to mend.
      if (isDependency(workspace, path)) continue;
      const key = JSON.stringify([cwd, workspace.root, workspace.projectRoots]);
      byProject.set(key, { ...workspace, files: [...(byProject.get(key)?.files ?? []), path] });
    }
    return [...byProject.values()];
  }
}

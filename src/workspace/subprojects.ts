/** A run over a monorepo is one check for each environment. */
import { append } from "../model/maps.ts";
import { isWithin } from "./disk.ts";
import type { Subproject, Workspace } from "./workspace.ts";

/** One workspace for each environment that has files to check. Without any files, the main one. */
export function splitByEnvironment(workspace: Workspace): [Workspace, ...Workspace[]] {
  if (workspace.subprojects.length === 0) return [workspace];
  const innermostFirst = workspace.subprojects.toSorted((a, b) => b.folder.length - a.folder.length);
  const filesOf = new Map<Subproject | undefined, string[]>();
  for (const file of workspace.files) {
    const owner = innermostFirst.find(({ folder }) => isWithin(file, folder));
    append(filesOf, owner, file);
  }
  const main = { ...workspace, subprojects: [], neighbours: workspace.neighbours ?? workspace.files };
  const [first = main, ...others] = [undefined, ...workspace.subprojects].flatMap((subproject) => {
    const files = filesOf.get(subproject);
    return files ? [{ ...main, ...subproject?.python, files }] : [];
  });
  return [first, ...others];
}

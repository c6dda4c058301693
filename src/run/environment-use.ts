/** Judges how well an environment fits the code that was checked against it. */
import { basename, sep } from "node:path";
import type { EnvironmentUse } from "../report/environments.ts";
import { isWithin } from "../workspace/disk.ts";
import type { Files } from "../workspace/files.ts";
import type { Workspace } from "../workspace/workspace.ts";

export function environmentUse(workspace: Workspace, files: Files, missing: string[]): EnvironmentUse {
  const { environment, environmentSource, pythonVersion, projectRoots } = workspace;
  return {
    ...{ environment, environmentSource, pythonVersion, projectRoots },
    files: workspace.files.length,
    missing,
    lacksMost: missing.length > 0 && missing.length > packagesRead(workspace, files).size,
  };
}

/**
 * The installed packages of which the run read a module. Some may have been imported only by a library, so a sound
 * environment is not blamed for a few optional imports.
 */
function packagesRead({ environment, searchPaths, projectRoots }: Workspace, files: Files): Set<string> {
  const roots = [...searchPaths, ...environment.sitePaths]
    .filter((root) => !projectRoots.includes(root))
    .sort((a, b) => b.length - a.length);
  const editables = Object.values(environment.editables);
  const names = files
    .pathsRead()
    .filter((path) => /\.pyi?$/.test(path))
    .flatMap((path) => {
      const root = roots.find((each) => isWithin(path, each));
      const top = root ? path.slice(root.length + 1).split(sep)[0] : editables.find((each) => isWithin(path, each));
      return top ? basename(top).replace(/\.pyi?$|-stubs$/, "") : [];
    });
  return new Set(names);
}

import { dirname, join } from "node:path";
import { isFile, isFolder, isWithin, upwardsFrom } from "./disk.ts";
import type { ProjectFiles } from "./project-files.ts";
import { isCSource } from "./source-kinds.ts";

export interface Layout {
  cwd: string;
  root: string;
  /** The folders and files that the user named. Sub-projects are looked for within these and within `root`. */
  named: readonly string[];
  files: readonly string[];
}

/** The folders from which the project's own modules are imported, in order. */
export function importRoots({ cwd, root, named, files }: Layout, projects: ProjectFiles): string[] {
  const folders = [...new Set(files.filter((file) => !isCSource(file)).map((file) => dirname(file)))];
  const tops = [root, cwd, ...named];
  const subProjects = [...new Set(folders.flatMap(upwardsFrom))]
    .filter((folder) => tops.some((top) => isWithin(folder, top)) && projects.isProject(folder))
    .sort();
  const roots = [...new Set([root, ...subProjects, cwd])]
    .flatMap((project) => [...projects.sourceFolders(project), join(project, "src"), project])
    .filter((folder) => isFolder(folder) && !isRegularPackage(folder));
  const outside = folders.filter((folder) => !roots.some((known) => isWithin(folder, known)));
  return [...new Set([...roots, ...outside.flatMap(aboveOutermostPackage)])];
}

function isRegularPackage(folder: string): boolean {
  return isFile(join(folder, "__init__.py")) || isFile(join(folder, "__init__.pyi"));
}

function aboveOutermostPackage(folder: string): string[] {
  const above = upwardsFrom(folder).find((candidate) => !isRegularPackage(candidate));
  return above && above !== folder ? [above] : [];
}

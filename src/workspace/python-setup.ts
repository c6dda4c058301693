/** Works out the environment, the Python versions and the import roots of a project and of each subproject. */
import { dirname, resolve } from "node:path";
import { append } from "../model/maps.ts";
import { isFolder, isWithin, throughFolders } from "./disk.ts";
import { EnvironmentChooser, type NamedPython } from "./environment/choose.ts";
import type { Found } from "./environment/project-environments.ts";
import { importsFrom } from "./environment/site-folders.ts";
import { importRoots } from "./import-roots.ts";
import { joined } from "./merge-settings.ts";
import { splitPathList } from "./paths.ts";
import type { Project } from "./project.ts";
import type { Environment, PythonSetup, Subproject } from "./workspace.ts";

/** The version to check against when there is no Python and none is named. */
const FALLBACK_PYTHON = "3.14";

export function pythonSetups(project: Project, files: string[]): PythonSetup & { subprojects: Subproject[] } {
  const { cwd, root, paths, start, projects, notes } = project;
  const trees = joined([root, ...paths.map((path) => (isFolder(path) ? path : dirname(path)))]);
  const chooser = new EnvironmentChooser({ cwd, start, named: namedPython(project), trees, projects, notes });
  const found = chooser.choose(start);
  const main = setupOf(project, found, importRoots({ cwd, root, named: paths, files }, projects));

  const byFolder = new Map<string, string[]>();
  for (const file of files) append(byFolder, dirname(file), file);
  const byEnvironment = new Map<Found, string[][]>();
  let usesMain = files.length === 0;
  for (const [folder, own] of byFolder) {
    const other = isWithin(folder, start) ? chooser.choose(folder) : found;
    if (other && other !== found) append(byEnvironment, other, own);
    else usesMain = true;
  }
  const subprojects = [...byEnvironment].map(([other, own]) => {
    const { folder = start } = other;
    // Its own modules come first, and those of its siblings are found only if its environment has them.
    const roots = importRoots({ cwd: root, root: folder, named: [folder], files: own.flat() }, projects);
    return { folder, python: setupOf(project, other, roots) };
  });
  if (!found && usesMain) {
    notes.push(
      `No Python environment was found, so installed packages are unknown. Checking against Python ${main.pythonVersion}.`,
    );
  }
  return { ...main, subprojects };
}

function namedPython({ cwd, root, flags, fromFile }: Project): NamedPython | undefined {
  if (flags.python) return { python: flags.python, folder: cwd, by: "flag" };
  return fromFile.python ? { python: fromFile.python, folder: root, by: "settings" } : undefined;
}

function setupOf(project: Project, found: Found | undefined, projectRoots: string[]): PythonSetup {
  const { flags, fromFile } = project;
  const environment = environmentOf(project, found);
  const pythonVersion = flags.pythonVersion ?? fromFile.pythonVersion ?? environment.version ?? FALLBACK_PYTHON;
  return {
    environment,
    environmentSource: found ? { path: found.installation.path, reason: found.reason } : null,
    pythonVersion,
    projectRoots,
  };
}

function environmentOf({ cwd, root, projects }: Project, found: Found | undefined): Environment {
  const { version = null, stdlib = null, sites = [] } = found?.installation ?? {};
  const pythonPath = splitPathList(process.env.PYTHONPATH).map((path) => resolve(cwd, path));
  const { sitePaths, editables } = importsFrom(pythonPath, sites, (archive) =>
    projects.note(archive, "is on the import path and is not a readable zip file, so it was passed over"),
  );
  // An editable install may name the project by another path than the user does. Its files would then pass for a library's.
  const asInProject = (path: string): string => throughFolders(path, [root, cwd]);
  return {
    version,
    stdlib,
    sitePaths: joined(sitePaths.map(asInProject)),
    editables: Object.fromEntries(Object.entries(editables).map(([name, path]) => [name, asInProject(path)])),
  };
}

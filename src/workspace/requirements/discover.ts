/** Finds the files that say which versions of Python and of its libraries a project supports. */
import { dirname, join, resolve } from "node:path";
import { isWithin, upwardsFrom } from "../disk.ts";
import { shownPath } from "../paths.ts";
import type { Project } from "../project.ts";
import { projectFoldersFrom } from "../settings-file.ts";
import { type Declared, type Requirements, readPyproject, readRequirementsFile, readSetupCfg } from "./formats.ts";
import type { LowerBound } from "./specifiers.ts";

export interface DeclaredBound extends LowerBound {
  /** The file that declares it, as it is shown to the user. */
  source: string;
  /** It is a requirement of the project itself, and not of an extra, a group or a requirements file. */
  isRuntime: boolean;
}

/** What holds for the files in and below one folder. */
export interface FolderRequirements {
  folder: string;
  bounds: DeclaredBound[];
  /** The text of its `setup.py`, for a later stage that has the parser. */
  setupScript?: string;
}

const REQUIREMENTS_FILE = /(?:^|[-_.])(?:requirements|constraints)(?:[-_.].*)?\.(?:txt|in)$/i;

/** For each folder that holds some of the files and declares anything, with inner folders first. */
export function discoverRequirements(project: Project, files: string[]): FolderRequirements[] {
  const { start, root, projects } = project;
  const above = projectFoldersFrom(start);
  const nearestProject = above.findIndex((folder) => projects.isProject(folder) || projects.has(folder, ".git"));
  const below = [...new Set(files.map(dirname))].flatMap(upwardsFrom).filter((folder) => isWithin(folder, start));
  return [...new Set([...below, ...above.slice(0, Math.max(above.indexOf(root), nearestProject, 0) + 1)])]
    .sort((a, b) => b.length - a.length || (a < b ? -1 : 1))
    .map((folder) => requirementsIn(project, folder))
    .filter(({ bounds, setupScript }) => bounds.length > 0 || setupScript !== undefined);
}

function requirementsIn({ cwd, projects }: Project, folder: string): FolderRequirements {
  const bounds: DeclaredBound[] = [];
  const seen = new Set<string>();
  const add = (path: string, requirements: Requirements, isRuntime: boolean): void => {
    bounds.push(...requirements.bounds.map((bound) => ({ ...bound, source: shownPath(cwd, path), isRuntime })));
    for (const name of requirements.includes) addFile(resolve(dirname(path), name), isRuntime);
  };
  const addFile = (path: string, isRuntime: boolean): void => {
    if (!seen.has(path) && seen.add(path)) add(path, readRequirementsFile(projects.text(path) ?? ""), isRuntime);
  };
  const addDeclared = (name: string, read: (path: string) => Declared): void => {
    const path = join(folder, name);
    const declared = projects.has(folder, name) ? read(path) : undefined;
    if (declared) add(path, declared.runtime, true);
    if (declared) add(path, declared.optional, false);
  };
  addDeclared("pyproject.toml", (path) => readPyproject(projects.toml(path) ?? {}));
  addDeclared("setup.cfg", (path) => readSetupCfg(projects.text(path) ?? ""));
  const grouped = projects.has(folder, "requirements") ? projects.namesIn(join(folder, "requirements")) : [];
  for (const name of projects.namesIn(folder)) if (REQUIREMENTS_FILE.test(name)) addFile(join(folder, name), false);
  for (const name of grouped) if (/\.(?:txt|in)$/.test(name)) addFile(join(folder, "requirements", name), false);
  return {
    folder,
    bounds,
    setupScript: projects.has(folder, "setup.py") ? projects.text(join(folder, "setup.py")) : undefined,
  };
}

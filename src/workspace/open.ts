import { dirname, join, resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { REGISTRY_FILE } from "../model/registry-file.ts";
import { compareVersions } from "../model/version.ts";
import { discoverFiles } from "./discover.ts";
import { isFile, isFolder, isWithin, slashedPath, upwardsFrom } from "./disk.ts";
import { chooseEnvironment } from "./environment/choose.ts";
import { excludeGlob, type PathTest } from "./exclusions.ts";
import { importRoots } from "./import-roots.ts";
import { joined, mergeSettings } from "./merge-settings.ts";
import { type Configurable, readOptions } from "./option-table.ts";
import type { CheckOptions } from "./options.ts";
import { ProjectFiles } from "./project-files.ts";
import { findSettingsFile, projectFoldersFrom } from "./settings-file.ts";
import type { Workspace } from "./workspace.ts";

/** The version to check against when there is no Python and none is named. */
const FALLBACK_PYTHON = "3.14";

/** The project that some paths belong to, and the options for it. */
interface Project {
  cwd: string;
  root: string;
  paths: string[];
  /** The folder that holds all the paths. */
  start: string;
  flags: Configurable;
  fromFile: Configurable;
  projects: ProjectFiles;
  notes: string[];
}

/** Reads the settings, finds the Python environment and lists the files to check. */
export function openWorkspace(options: CheckOptions = {}): Workspace {
  const project = findProject(options, options.paths ?? []);
  const { cwd, root, notes } = project;
  return workspaceOf(project, discoverFiles(project.paths, { cwd, root, excludes: excludesOf(project), notes }));
}

/** Whether `exclude` leaves a file out, by its own path or by that of a folder in its project. */
export function isExcluded(options: CheckOptions, file: string): boolean {
  const project = findProject(options, [file]);
  const paths = upwardsFrom(file).filter((path) => path !== project.root && isWithin(path, project.root));
  return excludesOf(project).some((excludes) => paths.some(excludes));
}

function excludesOf({ cwd, root, flags, fromFile }: Project): PathTest[] {
  return [
    ...(fromFile.exclude ?? []).map((glob) => excludeGlob(glob, root)),
    ...(flags.exclude ?? []).map((glob) => excludeGlob(glob, cwd)),
  ];
}

/**
 * The same without looking for files, so `options.paths` is not read. `files` become the workspace's files as they
 * are, and need not exist on the disk.
 */
export function openEnvironment(options: CheckOptions = {}, files: readonly string[] = []): Workspace {
  const project = findProject(options, files);
  return workspaceOf(project, files.length > 0 ? project.paths.toSorted() : []);
}

function findProject(options: CheckOptions, named: readonly string[]): Project {
  const cwd = resolve(options.cwd ?? "");
  if (!isFolder(cwd)) throw new InputError(`${cwd}: no such folder.`);
  if (named.includes("")) throw new InputError("An empty path names no file or folder.");
  const flags = readOptions(options, "--", cwd);
  const paths = named.length > 0 ? joined(named.map((path) => resolve(cwd, path))) : [cwd];
  const notes: string[] = [];
  const projects = new ProjectFiles(cwd, notes);
  const nearestProject = (from: string) => projectFoldersFrom(from).find((folder) => projects.pyproject(folder));
  const start = commonFolder(paths) ?? cwd;
  const own = nearestProject(start);
  const isElsewhere = own !== undefined && !isWithin(start, cwd);
  const file =
    findSettingsFile(start, cwd, projects) ?? (isElsewhere ? undefined : findSettingsFile(cwd, cwd, projects));
  const root = file?.folder ?? own ?? nearestProject(cwd) ?? cwd;
  return { cwd, root, paths, start, flags, fromFile: file?.options ?? {}, projects, notes };
}

function commonFolder(paths: readonly string[]): string | undefined {
  const [first = ""] = paths;
  return upwardsFrom(isFolder(first) ? first : dirname(first)).find((folder) =>
    paths.every((path) => isWithin(path, folder)),
  );
}

function workspaceOf(project: Project, files: string[]): Workspace {
  const { cwd, root, paths, start, flags, fromFile, projects, notes } = project;
  const searchPaths = joined(flags.searchPath, fromFile.searchPath);
  const missing = searchPaths.find((path) => !isFolder(path));
  if (missing) throw new InputError(`search-path ${slashedPath(cwd, missing)}: no such folder.`);
  const environment = environmentOf(project);
  const pythonVersion = flags.pythonVersion ?? fromFile.pythonVersion ?? environment.version ?? FALLBACK_PYTHON;
  if (!environment.version) {
    notes.push(
      `No Python environment was found, so installed packages are unknown. Checking against Python ${pythonVersion}.`,
    );
  }
  const required = projectFoldersFrom(start)
    .filter((folder) => isWithin(folder, root))
    .flatMap((folder) => projects.oldestPython(folder) ?? [])[0];
  const settings = mergeSettings(fromFile, flags);
  const ownRegistry = [join(root, REGISTRY_FILE)].filter(isFile);
  return {
    cwd,
    root,
    settings: { ...settings, registries: joined(ownRegistry, settings.registries) },
    environment,
    pythonVersion,
    oldestPython: required && compareVersions(required, pythonVersion) < 0 ? required : pythonVersion,
    projectRoots: importRoots({ cwd, root, named: paths, files }, projects),
    searchPaths,
    named: paths,
    files,
    notes,
  };
}

function environmentOf({ cwd, root, paths, start, flags, fromFile, notes }: Project): Workspace["environment"] {
  const byFlag = flags.python ? ({ python: flags.python, folder: cwd, by: "flag" } as const) : undefined;
  const bySettings = fromFile.python ? ({ python: fromFile.python, folder: root, by: "settings" } as const) : undefined;
  const trees = joined([root, ...paths.map((path) => (isFolder(path) ? path : dirname(path)))]);
  return chooseEnvironment({ cwd, start, named: byFlag ?? bySettings, trees, notes });
}

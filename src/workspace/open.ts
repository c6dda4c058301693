/** Turns options into a workspace: the settings, the files to check and the environments to check them against. */

import { dirname, join, resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { REGISTRY_FILE } from "../model/registry-file.ts";
import { discoverFiles, discoverIncludedFiles, NothingToCheck } from "./discover.ts";
import { inDiskCase, isFile, isFolder, isWithin, slashedPath, upwardsFrom } from "./disk.ts";
import { excludeGlob, type PathTest } from "./exclusions.ts";
import { joined, mergeSettings } from "./merge-settings.ts";
import { readOptions } from "./option-table.ts";
import type { CheckOptions } from "./options.ts";
import type { Project } from "./project.ts";
import { ProjectFiles } from "./project-files.ts";
import { pythonSetups } from "./python-setup.ts";
import { discoverRequirements } from "./requirements/discover.ts";
import { findSettingsFile, projectFoldersFrom } from "./settings-file.ts";
import { wholeProject } from "./whole-project.ts";
import type { Workspace } from "./workspace.ts";

/** Reads the settings, finds the Python environment and lists the files to check. */
export function openWorkspace(options: CheckOptions = {}): Workspace {
  const project = findProject(options, options.paths ?? []);
  const { cwd, root, paths, flags, fromFile, notes, projects } = project;
  const discover = (flags.forceExclude ?? fromFile.forceExclude) ? discoverIncludedFiles : discoverFiles;
  const search = { cwd, root, excludes: excludesOf(project), notes, listings: projects.listings };
  return workspaceOf(project, discover(paths, search));
}

/** The same for a project that may have no files yet. */
export function openWorkspaceEvenIfEmpty(options: CheckOptions): Workspace {
  try {
    return openWorkspace(options);
  } catch (error) {
    if (!(error instanceof NothingToCheck)) throw error;
    return workspaceOf(findProject(options, options.paths ?? []), []);
  }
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
  const cwd = inDiskCase(resolve(options.cwd ?? ""));
  if (!isFolder(cwd)) throw new InputError(`${cwd}: no such folder.`);
  if (named.includes("")) throw new InputError("An empty path names no file or folder.");
  const flags = readOptions(options, "--", cwd);
  const paths = named.length > 0 ? joined(named.map((path) => inDiskCase(resolve(cwd, path)))) : [cwd];
  const notes: string[] = [];
  const projects = new ProjectFiles(cwd, notes);
  const nearestProject = (from: string) => projectFoldersFrom(from).find((folder) => projects.pyproject(folder));
  // A hook's settings and baseline must not depend on which files a commit happens to touch.
  const start = commonFolder(flags.forceExclude && paths.every((path) => isWithin(path, cwd)) ? [cwd] : paths) ?? cwd;
  const own = nearestProject(start);
  const isElsewhere = own !== undefined && !isWithin(start, cwd);
  const file =
    findSettingsFile(start, cwd, projects) ?? (isElsewhere ? undefined : findSettingsFile(cwd, cwd, projects));
  const root = file?.folder ?? own ?? nearestProject(cwd) ?? cwd;
  return {
    cwd,
    root,
    paths,
    start,
    flags,
    settingsFile: file?.path ?? null,
    fromFile: file?.options ?? {},
    projects,
    notes,
  };
}

function commonFolder(paths: readonly string[]): string | undefined {
  const [first = ""] = paths;
  return upwardsFrom(isFolder(first) ? first : dirname(first)).find((folder) =>
    paths.every((path) => isWithin(path, folder)),
  );
}

function workspaceOf(project: Project, files: string[]): Workspace {
  const { cwd, root, paths, flags, settingsFile, fromFile, notes } = project;
  const searchPaths = joined(flags.searchPath, fromFile.searchPath);
  const missing = searchPaths.find((path) => !isFolder(path));
  if (missing) throw new InputError(`search-path ${slashedPath(cwd, missing)}: no such folder.`);
  const settings = mergeSettings(fromFile, flags);
  const ownRegistry = [join(root, REGISTRY_FILE)].filter(isFile);
  return {
    cwd,
    root,
    settings: { ...settings, registries: joined(ownRegistry, settings.registries) },
    settingsFile,
    ...pythonSetups(project, files),
    requirements: discoverRequirements(project, files),
    searchPaths,
    named: paths,
    files,
    projectFiles: wholeProject(
      { cwd, root, excludes: excludesOf(project) },
      { named: paths, files, libraries: searchPaths },
    ),
    notes,
  };
}

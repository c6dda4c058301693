/** Opens a library, given by name or by path, for the authors' commands to read. */
import { basename, dirname, join, resolve } from "node:path";
import { Catalog } from "../../catalog/catalog.ts";
import { Registries } from "../../catalog/registries.ts";
import { InputError } from "../../model/errors.ts";
import { likelyImportNames } from "../../model/package-name.ts";
import { type Module, Modules } from "../../python/index/modules.ts";
import { Sources } from "../../python/index/sources.ts";
import { isFile, isFolder, namesIn, upwardsFrom } from "../../workspace/disk.ts";
import { topLevelsOf } from "../../workspace/distributions.ts";
import { Files } from "../../workspace/files.ts";
import { openEnvironment } from "../../workspace/open.ts";
import type { CheckOptions } from "../../workspace/options.ts";
import { ProjectFiles } from "../../workspace/project-files.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { importRootOf, type Release, releaseOf, stdlibVersionAt } from "./release.ts";

/** One version of a package, or of the packages of one project. */
export interface Library extends Release {
  catalog: Catalog;
  /** The modules that were asked for. */
  roots: Module[];
  /** Those and all below them, without their tests. */
  modules: Module[];
  /** The folder from which its packages are imported. */
  base: string | null;
  /** The folder that was given, if it is that of a project. */
  folder: string | null;
}

export type EnvironmentOptions = Pick<CheckOptions, "cwd" | "python" | "pythonVersion" | "searchPath">;

const DOTTED_NAME = /^[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)*$/u;
const NOT_API = /^(?:tests?|conftest|__main__|_?vendor(?:ed)?|test_\w+)$/;
const NOT_SHIPPED = /^(?:setup|noxfile|manage|conf|docs?|examples?|scripts|tools|bench(?:marks)?|build|testing)$/;

export function pathsOf(options: EnvironmentOptions): Workspace {
  const { cwd, python, pythonVersion, searchPath } = options;
  return openEnvironment({ cwd, python, pythonVersion, searchPath });
}

/** An installed package, or one in the working folder's project. */
export function libraryNamed(name: string, paths: Workspace): Library {
  const modules = new Modules(new Files(), paths);
  const [root] = likelyImportNames(name).flatMap((each) => (DOTTED_NAME.test(each) && modules.resolve(each)) || []);
  const roots = root ? [root] : installedBy(name, modules);
  if (roots.length > 0) return libraryOfFound(paths, modules, roots);
  throw new InputError(
    `${name}: no such path, and no package is imported by that name. Name its environment with --python.`,
  );
}

/** The public packages of a distribution. Namespace packages are left out, as other distributions share them. */
function installedBy(distribution: string, modules: Modules): Module[] {
  const { projectRoots, searchPaths, environment } = modules.paths;
  return topLevelsOf(modules.files, [...projectRoots, ...searchPaths, ...environment.sitePaths], distribution)
    .filter((name) => !name.startsWith("_") && !NOT_API.test(name))
    .flatMap((name) => modules.resolve(name) ?? [])
    .filter(({ isNamespace }) => !isNamespace);
}

/** The other packages of its distribution, where it may keep most of its code. */
export function siblingsOf({ name, roots, catalog }: Library): string[] {
  const all = name === null ? [] : installedBy(name, catalog.sources.modules).map((module) => module.name);
  return all.filter((each) => !roots.some((root) => root.name.split(".")[0] === each));
}

/** The packages that contain these modules, as far as they can be found. `folder` is looked in first. */
export function libraryAround(names: string[], paths: Workspace, folder: string): Library {
  const modules = new Modules(new Files(), { ...paths, projectRoots: [...rootsAround(folder), ...paths.projectRoots] });
  const unitAt = (name: string): Module[] => {
    const prefixes = name.split(".").map((_, at, parts) => parts.slice(0, at + 1).join("."));
    const found = prefixes.flatMap((prefix) => modules.resolve(prefix) ?? []);
    const unit = found.find(({ isNamespace }) => !isNamespace);
    return unit ? [unit] : [];
  };
  return libraryOfFound(paths, modules, [...new Set(names.flatMap(unitAt))]);
}

/** A package with source is read without third-party stubs, which may describe another version. */
function libraryOfFound(paths: Workspace, modules: Modules, roots: Module[]): Library {
  if (roots.some(({ source, home }) => source === null || home === "project")) return libraryOf(paths, modules, roots);
  const own = new Modules(new Files(), importingFrom([...new Set(roots.map(importRootOf))], paths));
  const found = roots.flatMap(({ name }) => own.resolve(name) ?? []);
  // An editable install may give a folder another name.
  return found.length === roots.length ? libraryOf(paths, own, found) : libraryOf(paths, modules, roots);
}

/** A workspace that imports from `roots` first, so that another installed version of the library is not mixed in. */
function importingFrom(roots: string[], paths: Workspace): Workspace {
  const pythonVersion = roots.map(stdlibVersionAt).find(Boolean) ?? paths.pythonVersion;
  const sitePaths = paths.environment.sitePaths.filter((each) => !roots.includes(each));
  const { stdlib } = paths.environment;
  const environment = { ...paths.environment, sitePaths, stdlib: roots.some(stdlibVersionAt) ? null : stdlib };
  return { ...paths, pythonVersion, projectRoots: roots, environment };
}

/**
 * The package that a folder or file is, or the packages that a project's folder holds. `name` picks one of those,
 * or names a package whose folder is called something else, such as `oven-1.0`.
 */
export function libraryAt(path: string, paths: Workspace, name?: string): Library {
  const isModule = isPackage(path) ? stdlibVersionAt(path) === null : /\.pyi?$/.test(path);
  const roots = isModule ? [aboveOutermostPackage(dirname(path))] : rootsAround(path);
  const own = importingFrom(roots, paths);
  if (isPackage(path) && !isPackage(dirname(path)) && isModule) {
    const called = name ?? /^\w*/.exec(basename(path))?.[0] ?? "";
    if (called !== basename(path) && called !== "") return renamedLibrary(path, called, own);
  }
  const isLoneFile = isFile(path) && isModule && !isPackage(dirname(path));
  if (isLoneFile && name !== undefined) return renamedLibrary(path, name, own);
  const modules = new Modules(new Files(), own);
  if (isModule) return libraryOf(paths, modules, [modules.ofFile(isFile(path) ? path : (initOf(path) ?? path))]);
  const shipped = roots.flatMap(shippedNames);
  const offered = shipped.filter((each) => !each.startsWith("_"));
  const names = name === undefined ? (offered.length > 0 ? offered : shipped) : [name];
  const isInside = (module: Module): boolean =>
    [module.source, module.stub, ...module.folders].some((each) => each?.startsWith(path));
  const found = [...new Set(names.flatMap((each) => modules.resolve(each) ?? []))].filter(isInside);
  return { ...libraryOf(paths, modules, found), folder: path };
}

function renamedLibrary(path: string, name: string, paths: Workspace): Library {
  const environment = { ...paths.environment, sitePaths: [], editables: { [name]: path } };
  const modules = new Modules(new Files(), { ...paths, projectRoots: [], environment });
  const root = modules.resolve(name);
  return libraryOf(paths, modules, root ? [root] : []);
}

/** A path if there is one, else the name of a package. */
export function openLibrary(spec: string, options: EnvironmentOptions, name?: string): Library {
  const path = resolve(options.cwd ?? "", spec);
  const paths = pathsOf(options);
  return isFolder(path) || isFile(path) ? libraryAt(path, paths, name) : libraryNamed(spec, paths);
}

function libraryOf({ settings }: Workspace, modules: Modules, roots: Module[]): Library {
  const registries = new Registries(modules, { files: [], removedBy: {}, descriptions: settings.descriptions });
  const catalog = new Catalog(new Sources(modules), registries);
  const below = (module: Module): Module[] => [
    module,
    ...modules
      .submodules(module)
      .filter((child) => !NOT_API.test(child.name.slice(module.name.length + 1)))
      .flatMap(below),
  ];
  const base = roots[0] ? importRootOf(roots[0]) : null;
  const all = [...new Set(roots.flatMap(below))];
  return { ...releaseOf(catalog.namespaces, roots), catalog, roots, modules: all, base, folder: null };
}

function initOf(folder: string): string | undefined {
  return ["__init__.py", "__init__.pyi"].map((name) => join(folder, name)).find(isFile);
}

export function isPackage(folder: string): boolean {
  return initOf(folder) !== undefined;
}

function aboveOutermostPackage(folder: string): string {
  return upwardsFrom(folder).find((each) => !isPackage(each)) ?? folder;
}

/** The folders from which the packages in or around a folder are imported. */
function rootsAround(folder: string): string[] {
  const project = aboveOutermostPackage(folder);
  const declared = new ProjectFiles(project, []).sourceFolders(project);
  return [...new Set([...declared, join(project, "src"), project])].filter(
    (each) => isFolder(each) && !isPackage(each),
  );
}

function shippedNames(root: string): string[] {
  return namesIn(root)
    .filter((entry) => /\.pyi?$/.test(entry) || (entry !== "src" && holdsPackage(join(root, entry))))
    .map((entry) => entry.replace(/\.pyi?$/, ""))
    .filter((name) => DOTTED_NAME.test(name) && !name.includes(".") && !NOT_API.test(name) && !NOT_SHIPPED.test(name));
}

/** A package, or the namespace of one. */
function holdsPackage(folder: string): boolean {
  return isPackage(folder) || namesIn(folder).some((entry) => isPackage(join(folder, entry)));
}

/** A note for each source file that could not be read. */
export function unreadNotes({ modules, catalog }: Library): string[] {
  return modules.flatMap(({ source }) => {
    const problem = source === null ? null : catalog.sources.modules.files.source(source).problem;
    return problem ? [`Not read: ${source}: ${problem.message}`] : [];
  });
}

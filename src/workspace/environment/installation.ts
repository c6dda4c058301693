/** Reads the layout of a virtual environment, a conda environment or an installed Python, on any system. */
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { isFile, isFolder, namesIn, realPath, textIfAny } from "../disk.ts";

/** A Python and its site folders, before their `.pth` files are read. */
export interface Installation {
  /** Its folder. For an installed Python, which may share that with others, its interpreter if that is known. */
  path: string;
  isVirtual: boolean;
  /** `X.Y`. */
  version: string;
  stdlib: string | null;
  sites: string[];
}

/** `python3.13`, the free-threaded `python3.13t`, or `pypy3.10`, as an executable or a folder under `lib`. */
const VERSIONED_NAME = /^(?:python|pypy)(\d\.\d+)(t?)[a-z]?(?:\.exe)?$/i;
const LIB_FOLDERS = ["lib", "lib64"];

/** Which of several Pythons in one folder is meant. The free-threaded build of a version has packages of its own. */
interface Build {
  version: string;
  isFreeThreaded: boolean;
}

interface Library extends Build {
  folder: string;
}

export function isPython3({ version }: Installation): boolean {
  return version.startsWith("3.");
}

/** Whether a folder has the mark of a virtual or a conda environment, sound or not. */
export function looksLikeEnvironment(folder: string): boolean {
  return isFile(join(folder, "pyvenv.cfg")) || isFolder(join(folder, "conda-meta"));
}

/** Reads the environment or installation in a folder, and starts nothing. */
export function installationAt(prefix: string): Installation | undefined {
  return virtualEnvironment(prefix) ?? baseInstallation(prefix, buildNamedBy(join(prefix, "bin", "python3")));
}

/** Reads the installation that an executable belongs to, and starts nothing. */
export function installationOf(executable: string): Installation | undefined {
  const folder = dirname(executable);
  const virtual = virtualEnvironment(dirname(folder)) ?? virtualEnvironment(folder);
  if (virtual) return virtual;
  const real = realPath(executable);
  if (!/^(?:python|pypy)[\d.]*[a-z]{0,2}(?:\.exe)?$/i.test(basename(real))) return undefined;
  const base = baseNear(dirname(real), buildNamedBy(real));
  return base && { ...base, path: executable };
}

function virtualEnvironment(prefix: string): Installation | undefined {
  const path = join(prefix, "pyvenv.cfg");
  if (!isFile(path)) return undefined;
  const lines = textIfAny(path).matchAll(/^[ \t]*([\w-]+)[ \t]*=[ \t]*(.*?)[ \t]*$/gm);
  const config = new Map([...lines].map(([, key = "", value = ""]) => [key.toLowerCase(), value]));
  const stated = /^\d\.\d+/.exec(config.get("version_info") ?? config.get("version") ?? "")?.[0];
  const home = config.get("home");
  const build = stated ? { version: stated, isFreeThreaded: false } : undefined;
  const wanted = librariesIn(prefix, build)[0] ?? build;
  const linked = dirname(realPath(join(prefix, "bin", "python")));
  const base = (home ? baseNear(resolve(prefix, home), wanted) : undefined) ?? baseNear(linked, wanted);
  const version = wanted?.version ?? base?.version;
  if (!version) return undefined;
  const system = config.get("include-system-site-packages")?.toLowerCase() === "true" ? (base?.sites ?? []) : [];
  const sites = [...sitesIn(prefix, wanted ?? { version, isFreeThreaded: false }), ...system];
  return { path: prefix, isVirtual: true, version, stdlib: base?.stdlib ?? null, sites };
}

/** Executables are in `bin` under the prefix, or on Windows in the prefix itself. */
function baseNear(executables: string, wanted: Build | undefined): Installation | undefined {
  return baseInstallation(executables, wanted) ?? baseInstallation(dirname(realPath(executables)), wanted);
}

function baseInstallation(prefix: string, wanted: Build | undefined): Installation | undefined {
  const isConda = isFolder(join(prefix, "conda-meta"));
  const libraries = librariesIn(prefix, wanted).filter(({ folder }) => isConda || isFile(join(folder, "os.py")));
  const [library] = libraries;
  // With several versions side by side, only the interpreter knows which one it is.
  if (!library || libraries.some(({ version }) => version !== library.version)) return undefined;
  const { version, folder } = library;
  const local = isConda ? [] : sitesIn(join(prefix, "local"), library);
  const sites = [...userSites(version, library.isFreeThreaded), ...local, ...sitesIn(prefix, library)];
  return { path: prefix, isVirtual: false, version, stdlib: isFile(join(folder, "os.py")) ? folder : null, sites };
}

/** By its real name, as `python3` is a link, and conda links the folder `python3.1` to `python3.10` and later. */
function buildNamedBy(path: string): Build | undefined {
  const [, version, suffix] = VERSIONED_NAME.exec(basename(realPath(path))) ?? [];
  return version ? { version, isFreeThreaded: Boolean(suffix) } : undefined;
}

/** The folders such as `lib/python3.13`, or `Lib` on Windows, of one version or of any. */
function librariesIn(prefix: string, wanted: Build | undefined): Library[] {
  const posix = LIB_FOLDERS.flatMap((lib) =>
    namesIn(join(prefix, lib)).flatMap((name) => {
      const folder = join(prefix, lib, name);
      const build = VERSIONED_NAME.test(name) && buildNamedBy(folder);
      return build ? [{ ...build, folder }] : [];
    }),
  );
  const all = posix.length > 0 ? posix : windowsLibrary(prefix, wanted);
  const ofVersion = all.filter(({ version }) => !wanted || version === wanted.version);
  const ofBuild = ofVersion.filter(({ isFreeThreaded }) => isFreeThreaded === (wanted?.isFreeThreaded ?? false));
  return ofBuild.length > 0 ? ofBuild : ofVersion;
}

/** Both builds share `Lib`, whose name does not tell the version. */
function windowsLibrary(prefix: string, wanted: Build | undefined): Library[] {
  const folder = join(prefix, "Lib");
  const version = isFolder(folder) && (windowsVersion(prefix) ?? wanted?.version);
  return version ? [{ folder, version, isFreeThreaded: wanted?.isFreeThreaded ?? false }] : [];
}

function windowsVersion(prefix: string): string | undefined {
  const minor = namesIn(prefix).flatMap((name) => /^python3(\d+)t?\.dll$/i.exec(name)?.[1] ?? [])[0];
  return minor && `3.${minor}`;
}

/** Debian calls them `dist-packages`, and shares one among all versions. */
function sitesIn(prefix: string, build: Build): string[] {
  const libraries = librariesIn(prefix, build).map(({ folder }) => folder);
  return [
    ...libraries.map((folder) => join(folder, "site-packages")),
    join(prefix, "lib", "python3", "dist-packages"),
    ...libraries.map((folder) => join(folder, "dist-packages")),
  ].filter(isFolder);
}

/** Where `pip install --user` puts packages. */
export function userSites(version: string, isFreeThreaded = false): string[] {
  const { PYTHONNOUSERSITE, PYTHONUSERBASE, APPDATA } = process.env;
  if (PYTHONNOUSERSITE) return [];
  const bases = PYTHONUSERBASE
    ? [resolve(PYTHONUSERBASE)]
    : [join(homedir(), ".local"), join(homedir(), "Library", "Python", version), join(APPDATA ?? homedir(), "Python")];
  const name = isFreeThreaded ? `${version}t` : version;
  const layouts = [`lib/python${name}`, "lib/python", `Python${name.replace(".", "")}`];
  return bases.flatMap((base) => layouts.map((layout) => join(base, layout, "site-packages"))).filter(isFolder);
}

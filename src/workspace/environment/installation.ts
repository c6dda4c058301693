import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { isFile, isFolder, namesIn, realPath, textIfAny } from "../disk.ts";

/** A Python and its site folders, before their `.pth` files are read. */
export interface Installation {
  /** `X.Y`. */
  version: string;
  stdlib: string | null;
  sites: string[];
}

/** `python3.13`, the free-threaded `python3.13t`, or `pypy3.10`, as an executable or a folder under `lib`. */
const VERSIONED_NAME = /^(?:python|pypy)(\d\.\d+)[a-z]?(?:\.exe)?$/;
const LIB_FOLDERS = ["lib", "lib64"];

/** Reads the environment or installation in a folder, and starts nothing. */
export function installationAt(prefix: string): Installation | undefined {
  return virtualEnvironment(prefix) ?? baseInstallation(prefix, versionOfDefault(prefix));
}

/** Reads the installation that an executable belongs to, and starts nothing. */
export function installationOf(executable: string): Installation | undefined {
  const folder = dirname(executable);
  const virtual = virtualEnvironment(dirname(folder)) ?? virtualEnvironment(folder);
  if (virtual) return virtual;
  const real = realPath(executable);
  if (!/^(?:python|pypy)[\d.]*[a-z]?(?:\.exe)?$/i.test(basename(real))) return undefined;
  return baseNear(dirname(real), VERSIONED_NAME.exec(basename(real))?.[1]);
}

function virtualEnvironment(prefix: string): Installation | undefined {
  const path = join(prefix, "pyvenv.cfg");
  if (!isFile(path)) return undefined;
  const lines = textIfAny(path).matchAll(/^[ \t]*([\w-]+)[ \t]*=[ \t]*(.*?)[ \t]*$/gm);
  const config = new Map([...lines].map(([, key = "", value = ""]) => [key.toLowerCase(), value]));
  const stated = /^\d\.\d+/.exec(config.get("version_info") ?? config.get("version") ?? "")?.[0];
  const home = config.get("home");
  const wanted = stated ?? librariesIn(prefix, undefined)[0]?.version;
  const linked = dirname(realPath(join(prefix, "bin", "python")));
  const base = (home ? baseNear(resolve(prefix, home), wanted) : undefined) ?? baseNear(linked, wanted);
  const version = wanted ?? base?.version;
  if (!version) return undefined;
  const system = config.get("include-system-site-packages")?.toLowerCase() === "true" ? (base?.sites ?? []) : [];
  return { version, stdlib: base?.stdlib ?? null, sites: [...sitesIn(prefix, version), ...system] };
}

/** Executables are in `bin` under the prefix, or on Windows in the prefix itself. */
function baseNear(executables: string, version: string | undefined): Installation | undefined {
  return baseInstallation(executables, version) ?? baseInstallation(dirname(realPath(executables)), version);
}

function baseInstallation(prefix: string, wanted: string | undefined): Installation | undefined {
  const isConda = isFolder(join(prefix, "conda-meta"));
  const libraries = librariesIn(prefix, wanted).filter(({ folder }) => isConda || isFile(join(folder, "os.py")));
  const [library] = libraries;
  // With several versions side by side, only the interpreter knows which one it is.
  if (!library || libraries.some(({ version }) => version !== library.version)) return undefined;
  const { version, folder } = library;
  const local = isConda ? [] : sitesIn(join(prefix, "local"), version);
  const sites = [...userSites(version), ...local, ...sitesIn(prefix, version)];
  return { version, stdlib: isFile(join(folder, "os.py")) ? folder : null, sites };
}

function versionOfDefault(prefix: string): string | undefined {
  return VERSIONED_NAME.exec(basename(realPath(join(prefix, "bin", "python3"))))?.[1];
}

/** The folders such as `lib/python3.13`, of one version or of any. */
function librariesIn(prefix: string, wanted: string | undefined): { folder: string; version: string }[] {
  const posix = LIB_FOLDERS.flatMap((lib) =>
    namesIn(join(prefix, lib)).map((name) => ({
      folder: join(prefix, lib, name),
      // Conda links `python3.1` to `python3.10` and later.
      version: VERSIONED_NAME.test(name) ? VERSIONED_NAME.exec(basename(realPath(join(prefix, lib, name))))?.[1] : "",
    })),
  );
  const windows = { folder: join(prefix, "Lib"), version: windowsVersion(prefix) ?? wanted };
  const isWindows = !posix.some(({ version }) => version) && isFolder(windows.folder);
  return (isWindows ? [windows] : posix).flatMap(({ folder, version }) =>
    version && (!wanted || version === wanted) ? [{ folder, version }] : [],
  );
}

function windowsVersion(prefix: string): string | undefined {
  const minor = namesIn(prefix).flatMap((name) => /^python3(\d+)t?\.dll$/i.exec(name)?.[1] ?? [])[0];
  return minor && `3.${minor}`;
}

/** Debian calls them `dist-packages`, and shares one among all versions. */
function sitesIn(prefix: string, version: string): string[] {
  const libraries = librariesIn(prefix, version).map(({ folder }) => folder);
  return [
    ...libraries.map((folder) => join(folder, "site-packages")),
    join(prefix, "lib", "python3", "dist-packages"),
    ...libraries.map((folder) => join(folder, "dist-packages")),
  ].filter(isFolder);
}

/** Where `pip install --user` puts packages. */
export function userSites(version: string): string[] {
  const { PYTHONNOUSERSITE, PYTHONUSERBASE, APPDATA } = process.env;
  if (PYTHONNOUSERSITE) return [];
  const bases = PYTHONUSERBASE
    ? [resolve(PYTHONUSERBASE)]
    : [join(homedir(), ".local"), join(homedir(), "Library", "Python", version), join(APPDATA ?? homedir(), "Python")];
  const layouts = [`lib/python${version}`, "lib/python", `Python${version.replace(".", "")}`];
  return bases.flatMap((base) => layouts.map((layout) => join(base, layout, "site-packages"))).filter(isFolder);
}

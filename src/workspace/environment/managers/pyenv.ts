/** pyenv reads `.python-version`, which names a bare Python or one of pyenv-virtualenv's environments. */
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { compareVersions } from "../../../model/version.ts";
import { isFile, isFolder, namesIn, textIfAny, upwardsFrom } from "../../disk.ts";
import { splitPathList } from "../../paths.ts";
import { looksLikeEnvironment } from "../installation.ts";
import type { Manager } from "./candidate.ts";

const FILE = ".python-version";

/** Whatever the file names. uv writes the file too, so a bare Python is tried only when no environment is found. */
export const pyenvVersion: Manager = (folder, projects) => {
  const line = projects.has(folder, FILE) && projects.firstLine(join(folder, FILE));
  if (!line) return [];
  const root = pyenvRoot();
  const [name] = selectedNames(line);
  if (!root || !name || name === "system") return [];
  const isOverruled = Boolean(process.env.PYENV_VERSION);
  const reason = `${isOverruled ? "PYENV_VERSION" : `pyenv's ${FILE}`} names it`;
  return [{ path: versionFolder(root, name), reason, namedIn: isOverruled ? undefined : join(folder, FILE) }];
};

export const pyenvVirtualenv: Manager = (folder, projects) =>
  pyenvVersion(folder, projects).filter(({ path }) => looksLikeEnvironment(path));

/** Chooses a version as pyenv does, because running its shim takes longer than a whole cached check. */
export function behindPyenvShim(shim: string, folder: string): string | undefined {
  const root = dirname(dirname(shim));
  if (basename(dirname(shim)) !== "shims" || !isFolder(join(root, "versions"))) return undefined;
  const files = [...upwardsFrom(folder).map((above) => join(above, FILE)), join(root, "version")];
  for (const name of selectedNames(textIfAny(files.find(isFile) ?? ""))) {
    if (name === "system") return systemExecutable(shim);
    const executable = join(versionFolder(root, name), "bin", basename(shim));
    if (isFile(executable)) return executable;
  }
  return undefined;
}

function pyenvRoot(): string | undefined {
  const shims = splitPathList(process.env.PATH).filter((folder) => basename(folder) === "shims");
  const usual = join(homedir(), ".pyenv");
  const roots = [process.env.PYENV_ROOT || usual, join(usual, "pyenv-win"), ...shims.map((folder) => dirname(folder))];
  return roots.find((root) => isFolder(join(root, "versions")));
}

function selectedNames(text: string): string[] {
  return (process.env.PYENV_VERSION || text.replace(/#.*/g, "")).split(/[\s:]+/).filter(Boolean);
}

/** `3.12` stands for the newest `3.12.x` that is installed, and `3.13t` for the newest free-threaded `3.13.xt`. */
function versionFolder(root: string, name: string): string {
  const versions = join(root, "versions");
  if (isFolder(join(versions, name))) return join(versions, name);
  const [, release, suffix = ""] = /^(?:python-)?(.*?)(t?)$/.exec(name) ?? [];
  const newest = namesIn(versions)
    .flatMap((other) => (other.endsWith(suffix) ? other.slice(0, other.length - suffix.length) : []))
    .filter((other) => `${other}.`.startsWith(`${release}.`) && /^[\d.]+$/.test(other))
    .sort(compareVersions)
    .at(-1);
  return join(versions, newest ? newest + suffix : name);
}

function systemExecutable(shim: string): string | undefined {
  return splitPathList(process.env.PATH)
    .map((folder) => resolve(folder, basename(shim)))
    .find((path) => path !== shim && isFile(path));
}

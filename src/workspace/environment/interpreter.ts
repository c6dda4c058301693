/** Finds an interpreter's executable, and learns about it: from the disk where possible, else by starting it. */
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { isFile, isFolder, isWithin, realPath, statOf } from "../disk.ts";
import { splitPathList } from "../paths.ts";
import { type Installation, installationOf, userSites } from "./installation.ts";
import { behindPyenvShim } from "./managers/pyenv.ts";

const TIME_LIMIT_MS = 10_000;

/** Under `-S`, importing `site` runs no `.pth` file and no `sitecustomize`. Works from Python 3.4. */
const QUESTION = `import json, os, site, sys
print(json.dumps([sys.executable, "%d.%d" % sys.version_info[:2], os.path.dirname(os.__file__)]
    + getattr(site, "getsitepackages", list)()))`;

function pathFolders(): string[] {
  return splitPathList(process.env.PATH);
}

/** The first executable of this name on `PATH`. */
export function onPath(name: string, cwd: string): string | undefined {
  return allOnPath(name, cwd)[0];
}

export function allOnPath(name: string, cwd: string): string[] {
  const isWindows = process.platform === "win32";
  const names = isWindows ? [`${name}.exe`, name] : [name];
  return pathFolders()
    .flatMap((folder) => names.map((file) => resolve(cwd, folder, file)))
    .filter((path) => isFile(path) && (isWindows || ((statOf(path)?.mode ?? 0) & 0o111) !== 0));
}

/** What the disk tells about an interpreter. A wrapper script tells nothing, as it may start any Python. */
export function readInterpreter(executable: string, folder: string): Installation | undefined {
  const target = behindPyenvShim(executable, folder) ?? executable;
  const isInEnvironment = isFile(join(dirname(dirname(target)), "pyvenv.cfg"));
  return isInEnvironment || !isWrapper(target) ? installationOf(target) : undefined;
}

/** Whether starting this could run something that came with the checked code. */
export function isInTrees(path: string, trees: readonly string[]): boolean {
  const spellings = [path, realPath(path), join(realPath(dirname(path)), basename(path))];
  return trees.some((tree) => spellings.some((each) => isWithin(each, tree) || isWithin(each, realPath(tree))));
}

/** Starts an interpreter, isolated and away from the checked trees, and asks where its files are. */
export function askInterpreter(executable: string, trees: readonly string[]): Installation | undefined {
  const path = pathFolders().filter((folder) => folder === resolve(folder) && !isInTrees(folder, trees));
  const { stdout, status } = spawnSync(executable, ["-I", "-S", "-c", QUESTION], {
    cwd: dirname(executable),
    env: { ...process.env, PATH: path.join(delimiter) },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    timeout: TIME_LIMIT_MS,
    killSignal: "SIGKILL",
    windowsHide: true,
  });
  const [actual, version, stdlib, ...sites] = status === 0 ? answerIn(stdout) : [];
  if (!actual || !version || !stdlib || !/^\d\.\d+$/.test(version)) return undefined;
  // Without `site`, a Python before 3.14 does not notice that it is in a virtual environment.
  const read = installationOf(actual);
  return read?.version === version
    ? { ...read, stdlib }
    : { path: actual, isVirtual: false, version, stdlib, sites: [...userSites(version), ...sites.filter(isFolder)] };
}

/** A wrapper may print lines of its own first. */
function answerIn(output: string): string[] {
  try {
    const answer: unknown = JSON.parse(output.trim().split("\n").at(-1) ?? "");
    return Array.isArray(answer) ? answer.map(String) : [];
  } catch {
    return [];
  }
}

function isWrapper(executable: string): boolean {
  try {
    const start = Buffer.alloc(2);
    const descriptor = openSync(executable, "r");
    readSync(descriptor, start);
    closeSync(descriptor);
    return start.toString() === "#!";
  } catch {
    return false;
  }
}

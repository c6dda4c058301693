/** Has the user's own pip or uv fetch a requirement into the cache. Wheels alone are taken, so no package's code runs. */
import { spawn } from "node:child_process";
import { mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { InputError } from "../../model/errors.ts";
import { isFile, isWithin, namesIn, textIfAny } from "../../workspace/disk.ts";
import { allOnPath, isInTrees } from "../../workspace/environment/interpreter.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { entriesOfRecord } from "./record.ts";
import { unpacked } from "./unpacked.ts";

/** What `django` or `django>=5` stands for changes with each release, so it is asked again after this long. */
const FRESH_FOR_MS = 6 * 60 * 60 * 1000;
const IS_PINNED = /===?\s*[\w.!+]+\s*$/;
const LINES_OF_CAUSE = 6;

/** Takes what the installer prints, a line at a time. */
export type FetchProgress = (line: string) => void;

interface Installer {
  name: "pip" | "uv";
  path: string;
}

/** Returns a folder to import from for the distribution, and one for each that it depends on. */
export async function fetchRequirement(
  requirement: string,
  workspace: Workspace,
  show?: FetchProgress,
): Promise<string[]> {
  const version = workspace.environment.version ?? workspace.pythonVersion;
  const configuration = Object.entries(process.env)
    .filter(([name]) => /^(?:PIP|UV)_/.test(name))
    .sort();
  const period = IS_PINNED.test(requirement) ? null : Math.floor(Date.now() / FRESH_FOR_MS);
  const all = await unpacked(["requirement", requirement, version, configuration, period], async (folder) => {
    const installer = installerFor(workspace, requirement);
    const target = join(folder, "target");
    const common = ["install", "--target", target, "--only-binary", ":all:", "--python-version", version];
    const args = installer.name === "uv" ? ["pip", ...common] : [...common, ...PIP_FLAGS];
    // uv would start the interpreter of a `.venv` in the working folder, which came with the checked code.
    const install = (...more: string[]) =>
      failureOf(installer, [...args, ...more, requirement], installer.name === "uv" ? folder : workspace.cwd, show);
    show?.(`Fetching ${requirement} with ${installer.path}`);
    if ((await install()) !== undefined) {
      // One of its dependencies may have no wheel.
      show?.(`Fetching ${requirement} without its dependencies`);
      const cause = await install("--no-deps");
      if (cause !== undefined)
        throw new InputError(
          `--upgrade ${requirement}: no such path, and ${installer.name} could not fetch a wheel for it.\n${cause}`,
        );
    }
    splitByDistribution(target, folder);
  });
  return namesIn(all).map((name) => join(all, name));
}

const PIP_FLAGS = ["--no-compile", "--no-user", "--no-input", "--no-warn-conflicts", "--disable-pip-version-check"];

/** A program that came with the checked code is never started, unless the user has activated its environment. */
function installerFor({ cwd, root, named = [] }: Workspace, requirement: string): Installer {
  const active = [process.env.VIRTUAL_ENV, process.env.CONDA_PREFIX].flatMap((each) => each || []);
  const isTrusted = (path: string): boolean =>
    !isInTrees(path, [root, ...named]) || active.some((each) => isWithin(path, each));
  const find = (name: Installer["name"], ...commands: string[]): Installer[] =>
    commands
      .flatMap((command) => allOnPath(command, cwd))
      .filter(isTrusted)
      .map((path) => ({ name, path }));
  const [pip, uv] = [find("pip", "pip", "pip3"), find("uv", "uv")];
  const [installer] = isFile(join(root, "uv.lock")) ? [...uv, ...pip] : [...pip, ...uv];
  if (installer) return installer;
  throw new InputError(
    `--upgrade ${requirement}: no such path, and neither pip nor uv is on PATH to fetch it. Give a wheel or a folder.`,
  );
}

/** Resolves to the end of what the installer printed if it failed, and else to `undefined`. */
function failureOf(
  { path }: Installer,
  args: string[],
  cwd: string,
  show: FetchProgress | undefined,
): Promise<string | undefined> {
  const env = {
    ...process.env,
    PIP_REQUIRE_VIRTUALENV: "false",
    PIP_ROOT_USER_ACTION: "ignore",
    UV_PYTHON_DOWNLOADS: "never",
  };
  const child = spawn(path, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"], windowsHide: true });
  const lines: string[] = [];
  for (const stream of [child.stdout, child.stderr]) {
    createInterface({ input: stream }).on("line", (line) => {
      if (stream === child.stderr) lines.push(line);
      // It installs into the cache alone, which its own last words would not make plain.
      if (!/^\s*(?:Installing|Successfully|Installed|\+ |$)/.test(line)) show?.(`  ${line}`);
    });
  }
  return new Promise((resolve) => {
    child.once("error", ({ message }) => resolve(message));
    child.once("close", (status) => resolve(status === 0 ? undefined : lines.slice(-LINES_OF_CAUSE).join("\n")));
  });
}

/** Gives each distribution a folder of its own, so that a dependency which need not change can be left out. */
function splitByDistribution(target: string, into: string): void {
  for (const metadata of namesIn(target).filter((name) => name.endsWith(".dist-info"))) {
    const record = textIfAny(join(target, metadata, "RECORD"));
    for (const { path: name } of entriesOfRecord(record)) {
      const [from, to] = [join(target, name), join(into, metadata.replace(/\.dist-info$/, ""), name)];
      if (!isWithin(from, target) || !isFile(from)) continue;
      mkdirSync(dirname(to), { recursive: true });
      renameSync(from, to);
    }
  }
  rmSync(target, { recursive: true, force: true });
}

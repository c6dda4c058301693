import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { InputError } from "../../model/errors.ts";
import { isFile } from "../../workspace/disk.ts";
import { onPath } from "../../workspace/environment/interpreter.ts";
import { ProjectFiles } from "../../workspace/project-files.ts";
import { findSettingsFile, projectFoldersFrom } from "../../workspace/settings-file.ts";

const EXECUTABLES = ["bin/python", "bin/python3", "Scripts/python.exe", "python.exe"];
const TIME_LIMIT_MS = 30_000;

/** The interpreter of the environment that a check would read. */
export function interpreterFor(cwd: string, flag: string | undefined): string {
  const inPlace = (path: string): string | undefined =>
    [path, ...EXECUTABLES.map((name) => join(path, name))].find(isFile);
  const named = (python: string, folder: string): string | undefined =>
    inPlace(resolve(folder, python)) ?? onPath(python, cwd);
  const settings = findSettingsFile(cwd, cwd, new ProjectFiles(cwd, []));
  const active = [
    process.env.VIRTUAL_ENV,
    process.env.CONDA_PREFIX,
    ...[...projectFoldersFrom(cwd), cwd].map((folder) => join(folder, ".venv")),
  ];
  const candidates = flag
    ? [named(flag, cwd)]
    : settings?.options.python
      ? [named(settings.options.python, settings.folder)]
      : [
          ...active.map((prefix) => prefix && inPlace(resolve(cwd, prefix))),
          onPath("python3", cwd),
          onPath("python", cwd),
        ];
  const command = candidates.find(Boolean);
  // A version manager's shim chooses by the working folder, and examples run in another.
  const asked = command
    ? spawnSync(command, ["-I", "-c", "import sys; print(sys.executable)"], {
        cwd,
        encoding: "utf8",
        timeout: TIME_LIMIT_MS,
      })
    : undefined;
  if (asked?.status !== 0)
    throw new InputError("--runtime needs a Python that can be started. Name one with --python.");
  return asked.stdout.trim();
}

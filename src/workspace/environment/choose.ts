import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { InputError } from "../../model/errors.ts";
import { isFolder, slashedPath } from "../disk.ts";
import { projectFoldersFrom } from "../settings-file.ts";
import type { Environment } from "../workspace.ts";
import { type Installation, installationAt } from "./installation.ts";
import { askInterpreter, isInTrees, onPath, readInterpreter } from "./interpreter.ts";
import { importsFrom } from "./site-folders.ts";

export interface Choice {
  cwd: string;
  /** The folder that holds all that is checked. */
  start: string;
  /** The Python that the flag or the settings name, and the folder that its path starts from. */
  named: { python: string; folder: string; by: "flag" | "settings" } | undefined;
  /** The folders that came with the checked code. Nothing in them is ever started. */
  trees: readonly string[];
  notes: string[];
}

/** The named Python, else that of `VIRTUAL_ENV`, `CONDA_PREFIX`, `.venv` or `PATH`, else none. */
export function chooseEnvironment(choice: Choice): Environment {
  const installation = choice.named
    ? namedPython(choice.named, choice)
    : (activePython(choice) ?? pythonOnPath(choice));
  const { sitePaths, editables } = importsFrom(installation?.sites ?? []);
  const extra = (process.env.PYTHONPATH ?? "").split(delimiter).filter(Boolean);
  return {
    version: installation?.version ?? null,
    stdlib: installation?.stdlib ?? null,
    sitePaths: [...new Set([...extra.map((path) => resolve(choice.cwd, path)).filter(isFolder), ...sitePaths])],
    editables,
  };
}

function namedPython({ python, folder, by }: NonNullable<Choice["named"]>, choice: Choice): Installation {
  const refuse = (cause: string): never => {
    throw new InputError(`${by === "flag" ? "--python" : "The setting python ="} ${python}: ${cause}.`);
  };
  const local = resolve(folder, python);
  const isBareName = !/[\\/]/.test(python);
  // A project may well have a folder called `python`.
  const inFolder = isFolder(local) ? installationAt(local) : undefined;
  const path = (isBareName && !inFolder ? onPath(python, choice.cwd) : undefined) ?? local;
  if (!existsSync(path)) refuse(isBareName ? "no such file or folder, and not on PATH" : "no such file or folder");
  if (isFolder(path) && !inFolder) refuse("this folder is not a Python environment");
  const mayStart = by === "flag" && !isInTrees(path, choice.trees);
  const installation = inFolder ?? interpreter(path, mayStart, choice);
  if (installation) return isPython3(installation) ? installation : refuse("Python 2 is not supported");
  if (mayStart) return refuse("it did not answer as a Python 3 interpreter");
  return refuse("no environment was found beside it, and a program that the checked project supplies is never started");
}

function activePython({ cwd, start, notes }: Choice): Installation | undefined {
  const variables = ["VIRTUAL_ENV", "CONDA_PREFIX"].flatMap((name) => {
    const value = process.env[name];
    return value ? [{ label: `${name} (${value})`, prefix: resolve(cwd, value) }] : [];
  });
  const local = [...new Set([...projectFoldersFrom(start), cwd])]
    .map((folder) => join(folder, ".venv"))
    .filter(isFolder)
    .map((prefix) => ({ label: slashedPath(cwd, prefix), prefix }));
  for (const { label, prefix } of [...variables, ...local]) {
    const installation = installationAt(prefix);
    if (installation && isPython3(installation)) return installation;
    notes.push(`${label} is not a Python 3 environment, so it was passed over.`);
  }
  return undefined;
}

function pythonOnPath(choice: Choice): Installation | undefined {
  for (const name of ["python3", "python"]) {
    const path = onPath(name, choice.cwd);
    const installation = path && interpreter(path, !isInTrees(path, choice.trees), choice);
    if (installation && isPython3(installation)) return installation;
  }
  return undefined;
}

function interpreter(path: string, mayStart: boolean, { start, trees }: Choice): Installation | undefined {
  return readInterpreter(path, start) ?? (mayStart ? askInterpreter(path, trees) : undefined);
}

function isPython3({ version }: Installation): boolean {
  return version.startsWith("3.");
}

import { join } from "node:path";
import { InputError } from "../../model/errors.ts";
import { isFile } from "../../workspace/disk.ts";
import type { Workspace } from "../../workspace/workspace.ts";

const EXECUTABLES = ["bin/python", "bin/python3", "Scripts/python.exe", "python.exe"];

/** The interpreter of the environment whose code is read, so that the examples run against that same code. */
export function interpreterOf({ environmentSource }: Workspace): string {
  const path = environmentSource?.path;
  const found = path && [path, ...EXECUTABLES.map((name) => join(path, name))].find(isFile);
  if (!found) throw new InputError("--runtime needs a Python that can be started. Name one with --python.");
  return found;
}

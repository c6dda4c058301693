/** Environments that lie in the project's folder, whichever tool made them. */
import { join, resolve } from "node:path";
import { isFile } from "../../disk.ts";
import { looksLikeEnvironment } from "../installation.ts";
import { expandedPath } from "../user-folders.ts";
import type { Manager } from "./candidate.ts";
import { workonHome } from "./pipenv.ts";

/** These may as well be a package or a file of variables, so they count only with an environment's marks. */
const OTHER_NAMES = ["venv", "env", ".env", ".conda"];

/** `.venv` is the environment, or a file with its path or with its name under `WORKON_HOME`. */
export const dotVenv: Manager = (folder, projects) => {
  if (!projects.has(folder, ".venv")) return [];
  const path = join(folder, ".venv");
  if (!isFile(path)) return [{ path, reason: "it is in the project's folder", namedIn: path }];
  const name = projects.firstLine(path);
  if (!name) return [];
  const isPath = /[\\/]/.test(name) || looksLikeEnvironment(resolve(folder, name));
  const target = isPath ? expandedPath(folder, name) : join(workonHome(), name);
  return [{ path: target, reason: "the file .venv names it", namedIn: path }];
};

export const otherFolders: Manager = (folder, projects) =>
  OTHER_NAMES.filter((name) => projects.has(folder, name))
    .map((name) => join(folder, name))
    .filter(looksLikeEnvironment)
    .map((path) => ({ path, reason: "it is in the project's folder" }));

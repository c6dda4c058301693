/** uv keeps one environment for a whole workspace: `.venv` at its root, or what `UV_PROJECT_ENVIRONMENT` names. */
import { posix, resolve } from "node:path";
import picomatch from "picomatch";
import { slashedPath, upwardsFrom } from "../../disk.ts";
import type { ProjectFiles } from "../../project-files.ts";
import { textsAt, valuesAt } from "../../toml-file.ts";
import type { Manager } from "./candidate.ts";

const OTHER_LOCK_FILES = ["poetry.lock", "pdm.lock", "Pipfile.lock", "pixi.lock"];

export const uv: Manager = (folder, projects) => {
  const chosen = process.env.UV_PROJECT_ENVIRONMENT;
  if (!chosen || !projects.has(folder, "pyproject.toml")) return [];
  // The variable is set for a whole shell or image, in which some projects may use other tools.
  if (!projects.has(folder, "uv.lock") && OTHER_LOCK_FILES.some((name) => projects.has(folder, name))) return [];
  return [{ path: resolve(folder, chosen), reason: "UV_PROJECT_ENVIRONMENT names it" }];
};

/** The root of the workspace that lists this folder among its members. */
export function uvWorkspaceOf(folder: string, projects: ProjectFiles): string | undefined {
  if (!projects.has(folder, "pyproject.toml")) return undefined;
  const root = upwardsFrom(folder).find((above) => above !== folder && projects.has(above, "pyproject.toml"));
  if (!root) return undefined;
  const [workspace] = valuesAt(projects.toolsOf(root), ["uv", "workspace"]);
  const isListedIn = (key: string): boolean =>
    textsAt(workspace, [key])
      .map((glob) => posix.join(glob, "."))
      .some((glob) => picomatch.isMatch(slashedPath(root, folder), glob, { dot: true }));
  return isListedIn("members") && !isListedIn("exclude") ? root : undefined;
}

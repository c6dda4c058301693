/** Pipenv names an environment `FOLDER-HASH`, by the path of the Pipfile, and keeps it under `WORKON_HOME`. */
import { homedir } from "node:os";
import { join } from "node:path";
import { realPath } from "../../disk.ts";
import { valuesAt } from "../../toml-file.ts";
import { expandedPath } from "../user-folders.ts";
import { environmentsIn, type Manager, shortHash } from "./candidate.ts";

export const pipenv: Manager = (folder, projects) => {
  if (!projects.has(folder, "Pipfile")) return [];
  const { PIPENV_CUSTOM_VENV_NAME: custom, PIPENV_VENV_IN_PROJECT: inProject } = process.env;
  const [stated] = valuesAt(projects.toml(join(folder, "Pipfile")), ["pipenv", "venv_in_project"]);
  if (/^(?:1|true|yes|on)$/i.test(inProject || String(stated)) && projects.has(folder, ".venv")) return [];
  const hash = shortHash("sha256", join(realPath(folder), "Pipfile"));
  return environmentsIn(workonHome(), (name) => (custom ? name === custom : name.includes(`-${hash}`))).map((path) => ({
    path,
    reason: "it is Pipenv's environment for the project",
  }));
};

export function workonHome(): string {
  const { WORKON_HOME, XDG_DATA_HOME } = process.env;
  const usual = process.platform === "win32" ? "~/.virtualenvs" : `${XDG_DATA_HOME || "~/.local/share"}/virtualenvs`;
  return expandedPath(homedir(), WORKON_HOME || usual);
}

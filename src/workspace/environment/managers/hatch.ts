/** Hatch keeps a project's environments in `NAME/HASH/` under its data folder. The default one has the project's name. */
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";
import { canonicalName } from "../../../model/package-name.ts";
import { isWithin, realPath } from "../../disk.ts";
import type { ProjectFiles } from "../../project-files.ts";
import { textsAt, valuesAt } from "../../toml-file.ts";
import { expandedPath, userFolder } from "../user-folders.ts";
import { environmentsIn, type Manager, shortHash } from "./candidate.ts";

export const hatch: Manager = (folder, projects) => {
  if (!["pyproject.toml", "hatch.toml", "setup.py"].some((name) => projects.has(folder, name))) return [];
  const configs = [projects.toml(join(folder, "hatch.toml")), projects.toolsOf(folder)?.hatch];
  const option = (environment: string, key: string): unknown => valuesAt(configs, ["envs", environment, key])[0];
  const wanted = process.env.HATCH_ENV || "default";
  const candidate = (path: string) => ({ path, reason: "it is Hatch's environment for the project" });
  const explicit = process.env.HATCH_ENV_TYPE_VIRTUAL_PATH || option(wanted, "path");
  if (typeof explicit === "string") return [candidate(resolve(folder, explicit))];

  const real = realPath(folder);
  const hash = shortHash("sha256", ["win32", "darwin"].includes(process.platform) ? real.toLowerCase() : real);
  const [stated] = textsAt(projects.toml(join(folder, "pyproject.toml")), ["project", "name"]);
  const project = stated ? canonicalName(stated) : `${hash}-unmanaged`;
  const home = environmentsFolder(folder, projects);
  const isShared = home === join(homedir(), ".virtualenvs");
  const storage = isShared || isWithin(home, folder) ? home : join(home, project, hash);
  // Those for linters and builds lack the project's dependencies. A matrix adds a suffix, as in `test.py3.13`.
  const hasDependencies = (name: string): boolean =>
    !name.endsWith("-build") && !["detached", "skip-install"].some((key) => option(name.split(".")[0] ?? "", key));
  const first = wanted === "default" ? project : wanted;
  const others = isShared ? [] : environmentsIn(storage, hasDependencies).filter((path) => basename(path) !== first);
  return [join(storage, first), ...others].map(candidate);
};

function environmentsFolder(folder: string, projects: ProjectFiles): string {
  const windows = "LOCALAPPDATA/hatch";
  const config = projects.toml(process.env.HATCH_CONFIG || join(userFolder("config", "hatch", windows), "config.toml"));
  const data = process.env.HATCH_DATA_DIR || textsAt(config, ["dirs", "data"])[0];
  const [chosen] = textsAt(config, ["dirs", "env", "virtual"]);
  return expandedPath(folder, chosen ?? join(data ?? userFolder("data", "hatch", windows), "env", "virtual"));
}

/** Poetry uses `.venv` if there is one, and else `NAME-HASH-pyX.Y` in its cache. */
import { basename, join } from "node:path";
import { realPath } from "../../disk.ts";
import { foldCase } from "../../paths.ts";
import { textsAt, valuesAt } from "../../toml-file.ts";
import { expandedPath, userFolder } from "../user-folders.ts";
import { environmentsIn, type Manager, shortHash } from "./candidate.ts";

export const poetry: Manager = (folder, projects) => {
  if (!projects.has(folder, "pyproject.toml")) return [];
  const configFolder = process.env.POETRY_CONFIG_DIR || userFolder("config", "pypoetry", "APPDATA/pypoetry");
  const configs = [join(folder, "poetry.toml"), join(configFolder, "config.toml")].map((path) => projects.toml(path));
  const setting = (key: string): string | undefined =>
    process.env[`POETRY_${key.toUpperCase().replace(/[.-]/g, "_")}`] ||
    valuesAt(configs, key.split("."))[0]?.toString();
  const ignoresDotVenv = /^(?:false|0)$/i.test(setting("virtualenvs.in-project") ?? "");
  if (projects.has(folder, ".venv") && !ignoresDotVenv) return [];

  const cache = setting("cache-dir") ?? userFolder("cache", "pypoetry", "LOCALAPPDATA/pypoetry/Cache");
  const data = setting("data-dir") ?? (process.env.POETRY_HOME || userFolder("data", "pypoetry", "APPDATA/pypoetry"));
  const template = setting("virtualenvs.path") ?? "{cache-dir}/virtualenvs";
  const home = expandedPath(
    folder,
    template.replace("{cache-dir}", () => cache).replace("{data-dir}", () => data),
  );
  const hash = shortHash("sha256", foldCase(realPath(folder)));
  const found = environmentsIn(home, (name) => name.includes(`-${hash}-py`));
  // `poetry env use` records its choice among several.
  const isInUse = (path: string): boolean => {
    const [, name = "", minor] = /^(.*)-py(.*)$/.exec(basename(path)) ?? [];
    return textsAt(projects.toml(join(home, "envs.toml")), [name, "minor"])[0] === minor;
  };
  return [...new Set([...found.filter(isInUse), ...found])].map((path) => ({
    path,
    reason: "it is Poetry's environment for the project",
  }));
};

/** PDM records the project's interpreter in `.pdm-python`. Without that, it looks in the project and in its data folder. */
import { basename, join, resolve, sep } from "node:path";
import { realPath } from "../../disk.ts";
import { textsAt } from "../../toml-file.ts";
import { expandedPath, userFolder } from "../user-folders.ts";
import { environmentsIn, type Manager, shortHash } from "./candidate.ts";

export const pdmSaved: Manager = (folder, projects) => {
  if (!projects.has(folder, ".pdm-python")) return [];
  const namedIn = join(folder, ".pdm-python");
  const python = projects.firstLine(namedIn);
  const localPackages = projects.has(folder, "__pypackages__") ? join(folder, "__pypackages__") : undefined;
  return python
    ? [{ path: resolve(folder, python), reason: "PDM's .pdm-python names it", namedIn, localPackages }]
    : [];
};

export const pdmCentral: Manager = (folder, projects) => {
  if (!projects.has(folder, "pyproject.toml")) return [];
  const windows = "LOCALAPPDATA/pdm/pdm";
  const config = process.env.PDM_CONFIG_FILE || join(userFolder("config", "pdm", windows), "config.toml");
  const [location] = textsAt(projects.toml(config), ["venv", "location"]);
  const home = location ? expandedPath(folder, location) : join(userFolder("data", "pdm", windows), "venvs");
  const real = realPath(folder);
  const prefix = `${basename(real)}-${shortHash("md5", real.replaceAll(sep, "/"))}-`;
  return environmentsIn(home, (name) => name.startsWith(prefix)).map((path) => ({
    path,
    reason: "it is PDM's environment for the project",
  }));
};

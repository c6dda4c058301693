/** A project names its conda environment in `environment.yml`. conda, mamba and micromamba keep it in an `envs` folder. */
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { isFolder, realPath, textIfAny } from "../../disk.ts";
import { splitPathList } from "../../paths.ts";
import type { ProjectFiles } from "../../project-files.ts";
import { textsAt } from "../../toml-file.ts";
import { expandedPath } from "../user-folders.ts";
import type { Manager } from "./candidate.ts";

const FILES = ["environment.yml", "environment.yaml"];
const INSTALLERS = ["miniforge3", "mambaforge", "miniconda3", "anaconda3", "miniconda", "micromamba", "conda"];

export const conda: Manager = (folder, projects) =>
  FILES.filter((file) => projects.has(folder, file)).flatMap((file) => {
    const settings = projects.yaml(join(folder, file));
    // `base` is no project's own.
    const names = textsAt(settings, ["name"]).filter((name) => name !== "base");
    // `conda env export` writes the prefix on its own machine, so the name counts for more.
    const paths = [
      ...names.flatMap((name) => condaEnvironmentsNamed(name, projects)),
      ...textsAt(settings, ["prefix"]).map((prefix) => expandedPath(folder, prefix)),
    ].filter((path) => isFolder(path) && !isCondaBase(path));
    if (names.length > 0 && paths.length === 0 && condaRoots().length > 0) {
      projects.note(join(folder, file), `names the conda environment ${names[0]}, which was not found`);
    }
    return paths.map((path) => ({ path, reason: `${file} names it` }));
  });

export function condaEnvironmentsNamed(name: string, projects: ProjectFiles): string[] {
  const { CONDA_ENVS_PATH, CONDA_ENVS_DIRS, CONDARC, MAMBARC, XDG_CONFIG_HOME } = process.env;
  const [home, roots] = [homedir(), condaRoots()];
  const configFolders = [home, join(home, ".conda"), join(XDG_CONFIG_HOME || join(home, ".config"), "conda"), ...roots];
  const configs = [
    ...[CONDARC, MAMBARC].flatMap((path) => path || []),
    ...configFolders.flatMap((each) => [".condarc", "condarc", ".mambarc"].map((file) => join(each, file))),
  ];
  const folders = [
    ...[CONDA_ENVS_PATH, CONDA_ENVS_DIRS].flatMap((list) => splitPathList(list)),
    ...configs.flatMap((path) => textsAt(projects.yaml(path), ["envs_dirs"])),
    ...[...roots, join(home, ".conda")].map((root) => join(root, "envs")),
  ];
  // Each tool lists here what it makes. One that is not in an `envs` folder has a path and no name.
  const listed = textIfAny(join(home, ".conda", "environments.txt"))
    .split(/\r?\n/)
    .filter((path) => basename(path) === name && basename(dirname(path)) === "envs");
  return [...new Set([...folders.map((each) => join(expandedPath(home, each), name)), ...listed])].filter(isFolder);
}

/** Whether this is the environment that conda itself lives in, which most shells activate unasked. */
export function isCondaBase(prefix: string): boolean {
  const { CONDA_PREFIX, CONDA_DEFAULT_ENV, MAMBA_ROOT_PREFIX } = process.env;
  const is = (other: string | undefined): boolean => !!other && realPath(other) === realPath(prefix);
  if (is(CONDA_PREFIX) && CONDA_DEFAULT_ENV) return CONDA_DEFAULT_ENV === "base" || is(MAMBA_ROOT_PREFIX);
  return is(MAMBA_ROOT_PREFIX) || (isFolder(join(prefix, "condabin")) && basename(dirname(prefix)) !== "envs");
}

/** The installations of conda and its kin: those that the shell knows, then where the installers put them. */
function condaRoots(): string[] {
  const { CONDA_EXE, CONDA_ROOT, CONDA, MAMBA_ROOT_PREFIX, CONDA_PREFIX, ProgramData } = process.env;
  const known = [MAMBA_ROOT_PREFIX, CONDA_ROOT, CONDA, CONDA_EXE && dirname(dirname(CONDA_EXE)), CONDA_PREFIX];
  const usual = [homedir(), ProgramData ?? "/opt"].flatMap((parent) => INSTALLERS.map((name) => join(parent, name)));
  return [...known.flatMap((path) => path || []), ...usual, join(homedir(), ".local", "share", "mamba")].filter(
    isFolder,
  );
}

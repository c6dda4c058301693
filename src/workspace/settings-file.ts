import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { InputError } from "../model/errors.ts";
import { unknownName } from "../model/unknown-name.ts";
import { isFile, slashedPath, upwardsFrom } from "./disk.ts";
import { type Configurable, flagName, OPTION_KEYS, readOptions } from "./option-table.ts";
import type { ProjectFiles } from "./project-files.ts";
import { isTable, readToml } from "./toml-file.ts";

export interface SettingsFile {
  folder: string;
  path: string;
  options: Configurable;
}

const KEYS = new Map(OPTION_KEYS.map((key) => [flagName(key), key]));
/** These say what one run does, and a file that set them would rewrite sources or baselines unasked. */
const FLAGS_ONLY = ["fix", "diff", "update-baseline", "stdin-filename"];

/** The folder and those above it, as far as the root of its repository. */
export function projectFoldersFrom(folder: string): string[] {
  const folders = upwardsFrom(folder);
  const top = folders.findIndex((above) => existsSync(join(above, ".git")));
  return top < 0 ? folders : folders.slice(0, top + 1);
}

/** The nearest `sundown.toml`, or `pyproject.toml` with a `[tool.sundown]` table. */
export function findSettingsFile(start: string, cwd: string, projects: ProjectFiles): SettingsFile | undefined {
  for (const folder of projectFoldersFrom(start)) {
    const file = settingsFileIn(folder, cwd, projects);
    if (file) return file;
  }
  return undefined;
}

export function settingsFileIn(folder: string, cwd: string, projects: ProjectFiles): SettingsFile | undefined {
  const own = join(folder, "sundown.toml");
  if (isFile(own)) {
    const shownAs = slashedPath(cwd, own);
    const table = readToml(own, shownAs);
    if ("tool" in table) throw new InputError(`${shownAs}: settings go at the top, with no [tool.sundown] heading.`);
    return { folder, path: own, options: optionsIn(table, shownAs, folder) };
  }
  const tool = projects.pyproject(folder)?.tool;
  if (!isTable(tool) || tool.sundown === undefined) return undefined;
  const path = join(folder, "pyproject.toml");
  return { folder, path, options: optionsIn(tool.sundown, slashedPath(cwd, path), folder) };
}

/** Validates a table of settings, whose paths start from `folder`. */
export function optionsIn(table: unknown, shownAs: string, folder: string): Configurable {
  if (!isTable(table)) throw new InputError(`${shownAs}: tool.sundown must be a table.`);
  const entries = Object.entries(table).map(([name, value]) => {
    const key = KEYS.get(name);
    if (key) return [key, key === "cache" && typeof value === "boolean" ? !value : value];
    if (FLAGS_ONLY.includes(name)) throw new InputError(`${shownAs}: "${name}" is not a setting. Pass --${name}.`);
    throw new InputError(`${shownAs}: ${unknownName("setting", name, [...KEYS.keys()])}`);
  });
  const options = readOptions(Object.fromEntries(entries), `${shownAs}: `, folder);
  const requirement = options.upgrade?.find((each) => !isAbsolute(each));
  if (requirement === undefined) return options;
  throw new InputError(
    `${shownAs}: upgrade: ${requirement} is no file or folder, and settings may not cause a download. Pass --upgrade on the command line.`,
  );
}

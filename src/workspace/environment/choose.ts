/** Decides which Python environment a folder's code is checked against. docs/environments.md gives the order. */
import { existsSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { causeOf, InputError } from "../../model/errors.ts";
import { memo } from "../../model/maps.ts";
import { isFolder, isWithin, namesIn, upwardsFrom } from "../disk.ts";
import type { ProjectFiles } from "../project-files.ts";
import { projectFoldersFrom, settingsFileIn } from "../settings-file.ts";
import { type Installation, installationAt, isPython3 } from "./installation.ts";
import { allOnPath, askInterpreter, isInTrees, onPath, readInterpreter } from "./interpreter.ts";
import { condaEnvironmentsNamed, isCondaBase } from "./managers/conda.ts";
import { type Found, ProjectEnvironments } from "./project-environments.ts";

/** What pipx, `uv tool` and pre-commit leave in an environment that they made for one tool alone. */
const TOOL_MARKS = /^(?:pipx_metadata\.json|uv-receipt\.toml|\.install_state_v\d+)$/;

/** The Python that the flag or a settings file names, and the folder that its path starts from. */
export interface NamedPython {
  python: string;
  folder: string;
  by: "flag" | "settings";
}

export interface EnvironmentQuery {
  cwd: string;
  /** The folder that holds all that is checked. */
  start: string;
  named: NamedPython | undefined;
  /** The folders that came with the checked code. Nothing in them is ever started. */
  trees: readonly string[];
  projects: ProjectFiles;
  notes: string[];
}

export class EnvironmentChooser {
  private readonly own: ProjectEnvironments;
  /** `start` and the folders around it in which its environment may be, nearest first. */
  private readonly around: string[];
  /** The folder that an activated environment stands for. A project below it has its own. */
  private readonly top: string;
  private readonly named: Found | undefined;
  private readonly active: { found?: Found; isDeliberate: boolean };
  private readonly bySettings = new Map<string, Found | undefined>();
  private fallback: { found?: Found } | undefined;

  constructor(private readonly query: EnvironmentQuery) {
    const { cwd, start, named, projects } = query;
    this.own = new ProjectEnvironments(projects);
    // An environment that lies about in one of these is not that of every project below it.
    const isCatchAll = (folder: string): boolean =>
      [homedir(), tmpdir()].includes(folder) && folder !== start && !projects.has(folder, ".venv");
    this.around = [...new Set([...projectFoldersFrom(start).filter((folder) => !isCatchAll(folder)), cwd])];
    const isMonorepo = projects.isProject(cwd) || projectFoldersFrom(cwd).some((each) => projects.has(each, ".git"));
    this.top = isMonorepo && isWithin(start, cwd) ? cwd : start;
    this.named = named && this.namedPython(named);
    this.active = named ? { isDeliberate: false } : this.activePython();
  }

  /** For `start` or a folder in it. `undefined` when there is no Python at all. */
  choose(folder: string): Found | undefined {
    const { start, named } = this.query;
    if (named?.by === "flag") return this.named;
    const below = upwardsFrom(folder).filter((each) => each.length > start.length);
    if (named) return firstOf(below, (each) => this.pythonInSettings(each)) ?? this.named;
    const folders = [...below, ...this.around];
    const { found: active, isDeliberate } = this.active;
    const isSubproject = (each = this.top): boolean => each !== this.top && isWithin(each, this.top);
    const own = firstOf(
      isDeliberate ? folders.filter((each) => isSubproject(each)) : folders,
      (each) => (below.includes(each) ? this.pythonInSettings(each) : undefined) ?? this.own.environmentOf(each),
    );
    if (isDeliberate) return isSubproject(own?.folder) ? own : active;
    return own ?? firstOf(folders, (each) => this.own.barePythonOf(each)) ?? this.generalPython();
  }

  /** Of a subproject's settings file, only `python` is taken. A fault in it does not stop the run. */
  private pythonInSettings(folder: string): Found | undefined {
    const { cwd, projects } = this.query;
    if (!projects.has(folder, "sundown.toml") && !projects.has(folder, "pyproject.toml")) return undefined;
    return memo(this.bySettings, folder, () => {
      try {
        const python = settingsFileIn(folder, cwd, projects)?.options.python;
        return python ? { ...this.namedPython({ python, folder, by: "settings" }), folder } : undefined;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        projects.note(folder, `has settings that were passed over. ${causeOf(error).replace(/\.$/, "")}`);
        return undefined;
      }
    });
  }

  private namedPython({ python, folder, by }: NamedPython): Found {
    const { cwd, trees, projects } = this.query;
    const refuse = (cause: string): never => {
      throw new InputError(`${by === "flag" ? "--python" : "The setting python ="} ${python}: ${cause}.`);
    };
    const local = resolve(folder, python);
    const isBareName = !/[\\/]/.test(python);
    // A project may well have a folder called `python`.
    const isLookedUp = isBareName && !(isFolder(local) && installationAt(local));
    const path = (isLookedUp ? (onPath(python, cwd) ?? condaEnvironmentsNamed(python, projects)[0]) : local) ?? local;
    if (!existsSync(path)) refuse(isBareName ? "no such file or folder, and not on PATH" : "no such file or folder");
    const mayStart = by === "flag" && !isInTrees(path, trees);
    const installation = isFolder(path)
      ? (installationAt(path) ?? refuse("this folder is not a Python environment"))
      : this.interpreter(path, mayStart);
    if (installation && !isPython3(installation)) refuse("Python 2 is not supported");
    if (installation) return { installation, reason: `${by === "flag" ? "--python" : "the setting python"} names it` };
    if (mayStart) return refuse("it did not answer as a Python 3 interpreter");
    return refuse(
      "no environment was found beside it, and a program that the checked project supplies is never started",
    );
  }

  /** It is deliberate unless it is conda's `base`, or one that a tool activated for itself. */
  private activePython(): { found?: Found; isDeliberate: boolean } {
    let incidental: Found | undefined;
    for (const name of ["VIRTUAL_ENV", "CONDA_PREFIX"]) {
      const value = process.env[name];
      if (!value) continue;
      const path = resolve(this.query.cwd, value);
      const installation = installationAt(path);
      if (!installation || !isPython3(installation)) {
        // micromamba's base has no Python.
        if (!isCondaBase(path))
          this.query.notes.push(`${name} (${value}) is not a Python 3 environment, so it was passed over.`);
        continue;
      }
      const found = { installation, reason: `it is active (${name})` };
      if (!isCondaBase(path) && !isForOneTool(path)) return { found, isDeliberate: true };
      incidental ??= found;
    }
    return { found: incidental, isDeliberate: false };
  }

  /** For a project that has no environment of its own. */
  private generalPython(): Found | undefined {
    this.fallback ??= { found: this.hostPython() ?? this.active.found ?? this.pythonOnPath() };
    return this.fallback.found;
  }

  /** The wheel's launcher tells which interpreter started it. */
  private hostPython(): Found | undefined {
    const path = process.env.SUNDOWN_HOST_PYTHON;
    if (!path || isForOneTool(dirname(dirname(path)))) return undefined;
    return this.foundAt(path, "Sundown is installed in it, and the project has none of its own");
  }

  private pythonOnPath(): Found | undefined {
    return firstOf(["python3", "python"], (name) => {
      // `uvx` puts the environment that it made for Sundown first on the path.
      const path = allOnPath(name, this.query.cwd).find((each) => !isForOneTool(dirname(dirname(each))));
      return path
        ? this.foundAt(path, `it is ${name} on PATH, and the project has no environment of its own`)
        : undefined;
    });
  }

  private foundAt(path: string, reason: string): Found | undefined {
    const installation = this.interpreter(path, !isInTrees(path, this.query.trees));
    return installation && isPython3(installation) ? { installation, reason } : undefined;
  }

  private interpreter(path: string, mayStart: boolean): Installation | undefined {
    const { start, trees } = this.query;
    return readInterpreter(path, start) ?? (mayStart ? askInterpreter(path, trees) : undefined);
  }
}

/** `uvx` leaves no mark, but keeps its environments in uv's cache, in a folder such as `archive-v0`. */
function isForOneTool(prefix: string): boolean {
  const isInUvCache = upwardsFrom(prefix).some(
    (folder) => /[\\/](?:archive|environments)-v\d+$/.test(folder) && existsSync(join(folder, "..", "CACHEDIR.TAG")),
  );
  return isInUvCache || namesIn(prefix).some((name) => TOOL_MARKS.test(name));
}

function firstOf(items: string[], find: (item: string) => Found | undefined): Found | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

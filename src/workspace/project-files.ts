import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { memo } from "../model/maps.ts";
import { isFile, slashedPath, textIfAny } from "./disk.ts";
import { readToml, type Table, valuesAt } from "./toml-file.ts";

/** The files that make a folder a project of its own. */
export const PROJECT_MARKERS = ["pyproject.toml", "setup.py", "setup.cfg", "manage.py"];

/** Where build tools and pytest are told which folders hold the packages. */
const SOURCE_FOLDER_KEYS = [
  ["tool", "setuptools", "package-dir", ""],
  ["tool", "setuptools", "packages", "find", "where"],
  ["tool", "poetry", "packages", "from"],
  ["tool", "pdm", "build", "package-dir"],
  ["tool", "maturin", "python-source"],
  ["tool", "uv", "build-backend", "module-root"],
  ["tool", "pytest", "ini_options", "pythonpath"],
  ["tool", "pytest", "pythonpath"],
];

const REQUIREMENT_KEYS = [
  ["project", "requires-python"],
  ["tool", "poetry", "dependencies", "python"],
];

/** What projects say about themselves in their packaging files. */
export class ProjectFiles {
  private readonly tables = new Map<string, Table | undefined>();

  constructor(
    private readonly cwd: string,
    private readonly notes: string[],
  ) {}

  /** A broken `pyproject.toml` stops the run only if it may hold our settings. */
  pyproject(folder: string): Table | undefined {
    return memo(this.tables, folder, () => {
      const path = join(folder, "pyproject.toml");
      if (!isFile(path)) return undefined;
      try {
        return readToml(path, slashedPath(this.cwd, path));
      } catch (error) {
        if (!(error instanceof InputError) || mayHoldSettings(path)) throw error;
        this.notes.push(`${error.message.replace(/\.$/, "")}. The file is left out.`);
        return {};
      }
    });
  }

  /** The folders in which the project keeps its packages, if it names any. */
  sourceFolders(folder: string): string[] {
    return this.texts(folder, SOURCE_FOLDER_KEYS).map((name) => resolve(folder, name));
  }

  /** The lower bound of `requires-python`, as `X.Y`. */
  oldestPython(folder: string): string | undefined {
    const requirement =
      this.texts(folder, REQUIREMENT_KEYS)[0] ??
      /^python_requires\s*=(.*)/m.exec(textIfAny(join(folder, "setup.cfg")))?.[1] ??
      /\bpython_requires\s*=\s*["']([^"']*)/.exec(textIfAny(join(folder, "setup.py")))?.[1];
    const minors = requirement?.split("||").map(lowestMinor) ?? [];
    const minor = Math.min(...minors);
    return Number.isFinite(minor) ? `3.${minor}` : undefined;
  }

  private texts(folder: string, keys: string[][]): string[] {
    return keys.flatMap((key) => valuesAt(this.pyproject(folder), key)).filter((value) => typeof value === "string");
  }
}

/** Without a lower bound it is infinite. `>3.8` admits 3.8.1, so it counts as `>=3.8`. */
function lowestMinor(requirement: string): number {
  const bounds = [...requirement.matchAll(/(?:^|,|\s(?=>))\s*(?:>=?|~=?|\^|===?)?\s*([23])(?:\.(\d+))?/g)];
  const minors = bounds.map(([, major, minor]) => (major === "3" ? Number(minor ?? 0) : 0));
  return minors.length > 0 ? Math.max(...minors) : Number.POSITIVE_INFINITY;
}

function mayHoldSettings(path: string): boolean {
  try {
    // Without its NUL bytes, UTF-16 can be searched like any other encoding.
    return readFileSync(path, "latin1").replaceAll("\0", "").includes("sundown");
  } catch {
    return true;
  }
}

import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parse as parseYaml } from "yaml";
import { decodeText } from "../model/decode-text.ts";
import { causeOf, InputError } from "../model/errors.ts";
import { memo } from "../model/maps.ts";
import { isFile, namesIn, slashedPath } from "./disk.ts";
import { shownPath } from "./paths.ts";
import { isTable, readToml, type Table, textsAt } from "./toml-file.ts";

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

/** What projects and their tools say in their files. Each file is read once. */
export class ProjectFiles {
  private readonly tables = new Map<string, Table | undefined>();
  private readonly toolFiles = new Map<string, unknown>();
  /** The names in each folder. The search for files fills it as it goes, which saves listing them again. */
  readonly listings = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly cwd: string,
    private readonly notes: string[],
  ) {}

  has(folder: string, name: string): boolean {
    return this.namesIn(folder).has(name);
  }

  namesIn(folder: string): ReadonlySet<string> {
    return memo(this.listings, folder, () => new Set(namesIn(folder)));
  }

  isProject(folder: string): boolean {
    return PROJECT_MARKERS.some((marker) => this.has(folder, marker));
  }

  /** Tells the user something about a file or a folder, once. */
  note(path: string, predicate: string): void {
    this.noteOnce(`${shownPath(this.cwd, path)} ${predicate}.`);
  }

  /** Another tool's TOML file. `undefined` if it is missing, or damaged, which gives a note. */
  toml(path: string): Table | undefined {
    return this.toolFile(path, (shownAs) =>
      basename(path) === "pyproject.toml" ? this.pyproject(dirname(path)) : readToml(path, shownAs),
    );
  }

  /** The `[tool]` table of a folder's `pyproject.toml`, read in the same way. */
  toolsOf(folder: string): Table | undefined {
    const tools = this.toml(join(folder, "pyproject.toml"))?.tool;
    return isTable(tools) ? tools : undefined;
  }

  /** The same for YAML. Every value is text, so that the name `3.10` does not become the number 3.1. */
  yaml(path: string): Table | undefined {
    return this.toolFile(path, (shownAs) => {
      const options = { schema: "failsafe", uniqueKeys: false, logLevel: "error" } as const;
      const value: unknown = parseYaml(decodeText(readFileSync(path), shownAs), options) ?? {};
      if (isTable(value)) return value;
      throw new Error("expected keys with values");
    });
  }

  /** The same for any text. */
  text(path: string): string | undefined {
    return this.toolFile(path, (shownAs) => decodeText(withUtf8Repaired(readFileSync(path)), shownAs));
  }

  /** The same for a file that holds one name or path. */
  firstLine(path: string): string | undefined {
    return this.toolFile(path, (shownAs) => {
      const line = /^\s*([^\s#].*)/m.exec(decodeText(readFileSync(path), shownAs))?.[1]?.trim();
      if (line && !/\p{Cc}/u.test(line.replaceAll("\t", ""))) return line;
      throw new Error("expected a name or a path");
    });
  }

  /** A broken `pyproject.toml` stops the run only if it may hold our settings. */
  pyproject(folder: string): Table | undefined {
    return memo(this.tables, folder, () => {
      const path = join(folder, "pyproject.toml");
      if (!isFile(path)) return undefined;
      try {
        return readToml(path, slashedPath(this.cwd, path));
      } catch (error) {
        if (!(error instanceof InputError) || mayHoldSettings(path)) throw error;
        this.leaveOut(error.message);
        return {};
      }
    });
  }

  /** The folders in which the project keeps its packages, if it names any. */
  sourceFolders(folder: string): string[] {
    return this.texts(folder, SOURCE_FOLDER_KEYS).map((name) => resolve(folder, name));
  }

  private texts(folder: string, keys: string[][]): string[] {
    return keys.flatMap((key) => textsAt(this.pyproject(folder), key));
  }

  private toolFile<T>(path: string, read: (shownAs: string) => T): T | undefined {
    return memo(this.toolFiles, path, () => {
      const shownAs = shownPath(this.cwd, path);
      try {
        return isFile(path) ? read(shownAs) : undefined;
      } catch (error) {
        const cause = causeOf(error).split(/:?\n/, 1)[0] ?? "";
        this.leaveOut(error instanceof InputError ? cause : `${shownAs}: ${cause}`);
        return undefined;
      }
    }) as T | undefined;
  }

  private leaveOut(fault: string): void {
    this.noteOnce(`${fault.replace(/\.$/, "")}. The file is left out.`);
  }

  private noteOnce(note: string): void {
    if (!this.notes.includes(note)) this.notes.push(note);
  }
}

/** A comment in a legacy code page does no harm to the requirements around it. UTF-16 and UTF-32 have NUL bytes. */
function withUtf8Repaired(bytes: Buffer): Buffer {
  return bytes.includes(0) ? bytes : Buffer.from(bytes.toString());
}

function mayHoldSettings(path: string): boolean {
  try {
    // Without its NUL bytes, UTF-16 can be searched like any other encoding.
    return readFileSync(path, "latin1").replaceAll("\0", "").includes("sundown");
  } catch {
    return true;
  }
}

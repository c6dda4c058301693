/** Finds the interpreters at hand and puts questions to `probe.py` in each. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../src/model/errors.ts";
import { isFile, namesIn } from "../../src/workspace/disk.ts";

/** In place of a path: the CPython that the npm package of this name holds, built for WebAssembly. */
export const PYODIDE = "pyodide";

export interface Questions {
  /** Modules to import afresh. */
  imports: string[];
  /** Names to read, each to whether it is also to be called. */
  uses: Record<string, boolean>;
  names: string[];
  examples: string[];
  /** Examples that are compiled and run as a whole. Their answers are among those of `examples`. */
  programs: string[];
  surface: boolean;
}

export interface Outcome {
  /** The classes of the deprecation warnings. */
  warnings: string[];
  error: string | null;
}

export interface Signature {
  positional: string[];
  keywords: string[];
  /** It takes `**kwargs`. */
  isOpen: boolean;
}

export interface Answers {
  version: string;
  headers: string;
  uses: Record<string, Outcome>;
  names: Record<string, { exists: boolean; signature: Signature | null }>;
  examples: Record<string, Outcome[]>;
  /** Every public name, to whether its module offers it. */
  surface: Record<string, boolean>;
}

/** pyenv's from 3.6 on, `python3` and Pyodide. */
export function presentInterpreters(): string[] {
  const versions = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
  const releases = namesIn(versions).filter((name) => /^3\.(?:[6-9]|\d\d)\.\d+$/.test(name));
  return [...releases.map((name) => join(versions, name, "bin", "python3")).filter(isFile), "python3", PYODIDE];
}

export function ask(interpreter: string, questions: Questions): Promise<Answers> | Answers {
  return interpreter === PYODIDE ? askPyodide(questions) : askExecutable(interpreter, questions);
}

function askExecutable(executable: string, questions: Questions): Answers {
  const folder = mkdtempSync(join(tmpdir(), "sundown-audit-"));
  try {
    writeFileSync(join(folder, "questions.json"), JSON.stringify(questions));
    // Without `site`, no installed backport stands in for a removed module. Without a display, no window opens.
    const args = ["-B", "-E", "-S", join(import.meta.dirname, "probe.py"), "questions.json", "answers.json"];
    const env = { ...process.env, DISPLAY: "" };
    const done = spawnSync(executable, args, { cwd: folder, env, input: "", encoding: "utf8" });
    if (done.status !== 0)
      throw new InputError(`${executable} could not be probed: ${done.error?.message ?? done.stderr}`);
    return JSON.parse(readFileSync(join(folder, "answers.json"), "utf8")) as Answers;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function askPyodide(questions: Questions): Promise<Answers> {
  const { loadPyodide } = await import("pyodide");
  const ignore = (): void => undefined;
  const { FS, runPython } = await loadPyodide({ stdin: () => null, stdout: ignore, stderr: ignore });
  for (const name of ["probe.py", "surface.py"]) FS.writeFile(name, readFileSync(join(import.meta.dirname, name)));
  FS.writeFile("questions.json", JSON.stringify(questions));
  runPython('import probe; probe.main("questions.json", "answers.json")');
  return JSON.parse(FS.readFile("answers.json", { encoding: "utf8" })) as Answers;
}

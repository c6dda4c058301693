/** Runs an entry's `example`. Nothing else in Sundown runs a user's code. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { lastPart } from "../../model/deprecation.ts";
import { causeOf, InputError } from "../../model/errors.ts";
import { dedented } from "../../registry/render/writer.ts";
import { isWithin, textIfAny } from "../../workspace/disk.ts";

export interface Runtime {
  python: string;
  /** What goes on `PYTHONPATH`. */
  importRoots: string[];
  /** The library's own files and folders. */
  ownPaths: string[];
  seconds: number;
}

interface Outcome {
  error: string | null;
  warnings: { classes: string[]; file: string }[];
}

const EXAMPLE = "example.py";
const OUTCOME = "outcome.json";
const RUNNER = `
import json, os, runpy, sys, warnings
example, outcome = sys.argv[1:]
del sys.argv[1:]
error = None
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    try:
        runpy.run_path(example, run_name="__main__")
    except SystemExit as stop:
        error = "SystemExit: %s" % stop.code if stop.code else None
    except BaseException as raised:
        error = "%s: %s" % (type(raised).__name__, raised)
seen = [{"classes": [c.__name__ for c in w.category.__mro__], "file": w.filename} for w in caught]
with open(outcome, "w") as file:
    json.dump({"error": error, "warnings": seen}, file)
os._exit(0)
`;

/** Why the example does not show the warning, or `undefined` if it does. With no category it only has to run. */
export async function whyExampleFails(
  code: string,
  category: string | null,
  runtime: Runtime,
): Promise<string | undefined> {
  const folder = mkdtempSync(join(tmpdir(), "sundown-example-"));
  try {
    writeFileSync(join(folder, EXAMPLE), `${dedented(code)}\n`);
    if (!(await endsInTime(folder, runtime))) return `Its example did not end within ${runtime.seconds} s.`;
    const text = textIfAny(join(folder, OUTCOME));
    return text
      ? judge(JSON.parse(text) as Outcome, category, [folder, ...runtime.ownPaths])
      : "Its example ended the interpreter.";
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function judge({ error, warnings }: Outcome, category: string | null, ownPaths: string[]): string | undefined {
  if (error !== null) return `Its example failed with ${error.split("\n")[0]}`;
  // What a dependency says of its own code as it loads proves nothing.
  const own = warnings.filter(
    ({ file }) => !/\.py$/.test(file) || file.endsWith("runpy.py") || ownPaths.some((path) => isWithin(file, path)),
  );
  const stated = category && lastPart(category);
  if (stated === null || own.some(({ classes }) => classes.includes(stated))) return undefined;
  const others = [...new Set(own.map(({ classes }) => classes[0]))];
  return `Its example raised ${others.join(" and ") || "no warning"}, and the entry says ${category}.`;
}

async function endsInTime(folder: string, { python, importRoots, seconds }: Runtime): Promise<boolean> {
  const path = [...importRoots, process.env.PYTHONPATH ?? ""].filter(Boolean).join(delimiter);
  const child = spawn(python, ["-B", "-c", RUNNER, join(folder, EXAMPLE), join(folder, OUTCOME)], {
    cwd: folder,
    env: { ...process.env, PYTHONPATH: path, PYTHONWARNINGS: "" },
    stdio: "ignore",
    // In a group of its own, so that whatever it starts ends with it.
    detached: process.platform !== "win32",
  });
  const interrupt = (signal: NodeJS.Signals): void => {
    end(child);
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  const signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
  try {
    await once(child, "exit", { signal });
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    throw new InputError(`${python} could not be started: ${causeOf(error)}`);
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    end(child);
  }
}

function end(child: ChildProcess): void {
  try {
    if (child.pid !== undefined) process.kill(process.platform === "win32" ? child.pid : -child.pid, "SIGKILL");
  } catch {
    // It has ended by itself, and left nothing behind.
  }
}

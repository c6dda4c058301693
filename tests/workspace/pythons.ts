import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { isFile, namesIn } from "../../src/workspace/disk.ts";

/** Runs a Python program and gives what it prints. */
export function runPython(executable: string, args: string[], options: { cwd?: string; input?: string } = {}) {
  const done = spawnSync(executable, ["-B", ...args], { ...options, encoding: "utf8", maxBuffer: 2 ** 26 });
  if (done.status !== 0) throw new Error(`${executable} failed: ${done.error ?? done.stderr + done.stdout}`);
  return done.stdout.trim();
}

/** The `python3` on the path, the system's, and each of pyenv's, from version 3.`oldest`. */
export function realPythons(oldest: number) {
  const versions = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
  const others = ["/usr/bin/python3", ...namesIn(versions).map((name) => join(versions, name, "bin", "python3"))];
  const found = ["python3", ...others.filter(isFile)].map((command) => {
    const [executable = "", minor] = runPython(command, [
      "-c",
      "import sys; print(sys.executable); print(sys.version_info[1])",
    ]).split(/\r?\n/);
    return [executable, { executable, version: `3.${minor}`, minor: Number(minor) }] as const;
  });
  return [...new Map(found).values()].filter(({ minor }) => minor >= oldest);
}

// Runs the real environment managers, and Sundown beside them, in a home folder of the test's own and offline.
import { spawnSync } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { onPath } from "../../src/workspace/environment/interpreter.ts";
import { LIBRARY } from "../support/library.ts";
import { COMMAND, project, writeFiles } from "../support/project.ts";
import { runPython } from "./pythons.ts";

export const PYTHON = runPython("python3", ["-c", "import os, sys; print(os.path.realpath(sys.executable))"]);

/** Whether to skip a test that needs this program. `.ci/run` installs them all. */
export function lacks(program: string) {
  return !onPath(program, ".") && !process.env.SUNDOWN_REQUIRE_ALL;
}

export function shell(variables: Record<string, string> = {}) {
  const home = project();
  const env = {
    HOME: home,
    PATH: [dirname(PYTHON), dirname(process.execPath), "/usr/bin", "/bin"].join(delimiter),
    LANG: "C.UTF-8",
    UV_OFFLINE: "1",
    PDM_CHECK_UPDATE: "0",
    PIP_NO_INDEX: "1",
    VIRTUALENV_NO_SEED: "1",
    VIRTUALENV_NO_PERIODIC_UPDATE: "1",
    ...variables,
  };
  const attempt = (cwd: string, program: string, ...args: string[]) =>
    spawnSync(onPath(program, ".") ?? program, args, { cwd, env, encoding: "utf8" });
  const run = (cwd: string, program: string, ...args: string[]) => {
    const { status, stdout, stderr, error } = attempt(cwd, program, ...args);
    if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed: ${error ?? stderr + stdout}`);
    return stdout.trim();
  };
  return {
    home,
    env,
    attempt,
    run,
    sundown: (cwd: string, ...args: string[]) => attempt(cwd, process.execPath, COMMAND, ...args),
    /** Puts the module `lib` where the Python of `TOOL run` imports from. */
    installLibrary(cwd: string, tool: string, ...args: string[]) {
      const program = "import sysconfig; print(sysconfig.get_path('purelib'))";
      const site = run(cwd, tool, ...args, "python", "-c", program);
      if (site.startsWith(join(dirname(PYTHON), ".."))) throw new Error(`${tool} made no environment.`);
      writeFiles(site, { "lib.py": LIBRARY });
    },
  };
}

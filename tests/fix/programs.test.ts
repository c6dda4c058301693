import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, sundown } from "../support/project.ts";
import { realPythons, runPython } from "../workspace/pythons.ts";

const PYTHONS = realPythons(11);
const isRequired = process.env.SUNDOWN_REQUIRE_ALL === "1";

function copyOf(name: string) {
  return project({ "main.py": readFileSync(join(import.meta.dirname, "programs", name)) });
}

function expectSameOutput(cwd: string, before: string, after: string, flags: string[]) {
  const printed = runPython(before, ["-W", "ignore", "main.py"], { cwd });
  const { status, stdout } = sundown(cwd, ["check", "--fix", ...flags]);
  expect(status, stdout).toBe(0);
  expect(printed).not.toBe("");
  expect(runPython(after, ["-W", "error", "main.py"], { cwd })).toBe(printed);
}

const [old, recent] = [11, 13].map((wanted) => PYTHONS.find(({ minor }) => minor === wanted)?.executable);
test.skipIf(!(old && recent) && !isRequired).each(["job_queue.py", "settings_tests.py"])(
  "%s prints on 3.13 what it printed on 3.11",
  (name) => expectSameOutput(copyOf(name), old ?? "python3.11", recent ?? "python3.13", ["--python-version", "3.13"]),
);

for (const name of ["pydantic_models.py", "scipy_namespaces.py", "networkx_generators.py", "numpy_aliases.py"]) {
  test(`${name} is fixed from the library's own code`, ({ skip }) => {
    const cwd = copyOf(name);
    // The library may be absent, or in a version that does not warn of these names or no longer has them.
    const tried = spawnSync("python3", ["-W", "always", "main.py"], { cwd, encoding: "utf8" });
    skip((tried.status !== 0 || !tried.stderr.includes("Deprecat")) && !isRequired);
    expectSameOutput(cwd, "python3", "python3", []);
  });
}

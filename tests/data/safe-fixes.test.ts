import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cpythonRegistries } from "../../scripts/audit-cpython/audit.ts";
import { namesOf } from "../../scripts/audit-cpython/claims.ts";
import type { Report } from "../../src/model/finding.ts";
import { argumentsOf } from "../../src/registry/registry.ts";
import { project, sundown } from "../support/project.ts";
import { realPythons, runPython } from "../workspace/pythons.ts";

/** Programs that use the old names and print what they get. The first line of each says where it runs. */
const FOLDER = join(import.meta.dirname, "legacy");
const PROGRAMS = Object.fromEntries(
  readdirSync(FOLDER)
    .filter((name) => name.endsWith(".py"))
    .map((name) => [name, readFileSync(join(FOLDER, name), "utf8")]),
);
const PYTHONS = realPythons(6).sort((a, b) => b.minor - a.minor);
/** In this order, since a fix never brings in a name that the same run would report. */
const RUNS = [["check"], ["check", "--select", "soft-deprecated"]];

test("every safe fix of the registry is made in some program", () => {
  const cwd = project(PROGRAMS);
  const fixed = RUNS.map((run) => sundown(cwd, [...run, "--python-version", "3.13", "--format", "json"]))
    .flatMap(({ stdout }) => (JSON.parse(stdout) as Report).findings)
    .flatMap(({ fix, symbol }) => (fix?.safe ? [symbol] : []));
  const safe = cpythonRegistries()
    .flatMap(({ entries }) => entries.map(({ fields }) => fields))
    .filter(
      (fields) =>
        fields.replace?.dropin || (argumentsOf(fields).every(({ kind }) => kind === "position") && fields.arg),
    )
    .flatMap(namesOf);
  expect(safe).toContain("threading.Thread.setDaemon");
  expect(safe.filter((name) => !fixed.includes(name))).toEqual([]);
});

for (const [name, text] of Object.entries(PROGRAMS)) {
  const [, oldest, newest] = /^"""Runs on 3\.(\d+) to 3\.(\d+)\./.exec(text) ?? [];
  if (!newest) throw new Error(`${name} must start with """Runs on 3.X to 3.Y."""`);
  const before = PYTHONS.find(({ minor }) => minor >= Number(oldest) && minor <= Number(newest));

  test.skipIf(!before)(`${name} prints the same after --fix, on the newest Python and without a warning`, () => {
    const [after] = PYTHONS;
    const cwd = project({ [name]: text });
    const printed = runPython(before?.executable ?? "", ["-W", "ignore", name], { cwd });
    for (const run of RUNS) {
      const { status, stdout } = sundown(cwd, [...run, "--python", after.executable, "--fix"]);
      expect(status, stdout).toBe(0);
    }
    expect(printed).not.toBe("");
    expect(runPython(after.executable, ["-W", "error", name], { cwd })).toBe(printed);
  });
}

import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { LIBRARY, programs } from "../support/programs.ts";
import { project } from "../support/project.ts";

/** `SUNDOWN_PROGRAMS=5000` makes a longer search. */
const COUNT = Number(process.env.SUNDOWN_PROGRAMS ?? 300);

test("a default run finds what an exhaustive one does, however a value is bound, passed, narrowed and spelled", async () => {
  const files = Object.fromEntries(
    fc.sample(programs, { seed: 702, numRuns: COUNT }).map((code, index) => [`program${index}.py`, code]),
  );
  const cwd = project({ ...files, "lib/pens.py": LIBRARY });
  const options = { cwd, paths: Object.keys(files), searchPath: ["lib"], pythonVersion: "3.15", cache: false };
  const byProgram = async (exhaustive: boolean) => {
    const { findings } = await check({ ...options, exhaustive });
    return findings.map(({ path, line, rule, symbol }) => `${rule} ${symbol} at ${path}:${line} of\n${files[path]}`);
  };
  const expected = await byProgram(true);
  expect(await byProgram(false)).toEqual(expected);
  // The comparison means something only if the programs are Python, and most of them have a finding.
  expect(expected.filter((each) => !each.startsWith("deprecated "))).toEqual([]);
  expect(expected.length).toBeGreaterThan(COUNT * 0.7);
});

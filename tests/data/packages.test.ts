import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadRegistry } from "../../src/registry/load.ts";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { checkJson } from "../support/library.ts";
import { project } from "../support/project.ts";

const EXAMPLES = loadRegistry(join(PACKAGE_ROOT, "data", "packages", "pandas.toml")).entries.map(
  ({ fields }) => fields.example as string,
);
const CURRENT = `import pandas as pd
days = pd.Series([1], pd.to_datetime(["2020-01-01"]))
${["ME", "MS", "2h", "1h30min", "W-SUN", "W-MON", "QE-DEC", "YS", "BMS", "SME", "ms"]
  .map((alias) => `pd.date_range("2020-01-01", periods=2, freq="${alias}")`)
  .join("\n")}
pd.period_range("2020", periods=2, freq="M")
days.resample("D")
days.interpolate(method="linear")
pd.unique(days)
`;

const python = (code: string) => spawnSync("python3", ["-c", code], { encoding: "utf8" });
const hasPandas = python("import pandas; assert pandas.__version__.startswith('2.3')").status === 0;

test.skipIf(!hasPandas && !process.env.SUNDOWN_REQUIRE_ALL)("pandas warns just where its bundled registry says", () => {
  const programs = [...EXAMPLES, CURRENT];
  const warned = python(`import json, warnings
for program in json.loads(${JSON.stringify(JSON.stringify(programs))}):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        exec(program, {})
    print(any(each.category is FutureWarning for each in caught))`);
  const { findings } = checkJson(project(Object.fromEntries(programs.map((text, at) => [`use_${at}.py`, text]))));
  const expected = programs.map((text) => text !== CURRENT);
  expect(
    warned.stdout
      .trim()
      .split("\n")
      .map((line) => line === "True"),
  ).toEqual(expected);
  expect(programs.map((_, at) => findings.some(({ path }) => path === `use_${at}.py`))).toEqual(expected);
});

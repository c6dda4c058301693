import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { flagName, OPTION_KEYS } from "../../src/workspace/option-table.ts";
import { checkJson, LIBRARY } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";

const CODE = { "lib.py": LIBRARY, "app/a.py": "import lib\nlib.old()\nlib.idle()\nlib.draw([], True)\n" };
const symbols = (cwd: string, ...args: string[]) => checkJson(cwd, args).findings.map(({ symbol }) => symbol);
const SETTINGS = '[tool.sundown]\nignore = ["lib.old"]  # café\n';

test.each([
  ["UTF-8", SETTINGS],
  ["UTF-8 with a byte-order mark and CRLF", `\ufeff${SETTINGS.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${SETTINGS}`, "utf16le")],
])("reads pyproject.toml in %s, from a folder below it", (_, content) => {
  expect(symbols(join(project({ ...CODE, "pyproject.toml": content }), "app"))).toEqual(["lib.idle", "lib.draw"]);
});

test("sundown.toml wins over pyproject.toml, and no file above the repository counts", () => {
  expect(symbols(project({ ...CODE, "pyproject.toml": SETTINGS, "sundown.toml": 'only = "lib.old"' }))).toEqual([
    "lib.old",
  ]);
  const outer = project({ "sundown.toml": "nonsense", "repo/.git/HEAD": "", "repo/a.py": "" });
  expect(checkJson(join(outer, "repo")).status).toBe(0);
});

test("flags replace a setting, or add to a list of what to leave out", () => {
  const root = project({
    ...CODE,
    "sundown.toml": 'python-version = "3.10"\nignore = ["lib.old"]\nskip = ["deprecated"]',
  });
  expect(checkJson(root)).toMatchObject({ pythonVersion: "3.10", findings: [] });
  expect(checkJson(root, ["--python-version", "3.13", "--select", "deprecated", "--ignore", "lib.idle"])).toMatchObject(
    {
      pythonVersion: "3.13",
      places: ["app/a.py:4 lib.draw"],
    },
  );
});

test("paths in settings start from the file's folder", () => {
  const settings = 'search-path = ["extra"]\noutput = "out.txt"\nformat = "concise"\nexit-zero = true\nno-cache = true';
  const root = project({ "sundown.toml": settings, "extra/lib.py": LIBRARY, "app/a.py": CODE["app/a.py"] });
  expect(sundown(join(root, "app"), ["check"])).toMatchObject({ status: 0, stdout: "" });
  expect(readFileSync(join(root, "out.txt"), "utf8")).toMatch(/^a.py:2:5: deprecated: /);
  expect(existsSync(join(root, "app", ".cache"))).toBe(false);
});

test.each([
  ['python_version = "3.12"', /^sundown: sundown.toml: .*"python_version".*"python-version"/],
  ["python-version = 3.10", /python-version: put the version in quotes/],
  ['python-version = "2.7"', /python-version: expected a version of Python 3/],
  ['select = ["soft-depreciated"]', /select: .*"soft-deprecated"/],
  ['possible = "yes"', /possible: expected true or false, not "yes"/],
  ["jobs = 0", /jobs: expected a whole number of 1 or more/],
  ['removed-by = ["django"]', /removed-by: expected PKG=VERSION/],
  ['search-path = ["nowhere"]', /search-path nowhere: no such folder/],
  ["possible =\u00a0true", /no-break space/],
  ["fix = true", /"fix" is not a setting. Pass --fix/],
  ["[tool.sundown]\npossible = true", /settings go at the top/],
  ["\nignore = [", /sundown.toml:2:\d+: not valid TOML/],
  [Buffer.from("\n# café", "latin1"), /sundown.toml:2: not UTF-8/],
])("refuses %s", (content, message) => {
  const done = sundown(project({ ...CODE, "sundown.toml": content }), ["check"]);
  expect(done).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("a broken pyproject.toml stops the run only if it may hold settings", () => {
  expect(checkJson(project({ ...CODE, "pyproject.toml": "[project" })).stderr).toContain("The file is left out.");
  expect(sundown(project({ ...CODE, "pyproject.toml": "[tool.sundown" }), ["check"]).status).toBe(2);
});

test("the manual lists every setting", () => {
  const manual = readFileSync(join(PACKAGE_ROOT, "docs", "settings.md"), "utf8");
  expect(OPTION_KEYS.map(flagName).filter((name) => !manual.includes(`| \`${name}\``))).toEqual([]);
});

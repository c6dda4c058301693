import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { check } from "../../src/index.ts";
import { project, sundown, writeFiles } from "../support/project.ts";

const FILES = {
  "site/tables/__init__.py": `import warnings
from _compiled import load

class Column:
    def pairs(self):
        return []

    def iterpairs(self):
        warnings.warn("iterpairs is deprecated, use pairs", FutureWarning, stacklevel=2)
        return self.pairs()

def fetch():
    return load()
`,
  "report.py": "def show(column):\n    return column.iterpairs()\n",
};
const CALLER = "import report, tables\n\nreport.show(tables.Column())\n";
const OWN = "class Own:\n    def iterpairs(self): ...\n";
const OPTIONS = { pythonVersion: "3.13", searchPath: ["site"], exclude: ["site"], cache: false };
const FLAGS = ["--python-version", "3.13", "--search-path", "site", "--exclude", "site"];

async function findingsWith(files: Record<string, string>, options = {}) {
  return (await check({ ...OPTIONS, ...options, cwd: project({ ...FILES, ...files }) })).findings;
}

afterEach(() => vi.unstubAllEnvs());

test("a finding names the caller, which need not be among the files that are checked", () => {
  const { stdout } = sundown(project({ ...FILES, "main.py": CALLER }), ["check", "report.py", ...FLAGS]);
  expect(stdout).toContain("why: `column` is the Column passed at main.py:3.");
});

test.each([
  ["every caller passes that class", "report.show(tables.Column())", true],
  ["one passes something unknown", "report.show(tables.fetch())", false],
  ["one passes another class", `${OWN}    def pairs(self): ...\nreport.show(Own())`, false],
  ["the function is handed to other code", "tables.load(report.show)", false],
])("whether the fix is safe when %s", async (_, more, safe) => {
  const [finding] = await findingsWith({ "main.py": `${CALLER}${more}\n` });
  expect(finding.fix).toMatchObject({ safe, edits: [{ text: "pairs" }] });
});

test("there is no fix when one caller passes a class that lacks the replacement", async () => {
  expect(await findingsWith({ "main.py": `${CALLER}${OWN}report.show(Own())\n` })).toMatchObject([{ fix: null }]);
});

test("the cache follows a caller that is added, changed and removed", async () => {
  const cwd = project({ ...FILES, "main.py": "import tables\n", "make.py": "def make():\n    return 1\n" });
  vi.stubEnv("XDG_CACHE_HOME", join(cwd, ".cache"));
  const countAfter = async (files: Record<string, string>) => {
    writeFiles(cwd, files);
    return (await check({ ...OPTIONS, cwd, cache: true })).findings.length;
  };
  expect(await countAfter({})).toBe(0);
  expect(await countAfter({ "main.py": CALLER })).toBe(1);
  expect(await countAfter({ "main.py": "import make, report, tables\nreport.show(make.make())\n" })).toBe(0);
  expect(await countAfter({ "make.py": "import tables\ndef make():\n    return tables.Column()\n" })).toBe(1);
  expect(await countAfter({ "main.py": "import tables\n" })).toBe(0);
  expect(await countAfter({ "other.py": CALLER })).toBe(1);
  rmSync(join(cwd, "other.py"));
  expect(await countAfter({})).toBe(0);
});

test("the summary counts a possible finding that is hidden", () => {
  const { stderr } = sundown(project({ ...FILES, "main.py": "import tables\n" }), ["check", ...FLAGS]);
  expect(stderr).toContain("no findings. At least 1 possible finding is hidden: see --possible.");
});

const FETCHES = { "main.py": "import tables\ntables.fetch().iterpairs()\n" };
const describing = (keys: string) => ({
  ...FETCHES,
  "sundown.toml": `[[describe]]\nobject = "tables.fetch"\n${keys}\n`,
});

test("a description stands in for a function that cannot be followed", async () => {
  expect(await findingsWith(FETCHES)).toEqual([]);
  expect(await findingsWith(describing('like = "lambda: tables.Column()"'))).toMatchObject([
    { path: "main.py", line: 2 },
  ]);
});

test.each([
  ["", "tables.fetch needs `like`"],
  ["like = 1", "`like` of tables.fetch must be a text"],
  ['like = "lambda x:"', "`like` of tables.fetch is not a Python expression"],
])("a description with %j is refused", async (keys, message) => {
  await expect(findingsWith(describing(keys))).rejects.toThrow(message);
});

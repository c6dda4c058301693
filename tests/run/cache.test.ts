import { execFile } from "node:child_process";
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { check } from "../../src/index.ts";
import { run } from "../../src/run/run.ts";
import type { Files } from "../../src/workspace/files.ts";
import { openWorkspace } from "../../src/workspace/open.ts";
import { checkJson, LIBRARY } from "../support/library.ts";
import { COMMAND, project, writeFiles } from "../support/project.ts";

const MARK = "from typing_extensions import deprecated\n";
const overloads = (message: string) => `${MARK}from typing import overload
@overload
@deprecated("${message}")
def pick(x: int) -> int: ...
@overload
def pick(x: str) -> str: ...
def pick(x): return x
`;
const registry = (name: string) => `_schema_version = "0.1"
[[py]]
module = "kit"
name = "${name}"
type = "function"
version = { deprecated = "1.0", removed = "notscheduled" }
reason = "obsolete"
`;
const helper = (category: string) =>
  `import warnings\ndef tell(text):\n    warnings.warn(text, ${category}, stacklevel=3)\n`;

/** The versions of each file. `null` is a file that is not there. */
const VERSIONS: Record<string, (string | null)[]> = {
  "app/__init__.py": ["", "from .core import Engine\n"],
  "app/base.py": [
    "class Base:\n    def run(self): ...\n",
    `${MARK}class Base:\n    @deprecated("Do not run.")\n    def run(self): ...\n`,
    "from .notes import tell\nclass Base:\n    def run(self):\n        tell('Running is deprecated.')\n",
  ],
  "app/notes.py": [helper("DeprecationWarning"), helper("UserWarning")],
  "app/core.py": [
    "from .base import Base\nclass Engine(Base): ...\n",
    "from .base import Base\nclass Engine(Base):\n    def run(self): ...\n",
  ],
  "app/make.py": ["from .core import Engine\ndef make():\n    return Engine()\n", "def make():\n    return 1\n"],
  "app/choose.py": [overloads("No numbers."), overloads("Numbers are going away."), "def pick(x): ...\n"],
  "main.py": ["from app.make import make\nmake().run()\n", "\nimport app\napp.Engine().run()\n"],
  "other.py": ["from app.choose import pick\npick(1)\n", "import imghdr, kit\nkit.old()\nkit.new()\n"],
  "tools.py": ["import kit, imghdr\nkit.old()\nkit.new()\n", null],
  "app/spare.py": [
    null,
    `${MARK}@deprecated("Gone.")\ndef fill(): ...\n`,
    "from .draw import go\nfrom .core import Engine\ngo(Engine())\n",
  ],
  "app/spare.pyi": [null, null, "def fill() -> None: ...\n"],
  "app/draw.py": ["def go(engine):\n    engine.run()\n", null],
  "app/relay.py": ["from .spare import *\n"],
  "refill.py": ["from app.relay import *\nfill()\n"],
  "imghdr.py": [null, "WHAT = 1\n"],
  "kit.py": [null, "def old(): ...\n"],
  "site/kit/__init__.py": [
    LIBRARY,
    "def old(): ...\ndef new(): ...\n",
    "from ._notes import tell\ndef old(): ...\ndef new():\n    tell('This is deprecated.')\n",
  ],
  "site/kit/_notes.py": [helper("DeprecationWarning"), helper("UserWarning")],
  "site/kit/deprecations.toml": [null, registry("new"), registry("old")],
  "sundown.toml": ["", 'ignore = ["kit.*"]\n', "possible = true\n"],
};

function apply(root: string, name: string, version: number) {
  const versions = VERSIONS[name];
  const text = versions[version % versions.length];
  if (text === null) rmSync(join(root, name), { force: true });
  else writeFiles(root, { [name]: text });
}

function firstVersions() {
  const root = project();
  for (const name of Object.keys(VERSIONS)) apply(root, name, 0);
  return root;
}

const FLAGS = ["--python-version", "3.13", "--search-path", "site", "--exclude", "site"];
const OPTIONS = { pythonVersion: "3.13", searchPath: ["site"], exclude: ["site"] };

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

test("after each of many random edits, cached results equal fresh ones", async () => {
  const cwd = firstVersions();
  vi.stubEnv("XDG_CACHE_HOME", join(cwd, ".cache"));
  const edit = fc.tuple(fc.constantFrom(...Object.keys(VERSIONS)), fc.integer({ min: 0, max: 5 }));
  const outcomes = new Set<string>();
  for (const [name, version] of fc.sample(edit, { seed: 702, numRuns: 100 })) {
    apply(cwd, name, version);
    const cached = await check({ ...OPTIONS, cwd });
    expect(cached, `after ${name} became version ${version}`).toEqual(await check({ ...OPTIONS, cwd, cache: false }));
    outcomes.add(JSON.stringify(cached.findings));
  }
  expect(outcomes.size).toBeGreaterThan(10);
});

test("after each of many random edits, a run that takes over an earlier one's trees equals a fresh one", async () => {
  const cwd = firstVersions();
  // A file's times count as proof that it is unchanged only once they are some seconds old.
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_600_000 });
  const runWith = (earlier?: Files) => run(openWorkspace({ ...OPTIONS, cwd, cache: false }), { earlier });
  const edit = fc.tuple(fc.constantFrom(...Object.keys(VERSIONS)), fc.integer({ min: 0, max: 5 }));
  let last = await runWith();
  for (const [name, version] of fc.sample(edit, { seed: 387, numRuns: 30 })) {
    apply(cwd, name, version);
    const next = await runWith(last.files);
    expect(next.report, `after ${name} became version ${version}`).toEqual((await runWith()).report);
    const untouched = join(cwd, name === "app/base.py" ? "main.py" : "app/base.py");
    expect(next.files.source(untouched)).toBe(last.files.source(untouched));
    last = next;
  }
});

test("a module that comes or goes has only itself and the files that name it checked again", async () => {
  const cwd = firstVersions();
  vi.stubEnv("XDG_CACHE_HOME", join(cwd, ".cache"));
  const checked = async (): Promise<number> => {
    let count = 0;
    const { report } = await run(openWorkspace({ ...OPTIONS, cwd }), { onProgress: (_, __, total) => (count = total) });
    expect(report).toEqual((await run(openWorkspace({ ...OPTIONS, cwd, cache: false }))).report);
    return count;
  };
  // Its fix looks through the other files, so any change has it checked again.
  rmSync(join(cwd, "tools.py"));
  const all = await checked();
  writeFiles(cwd, { "app/unheard_of.py": "from .choose import pick\npick(1)\n" });
  const unnamed = await checked();
  writeFiles(cwd, { "app/spare.py": "def fill(): ...\n" });
  const named = await checked();
  apply(cwd, "app/spare.py", 0);
  expect([all, unnamed, named, await checked()]).toEqual([11, 1, 3, 2]);
});

test("a library that ships Cython sources goes on gaining answers in the cache", () => {
  const cwd = project({
    "site/kit/__init__.py": "",
    "site/kit/example.pyx": "def plain(): pass\n",
    "site/kit/first.py": helper("DeprecationWarning"),
    "site/kit/second.py": helper("DeprecationWarning"),
  });
  const hasAnswersAfter = (name: string) => {
    writeFiles(cwd, { "main.py": `from kit.${name} import tell\ntell("x")\n` });
    checkJson(cwd, FLAGS);
    return entriesIn(cwd).some((path) => readFileSync(path, "utf8").includes(`"keys kit.${name}"`));
  };
  expect([hasAnswersAfter("first"), hasAnswersAfter("second")]).toEqual([true, true]);
});

test("the cache follows a file that gives a class of the project a member that its library lacks", async () => {
  const cwd = project({
    "site/kit/__init__.py": "class Pen: ...\n",
    "app/__init__.py": "",
    "app/pens.py": "import kit\nclass Quill(kit.Pen): ...\nQuill().dip()\n",
  });
  vi.stubEnv("XDG_CACHE_HOME", join(cwd, ".cache"));
  const countWith = async (line: string): Promise<number> => {
    writeFiles(cwd, { "app/setup.py": `def prepare(cls) -> None:\n    ${line}\n` });
    return (await check({ ...OPTIONS, cwd })).findings.length;
  };
  expect(await countWith("pass")).toBe(1);
  expect(await countWith('setattr(cls, "dip", print)')).toBe(0);
  expect(await countWith("pass")).toBe(1);
});

const entriesIn = (cwd: string) => {
  const folder = join(cwd, ".cache", "sundown");
  return readdirSync(folder).map((name) => join(folder, name));
};

test("a warm run does not load the engine", () => {
  const cwd = firstVersions();
  const loadsEngine = () => checkJson(cwd, FLAGS, { env: { NODE_DEBUG: "esm" } }).stderr.includes("chunks/analyse-");
  expect([loadsEngine(), loadsEngine()]).toEqual([true, false]);
});

test("a new folder beside the project leaves its results in the cache", () => {
  const outer = project({ "app/main.py": "from . import tools\nimport tools\n", "app/tools.py": "" });
  const env = { NODE_DEBUG: "esm" };
  const loadsEngine = () => checkJson(join(outer, "app"), [], { env }).stderr.includes("chunks/analyse-");
  expect(loadsEngine()).toBe(true);
  writeFiles(outer, { "neighbour/main.py": "" });
  expect(loadsEngine()).toBe(false);
});

test.each<[string, (entries: string[]) => void]>([
  ["cut short", (entries) => entries.map((path) => truncateSync(path, 60))],
  [
    "edited",
    (entries) =>
      entries.map((path) => writeFileSync(path, readFileSync(path, "utf8").replace(/"line":\d+/g, '"line":99'))),
  ],
  ["misplaced", (entries) => entries.map((path) => writeFileSync(path, readFileSync(entries[0])))],
])("entries that are %s cost no finding", (_, damage) => {
  const cwd = firstVersions();
  const { findings } = checkJson(cwd, FLAGS);
  expect(findings).not.toEqual([]);
  damage(entriesIn(cwd));
  expect(checkJson(cwd, FLAGS).findings).toEqual(findings);
});

test("a cache that cannot be written is no error", () => {
  const cwd = firstVersions();
  const { findings } = checkJson(cwd, FLAGS, { env: { XDG_CACHE_HOME: join(cwd, "main.py") } });
  expect(findings).toEqual(checkJson(cwd, [...FLAGS, "--no-cache"]).findings);
});

test("two runs at once agree, and leave a cache that agrees", async () => {
  const cwd = firstVersions();
  const env = { ...process.env, XDG_CACHE_HOME: join(cwd, ".cache") };
  const argv = [COMMAND, "check", ...FLAGS, "--format=json", "--exit-zero"];
  const runs = await Promise.all([1, 2].map(() => promisify(execFile)(process.execPath, argv, { cwd, env })));
  const { findings } = checkJson(cwd, FLAGS);
  expect(runs.map(({ stdout }) => JSON.parse(stdout).findings)).toEqual([findings, findings]);
});

test("a fix that drops a name is made again when another file comes to import that name", () => {
  const cwd = project({ "lib.py": LIBRARY, "app.py": "from lib import old\nold()\n", "tool.py": "" });
  const fixes = (...flags: string[]) => checkJson(cwd, flags).findings.map(({ path, fix }) => path === "app.py" && fix);
  const before = fixes();
  writeFiles(cwd, { "tool.py": "from app import old\n" });
  const after = fixes();
  expect(after).toEqual(fixes("--no-cache"));
  expect(after.slice(0, before.length)).not.toEqual(before);
});

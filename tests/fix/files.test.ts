import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { applyPatch } from "diff";
import { expect, test } from "vitest";
import { replaceFile } from "../../src/fix/write.ts";
import { digestOf } from "../../src/workspace/snapshot.ts";
import { checkJson } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";
import { fixed } from "./fixing.ts";

const OLD = "import threading\nthreading.activeCount()\n";
const NEW = "import threading\nthreading.active_count()\n";
const CHECK = ["check", "--python-version", "3.13"];
const read = (cwd: string, name: string) => readFileSync(join(cwd, name), "utf8");

test("every byte outside the edits stays", () => {
  const program = (line: string, module: string, end: string) =>
    [line, "def f():", `\timport ${module}`, `\treturn "é", ${module}.quote("a")  # é`, "\f", "f()"].join(end);
  const spellings = (module: string) => ({
    "bom.py": Buffer.from(program("\uFEFF# 😀", module, "\r\n")),
    "latin.py": Buffer.from(program("# coding: latin-1", module, "\n"), "latin1"),
    "return.py": Buffer.from(program("# old Mac", module, "\r")),
    "mixed.py": Buffer.from(program("#!/usr/bin/env python\r\n", module, "\n")),
  });
  const cwd = project(spellings("pipes"));
  expect(sundown(cwd, [...CHECK, "--fix"]).status).toBe(0);
  for (const [name, bytes] of Object.entries(spellings("shlex")))
    expect(readFileSync(join(cwd, name)).toString("latin1"), name).toBe(bytes.toString("latin1"));
});

test.skipIf(process.platform === "win32")("modes and links stay", () => {
  const cwd = project({ "app/tool.py": OLD, "elsewhere/real.py": OLD });
  chmodSync(join(cwd, "app/tool.py"), 0o751);
  symlinkSync("../elsewhere/real.py", join(cwd, "app/link.py"));
  sundown(cwd, [...CHECK, "--fix", "app"]);
  expect([read(cwd, "app/tool.py"), read(cwd, "elsewhere/real.py")]).toEqual([NEW, NEW]);
  expect(statSync(join(cwd, "app/tool.py")).mode & 0o777).toBe(0o751);
  expect(lstatSync(join(cwd, "app/link.py")).isSymbolicLink()).toBe(true);
  expect(readdirSync(join(cwd, "app"))).toEqual(["link.py", "tool.py"]);
});

test("a read-only file is left alone, except by the superuser, who may write it", () => {
  const path = join(project({ "app.py": OLD }), "app.py");
  chmodSync(path, 0o444);
  const outcome = [replaceFile(path, digestOf(OLD), NEW), readFileSync(path, "utf8")];
  expect(outcome).toEqual(process.getuid?.() === 0 ? [undefined, NEW] : ["it is read-only", OLD]);
  expect(statSync(path).mode & 0o777).toBe(0o444);
});

test("a file that changed since it was read is left alone", () => {
  const path = join(project(), "app.py");
  writeFileSync(path, `${OLD}# edited\n`);
  expect(replaceFile(path, digestOf(OLD), NEW)).toBe("it has changed since it was read");
  expect(readFileSync(path, "utf8")).toBe(`${OLD}# edited\n`);
});

test("a dependency is never written, even by name, and neither is a file that does not parse", async () => {
  const installed = "env/lib/python3.13/site-packages/old.py";
  const cwd = project({ [installed]: OLD, "broken.py": `${OLD}def f(:\n` });
  expect(await fixed(cwd, { paths: [installed, "broken.py"] })).toEqual({
    texts: {},
    notes: [
      "broken.py was not fixed: Python would refuse it as it is.",
      `${installed} was not fixed: it belongs to a dependency.`,
    ],
  });
});

test("a result that would not parse is not written", async () => {
  const entry = `_schema_version = "0.1"
[[py]]
module = "oven"
name = "toast"
type = "function"
arg = { name = "heat" }
version = { deprecated = "1.0", removed = "notscheduled" }
reason = "alias"
replace = { name = "class", dropin = true }
`;
  const cwd = project({
    "deprecations.toml": entry,
    "oven.py": "def toast(**kw): ...\n",
    "app.py": "import oven\noven.toast(heat=1)\n",
  });
  expect(await fixed(cwd)).toEqual({ texts: {}, notes: ["app.py was not fixed: the result would not parse."] });
});

test("in a notebook only the sources of cells change", async () => {
  const notebook = (first: string[], second: string[]) =>
    JSON.stringify(
      {
        cells: [
          { cell_type: "markdown", metadata: {}, source: ["datetime.utcnow() é"] },
          ...[first, second].map((source) => ({ cell_type: "code", metadata: {}, outputs: [], source })),
        ],
        metadata: {},
        nbformat: 4,
        nbformat_minor: 5,
      },
      null,
      1,
    );
  const before = notebook(
    ["%matplotlib inline\n", "import pipes\n", "from datetime import datetime"],
    ["!ls\n", 'pipes.quote("é"), datetime.utcnow()'],
  );
  const after = notebook(
    ["%matplotlib inline\n", "import shlex\n", "from datetime import datetime\n", "from datetime import timezone"],
    ["!ls\n", 'shlex.quote("é"), datetime.now(timezone.utc).replace(tzinfo=None)'],
  );
  expect((await fixed(project({ "book.ipynb": before }))).texts).toEqual({ "book.ipynb": after });
});

test("--diff writes nothing and prints a patch that gives what --fix would", () => {
  const cwd = project({ "app.py": OLD });
  const { status, stdout, stderr } = sundown(cwd, [...CHECK, "--diff"]);
  expect({ status, stderr, text: read(cwd, "app.py") }).toEqual({
    status: 1,
    stderr: "Would fix 1 finding in 1 file.\n",
    text: OLD,
  });
  expect(applyPatch(OLD, stdout)).toBe(NEW);
});

test("standard input is fixed to standard output", () => {
  expect(sundown(project(), [...CHECK, "--fix", "-"], { input: OLD })).toMatchObject({ status: 0, stdout: NEW });
});

test("the JSON has the edits, in code points, and the summary counts them", () => {
  const cwd = project({
    "app.py": 'import threading, shutil\n"😀", threading.activeCount()\nshutil.rmtree("x", onerror=print)\n',
  });
  const { findings, stderr } = checkJson(cwd, CHECK.slice(1));
  expect(findings.map(({ fix }) => fix?.safe)).toEqual([true, false]);
  expect(findings[0]?.fix?.edits).toEqual([{ line: 2, column: 16, endLine: 2, endColumn: 27, text: "active_count" }]);
  expect(stderr).toMatch(/1 can be fixed with --fix\b.*1 more with --unsafe-fixes/);
  expect(sundown(cwd, [...CHECK, "--fix"]).stderr).toMatch(/fixed 1 finding: 1 finding left/);
});

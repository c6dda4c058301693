import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkJson } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";

/** Each file has one finding, so the report lists the files that were checked. */
const tree = (names: string[], others: Record<string, string> = {}) =>
  project({ ...Object.fromEntries(names.map((name) => [name, "import cgi\n"])), ...others });
const checked = (cwd: string, ...args: string[]) =>
  checkJson(cwd, ["--python-version", "3.13", ...args]).findings.map(({ path }) => path);

test("finds sources, and leaves out environments, caches and build output", () => {
  const kept = [".hidden/a.py", "a.py", "b.pyi", "c.pyw", "pkg/__init__.py", "pkg/build/steps.py"];
  const generated = ["build/lib/a.py", "dist/a.py", ".tox/a.py", "node_modules/a.py", "x.egg-info/a.py"];
  const root = tree([...kept, ...generated, "any-name/lib/a.py", "conda/a.py", "._a.py", "notes.txt"], {
    "any-name/pyvenv.cfg": "",
    "conda/conda-meta/history": "",
  });
  expect(checked(root)).toEqual(kept);
});

test("follows .gitignore files as git does, from a subfolder too", () => {
  const root = tree(["gen/a.py", "app/a_pb2.py", "app/own_pb2.py", "app/top.py", "top.py", "app/local.py"], {
    ".gitignore": "\ufeffgen/\r\n*_pb2.py\r\n/top.py\r\n",
    "app/.gitignore": "!own_pb2.py\n",
    ".git/info/exclude": "local.py\n",
  });
  expect(checked(root)).toEqual(["app/own_pb2.py", "app/top.py"]);
  expect(checked(join(root, "app"))).toEqual(["own_pb2.py", "top.py"]);
});

test("excludes by name at any depth or by path, and never what is named", () => {
  const root = tree(["a.py", "app/migrations/m.py", "app/old/b.py", "old/c.py", "gen/d.py"], {
    "sundown.toml": 'exclude = ["migrations"]',
    ".gitignore": "gen\n",
  });
  expect(checked(root, "--exclude", "app/old/")).toEqual(["a.py", "old/c.py"]);
  expect(checked(root, "app/migrations", "gen")).toEqual(["app/migrations/m.py", "gen/d.py"]);
});

test("checks a named script that has no extension, and says what it passes over", () => {
  const root = tree([], { tool: "#!/usr/bin/env python3\nimport cgi\n", Makefile: "all:\n" });
  const { places, stderr } = checkJson(root, ["--python-version", "3.13", "tool", "Makefile"]);
  expect(places).toEqual(["tool:2 cgi"]);
  expect(stderr).toContain("Makefile is not a Python file");
});

test("checks a file once, however many links and paths lead to it", () => {
  const root = tree(["app/a.py"]);
  const links = { "app/loop": "..", "app/self": "self", alias: "app", "b.py": "app/a.py", "dangling.py": "nowhere" };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, name));
  expect(checked(root, ".", "app", "app/a.py")).toEqual(["app/a.py"]);
});

test.each([
  [["a.py", "missing.py"], "missing.py: no such file or folder."],
  [["docs"], "docs: no Python files, notebooks or C sources to check."],
  [["--exclude", "*.py"], "Some paths there are excluded"],
  [[""], "An empty path"],
])("fails, and does not pass, on %j", (args, message) => {
  const done = sundown(tree(["a.py", "docs/index.md"]), ["check", ...args]);
  expect(done).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("checks standard input in place of the named file, with that file's imports", () => {
  const root = tree([], { "pkg/__init__.py": "", "pkg/a.py": "", "pkg/b.py": "from cgi import parse\n" });
  const args = ["--python-version", "3.12", "--stdin-filename", "pkg/a.py"];
  const report = checkJson(root, args, { input: "from . import b\nimport cgi\n" });
  expect(report).toMatchObject({ files: 1, unresolvedImports: [], places: ["pkg/a.py:2 cgi"] });
});

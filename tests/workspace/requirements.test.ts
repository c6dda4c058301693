import { join } from "node:path";
import { expect, test } from "vitest";
import { LowerBounds } from "../../src/fix/safety/lower-bounds.ts";
import { SourceFile } from "../../src/python/syntax/source-file.ts";
import { openEnvironment } from "../../src/workspace/open.ts";
import { boundsOfRequirement, boundsOfSpecifier } from "../../src/workspace/requirements/specifiers.ts";
import { project } from "../support/project.ts";

/** `name version source` for each name that has a bound. */
function boundsAt(files: Record<string, string | Buffer>, names: string[], path = "main.py", text = "") {
  const cwd = project({ ...files, [path]: text, ".git/HEAD": "" });
  const bounds = new LowerBounds(openEnvironment({ cwd }, [path]));
  const file = new SourceFile(join(cwd, path), text);
  return names.flatMap((name) => bounds.inFile(file, name) ?? []).map((b) => `${b.package} ${b.version} ${b.source}`);
}

test.each([
  ["a>=1.21", ["1.21"]],
  ["A.b[x,y] (>= 1.2, <3, !=1.5) ; python_version >= '3.9'", ["1.2"]],
  ["a~=2.1.0", ["2.1.0"]],
  ["a==2.*", ["2"]],
  ["a>1,>=1.10,>=1.9", ["1.10"]],
  ["a==2.0rc1+cpu --hash=sha256:0a", ["2.0"]],
  ["a>=1!2", ["1!2"]],
  ["a>=latest", [null]],
  ["a=>1.2", [null]],
  ["a", []],
  ["a<2", []],
  ["a @ https://example.org/a-1.0.zip", []],
  ["-e ./a-1.0", []],
  ["dist/a-1.0.whl", []],
])("the requirement %s", (requirement, versions) => {
  expect(boundsOfRequirement(requirement).map(({ version }) => version)).toEqual(versions);
});

test.each([
  ["^1.2", ["1.2"]],
  ["~1.2", ["1.2"]],
  ["1.2.3", ["1.2.3"]],
  [">=1.2 <2", ["1.2"]],
  ["~2.7 || ^3.6", ["2.7", "3.6"]],
  ["*", []],
])("Poetry's constraint %s", (specifier, versions) => {
  expect(boundsOfSpecifier("a", specifier).map(({ version }) => version)).toEqual(versions);
});

test("pyproject.toml: what the project requires comes before its extras, groups and pins", () => {
  const pyproject = `[project]
requires-python = ">=3.9"
dependencies = ["a>=2", "B_b>=2; python_version >= '3.11'", "b.b>=1; python_version < '3.11'", "c"]
optional-dependencies = { fast = ["a>=1", "c>=3"] }
[dependency-groups]
test = [{ include-group = "lint" }, "d>=4", "c>=5"]`;
  const files = { "pyproject.toml": pyproject, "tests/requirements.txt": "a==9\nd==3\n" };
  expect(boundsAt(files, ["python", "a", "b-b", "c", "d", "e"], "tests/test_it.py")).toEqual([
    "python 3.9 pyproject.toml",
    "a 2 pyproject.toml",
    "b-b 1 pyproject.toml",
    "c 3 pyproject.toml",
    "d 3 tests/requirements.txt",
  ]);
});

test("Poetry's tables", () => {
  const pyproject = `[tool.poetry.dependencies]
python = "^3.8"
a = { version = "^1.2", optional = true }
b = [{ version = ">=2", python = ">=3.11" }, { version = "~1.5", python = "<3.11" }]
c = { git = "https://example.org/c", tag = "1.0" }
[tool.poetry.group.test.dependencies]
d = "4.*"`;
  expect(boundsAt({ "pyproject.toml": pyproject }, ["python", "a", "b", "c", "d"])).toEqual(
    ["python 3.8", "a 1.2", "b 1.5", "d 4"].map((each) => `${each} pyproject.toml`),
  );
});

test("setup.cfg", () => {
  const cfg = `[metadata]
description =
    install_requires = x>=9
[options]
python-requires: ">=3.7"  # still
install_requires =
    a>=1.2; python_version < "3.9"
    # b>=1

    b >= 2
[options.extras_require]
one = c>=3; d>=4
two = file: deps/two.txt`;
  expect(boundsAt({ "setup.cfg": cfg, "deps/two.txt": "e>=5" }, ["python", "a", "b", "c", "d", "e", "x"])).toEqual([
    ...["python 3.7", "a 1.2", "b 2", "c 3", "d 4"].map((each) => `${each} setup.cfg`),
    "e 5 deps/two.txt",
  ]);
});

test("setup.py", () => {
  const script = `# python_requires=">=2.7"
BASE = ["a>=1"]
setup(python_requires=">=3." "8", install_requires=BASE + ["b>=2"], **{"extras_require": {"x": ["c>=3"]}})`;
  expect(boundsAt({ "setup.py": script }, ["python", "a", "b", "c"])).toEqual(
    ["python 3.8", "a 1", "b 2", "c 3"].map((each) => `${each} setup.py`),
  );
});

test.each([
  [
    "setup.py",
    'setup(classifiers=["Programming Language :: Python :: 3", "Programming Language :: Python :: 3.6"])',
    "3.6",
  ],
  ["setup.py", 'setup(python_requires=">=3.9", classifiers=["Programming Language :: Python :: 3.6"])', "3.9"],
  ["setup.py", 'setup(python_requires=f">={OLDEST}")', "null"],
  [
    "setup.cfg",
    "[metadata]\nclassifiers =\n  Programming Language :: Python :: 3.10\n  Programming Language :: Python :: 3.7\n",
    "3.7",
  ],
  ["pyproject.toml", '[project]\nclassifiers = ["Programming Language :: Python :: 3.8"]', "3.8"],
])("the oldest Python of %s with %s", (name, text, version) => {
  expect(boundsAt({ [name]: text }, ["python"])).toEqual([`python ${version} ${name}`]);
});

test("requirements files, as PowerShell and old editors save them, and those that they include", () => {
  const files = {
    "requirements.txt": Buffer.from("\uFEFF-r deps/base.txt\r\na==1.5 \\\r\n  --hash=sha256:0a\r\n", "utf16le"),
    "dev-requirements.txt": Buffer.from("# café\nb>=2  # why\n", "latin1"),
    "requirements/docs.in": "c>=3",
    "deps/base.txt": "-r ../requirements.txt\n-r missing.txt\nd>=4",
  };
  expect(boundsAt(files, ["a", "b", "c", "d"])).toEqual([
    "a 1.5 requirements.txt",
    "b 2 dev-requirements.txt",
    "c 3 requirements/docs.in",
    "d 4 deps/base.txt",
  ]);
});

test("each project of a repository has its own bounds, and a script its own", () => {
  const requiring = (python: string) => `[project]\nrequires-python = "${python}"\ndependencies = ["a>=1"]`;
  const files = { "pyproject.toml": requiring(">=3.8"), "new/pyproject.toml": requiring(">=3.12") };
  const script = (line: string) => `x = """\n# /// script\n"""\n# /// script\r\n#${line}\r\n#\r\n# ///\r\n`;
  expect(boundsAt(files, ["python"], "new/app/main.py")).toEqual(["python 3.12 new/pyproject.toml"]);
  expect(boundsAt(files, ["python", "a"], "main.py", script(' requires-python = ">=3.11"'))).toEqual([
    "python 3.11 the script's metadata",
    "a 1 pyproject.toml",
  ]);
  expect(boundsAt(files, ["python"], "main.py", script(" requires-python = >=3.11"))).toEqual([
    "python null the script's metadata",
  ]);
});

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readCHeader } from "../../src/audit/list/c-headers.ts";
import { readSphinxSource } from "../../src/audit/list/sphinx-sources.ts";
import { qualifiedName, removalVersion } from "../../src/model/deprecation.ts";
import { REGISTRY_FORMATS } from "../../src/registry/format-names.ts";
import { loadRegistry } from "../../src/registry/load.ts";
import { ovenProject } from "../registry/registries.ts";
import { checkJson } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";

const STOVE = {
  "pyproject.toml": '[project]\nname = "stove"\nversion = "2.5"\n',
  "src/stove/__init__.py": `import warnings
from ._core import Burner, Gas, Stove, boil, cook, fry, simmer

def __getattr__(name):
    if name == "MAX":
        warnings.warn("MAX is deprecated", DeprecationWarning, stacklevel=2)
        return 9
    raise AttributeError(name)
`,
  "src/stove/_core.py": `import warnings
from typing import Annotated
from typing_extensions import deprecated

def cook(food, heat=1, lid=None, **options):
    if lid is not None and heat > len(food):
        warnings.warn("a lid is deprecated", FutureWarning, stacklevel=2)

@deprecated("Deprecated since version 2.1 and will be removed in version 3.0. Use \`cook\` instead of *this*, which spits.")
def fry(food):
    """.. deprecated:: 2.1"""

def boil(food, salt: Annotated[bool, deprecated("It has no effect.")] = False): ...

def simmer():
    """Simmers.

    .. deprecated:: 1.0
       It will be removed in version 2.0.
    """

class Gas:
    def __init__(self):
        warnings.warn("Gas is deprecated", DeprecationWarning, stacklevel=2)

class Burner:
    def __init__(self):
        warnings.warn("Direct instantiation of Burner is deprecated", DeprecationWarning, stacklevel=2)

class _Base:
    @deprecated("No.")
    def light(self): ...

class Stove(_Base):
    @property
    def hot(self):
        warnings.warn("hot is deprecated", DeprecationWarning, stacklevel=2)

    def wipe(self): ...

class _Unused:
    @deprecated("No.")
    def rust(self): ...
`,
  "src/stove/tests/test_it.py": 'from typing_extensions import deprecated\n@deprecated("x")\ndef helper(): ...\n',
  "docs/api.rst": `.. module:: stove

.. function:: fry(food)

   .. deprecated:: 2.1

.. class:: Stove

   .. method:: wipe()

      .. deprecated-removed:: 2.2 4.0
`,
  "include/stove.h": "Py_DEPRECATED(2.0) int Stove_Light(void);\n",
};

const fieldsByName = (path: string) =>
  Object.fromEntries(
    loadRegistry(path).entries.map(({ fields }) => [[fields.module, fields.name].filter(Boolean).join("."), fields]),
  );

test("the table has every origin, once, under the name that users import", () => {
  const { status, stdout, stderr } = sundown(project(STOVE), ["list", "."]);
  expect(status).toBe(0);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => line.split(/ {2,}/).slice(0, 5).join(" ")),
  ).toEqual([
    "Name Kind Since Removal Origin",
    "Stove_Light C function 2.0 - header",
    "stove._core._Base.light method - - decorator",
    "stove.boil function - - annotation",
    "stove.Burner class - - warning",
    "stove.cook function - - warning",
    "stove.fry function 2.1 3.0 decorator",
    "stove.Gas class - - warning",
    "stove.MAX attribute - - warning",
    "stove.simmer function 1.0 2.0 docstring",
    "stove.Stove.hot property - - warning",
    "stove.Stove.wipe method 2.2 4.0 docs",
  ]);
  expect(stderr).toContain("Left out 1 with a private name");
  expect(sundown(project(STOVE), ["list", "stove", "--private"]).stdout).toContain("_Unused.rust");
});

test("as TOML it is a registry that verifies, and that widens no condition", () => {
  const root = project(STOVE);
  expect(sundown(root, ["list", ".", "--output", "deprecations.toml"]).status).toBe(0);
  expect(sundown(root, ["registry", "validate", "--strict"]).status).toBe(0);
  expect(sundown(root, ["registry", "verify"])).toMatchObject({ status: 0, stdout: "" });
  const fields = fieldsByName(join(root, "deprecations.toml"));
  expect(fields).toMatchObject({
    "stove.fry": {
      replace: { name: "stove.cook" },
      description: expect.stringContaining("``cook`` instead of \\*this\\*"),
    },
    "stove.boil": { arg: { name: "salt" }, raises: false },
    "stove.cook": { behavior: expect.stringContaining("``lid`` is not ``None``"), raises: "FutureWarning" },
    "stove.Burner": { behavior: ["call"] },
    // It is still there, whatever its docstring promised.
    "stove.simmer": { version: { removed: "tbd" } },
  });
  expect([fields["stove.Gas"]?.behavior, fields["stove.Stove.hot"]?.behavior]).toEqual([undefined, undefined]);

  writeFiles(root, {
    "app.py": "import stove\nstove.cook('a')\nstove.boil('a')\nx: stove.Burner\nstove.Stove().wipe()\n",
  });
  expect(checkJson(root, ["app.py"]).findings.map(({ line }) => line)).toEqual([5]);
});

test("what warns only through an instance verifies too", () => {
  const root = project({
    "stove/__init__.py": `import warnings
class Stove:
    def __setattr__(self, name, value):
        if name == "fuel":
            warnings.warn("fuel is deprecated", DeprecationWarning, stacklevel=2)
        super().__setattr__(name, value)
`,
  });
  sundown(root, ["list", "stove", "--output", "deprecations.toml"]);
  expect(Object.keys(fieldsByName(join(root, "deprecations.toml")))).toEqual(["stove.Stove.fuel"]);
  expect(sundown(root, ["registry", "verify"])).toMatchObject({ status: 0, stdout: "" });
});

test("a distribution's name stands for its packages, and one package tells of the others", () => {
  const module = 'from typing_extensions import deprecated\n@deprecated("No.")\ndef old(): ...\n';
  const root = project({
    "site/Py_Kitchen-1.0.dist-info/METADATA": "Name: Py-Kitchen\nVersion: 1.0\n",
    "site/Py_Kitchen-1.0.dist-info/RECORD": "stove/__init__.py,,\nsink.py,,\n_glue.py,,\n",
    ...Object.fromEntries(["stove/__init__", "sink", "_glue"].map((name) => [`site/${name}.py`, module])),
  });
  const list = (name: string) => sundown(root, ["list", name, "--search-path", "site"]);
  expect(list("py-kitchen").stdout.match(/^\S+\.old/gm)).toEqual(["sink.old", "stove.old"]);
  expect(list("stove").stderr).toContain("Not listed: sink, which Py-Kitchen also installs.");
});

test.each(REGISTRY_FORMATS)("as %s it reads back", (format) => {
  const root = project(STOVE);
  writeFiles(root, { out: sundown(root, ["list", "src/stove", "--format", format]).stdout });
  expect(Object.keys(fieldsByName(join(root, "out")))).toContain("stove.fry");
});

test("a package's registry is kept as it is, and what it lacks is added", () => {
  const root = ovenProject();
  const own = "src/oven/deprecations.toml";
  writeFiles(root, {
    "src/oven/old.py": 'import warnings\nwarnings.warn("oven.old is deprecated", DeprecationWarning, stacklevel=2)\n',
  });
  sundown(root, ["list", "oven", "--output", "new.toml"]);
  const [before = [], after = []] = [own, "new.toml"].map((name) =>
    loadRegistry(join(root, name)).entries.map(({ fields }) => fields),
  );
  expect(after).toEqual([...before, expect.objectContaining({ module: "oven.old" })]);
  expect(sundown(root, ["list", "oven", "--no-registry"]).stdout).not.toContain("oven.coal");

  const text = readFileSync(join(root, own), "utf8");
  expect(sundown(root, ["list", "oven", "--output", own]).status).toBe(2);
  expect(readFileSync(join(root, own), "utf8")).toBe(text);
  // As a shell leaves it before it starts `sundown list oven --format toml > deprecations.toml`.
  writeFiles(root, { [own]: "" });
  expect(sundown(root, ["list", "oven", "--format", "toml"]).stdout).toContain('name = "Oven.toast"');
});

test.each([
  [["no_such_package"], "no such path, and no package"],
  [["notes.txt"], "no Python package, Sphinx source or C header"],
  [["json", "notes.txt"], "Only the first argument names a package"],
])("%j is refused", (args, message) => {
  const result = sundown(project({ "notes.txt": "x" }), ["list", ...args]);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a Sphinx directive belongs to the object or the module that it is under", () => {
  const source = `.. module:: a

.. deprecated:: 1.0

(1)
   A footnote.

   .. deprecated:: 1.1

.. function:: f(x, y)
              g()

   .. deprecated-removed:: 1.2 2.0
      Use :func:\`h\` instead.

.. function:: h(x, y=1)

   .. deprecated:: 1.3
      The *y* parameter is deprecated.

   An example::

      .. deprecated:: 9

.. method:: B.m()

   .. deprecated:: 1.4
      A warning is emitted if no loop runs.

.. c:function:: int *A_New(void)

   .. deprecated:: 1.5

.. envvar:: A_DEBUG

   .. deprecated:: 1.6
`;
  const found = readSphinxSource("a.rst", source).map(({ target, when, lifecycle }) =>
    [qualifiedName(target), lifecycle.deprecatedIn, removalVersion(lifecycle), when.kind].filter(Boolean).join(" "),
  );
  expect(found).toEqual([
    ...["a 1.0 always", "a.f 1.2 2.0 always", "a.g 1.2 2.0 always", "a.h 1.3 argument", "a.B.m 1.4 opaque"],
    ...["A_New 1.5 always", "A_DEBUG 1.6 always"],
  ]);
});

test("Py_DEPRECATED marks the declaration after it, or before it", () => {
  const header = `#define Py_DEPRECATED(v) __attribute__((deprecated))
/* Py_DEPRECATED(3.0) int InComment(void); */
Py_DEPRECATED(3.9) PyAPI_FUNC(PyObject *) First(
    PyObject *self);
PyAPI_FUNC(int) Second(void) Py_DEPRECATED(3.10);
Py_DEPRECATED(3.12) PyAPI_DATA(int) Flag;
Py_DEPRECATED(3.13) typedef wchar_t Wide;
struct a {
    Py_DEPRECATED(3.11) Py_hash_t hash;
};
int Fine(void);
`;
  expect(
    readCHeader("a.h", header).map(
      ({ target, lifecycle }) => `${target.kind} ${target.name} ${lifecycle.deprecatedIn}`,
    ),
  ).toEqual(["function First 3.9", "function Second 3.10", "var Flag 3.12", "type Wide 3.13", "member hash 3.11"]);
});

describe.each(["click", "pydantic", "scipy"])("the installed %s", (name) => {
  const probe = `import importlib.util, sys; sys.exit(importlib.util.find_spec("${name}") is None)`;
  test.skipIf(spawnSync("python3", ["-c", probe]).status !== 0 && !process.env.SUNDOWN_REQUIRE_ALL)(
    "gives a registry that survives export, and verifies",
    () => {
      const root = project();
      const run = (...args: string[]) => expect(sundown(root, args)).toMatchObject({ status: 0, stdout: "" });
      run("list", name, "--python", "python3", "--output", "a.toml");
      expect(loadRegistry(join(root, "a.toml")).warnings).toEqual([]);
      run("registry", "export", "a.toml", "--output", "b.json");
      run("registry", "export", "b.json", "--output", "c.toml");
      expect(readFileSync(join(root, "c.toml"), "utf8")).toBe(readFileSync(join(root, "a.toml"), "utf8"));
      run("registry", "verify", "c.toml", "--python", "python3");
    },
  );
});

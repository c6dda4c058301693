import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkJson, LIBRARY } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";
import { realPythons, runPython } from "./pythons.ts";

const USE = "import lib\nlib.old()\n";
const FOUND = { places: ["app.py:2 lib.old"], unresolvedImports: [] };
const SITE = ".venv/lib/python3.12/site-packages";
const VENV = { ".venv/pyvenv.cfg": "version = 3.12.4\n", [`${SITE}/.keep`]: "" };

/** Apart from whatever environment the tests themselves run in. */
const check = (cwd: string, args: string[] = [], env: Record<string, string> = {}) =>
  checkJson(cwd, args, { env: { VIRTUAL_ENV: "", CONDA_PREFIX: "", PYTHONPATH: "", ...env } });

describe("choosing the environment", () => {
  test.each(realPythons(8))("reads a real virtual environment of Python $version", ({ executable, version }) => {
    const venv = join(project(), "env");
    runPython(executable, ["-m", "venv", "--without-pip", venv]);
    const python = join(venv, "bin", "python");
    writeFiles(runPython(python, ["-c", "import sysconfig; print(sysconfig.get_path('purelib'))"]), {
      "lib.py": LIBRARY,
    });
    expect(check(project({ "app.py": USE }), ["--python", python])).toMatchObject({ ...FOUND, pythonVersion: version });
  });

  test("takes the flag, then VIRTUAL_ENV, then CONDA_PREFIX, then .venv", () => {
    const others = project({
      "uv/pyvenv.cfg": "version_info = 3.13.1\n",
      "windows/pyvenv.cfg": "version = 3.10.2\r\n",
      "windows/Lib/site-packages/lib.py": LIBRARY,
      "conda/conda-meta/history": "",
      "conda/lib/python3.11/site-packages/lib.py": LIBRARY,
    });
    const root = project({ ...VENV, [`${SITE}/lib.py`]: LIBRARY, "app.py": USE });
    const conda = { CONDA_PREFIX: join(others, "conda") };
    const both = { ...conda, VIRTUAL_ENV: join(others, "uv") };
    expect(check(root)).toMatchObject({ ...FOUND, pythonVersion: "3.12" });
    expect(check(root, [], conda)).toMatchObject({ ...FOUND, pythonVersion: "3.11" });
    expect(check(root, [], both)).toMatchObject({ pythonVersion: "3.13", unresolvedImports: ["lib"] });
    expect(check(root, ["--python", join(others, "windows")], both)).toMatchObject({ ...FOUND, pythonVersion: "3.10" });
  });

  test("without any Python checks the standard library, and says what it could not check", () => {
    const { places, stderr } = check(project({ "app.py": "import cgi, numpy\n" }), [], { PATH: project() });
    expect(places).toEqual(["app.py:1 cgi"]);
    expect(stderr).toMatch(/No Python environment was found[\s\S]*Not installed, so not checked: numpy/);
  });

  test.each([
    ["no/python", "no such file or folder"],
    ["docs", "this folder is not a Python environment"],
  ])("refuses --python %s", (python, cause) => {
    const done = sundown(project({ "app.py": USE, "docs/a.md": "" }), ["check", "--python", python]);
    expect([done.status, done.stderr]).toEqual([2, `sundown: --python ${python}: ${cause}.\n`]);
  });

  test("never starts a program or runs code that came with the project", () => {
    const root = project();
    const trace = join(root, "ran");
    const [script, code] = [`#!/bin/sh\n: > '${trace}'\n`, `import os; open(${JSON.stringify(trace)}, "w")\n`];
    const programs = [".venv/bin/python", "bin/python3"];
    writeFiles(root, {
      ...VENV,
      [`${SITE}/hook.pth`]: code,
      "app.py": code,
      "sitecustomize.py": code,
      "json.py": code,
    });
    for (const name of programs) {
      writeFiles(root, { [name]: script });
      chmodSync(join(root, name), 0o755);
    }
    expect(check(root, ["--python", ".venv/bin/python"]).pythonVersion).toBe("3.12");
    writeFiles(root, { ".venv/pyvenv.cfg": "", "sundown.toml": 'python = "bin/python3"' });
    expect(sundown(root, ["check"]).stderr).toContain("never started");
    expect(existsSync(trace)).toBe(false);
  });

  test("asks a wrapper that the flag names, in isolation from the project", () => {
    const [{ executable, version }] = realPythons(8);
    const tools = project({ wrapper: `#!/bin/sh\necho Welcome\nexec '${executable}' "$@"\n` });
    chmodSync(join(tools, "wrapper"), 0o755);
    const root = project({ "json.py": "raise SystemExit(1)\n" });
    expect(check(root, ["--python", join(tools, "wrapper")], { PYTHONPATH: root }).pythonVersion).toBe(version);
  });
});

describe("finding modules", () => {
  const poetry = '[tool.poetry]\npackages = [{ include = "lib", from = "code" }]';
  test.each([
    ["a src layout", { "src/lib/__init__.py": LIBRARY }],
    ["a folder that pyproject.toml names", { "pyproject.toml": poetry, "code/lib/__init__.py": LIBRARY }],
    ["a sibling project", { "libs/one/pyproject.toml": "", "libs/one/src/lib.py": LIBRARY }],
    ["a stub package", { [`${SITE}/lib/__init__.py`]: "def old(): ...", [`${SITE}/lib-stubs/__init__.pyi`]: LIBRARY }],
    ["a stub beside a compiled module", { [`${SITE}/lib.abi3.so`]: "", [`${SITE}/lib.pyi`]: LIBRARY }],
  ])("in %s", (_, files) => {
    expect(check(project({ ...VENV, ...files, "app.py": USE }))).toMatchObject(FOUND);
  });

  test.each([
    ["a .pth file", (place: string) => ({ "_lib.pth": `# comment\n${place}\n` })],
    ["an egg-link", (place: string) => ({ "lib.egg-link": `${place}\n.` })],
    [
      "setuptools' import hook",
      (place: string) => ({
        "__editable__.lib-1.pth": "import __editable___lib_1_finder; __editable___lib_1_finder.install()",
        "__editable___lib_1_finder.py": `MAPPING: dict[str, str] = {'lib': '${place}/lib'}\n`,
      }),
    ],
    [
      "hatch's import hook",
      (place: string) => ({
        "_lib.pth": "import _editable_impl_lib",
        "_editable_impl_lib.py": `F.install()\nF.map_module('lib', '${place}/lib/__init__.py')\n`,
      }),
    ],
  ])("installed as editable by %s", (_, filesFor) => {
    const root = project({ ...VENV, "app.py": USE });
    writeFiles(join(root, SITE), filesFor(project({ "lib/__init__.py": LIBRARY })));
    expect(check(root)).toMatchObject(FOUND);
  });

  test("in a namespace package that spans the project and the environment", () => {
    const app = "from acme import own, installed\nown.old()\ninstalled.old()\n";
    const root = project({
      ...VENV,
      "src/acme/own.py": LIBRARY,
      [`${SITE}/acme/installed.py`]: LIBRARY,
      "app.py": app,
    });
    expect(check(root).places).toEqual(["app.py:2 acme.own.old", "app.py:3 acme.installed.old"]);
  });

  test("on PYTHONPATH or --search-path", () => {
    const [root, extra] = [project({ ...VENV, "app.py": USE }), project({ "lib.py": LIBRARY })];
    expect(check(root, [], { PYTHONPATH: extra })).toMatchObject(FOUND);
    expect(check(root, ["--search-path", extra])).toMatchObject(FOUND);
  });

  test("in the project before the environment", () => {
    const root = project({ ...VENV, [`${SITE}/lib.py`]: LIBRARY, "lib.py": "def old(): ...", "app.py": USE });
    expect(check(root).places).toEqual([]);
  });
});

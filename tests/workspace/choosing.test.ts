// Environments laid out by hand: those whose tools PyPI lacks, the order among them, and damaged files.
import { chmodSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { afterEach, describe, expect, test, vi } from "vitest";
import { openWorkspace } from "../../src/workspace/open.ts";
import { checkJson, LIBRARY } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";

afterEach(() => vi.unstubAllEnvs());

const USE = "import lib\nlib.old()\n";
const site = (prefix: string, version = "3.12") => `${prefix}/lib/python${version}/site-packages`;
const venv = (prefix: string, version = "3.12", lib = LIBRARY) => ({
  [`${prefix}/pyvenv.cfg`]: `version = ${version}.1\n`,
  [`${site(prefix, version)}/lib.py`]: lib,
});
const conda = (prefix: string) => ({ [`${prefix}/conda-meta/history`]: "", [`${site(prefix)}/lib.py`]: LIBRARY });
const bare = (prefix: string, version = "3.12") => ({ [`${prefix}/lib/python${version}/os.py`]: "" });
const INACTIVE = { VIRTUAL_ENV: "", CONDA_PREFIX: "", PYTHONPATH: "", PYENV_VERSION: "", PYENV_ROOT: "" };

/** Opens the project `p` in a home folder with these files. `~` in a variable or in the result is that folder. */
function chosen(files: Record<string, string | Buffer>, variables: Record<string, string> = {}, python?: string) {
  const home = project({ "p/app.py": USE, ...files });
  for (const name of Object.keys(process.env).filter((each) => /^(?:XDG|CONDA|MAMBA|UV|PIPENV|WORKON)_/.test(each))) {
    vi.stubEnv(name, "");
  }
  for (const [name, value] of Object.entries({ ...INACTIVE, HOME: "~", PATH: "", ...variables })) {
    vi.stubEnv(name, value.replace("~", home));
  }
  const { environmentSource, environment, notes } = openWorkspace({ cwd: join(home, "p"), python });
  const short = (text: string) => text.replaceAll(home, "~");
  return {
    path: short(environmentSource?.path ?? ""),
    notes: notes.map(short),
    sites: environment.sitePaths.map(short),
  };
}

describe("finds", () => {
  const named = { "p/environment.yml": "name: 3.10  # a comment\ndependencies:\n  - python\n" };
  test.each([
    ["p/venv", venv("p/venv"), {}],
    ["p/env", { ...venv("p/env"), "p/venv/__init__.py": "", "p/.env": "A=1" }, {}],
    ["p/.conda", conda("p/.conda"), {}],
    ["venv", { ...venv("venv"), "p/.venv": "../venv\r\n" }, {}],
    ["all/shop", { ...venv("all/shop"), "p/.venv": "shop\n" }, { WORKON_HOME: "~/all" }],
    ["p/.pixi/envs/default", { ...conda("p/.pixi/envs/cuda"), ...conda("p/.pixi/envs/default") }, {}],
    ["p/.pixi/envs/dev", { "p/.pixi/envs/default/conda-meta/history": "", ...conda("p/.pixi/envs/dev") }, {}],
    ["miniforge3/envs/3.10", { ...named, ...conda("miniforge3/envs/3.10") }, {}],
    ["m/envs/3.10", { ...named, ...conda("m/envs/3.10") }, { MAMBA_ROOT_PREFIX: "~/m" }],
    ["c/envs/3.10", { ...named, ...conda("c/envs/3.10") }, { CONDA_EXE: "~/c/bin/conda" }],
    ["big/3.10", { ...named, ...conda("big/3.10"), ".condarc": "envs_dirs:\n  - ~/big\n" }, {}],
    ["p/here", { "p/environment.yaml": "prefix: ./here\n", ...conda("p/here") }, {}],
    [".pyenv/versions/shop", { "p/.python-version": "shop\n", ...venv(".pyenv/versions/shop") }, {}],
    [
      ".pyenv/versions/3.12.10",
      { "p/.python-version": "3.12\n", ...bare(".pyenv/versions/3.12.9"), ...bare(".pyenv/versions/3.12.10") },
      {},
    ],
    [
      "e/versions/3.13.1t",
      { "p/.python-version": "3.13t", ...bare("e/versions/3.13.2", "3.13"), ...bare("e/versions/3.13.1t", "3.13t") },
      { PYENV_ROOT: "~/e" },
    ],
  ])("%s", (path, files, variables) => {
    expect(chosen(files, variables)).toMatchObject({ path: `~/${path}`, notes: [] });
  });

  test("a conda environment by its name in --python", () => {
    expect(chosen(conda(".conda/envs/shop"), {}, "shop").path).toBe("~/.conda/envs/shop");
  });

  test("no environment that merely lies in the home folder", () => {
    expect(chosen(venv("venv")).path).toBe("");
  });

  test.each([
    ["python3.13", "3.13"],
    ["python3.13t", "3.13t"],
  ])("the packages of %s, where both builds share a folder", (name, build) => {
    const files = ["3.13", "3.13t"].flatMap((each) =>
      [`u/bin/python${each}`, `u/lib/python${each}/os.py`, `${site("u", each)}/a`, `${site(".local", each)}/a`].map(
        (path) => [path, ""],
      ),
    );
    const { sites } = chosen(Object.fromEntries(files), {}, `../u/bin/${name}`);
    expect(sites).toEqual([site("~/.local", build), site("~/u", build)]);
  });

  test("the packages of a free-threaded virtual environment", () => {
    const files = { "p/.venv/pyvenv.cfg": "version_info = 3.14.0", [`${site("p/.venv", "3.14t")}/a`]: "" };
    expect(chosen(files).sites).toEqual([site("~/p/.venv", "3.14t")]);
  });
});

describe("prefers", () => {
  const base = { CONDA_PREFIX: "~/c", CONDA_DEFAULT_ENV: "base" };
  const host = { SUNDOWN_HOST_PYTHON: "~/host/bin/python" };
  const pinned = { "p/.python-version": "3.12.1", ...bare(".pyenv/versions/3.12.1") };
  test.each([
    ["the project's own to conda's base", venv("p/venv"), base, "~/p/venv"],
    [".python-version to conda's base", pinned, base, "~/.pyenv/versions/3.12.1"],
    ["conda's base to nothing", {}, base, "~/c"],
    ["another active conda environment to the project's", venv("p/venv"), { ...base, CONDA_DEFAULT_ENV: "c" }, "~/c"],
    ["an environment above to .python-version", { ...pinned, ...venv(".venv") }, {}, "~/.venv"],
    ["the project's own to the one that holds Sundown", venv("p/venv"), host, "~/p/venv"],
    ["the one that holds Sundown to conda's base", {}, { ...base, ...host }, "~/host"],
    ["conda's base to pipx's environment for Sundown", { "host/pipx_metadata.json": "" }, { ...base, ...host }, "~/c"],
    [
      "the project's own to one that pre-commit activates",
      { ...venv("p/venv"), "host/.install_state_v2": "" },
      { VIRTUAL_ENV: "~/host" },
      "~/p/venv",
    ],
  ])("%s", (_, files, variables, path) => {
    expect(chosen({ ...conda("c"), ...venv("host"), ...files }, variables).path).toBe(path);
  });
});

describe("gives a note and goes on when", () => {
  test.each([
    ["p/poetry.toml", "[virtualenvs", "poetry.toml:1"],
    ["p/hatch.toml", "=", "hatch.toml:1"],
    ["p/Pipfile", "[packages", "Pipfile:1"],
    ["p/pyproject.toml", "[tool.uv", "pyproject.toml:1"],
    ["p/environment.yml", "name: [a\nb: {", "environment.yml: "],
    ["p/environment.yml", "- a list", "environment.yml: expected keys"],
    ["p/environment.yml", "name: gone", "names the conda environment gone, which was not found"],
    ["p/.pdm-python", "/no/bin/python", ".pdm-python names /no/bin/python, which does not exist"],
    ["p/.pdm-python", "\x01\x02", ".pdm-python: expected a name or a path"],
    ["p/.python-version", Buffer.from([0xff, 0xff, 0xff]), ".python-version"],
    ["p/.venv", "gone/away", ".venv names ~/p/gone/away"],
    ["p/venv/pyvenv.cfg", "\0\0", "venv is not a Python 3 environment"],
    [".config/pypoetry/config.toml", "[", "~/.config/pypoetry/config.toml:1"],
    [".config/pdm/config.toml", "[", "~/.config/pdm/config.toml:1"],
    [".config/hatch/config.toml", "[", "~/.config/hatch/config.toml:1"],
  ])("%s holds %j", (file, content, note) => {
    const files = { ...venv(".venv"), "miniconda3/envs/a": "", "p/pyproject.toml": "", [file]: content };
    expect(chosen(files)).toMatchObject({ path: "~/.venv", notes: [expect.stringContaining(note)] });
  });
});

const check = (cwd: string, args: string[] = [], env = {}) => checkJson(cwd, args, { env: { ...INACTIVE, ...env } });

test("no interpreter that a project's files name is started", () => {
  const root = project({ "app.py": USE, "pyproject.toml": "", ".pdm-python": "bin/python", ".venv": "bin/python" });
  writeFiles(root, {
    "bin/python": `#!/bin/sh\n: > '${root}/ran'\n`,
    "sub/sundown.toml": 'python = "../bin/python"',
    "sub/a.py": "",
  });
  chmodSync(join(root, "bin/python"), 0o755);
  expect(check(root).stderr).toMatch(/bin\/python is not a Python 3 environment[\s\S]*never started/);
  expect(existsSync(join(root, "ran"))).toBe(false);
});

describe("in a monorepo", () => {
  const CODE = `${USE}import cgi\n`;
  const monorepo = () =>
    project({
      ".git/HEAD": "",
      ...venv(".venv", "3.10", "def old(): ..."),
      ...venv("shop/.venv", "3.13"),
      ...venv("depot/venv", "3.12", "def old(): ..."),
      ...Object.fromEntries(["tool.py", "plain/a.py", "shop/src/a.py", "depot/a.py"].map((path) => [path, CODE])),
    });
  const OWN = ["depot/a.py:3 cgi", "shop/src/a.py:2 lib.old", "shop/src/a.py:3 cgi"];

  test("each subproject has its own packages and Python version, also from the cache", () => {
    const root = monorepo();
    for (const { places, findings, files, pythonVersion, stderr } of [check(root), check(root)]) {
      expect({ places, files, pythonVersion }).toEqual({ places: OWN, files: 4, pythonVersion: "3.10" });
      expect(findings.map(({ rule }) => rule)).toEqual(["deprecated", "deprecated", "removed"]);
      expect(stderr).toContain("Environment: .venv (Python 3.10), for 2 files.\n");
      expect(stderr).toContain("Environment: shop/.venv (Python 3.13), for 1 file.\n");
    }
  });

  test("an active environment leaves that so, and --python does not", () => {
    const root = monorepo();
    const active = { VIRTUAL_ENV: join(root, ".venv") };
    expect(check(root, [], active).places).toEqual(OWN);
    expect(check(root, ["shop"], active).places).toEqual(OWN.slice(1));
    expect(check(join(root, "shop"), [], active).places).toEqual([]);
    expect(check(root, ["--python", ".venv"]).places).toEqual([]);
  });

  test("a subproject's own python setting counts", () => {
    const root = monorepo();
    writeFiles(root, { "plain/sundown.toml": 'python = "../shop/.venv"' });
    expect(check(root).places).toContain("plain/a.py:2 lib.old");
  });

  test("a sibling's module does not stand in for an installed one", () => {
    const root = monorepo();
    writeFiles(root, { "plain/pyproject.toml": "", "plain/lib.py": "def old(): ..." });
    expect(check(root).places).toEqual(OWN);
  });

  test("fixes and a baseline span the environments", () => {
    const root = monorepo();
    expect(check(root, ["--baseline", "known.json", "--update-baseline"]).stderr).toContain("records 3 findings");
    expect(check(root, ["--baseline", "known.json"]).status).toBe(0);
    expect(check(root, ["--fix", "--only", "lib.*"]).status).toBe(0);
    expect(readFileSync(join(root, "shop/src/a.py"), "utf8")).toBe(CODE.replace("old", "new"));
    expect(readFileSync(join(root, "depot/a.py"), "utf8")).toBe(CODE);
  });

  test("the doctor explains each", () => {
    const root = monorepo();
    writeFiles(root, {
      "sundown.toml": 'registry = ["more.toml"]',
      "more.toml": '_schema_version = "0.1"',
      "shop/b.py": "import absent",
      [`${site("shop/.venv", "3.13")}/kiln/deprecations.toml`]: "",
    });
    const { status, stdout } = sundown(root, ["doctor"], { env: INACTIVE });
    const [general = "", ...parts] = stdout.replace(/ {2,}/g, "|").split("\n\n");
    expect([status, parts.length]).toEqual([0, 3]);
    expect(general).toMatch(/Settings file\|sundown.toml\nRegistries\|bundled: CPython, .*\n\|more.toml\n/);
    // The folder that it names is the one that the check wrote to.
    expect(existsSync(/^Cache\|(\S+)/m.exec(general)?.[1] ?? "")).toBe(true);
    expect(parts[2]?.trim().split("\n")).toEqual([
      "Subproject|shop",
      "Environment|shop/.venv (Python 3.13)",
      "Chosen because|it is in the project's folder",
      "Checked against|Python 3.13",
      "Files|2",
      "Import roots|shop/src",
      "|shop",
      "|.",
      `Packages in|${site("shop/.venv", "3.13")}`,
      `Their registries|${site("shop/.venv", "3.13")}/kiln/deprecations.toml`,
      "Missing packages|absent",
    ]);
  });
});

test("the doctor answers in a folder with nothing to check", () => {
  const { status, stdout } = sundown(project(venv(".venv")), ["doctor"], { env: INACTIVE });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Environment +\.venv \(Python 3\.12\)/)]);
});

test.each([
  ["import lib, a, b", true],
  ["import lib, second, third, a, b", false],
])("after %j, that most imports are missing is said: %s", (code, isSaid) => {
  const others = { [`${site(".venv")}/second.py`]: "", [`${site(".venv")}/third/__init__.py`]: "" };
  const root = project({ ...venv(".venv", "3.12", ""), ...others, "app.py": `import os\n${code}` });
  for (const { stderr } of [check(root), check(root)]) {
    expect(stderr).toContain("Not installed, so not checked: a, b.");
    expect(/Most of the imported packages are missing from \.venv .* --python/.test(stderr)).toBe(isSaid);
  }
});

describe("a zipped egg", () => {
  const EGG = `${site(".venv")}/Lib_Tools-1.2-py3.12.egg`;
  const zipped = (library: string) =>
    Buffer.from(
      zipSync({
        "lib/__init__.py": Buffer.from("from lib.inner import old"),
        "lib/inner.py": Buffer.from(library),
        "EGG-INFO/top_level.txt": Buffer.from("lib\n"),
        "EGG-INFO/PKG-INFO": Buffer.from("Name: Lib-Tools\nVersion: 1.2\n"),
      }),
    );
  const withEgg = (egg: Buffer) =>
    project({
      ".venv/pyvenv.cfg": "version = 3.12.1",
      [`${site(".venv")}/easy-install.pth`]: "./Lib_Tools-1.2-py3.12.egg\n",
      [EGG]: egg,
      "app.py": USE,
    });

  test("is read with its metadata, and read again when it changes", () => {
    const root = withEgg(zipped(LIBRARY));
    expect(check(root).findings).toMatchObject([{ line: 2, package: "Lib-Tools" }]);
    writeFiles(root, { [EGG]: zipped("def old(): ...") });
    expect(check(root)).toMatchObject({ findings: [], unresolvedImports: [] });
  });

  test("that is damaged gives a note", () => {
    const { stderr, unresolvedImports } = check(withEgg(zipped(LIBRARY).subarray(0, 100)));
    expect([stderr, unresolvedImports]).toEqual([
      expect.stringContaining(".egg is on the import path and is not a readable zip"),
      ["lib"],
    ]);
  });

  test("or any other zip file is read on PYTHONPATH, from a folder inside it too", () => {
    const root = project({ "app.py": USE, "all.zip": Buffer.from(zipSync({ "in/lib.py": Buffer.from(LIBRARY) })) });
    expect(check(root, [], { PYTHONPATH: "all.zip/in" }).places).toEqual(["app.py:2 lib.old"]);
  });
});

test("a project that is installed through a link is still fixed", () => {
  const root = project({
    "real/src/lib.py": LIBRARY,
    "real/src/app.py": USE,
    "real/.venv/pyvenv.cfg": "version = 3.12.1",
  });
  symlinkSync("real", join(root, "link"));
  writeFiles(root, { [`${site("real/.venv")}/own.pth`]: join(root, "link/src") });
  check(join(root, "real"), ["--fix"]);
  expect(readFileSync(join(root, "real/src/app.py"), "utf8")).toBe(USE.replace("old", "new"));
});

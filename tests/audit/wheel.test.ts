import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { entry, HEADING } from "../registry/registries.ts";
import { project, sundown } from "../support/project.ts";

const SETUPTOOLS = "setuptools.build_meta";
const HATCH = "hatchling.build";
const POETRY = "poetry.core.masonry.api";
const PDM = "pdm.backend";

const BUILD = `import importlib, sys, zipfile
wheel = importlib.import_module(sys.argv[1]).build_wheel(".")
print(zipfile.ZipFile(wheel).namelist())`;

const lacksBackends =
  !process.env.SUNDOWN_REQUIRE_ALL &&
  spawnSync("python3", ["-c", `import ${[SETUPTOOLS, HATCH, POETRY, PDM].join()}`]).status !== 0;

const pyproject = (backend: string, rest = "") => ({
  "pyproject.toml": `[build-system]\nrequires = []\nbuild-backend = "${backend}"\n[project]\nname = "oven"\nversion = "3.0"\n${rest}\n`,
});
const setupPy = (keywords: string) => ({
  "setup.py": `from setuptools import setup\nsetup(name="oven", version="3.0", packages=["oven"], package_dir={"": "src"}, ${keywords})\n`,
});
const manifest = (text: string) => ({ ...pyproject(SETUPTOOLS), "MANIFEST.in": text });

/** The last item is a part of the message, or `null` if the wheel has the registry. */
const PROJECTS: [string, string, Record<string, string>, string | null][] = [
  [
    "no package data",
    SETUPTOOLS,
    pyproject(SETUPTOOLS),
    'add "oven" = ["deprecations.toml"] to [tool.setuptools.package-data]',
  ],
  ["package data", SETUPTOOLS, pyproject(SETUPTOOLS, '[tool.setuptools.package-data]\n"*" = ["*.toml"]'), null],
  ["a manifest", SETUPTOOLS, manifest("recursive-include src *.toml\n"), null],
  ["a manifest that takes it out again", SETUPTOOLS, manifest("graft src\nglobal-exclude *.toml\n"), "package-data"],
  ["a setup.py with other data", SETUPTOOLS, setupPy('package_data={"oven": ["py.typed"]}'), "package_data"],
  [
    "a setup.py with a manifest that it does not use",
    SETUPTOOLS,
    { ...setupPy(""), "MANIFEST.in": "graft src\n" },
    "package_data",
  ],
  ["a setup.py that computes its data", SETUPTOOLS, setupPy('package_data=dict(oven=["*.toml"])'), null],
  [
    "a setup.cfg",
    SETUPTOOLS,
    { ...setupPy(""), "setup.cfg": "[options.package_data]\noven =\n    py.typed\n    *.toml\n" },
    null,
  ],
  ["the defaults", HATCH, pyproject(HATCH), null],
  ["a .gitignore", HATCH, { ...pyproject(HATCH), ".gitignore": "deprecations.*\n" }, ".gitignore"],
  ["a list of files", HATCH, pyproject(HATCH, '[tool.hatch.build]\ninclude = ["*.py"]'), "tool.hatch.build.include"],
  ["the defaults", POETRY, pyproject(POETRY), null],
  ["an exclusion", POETRY, pyproject(POETRY, '[tool.poetry]\nexclude = ["**/dep*.toml"]'), "tool.poetry.exclude"],
  ["the defaults", PDM, pyproject(PDM), null],
  ["an exclusion", PDM, pyproject(PDM, '[tool.pdm.build]\nexcludes = ["**/*.toml"]'), "tool.pdm.build.excludes"],
];

const library = (files: Record<string, string>, registry = "src/oven/deprecations.toml") =>
  project({ "src/oven/__init__.py": "def bake(): ...\n", [registry]: HEADING + entry({ raises: "false" }), ...files });

describe.each(PROJECTS)("with %s, %s", (_, backend, files, message) => {
  test(message ? "is said to leave the registry out" : "is said to ship the registry", () => {
    const { status, stdout } = sundown(library(files), ["registry", "verify", "--project-version", "3.0"]);
    expect(status).toBe(message ? 1 : 0);
    if (message) expect(stdout.split("not-in-wheel")[1]).toContain(message);
  });

  test.skipIf(lacksBackends)("does so", () => {
    const built = spawnSync("python3", ["-c", BUILD, backend], { cwd: library(files), encoding: "utf8" });
    expect(built.status, built.stderr).toBe(0);
    expect(built.stdout.trim().split("\n").at(-1)?.includes("oven/deprecations.toml")).toBe(message === null);
  });
});

test("a registry at the top of the project is in no wheel", () => {
  expect(sundown(library(pyproject(HATCH), "deprecations.toml"), ["registry", "verify"]).stdout).toContain(
    "not-in-wheel: oven: The wheel would leave it out, as it is in no package. Move it to src/oven/.",
  );
});

// Each tool makes its environment, and is asked where its packages go. Sundown must find a library that is put there.
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { LIBRARY } from "../support/library.ts";
import { COMMAND, project, writeFiles } from "../support/project.ts";
import { lacks, PYTHON, shell } from "./tools.ts";

const APP = "import lib\nlib.old()\n";
/** Starts a command as the wheel's launcher does. */
const LAUNCH =
  "import os, sys; os.environ['SUNDOWN_HOST_PYTHON'] = sys.executable; os.execv(sys.argv[1], sys.argv[1:])";
const pyproject = (name: string) => `[project]\nname = "${name}"\nversion = "1"\nrequires-python = ">=3.9"\n`;
/** The tools treat capitals, spaces and accents differently when they name an environment. */
const projectWith = (files: Record<string, string>) => {
  const root = join(project(), "My Café");
  writeFiles(root, { "code/app.py": APP, ...files });
  return root;
};

function expectFound(user: ReturnType<typeof shell>, root: string) {
  for (const cwd of [root, join(root, "code")]) {
    const { stdout, stderr } = user.sundown(cwd, "check", "--format", "concise");
    expect(stdout).toMatch(/app\.py:2:5: deprecated: lib\.old/);
    expect(stderr).not.toContain("note:");
  }
}

describe.skipIf(lacks("uv"))("uv", () => {
  test.each([[{}], [{ UV_PROJECT_ENVIRONMENT: "build/python" }]])("in a workspace, with %j", (variables) => {
    const user = shell(variables);
    const root = projectWith({
      "pyproject.toml": `${pyproject("top")}[tool.uv.workspace]\nmembers = ["co*"]\n`,
      "code/pyproject.toml": pyproject("member"),
      // Left from before the folder became a member. uv ignores it.
      "code/.venv/pyvenv.cfg": "version = 3.9.1",
    });
    user.installLibrary(join(root, "code"), "uv", "run", "--python", PYTHON);
    expectFound(user, root);
  });

  test("passes over the environment that uvx makes for a tool, and puts first on PATH", () => {
    const user = shell();
    const folder = project({ "app.py": APP });
    const inside = user.run(
      folder,
      "uv",
      "tool",
      "run",
      "--python",
      PYTHON,
      "python",
      "-c",
      "import sys; print(sys.prefix)",
    );
    const { stderr } = user.attempt(
      folder,
      "uv",
      "tool",
      "run",
      "--python",
      PYTHON,
      "python",
      "-c",
      LAUNCH,
      process.execPath,
      COMMAND,
      "check",
    );
    expect(inside).toContain(user.home);
    expect(stderr).toContain(`Environment: ${dirname(PYTHON)}`);
  });

  test("in a project that a workspace excludes", () => {
    const user = shell();
    const root = projectWith({
      "pyproject.toml": `${pyproject("top")}[tool.uv.workspace]\nmembers = ["*"]\nexclude = ["code"]\n`,
      "code/pyproject.toml": pyproject("apart"),
    });
    user.run(root, "uv", "sync", "--python", PYTHON);
    user.installLibrary(join(root, "code"), "uv", "run", "--python", PYTHON);
    expectFound(user, root);
  });
});

describe.skipIf(lacks("poetry"))("Poetry", () => {
  test.each([
    ["in its cache", {}],
    [
      "where poetry.toml says, though there is a .venv",
      {
        "poetry.toml": '[virtualenvs]\nin-project = false\npath = "{cache-dir}/other"\n',
        ".venv/pyvenv.cfg": "version = 3.9.1",
      },
    ],
  ])("%s", (_, files) => {
    const user = shell();
    const root = projectWith({ "pyproject.toml": pyproject("My_Shop.core"), ...files });
    user.installLibrary(root, "poetry", "run");
    expectFound(user, root);
  });
});

describe.skipIf(lacks("pdm"))("PDM", () => {
  test("outside the project, with and without .pdm-python", () => {
    const user = shell({ PDM_VENV_IN_PROJECT: "false" });
    const root = projectWith({ "pyproject.toml": pyproject("shop") });
    user.installLibrary(root, "pdm", "run");
    expectFound(user, root);
    rmSync(join(root, ".pdm-python"));
    expectFound(user, root);
  });

  test("with __pypackages__", () => {
    const user = shell({ PDM_USE_VENV: "false" });
    const root = projectWith({ "pyproject.toml": pyproject("shop") });
    user.run(root, "pdm", "use", "-f", PYTHON);
    writeFiles(user.run(root, "pdm", "info", "--packages"), { "lib/lib.py": LIBRARY });
    expectFound(user, root);
  });
});

test.skipIf(lacks("pipenv"))("Pipenv", () => {
  const user = shell();
  const root = projectWith({ Pipfile: "[packages]\n" });
  user.installLibrary(root, "pipenv", "run");
  expectFound(user, root);
});

describe.skipIf(lacks("hatch"))("Hatch", () => {
  test.each([
    ["in its data folder", "", ""],
    ["at the path that the project gives", 'path = "tools/python"', ""],
    ["in the folder that the user's settings give", "", '[dirs.env]\nvirtual = ".hatch"\n'],
  ])("%s", (_, option, config) => {
    const user = shell();
    writeFiles(user.home, { ".config/hatch/config.toml": config });
    // Installing the project would fetch its build backend.
    const settings = `[tool.hatch.envs.default]\nskip-install = true\n${option}\n`;
    const root = projectWith({ "pyproject.toml": pyproject("My_Shop.core") + settings });
    user.installLibrary(root, "hatch", "run");
    expectFound(user, root);
  });
});

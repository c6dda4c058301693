import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { LIBRARY } from "../support/library.ts";
import { COMMAND, project } from "../support/project.ts";
import { lacks, shell } from "../workspace/tools.ts";

test.skipIf(lacks("nvim"))("Neovim gives its settings, shows a finding and fixes it, in a linked project", () => {
  const folder = project({
    "real/venv/pyvenv.cfg": "version = 3.13.0",
    "real/venv/lib/python3.13/site-packages/lib.py": LIBRARY,
    "real/app.py": "import lib\nlib.old()\nlib.idle()\n",
  });
  const root = join(folder, "link");
  symlinkSync("real", root);
  const user = shell({ NODE: process.execPath, SUNDOWN: COMMAND, ROOT: root });
  const script = `luafile ${join(PACKAGE_ROOT, "tests", "server", "neovim.lua")}`;
  const output = user.run(root, "nvim", "--headless", "--clean", "-n", "app.py", "-c", script, "-c", "qall!");
  expect(JSON.parse(output)).toEqual({
    before: [expect.stringMatching(/^lib\.old: /)],
    hover: "markdown",
    line: "lib.new()",
    left: 0,
  });
});

// Real pre-commit runs the published hook. Installing a Node.js hook needs the network, so the hook starts the built
// command in its place. scripts/try-pre-commit.sh tries the installation too.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { LIBRARY } from "../support/library.ts";
import { COMMAND, project, writeFiles } from "../support/project.ts";
import { lacks, shell } from "../workspace/tools.ts";

const USE = "import lib\nlib.old()\n";

test.skipIf(lacks("pre-commit"))("the hook fails a commit only for the files that count", () => {
  const [hook] = parse(readFileSync(join(PACKAGE_ROOT, ".pre-commit-hooks.yaml"), "utf8"));
  const entry = hook.entry.replace(/^sundown/, `'${process.execPath}' '${COMMAND}'`);
  const hooks = [{ ...hook, entry, language: "system", args: ["--format", "concise"], exclude: "^generated/" }];
  const root = project({
    ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: "local", hooks }] }),
    ".gitignore": "venv\n",
    "venv/pyvenv.cfg": "version = 3.13.0",
    "venv/lib/python3.13/site-packages/lib.py": LIBRARY,
    "sundown.toml": 'exclude = ["vendor"]',
    "scratch.py": USE,
  });
  const user = shell();
  const git = (...args: string[]) =>
    user.attempt(root, "git", "-c", "user.name=Test", "-c", "user.email=test@example.org", ...args);
  const commit = (files: Record<string, string>) => {
    writeFiles(root, files);
    git("add", ".pre-commit-config.yaml", ".gitignore", "sundown.toml", ...Object.keys(files));
    const { status, stdout, stderr } = git("commit", "--message", "Change");
    return { status, paths: (stdout + stderr).match(/^.+(?=:\d+:\d+: deprecated)/gm) };
  };
  git("init");
  user.run(root, "pre-commit", "install");
  const passes = { status: 0, paths: null };
  expect(commit({ "clean.py": "import lib\n", "generated/a.py": USE })).toEqual(passes);
  expect(commit({ "vendor/own/sundown.toml": "", "vendor/own/a.py": USE })).toEqual(passes);
  expect(commit({ "vendor/deep/a.py": USE, "build/a.py": USE })).toEqual(passes);
  expect(commit({ "app.py": USE, "vendor/b.py": USE, "a b.py": USE })).toEqual({
    status: 1,
    paths: ["a b.py", "app.py"],
  });
  const { stdout } = user.attempt(root, "pre-commit", "run", "--all-files");
  expect(stdout.match(/^.+(?=:\d+:\d+: deprecated)/gm)).toEqual(["a b.py", "app.py"]);
});

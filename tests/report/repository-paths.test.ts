import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { repositoryPaths } from "../../src/report/repository-path.ts";
import { project, sundown } from "../support/project.ts";

const APP = "import cgi\n";

test.each([
  ["a subfolder", { "r/.git/HEAD": "" }, "r/shop", "app.py", "shop/app.py"],
  ["a folder beside the file", { "r/.git/HEAD": "" }, "r/ci", "../shop/app.py", "shop/app.py"],
  ["a folder above the repository", { "r/.git/HEAD": "" }, ".", "r/shop/app.py", "shop/app.py"],
  ["a worktree", { "r/.git": "gitdir: /main/.git/worktrees/r\n" }, "r/shop", "app.py", "shop/app.py"],
  ["a submodule", { "r/.git/HEAD": "", "r/sub/.git": "gitdir: ../.git/modules/sub\n" }, "r/sub", "a.py", "sub/a.py"],
  ["a repository that holds a clone", { "r/.git/HEAD": "", "r/v/.git/HEAD": "" }, "r", "v/a.py", "v/a.py"],
  ["no repository", {}, "r/shop", "app.py", "app.py"],
])("a job in %s", (_, files, cwd, path, expected) => {
  expect(repositoryPaths(join(project(files), cwd), undefined)(path)).toBe(expected);
});

test("a repository that is checked out below the service's folder is the root", () => {
  const root = project({ "code/.git/HEAD": "" });
  expect(repositoryPaths(root, root)("code/shop/app.py")).toBe("shop/app.py");
});

test("without git, the service's folder is the root, also when it is named through a link", () => {
  const root = project({ "real/shop/app.py": "" });
  symlinkSync("real", join(root, "link"));
  expect(repositoryPaths(join(root, "real/shop"), join(root, "link"))("app.py")).toBe("shop/app.py");
});

test.each(["sarif", "gitlab"])("%s is the same from any folder, with no path of the machine", (format) => {
  const root = project({ ".git/HEAD": "", "shop/app.py": APP, "depot/app.py": APP });
  const report = (cwd: string, path: string) =>
    sundown(join(root, cwd), ["check", path, "--format", format, "--python-version", "3.13", "--no-cache"]).stdout;
  const [shop, depot] = [report("shop", "."), report("depot", ".")];
  expect(shop).toContain('"shop/app.py"');
  expect(shop).not.toContain(basename(root));
  expect(report(".", "shop")).toBe(shop);
  expect(new Set(`${shop}${depot}`.match(/"[\da-f]{32}"/g)).size).toBe(2);
});

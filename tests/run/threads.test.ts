import { expect, test } from "vitest";
import { sharesOf } from "../../src/run/threads.ts";
import { checkJson, LIBRARY } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";

const USERS = Object.fromEntries(
  Array.from({ length: 15 }, (_, at) => [`use_${at}.py`, `import lib, absent_${at}\n${"lib.old()\n".repeat(at % 3)}`]),
);

test("every file falls in one share, in order", () => {
  const paths = Array.from({ length: 30 }, (_, at) => `/nowhere/${at}.py`);
  expect(sharesOf(paths, 3).map((share) => share.length)).toEqual([10, 10, 10]);
  expect(sharesOf(paths, 100).flat()).toEqual(paths);
  expect(sharesOf(paths, null)).toEqual([paths]);
});

test("the output is the same for any number of threads", () => {
  const cwd = project({ "lib.py": LIBRARY, ...USERS });
  const [one, ...more] = ["1", "2", "4"].map((jobs) => sundown(cwd, ["check", "--no-cache", "--jobs", jobs]));
  expect(one.stderr).toContain("15 findings");
  expect(more).toEqual([one, one]);
});

test("results from other threads are dropped when what they depend on changes", () => {
  const cwd = project({ ...USERS, "use_9.py": "import far\nfar.old()\n", "site/far.py": "def old(): ...\n" });
  const flags = ["--jobs", "3", "--search-path", "site", "--exclude", "site"];
  expect(checkJson(cwd, flags).places).toEqual([]);
  writeFiles(cwd, { "site/far.py": LIBRARY });
  expect(checkJson(cwd, flags).places).toEqual(["use_9.py:2 far.old"]);
});

test("a faulty registry that only another thread meets stops the run with its message", () => {
  const far = { "site/far/__init__.py": "", "site/far/deprecations.toml": "[[py" };
  const cwd = project({ ...USERS, "use_9.py": "import far\nfar.old()\n", ...far });
  const { status, stderr } = sundown(cwd, ["check", "--jobs", "3", "--search-path", "site", "--exclude", "site"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^sundown: .*deprecations\.toml:1:\d+: not valid TOML/);
});

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { project } from "../support/project.ts";
import { realPythons } from "../workspace/pythons.ts";

const SOURCE = join(PACKAGE_ROOT, "python");

test.each(realPythons(9))("the marks behave at run time on Python $version", ({ executable }) => {
  const { status, stderr } = spawnSync(
    executable,
    ["-B", "-S", "-W", "error", join(import.meta.dirname, "runtime.py")],
    {
      env: { ...process.env, PYTHONPATH: SOURCE },
      encoding: "utf8",
    },
  );
  expect(stderr).toMatch(/Ran [1-9]\d* tests.*\n\nOK\n$/);
  expect(status).toBe(0);
});

test("Pyright sees the plain types through the marks", () => {
  const code = `from sundown import Deprecated, deprecate_arg, deprecated_arg

@deprecate_arg(quiet="why")
def draw(size: Deprecated[int, "use other"] | str, quiet: bool = deprecated_arg(False, "why")) -> Deprecated[bytes, "x y"]:
    return b""

class Options:
    limit: Deprecated[list[int], "use size"] = []

reveal_type(draw)
reveal_type(Options().limit)
draw(1.5)
`;
  const root = project({
    "app.py": code,
    "pyrightconfig.json": JSON.stringify({ extraPaths: [SOURCE], pythonVersion: "3.12" }),
  });
  const pyright = join(PACKAGE_ROOT, "node_modules", "pyright", "index.js");
  const { stdout } = spawnSync(process.execPath, [pyright, "--outputjson"], { cwd: root, encoding: "utf8" });
  expect(JSON.parse(stdout).generalDiagnostics.map(({ rule, message }) => rule ?? message)).toEqual([
    expect.stringMatching(/^Type of "draw" is "\(size: int \| str, quiet: bool = .*\) -> bytes"$/),
    'Type of "Options().limit" is "list[int]"',
    "reportArgumentType",
  ]);
});

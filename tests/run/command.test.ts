import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { checkJson } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";

test("the example has the findings that the README shows", () => {
  const cwd = project();
  cpSync(join(PACKAGE_ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  const { status, places } = checkJson(cwd, ["examples"]);
  expect(status).toBe(1);
  expect(places.map((place) => place.replace("examples/shop/", ""))).toEqual([
    "checkout.py:28 paygate.Client.charge",
    "checkout.py:29 paygate.CardError",
    "checkout.py:30 logging.Logger.warn",
    "checkout.py:33 datetime.datetime.utcnow",
    "checkout.py:38 paygate.Client.give_back",
    "uploads.py:3 imghdr",
    "uploads.py:8 imghdr",
  ]);
});

test("a described decorator gives its versions and its replacement", () => {
  const cwd = project({
    "pyproject.toml": `[[tool.sundown.describe]]
decorator = "lib.gone"
positional = ["first", "last"]
since = "first"
removed = "last"
replacement = "use"
`,
    "lib/__init__.py":
      'from _compiled import gone\nimport lib\n\n@lib.gone("1.2", "2.0", use="fresh")\ndef stale(): ...\n',
    "main.py": "import lib\nlib.stale()\n",
  });
  expect(checkJson(cwd).findings).toMatchObject([
    { symbol: "lib.stale", origin: "warning", deprecatedIn: "1.2", removedIn: "2.0", replacements: ["fresh"] },
  ]);
  expect(sundown(cwd, ["explain", "lib.stale"]).stdout).toContain("2.0");
  expect(sundown(cwd, ["list", "lib"]).stdout).toContain("stale");
});

test.each([
  ['describe = ["lib.gone"]', "expected a table"],
  ['describe = [{ message = "why" }]', "give either `decorator` or `helper`"],
  ['describe = [{ decorator = "gone" }]', "must be a qualified name"],
  ['describe = [{ decorator = "lib.gone", mesage = "why" }]', '"message"'],
  ['describe = [{ decorator = "lib.gone", message = 0 }]', "must name one of its parameters"],
  ['describe = [{ helper = "lib.tell", parameter = "name" }]', "has no `parameter`"],
])("the description %s is refused", (settings, cause) => {
  const { status, stderr } = sundown(project({ "sundown.toml": settings, "main.py": "" }), ["check"]);
  expect(status).toBe(2);
  expect(stderr).toContain("sundown.toml: describe: ");
  expect(stderr).toContain(cause);
});

test("a syntax error is told in English in any locale", () => {
  const cwd = project({ "main.py": "def f(:\n" });
  expect(checkJson(cwd, [], { env: { LC_ALL: "de_DE.UTF-8" } }).findings[0].message).toContain("was not closed");
});

test("an expression past the parser's limit is not called a syntax error", () => {
  const { findings } = checkJson(project({ "main.py": `x = ${"a + ".repeat(900)}1\n` }));
  expect(findings).toMatchObject([
    { rule: "unchecked", message: expect.stringMatching(/^This expression is too long/) },
  ]);
});

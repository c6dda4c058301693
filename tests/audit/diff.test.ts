import { expect, test } from "vitest";
import { entry, HEADING } from "../registry/registries.ts";
import { checkJson } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";
import { realPythons } from "../workspace/pythons.ts";

const PRELUDE = "import typing, warnings\nfrom typing_extensions import deprecated\n";
const OLD = `@deprecated("Deprecated since version 0.9. Use \`grill\` instead.")
def toast(): ...
def grill(): ...
def roast(): ...
def bake(food, fan=False, minutes=1): ...
def boil(food, salt=0): ...
def _hidden(): ...
class Oven:
    def load(self): ...
    def clean(self): ...
class BigOven(Oven): ...
`;
const NEW = `def grill(): ...
@deprecated("It will be removed in version 3.0.")
def roast(): ...
def bake(food, fan=False): ...
def boil(food, seasoning=0): ...
class _Base:
    def load(self): ...
class Oven(_Base): ...
class BigOven(Oven): ...
`;

function versions(old: string, next: string, more: Record<string, string> = {}) {
  return project({
    "old/oven/__init__.py": `${PRELUDE}__version__ = "1.0"\n${old}`,
    "new/oven/__init__.py": `${PRELUDE}__version__ = "2.0"\n${next}`,
    ...more,
  });
}

function diff(root: string, ...args: string[]) {
  const { status, stdout, stderr } = sundown(root, ["diff", ...args]);
  if (status === 2) throw new Error(stderr);
  const under = (title: string) =>
    stdout
      .split("\n\n")
      .find((part) => part.startsWith(title))
      ?.match(/(?<=^ {2})\S+/gm) ?? [];
  return { status, deprecated: under("Newly"), announced: under("Removed after"), abrupt: under("Removed without") };
}

test("it tells new deprecations, announced removals and abrupt ones apart", () => {
  expect(diff(versions(OLD, NEW, { "old/oven/coal.py": "def burn(): ..." }), "old", "new")).toEqual({
    status: 1,
    deprecated: ["oven.roast"],
    announced: ["oven.toast"],
    abrupt: ["oven.bake(minutes)", "oven.boil(salt)", "oven.coal", "oven.Oven.clean"],
  });
});

test.each([
  ["a name that moves and is imported back", "def a(): ...", "from ._b import a", { "new/oven/_b.py": "def a(): ..." }],
  ["an import for the module's own use", "import os\nfrom json import loads", "", {}],
  ["a name outside __all__", "__all__ = []\ndef a(): ...", "__all__ = []", {}],
  ["a keyword that **kwargs takes", "def a(b): ...", "def a(**options): ...", {}],
  [
    "a keyword that a decorator takes",
    "def a(seed): ...",
    "from c import renamed\n@renamed('seed')\ndef a(rng): ...",
    {},
  ],
  [
    "a member of a base that is a call",
    "class A:\n    b = 1",
    "class A(typing.NamedTuple('A', [('b', int)])): ...",
    {},
  ],
  [
    "a name that a hook may serve",
    "a = 1",
    "from c import TABLE\ndef __getattr__(name):\n    if name in TABLE:\n        return 1\n    raise AttributeError(name)",
    {},
  ],
  ["a folder of data", "", "", { "old/oven/icons/a.txt": "" }],
])("%s is no removal", (_, old, next, more) => {
  expect(diff(versions(old, next, more), "old/oven", "new/oven")).toEqual({
    status: 0,
    deprecated: [],
    announced: [],
    abrupt: [],
  });
});

test("a registry announces a removal too, but not in the release that removes", () => {
  const withEntry = (deprecated: string) => {
    const registry = HEADING + entry({ version: `{ deprecated = "${deprecated}", removed = "2.0" }` });
    return versions("def bake(): ...", "", { "new/oven/deprecations.toml": registry });
  };
  expect(diff(withEntry("1.5"), "old", "new")).toMatchObject({ status: 0, announced: ["oven.bake"] });
  expect(diff(withEntry("1.5"), "old", "new", "--no-registry")).toMatchObject({ status: 1, abrupt: ["oven.bake"] });
  expect(diff(withEntry("2.0"), "old", "new")).toMatchObject({ status: 1, abrupt: ["oven.bake"] });
});

test("a registry says when a parameter went, where the signature does not", () => {
  const registry = HEADING + entry({ arg: '{ name = "fan" }', version: '{ deprecated = "0.5", removed = "2.0" }' });
  const removed = (old: string, next: string, ...flags: string[]) => {
    const { announced, abrupt } = diff(
      versions(old, next, { "new/oven/deprecations.toml": registry }),
      "old",
      "new",
      ...flags,
    );
    return [...announced, ...abrupt];
  };
  const open = "def bake(**options): ...";
  const warns = "def bake(fan=False):\n    if fan:\n        warnings.warn('fan is deprecated', DeprecationWarning, 2)";
  const refuses = "def bake(fan=None):\n    if fan is not None:\n        raise TypeError";
  expect(removed(open, open)).toEqual(["oven.bake(fan)"]);
  expect(removed(warns, refuses)).toEqual(["oven.bake(fan)"]);
  expect(removed(warns, "def bake(): ...")).toEqual(["oven.bake(fan)"]);
  expect(removed(warns, warns)).toEqual([]);
  expect(removed(refuses, "def bake(): ...", "--old-version", "2.0", "--new-version", "2.1")).toEqual([]);
});

test("as a registry it checks code against the version that is not installed", () => {
  const root = versions(OLD, NEW, { "old/oven-1.0.dist-info/METADATA": "Name: oven\nVersion: 1.0\n" });
  const lines = [
    "import oven",
    "oven.roast()",
    "oven.toast()",
    "oven.BigOven().clean()",
    "oven.bake(1, 2, 3)",
    "oven.boil(1, salt=2)",
    "oven.boil(1, 2)",
    "oven.bake(1)",
    "oven.Oven().load()",
  ];
  writeFiles(root, { "app/main.py": lines.join("\n") });
  expect(sundown(root, ["diff", "old", "new", "--output", "next.toml"]).status).toBe(1);
  const found = (...flags: string[]) =>
    checkJson(root, ["app", "--search-path", "old", ...flags]).findings.map(({ line, rule }) => `${line} ${rule}`);
  expect(found()).toEqual(["3 deprecated"]);
  expect(found("--registry", "next.toml")).toEqual([
    "2 deprecated",
    "3 removed",
    "4 removed",
    "5 removed",
    "6 removed",
  ]);
});

test("folders may be named for their versions, and files may have any name", () => {
  const root = project({
    "oven-1.0/__init__.py": "def a(): ...",
    "oven-2.0/__init__.py": "",
    "v1/__init__.py": "def a(): ...",
    "v2/__init__.py": "",
    "old.py": "def a(): ...",
    "new.py": "",
  });
  expect(diff(root, "oven-1.0", "oven-2.0").abrupt).toEqual(["oven.a"]);
  expect(diff(root, "v1", "v2", "--package", "oven").abrupt).toEqual(["oven.a"]);
  expect(diff(root, "old.py", "new.py", "--package", "oven").abrupt).toEqual(["oven.a"]);
});

test.each([
  [["old", "other"], "If they are one package, name it with --package"],
  [["old", "oven-2.0.whl"], "Unpack it"],
  [["python3", "new"], "Say with --package"],
  [["other", "other", "--format", "toml"], "Give --new-version"],
])("%j is refused", (args, message) => {
  expect(() => diff(versions("", "", { "other/stove/__init__.py": "" }), ...args)).toThrow(message);
});

// The expected names are those in "What's New in Python" for each version.
const pythons = new Map(realPythons(10).map(({ minor, executable }) => [minor, executable]));
const between = (old: number, next: number, name: string) =>
  diff(project(), pythons.get(old) ?? "", pythons.get(next) ?? "", "--package", name, "--no-registry");
const lacks = (...minors: number[]) => minors.some((minor) => !pythons.has(minor));
const LOADER_FUNCTIONS = ["unittest.findTestCases", "unittest.getTestCaseNames", "unittest.makeSuite"];

test.skipIf(lacks(10, 11))("unittest's deprecations in 3.11", () => {
  const { status, deprecated } = between(10, 11, "unittest");
  expect(status).toBe(0);
  expect(deprecated).toEqual(
    expect.arrayContaining([...LOADER_FUNCTIONS, expect.stringContaining("TestProgram.usageExit")]),
  );
});

test.skipIf(lacks(11, 12))("unittest's removals in 3.12", () => {
  const removed = `assert_ assertAlmostEquals assertDictContainsSubset assertEquals assertNotAlmostEquals assertNotEquals
    assertNotRegexpMatches assertRaisesRegexp assertRegexpMatches failIf failIfAlmostEqual failIfEqual failUnless
    failUnlessAlmostEqual failUnlessEqual failUnlessRaises`;
  const announced = removed.split(/\s+/).map((name) => `unittest.TestCase.${name}`);
  expect(between(11, 12, "unittest")).toEqual({ status: 0, deprecated: [], announced, abrupt: [] });
});

test.skipIf(lacks(12, 13))("unittest's removals in 3.13", () => {
  const announced = [...LOADER_FUNCTIONS, "unittest.main.TestProgram.usageExit"].sort();
  expect(between(12, 13, "unittest")).toEqual({ status: 0, deprecated: [], announced, abrupt: [] });
});

test.skipIf(lacks(11, 12))("asyncio's deprecations in 3.12", () => {
  const { status, deprecated } = between(11, 12, "asyncio");
  expect(status).toBe(0);
  expect(deprecated).toEqual(
    expect.arrayContaining(["Abstract", "Fast", "MultiLoop", "Safe"].map((name) => `asyncio.${name}ChildWatcher`)),
  );
});

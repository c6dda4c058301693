import { describe, expect, test } from "vitest";
import { entry, HEADING } from "../registry/registries.ts";
import { project, sundown } from "../support/project.ts";

const STOVE = {
  "site/stove-2.5.dist-info/METADATA": "Name: stove\nVersion: 2.5\n",
  "site/stove/__init__.py": "from ._core import Stove, boil, cook, fry\n",
  "site/stove/_core.py": `import warnings
from typing_extensions import deprecated

def cook(food, lid=None):
    if lid is not None:
        warnings.warn("lid is deprecated", FutureWarning, stacklevel=2)

def boil(food):
    warnings.warn("boil is deprecated and will be removed in 3.0. Use cook instead.", DeprecationWarning, stacklevel=2)

@deprecated("It smokes.")
def fry(food):
    """.. deprecated:: 2.1"""

class Stove:
    def light(self): ...
`,
};

function explain(name: string, version = "3.12", files: Record<string, string> = {}) {
  const flags = ["--python-version", version, "--search-path", "site"];
  const { status, stdout, stderr } = sundown(project({ ...STOVE, ...files }), ["explain", name, ...flags]);
  return { status, stdout, stderr, titles: stdout.match(/^\S.*/gm) };
}

test("it gives the notice, the timetable and the replacement", () => {
  expect(explain("collections.Mapping").stdout.split("\n")).toEqual([
    "collections.Mapping: removed",
    "",
    expect.stringMatching(/^ {2}Deprecated in version 3.3 \(alias\), removed in version 3.10: The Mapping class/),
    "",
    "  Judged for     Python 3.12",
    "  Deprecated in  3.3",
    "  Warns from     3.7",
    "  Warning        DeprecationWarning",
    "  Removal        3.10",
    "  Replacement    collections.abc.Mapping (drop-in)",
    expect.stringMatching(/^ {2}More +https:/),
    expect.stringMatching(/^ {2}Declared at .*\.toml:\d+ \(registry\)$/),
    "",
  ]);
});

test.each([
  ["imp", "3.11", "imp: deprecated"],
  ["imp", "3.12", "imp: removed"],
  ["asyncore.dispatcher", "3.12", "asyncore: removed"],
  ["datetime.datetime.utcnow", "3.11", "datetime.datetime.utcnow: not yet deprecated"],
  ["datetime.datetime.utcnow()", "3.12", "datetime.datetime.utcnow: deprecated"],
  ["typing.List", "3.12", "typing.List: soft-deprecated"],
  ["re.sub(count)", "3.13", "re.sub (count, flags): deprecated"],
  ["re.sub.count", "3.13", "re.sub (count, flags): deprecated"],
  ["PyUnicode_FromUnicode", "3.12", "PyUnicode_FromUnicode: removed"],
  ["PYTHONTHREADDEBUG", "3.11", "PYTHONTHREADDEBUG: deprecated"],
  ["stove.cook(lid=1)", "3.12", "stove.cook (lid): deprecated"],
])("%s in Python %s is %j", (name, version, title) => {
  expect(explain(name, version)).toMatchObject({ status: 0, titles: [title] });
});

describe("a name in an installed package", () => {
  test("that only warns goes by its public name", () => {
    const { stdout, titles } = explain("stove.boil");
    expect(titles).toEqual(["stove.boil: deprecated"]);
    expect(stdout).toMatch(/Judged for +stove 2.5\n.*Removal +3.0\n +Replacement +cook\n.*_core.py:9 \(warning\)/s);
  });

  test("with several marks is explained once", () => {
    const { stdout, titles } = explain("stove.fry");
    expect(titles).toEqual(["stove.fry: deprecated"]);
    expect(stdout).toMatch(/It smokes.*Deprecated in +2.1/s);
  });

  test.each([
    ['{ deprecated = "2.0", withdrawn = "2.4", removed = "notplanned" }', /no longer deprecated.*Ends in +2.4/s],
    ['{ deprecated = "2.0", removed = "2.0" }', /: removed.*Deprecated in +never/s],
  ])("with the entry %s", (version, expected) => {
    const registry = HEADING + entry({ module: '"stove"', name: '"Stove"', type: '"class"', version });
    expect(explain("stove.Stove", "3.12", { "site/stove/deprecations.toml": registry }).stdout).toMatch(expected);
  });
});

test.each(["os.path.join", "len", "stove.Stove.light", "stove.cook(food)"])("%s is not deprecated", (name) => {
  expect(explain(name)).toMatchObject({ status: 0, stdout: expect.stringContaining(`${name} is not deprecated`) });
});

test.each([
  ["utcnow", "Did you mean datetime.datetime.utcnow?"],
  ["datetime.datetime.utcnwo", "Did you mean datetime.datetime.utcnow?"],
  ["PyEval_InitThread", "Did you mean PyEval_InitThreads?"],
  ["PyList_New", "no registry lists it"],
  ["stove.Stove.dim", "no such name is known"],
  ["absent.thing", "--python"],
  [" ", "Give a name"],
])("%j is unknown: %s", (name, message) => {
  expect(explain(name)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

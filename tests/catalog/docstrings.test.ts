import fc from "fast-check";
import { expect, test } from "vitest";
import { readDocstrings } from "../../src/catalog/docstrings/read.ts";
import type { Condition } from "../../src/model/condition.ts";
import { showConstant } from "../../src/model/constant.ts";
import { Modules } from "../../src/python/index/modules.ts";
import { Sources } from "../../src/python/index/sources.ts";
import { Files } from "../../src/workspace/files.ts";
import { project } from "../support/project.ts";

function read(source: string, root = project()) {
  const path = `${root}/oven.py`;
  const environment = { version: null, stdlib: null, sitePaths: [], editables: {} };
  const paths = { pythonVersion: "3.13", environment, projectRoots: [root], searchPaths: [] };
  const modules = new Modules(new Files(new Map([[path, source]])), paths);
  return readDocstrings(modules.ofFile(path), new Sources(modules));
}

function show(when: Condition): string {
  if (when.kind === "and" || when.kind === "or") return when.of.map(show).join(` ${when.kind} `);
  if (when.kind === "not") return `not ${show(when.of)}`;
  if (when.kind === "access") return when.access;
  if (when.kind !== "argument") return when.kind;
  const { parameter, test } = when;
  return `${parameter.name}@${parameter.position}${test.kind === "value" ? `=${test.values.map(showConstant)}` : ""}`;
}

const claims = (source: string) => read(source).map(({ target, when }) => `${target.name}: ${show(when)}`);
const toast = (docstring: string) =>
  `def toast(bread, heat=1, *, fan=None, **extra):\n    """Toast.\n\n${docstring.replace(/^/gm, "    ")}\n    """\n`;

test.each([
  [".. deprecated:: 1.0", "always"],
  [".. deprecated:: 1.0\n   `toast` is deprecated, as its `heat` parameter never worked.", "always"],
  [".. deprecated:: 1.0 Behaves like `grill` now.", "always"],
  [".. deprecated:: 1.0\n   `toast` and `brown` will be removed.", "always"],
  [":deprecated: Use grill().", "always"],
  ["Args:\n    bread: A slice.\n\nDeprecated:\n    Use grill().", "always"],
  ["Deprecated\n----------\nUse grill().", "always"],
  [":param heat: How hot.\n\n.. deprecated:: 1.0", "always"],
  ["Parameters\n----------\nheat : int\n    How hot.\n\n\n.. deprecated:: 1.0", "always"],
  [".. deprecated:: 1.0 *heat* and *fan*", "heat@1 or fan@null"],
  [".. deprecated:: 1.0\n   The ``fan`` argument is deprecated.", "fan@null"],
  [".. deprecated:: 1.0\n   ``heat=0`` will be removed.", "heat@1=0"],
  [".. deprecated:: 1.0\n   Passing a loaf is deprecated.", "call and opaque"],
  [".. deprecated:: 1.0\n   It is deprecated to pass *bread* by keyword.", "call and opaque"],
  [".. deprecated:: 1.0\n   `toast` is deprecated when the fan runs.", "call and opaque"],
  [".. deprecated:: 1.0\n   This behaviour will be removed.", "call and opaque"],
  [".. deprecated:: 1.0\n   Use `fan` instead.", "call and opaque"],
  ["Toasting a loaf is deprecated.\n\n.. deprecated:: 1.0", "call and opaque"],
  [".. note::\n   A loaf is sliced first.\n\n   .. deprecated:: 1.0", "call and opaque"],
  ["Parameters\n----------\nheat, fan : int\n    .. deprecated:: 1.0", "heat@1; fan@null"],
  ["Parameters\n----------\nheat : int\n    How hot.\n\n.. deprecated:: 1.0\nfan : bool\n    Blow.", "heat@1"],
  ["Args:\n    heat (int): Deprecated, use fan.\n    fan: Blow.", "heat@1"],
  ["Args:\n    fan (bool):\n        Blow.\n\n        .. deprecated:: 1.0", "fan@null"],
  [":param int heat: How hot.\n\n    .. deprecated:: 1.0 Has no effect.", "heat@1"],
  [":param fan: **DEPRECATED** - if True, blow.", "fan@null"],
  [":param fan: Blow.\n\n    .. deprecated:: 1.0 blower has been deprecated. Use fan.", "blower@null"],
  [".. deprecated:: 1.0\n   The default grill is as hot; use that instead of this function.", "always"],
  [":param fan=False: .. deprecated:: 1.0", "fan@null"],
  ["Parameters\n----------\n**extra\n    .. deprecated:: 1.0", "other-keyword"],
  [":param fan: Blow.\n\n    .. deprecated:: 1.0 The 'low' and None options are deprecated.", 'fan@null="low",None'],
  [":param fan: Blow.\n\n    .. deprecated:: 1.0 Passing a string is deprecated.", "fan@null and opaque"],
  [":param fan: Blow.\n\n    .. deprecated:: 1.0 The default will change.", "not fan@null and opaque"],
  [":param fan: One of:\n\n    - 'low'\n\n      .. deprecated:: 1.0", "fan@null and opaque"],
  ["Returns\n-------\ncrumbs : int\n    .. deprecated:: 1.0", ""],
  ["Returns:\n    Crumbs.\n\n    .. deprecated:: 1.0", ""],
  ["Write this::\n\n    .. deprecated:: 1.0", ""],
  ["Deprecated breads are skipped, and so is what is\ndeprecated.", ""],
  ["Args:\n    deprecated: Whether it is.", ""],
  [".. versionchanged:: 1.0\n   Deprecated, the fan.", ""],
])("%j", (docstring, expected) => {
  expect(
    read(toast(docstring))
      .map(({ when }) => show(when))
      .join("; "),
  ).toBe(expected);
});

test("a class's parameters are its constructor's, and its attributes its own", () => {
  const docstring = `    """An oven.

    Parameters
    ----------
    fan : bool
        .. deprecated:: 1.0

    Attributes
    ----------
    dial : int
        .. deprecated:: 1.0
    """\n`;
  expect(claims(`class A:\n${docstring}    def __init__(self, size, fan): pass\nclass B(A):\n${docstring}`)).toEqual([
    "A.__init__: fan@1",
    "A.dial: always",
    "B.__init__: fan@undefined",
    "B.dial: always",
  ]);
});

test("modules, variables, accessors, overloads and rival definitions", () => {
  const source = `r""".. deprecated:: 1.0"""
#: .. deprecated:: 1.0
LOW = 1
HIGH: int = 2
"""Deprecated: use MAX."""
class Oven:
    """.. deprecated:: 1.0 Subclassing is deprecated."""
    @property
    def dial(self): "The dial."
    @dial.setter
    def dial(self, value): ".. deprecated:: 1.0"
@overload
def load(tray: int):
    ".. deprecated:: 1.0"
def load(tray): pass
if OLD:
    def light():
        ".. deprecated:: 1.0"
else:
    def light():
        def inner():
            "Inner."
`;
  expect(claims(source)).toEqual([
    ": always",
    "LOW: always",
    "HIGH: always",
    "Oven: subclass",
    "Oven.dial: set",
    "load: overload",
    "light: opaque",
  ]);
});

test.each(["\n", "\r\n", "\r"])("versions, advice and the line, with %j", (lineEnd) => {
  const source = toast(".. deprecated-removed:: 1.4 2.0\n   Use :func:`~oven.grill`\n   instead.");
  expect(read(source.replaceAll("\n", lineEnd))).toMatchObject([
    {
      lifecycle: { deprecatedIn: "1.4", removal: { state: "scheduled", version: "2.0" } },
      advice: { message: "Use `oven.grill` instead.", replacements: [{ name: "oven.grill", dropIn: false }] },
      origin: { kind: "docstring", line: 4 },
    },
  ]);
});

test("a directive in a string that is no docstring declares nothing", () => {
  expect(
    claims('def f():\n    x = 1\n    """.. deprecated:: 1.0"""\nTEMPLATE = """\n.. deprecated:: 1.0\n"""\n'),
  ).toEqual([]);
});

test("any jumble of docstring parts is read, and points into the file", () => {
  const root = project();
  const part = fc.constantFrom(
    ".. deprecated::",
    "Deprecated:",
    "Args:",
    "---",
    ":param fan:",
    "fan : int",
    "",
    '"""',
    "*",
  );
  const line = fc.tuple(fc.nat(8), part).map(([indent, text]) => " ".repeat(indent) + text);
  const property = fc.property(fc.array(line), (lines) =>
    read(toast(lines.join("\n")), root).every(({ origin }) => origin.line >= 4 && origin.line < 4 + lines.length),
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { Drift } from "../../src/audit/verify/drift.ts";
import { whyNotDropIn } from "../../src/audit/verify/drop-in.ts";
import { signatureOf } from "../../src/python/index/signatures.ts";
import type { FunctionNode } from "../../src/python/syntax/nodes.ts";
import { parse } from "../../src/python/syntax/parse.ts";
import { entry, HEADING, ovenProject } from "../registry/registries.ts";
import { project, sundown, writeFiles } from "../support/project.ts";

type Fields = Record<string, string | null>;

const warn = (category = "DeprecationWarning") => `warnings.warn("It is deprecated.", ${category}, stacklevel=2)`;
const WARNS = `def bake(food, fan=False):\n    ${warn()}\n`;
const SILENT = "def bake(food, fan=False): ...\n";
const ON_FAN = `def bake(food, fan=False, steam=False):\n    if fan:\n        ${warn()}\n`;
const ON_BOTH = ON_FAN.replace("if fan", "if fan or steam");
const DUE = { version: '{ deprecated = "2.0", removed = "3.0" }' };
const FAN = { arg: '{ name = "fan" }' };
const ROAST = { replace: '{ name = "oven.roast" }' };
const saying = (message: string) =>
  `${WARNS.replace("It is deprecated.", message)}def roast(): ...\ndef grill(): ...\n`;

function library(code: string, fields: Fields | null) {
  return project({
    "oven/__init__.py": `import warnings\n__version__ = "3.0"\n${code}`,
    "oven/deprecations.toml": HEADING + (fields ? entry(fields) : ""),
  });
}

function verified(root: string, ...flags: string[]) {
  const { status, stdout, stderr } = sundown(root, ["registry", "verify", "--format", "json", ...flags]);
  if (status === 2) throw new Error(stderr);
  const { drift } = JSON.parse(stdout) as { drift: Drift[] };
  expect(status).toBe(drift.length > 0 ? 1 : 0);
  return drift.map(({ kind, message }) => `${kind}: ${message}`);
}

test.each<[string, string, Fields | null]>([
  ["missing-target: It does not exist, and is not due for removal until 4.0.", "", {}],
  ["missing-target: It does not exist", "class Oven: ...", { name: '"Oven.toast"', type: '"method"' }],
  ["missing-parameter: It has no parameter `grill`.", SILENT, { arg: '{ name = "grill" }' }],
  ["missing-replacement: Its replacement `oven.roast` does not exist.", WARNS, { replace: '{ name = "~oven.roast" }' }],
  ["missing-replacement: Its replacement `blower`", ON_FAN, { ...FAN, replace: '{ name = "blower" }' }],
  ["unlisted: The code deprecates it, and no entry says so.", WARNS, null],
  ["unlisted: The code deprecates it when `steam`", ON_BOTH, FAN],
  ["no-warning: The entry says that it raises DeprecationWarning", SILENT, {}],
  ["no-warning: The entry says that it raises DeprecationWarning", ON_FAN, {}],
  ["was found in its code when `steam` is passed.", ON_FAN, { arg: '{ name = ["fan", "steam"] }' }],
  [
    "wrong-category: The entry says FutureWarning, but it raises DeprecationWarning.",
    WARNS,
    { raises: '"FutureWarning"' },
  ],
  ["wrong-category: The entry says that it does not warn", WARNS, { raises: "false" }],
  ["overdue: Its removal was due in 3.0, and 3.0 still has it.", WARNS, DUE],
  ["overdue: Its removal was due", SILENT, { ...DUE, ...FAN }],
  [
    "overdue: Its deprecation was to end in 2.5",
    WARNS,
    { version: '{ deprecated = "2.0", withdrawn = "2.5", removed = "notplanned" }' },
  ],
  [
    "not-drop-in: `oven.roast` is not a drop-in replacement: it has no keyword `fan`.",
    `${WARNS}def roast(food): ...`,
    { replace: '{ name = "oven.roast", dropin = true }' },
  ],
  [
    "wrong-version: The entry says that it was deprecated in 2.0, but its warning says 2.1.",
    saying("Deprecated since 2.1."),
    {},
  ],
  [
    "wrong-version: The entry says that it is removed in 4.0, but its warning says 5.0.",
    saying("Deprecated. It will be removed in 5.0."),
    {},
  ],
  [
    "wrong-version: The entry says that its removal is not planned, but its warning says 5.0.",
    saying("Deprecated. It will be removed in 5.0."),
    { version: '{ deprecated = "2.0", removed = "notplanned" }' },
  ],
  [
    "wrong-replacement: The entry says to use `oven.roast`, but its warning says `grill`.",
    saying("Deprecated. Use grill() instead."),
    ROAST,
  ],
])("%s", (expected, code, fields) => {
  expect(verified(library(code, fields))).toEqual([expect.stringContaining(expected)]);
});

test.each<[string, string, Fields | null]>([
  ["an entry and its warning", WARNS, {}],
  [
    "a subclass of the category",
    `class Old(DeprecationWarning): ...\n${WARNS.replace("DeprecationWarning", "Old")}`,
    {},
  ],
  ["a removal that is done", "", DUE],
  ["a stand-in that only raises", "def bake(*args):\n    raise TypeError('gone')\n", DUE],
  ["a warning that is not due yet", SILENT, { version: '{ deprecated = "2.0", warned = "3.5", removed = "4.0" }' }],
  ["an entry that does not warn", SILENT, { raises: "false" }],
  ["a withdrawn deprecation", SILENT, { version: '{ deprecated = "2.0", withdrawn = "2.5", removed = "notplanned" }' }],
  ["a replacement in another package", WARNS, { replace: '{ name = "stove.cook", thirdparty = true }' }],
  ["a template without a name", WARNS, { replace: '{ template = "{food}.bake()" }' }],
  ["a name that the code may make as it runs", "globals().update(bake=print)\n", {}],
  ["a warning that is less exact", saying("Deprecated since version 2, and will be removed in version 4."), {}],
  ["another product's version", saying("Deprecated, and will be removed in Python 3.16."), {}],
  ["a date", saying("Deprecated since March 1, 2024."), {}],
  ["one of the warning's replacements", saying("Deprecated. Use grill() or roast() instead."), ROAST],
  ["another name of the replacement", `${saying("Deprecated. Use sear() instead.")}sear = roast\n`, ROAST],
  ["a private deprecation without an entry", WARNS.replace("bake", "_bake"), null],
])("%s is no drift", (_, code, fields) => {
  expect(verified(library(code, fields))).toEqual([]);
});

test.each([
  ["a, b=1", "a, b=1, c=2", undefined],
  ["a, /", "x", undefined],
  ["*args, **kwargs", "a, b", undefined],
  ["a, b", "b, a", "it takes `a` in another position"],
  ["a", "a, b", "it requires `b`"],
  ["a=1", "a=2", "its default for `a` is 2, not 1"],
  ["a", "*, a", "it does not take `a` by position"],
  ["a, *rest", "a", "it takes no `*rest`"],
  ["a, *rest", "a, *, b=1", "it takes no `*rest`"],
])("(%s) replaced by (%s): %s", (old, replacement, why) => {
  const signature = (list: string) =>
    signatureOf(parse(`def f(${list}): ...`).tree.d.statements[0] as FunctionNode, false);
  expect(whyNotDropIn(signature(old), signature(replacement))).toBe(why);
});

test("a problem has its file and line, and the summary says what was compared", () => {
  const root = ovenProject();
  expect(sundown(root, ["registry", "verify", "--runtime"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("Verified 5 entries and 1 example against oven 3.0: no problems."),
  });
  expect(sundown(root, ["registry", "verify", "--project-version", "3.10"]).stdout).toBe(
    "src/oven/deprecations.toml:41: overdue: oven.bake: Its removal was due in 3.10, and 3.10 still has it.\n",
  );
});

test("an export that no longer says what the registry does is drift, and a warning of `validate`", () => {
  const root = library(WARNS, {});
  sundown(root, ["registry", "export", "--output", "deprecations.json"]);
  expect(verified(root)).toEqual([]);
  writeFiles(root, { "oven/deprecations.toml": HEADING + entry({ reason: '"safety"' }) });
  expect(verified(root)).toEqual([expect.stringMatching(/^stale-export: .* has an older form of "oven.bake". Run: /)]);
  expect(sundown(root, ["registry", "validate", "--strict"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("deprecations.json"),
  });
});

test("a misspelled module is drift, and code that cannot be found is an error", () => {
  const root = library(WARNS, {});
  writeFiles(root, {
    "a.toml": HEADING + entry() + entry({ module: '"ovne"' }),
    "b.toml": HEADING + entry({ module: '"ovne"' }),
  });
  expect(verified(root, "a.toml")).toEqual([expect.stringContaining("missing-target")]);
  expect(() => verified(root, "b.toml")).toThrow("The code of ovne is neither beside the registry nor installed");
  expect(verified(project(), join(root, "a.toml"), "--package", join(root, "oven"))).toEqual([]);
});

test("an exception allows only its kind, and one that allows nothing is drift", () => {
  const root = library(SILENT, {});
  const allowing = (text: string) => {
    writeFiles(root, { "allowed.txt": text });
    return verified(root, "--allow", "allowed.txt").map((line) => line.split(":")[0]);
  };
  expect(allowing("# It warns in C.\r\nno-warning oven.b*  # why\r\n")).toEqual([]);
  expect(allowing("oven.bake")).toEqual([]);
  expect(allowing("overdue oven.bake")).toEqual(["no-warning", "unused-exception"]);
  expect(() => allowing("\nno-warnings oven.bake")).toThrow('allowed.txt:2: unknown kind "no-warnings". Did you');
  expect(() => allowing("no-warning oven.bake warns in C")).toThrow("put # before a comment");
  expect(allowing("No-Warning: oven.bake:")).toEqual([]);
});

describe("--runtime", () => {
  const example = (code: string) => ({ example: JSON.stringify(`import oven\n${code}`) });

  test("is the only thing that runs code", () => {
    const root = library(`${WARNS}open(__file__ + ".ran", "w").close()\n`, example("oven.bake(1)"));
    expect(verified(root)).toEqual([]);
    expect(sundown(root, ["list", "oven"]).status).toBe(0);
    expect(sundown(root, ["diff", "oven", "oven"]).status).toBe(0);
    expect(existsSync(join(root, "oven/__init__.py.ran"))).toBe(false);
    expect(verified(root, "--runtime")).toEqual([]);
    expect(existsSync(join(root, "oven/__init__.py.ran"))).toBe(true);
  });

  test.each([
    ["pass", "raised no warning, and the entry says DeprecationWarning"],
    ["import warnings; warnings.warn('x')", "raised UserWarning"],
    ["oven.bake()", "failed with TypeError"],
    ["import os; os._exit(3)", "ended the interpreter"],
  ])("%s: %s", (code, message) => {
    expect(verified(library(WARNS, example(code)), "--runtime")).toEqual([
      expect.stringContaining(`example: Its example ${message}`),
    ]);
  });

  test("ends an example that takes too long", () => {
    const root = library(WARNS, example("import time; time.sleep(600)"));
    expect(verified(root, "--runtime", "--timeout", "0.5")).toEqual(["example: Its example did not end within 0.5 s."]);
  });

  test("proves a warning that cannot be read from the code", () => {
    const root = library(`def bake(food):\n    exec(${JSON.stringify(warn())})\n`, example("oven.bake(1)"));
    expect(verified(root)).toEqual([expect.stringContaining("no-warning")]);
    expect(verified(root, "--runtime")).toEqual([]);
  });
});

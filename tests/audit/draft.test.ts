import { join } from "node:path";
import { expect, test } from "vitest";
import { loadRegistry } from "../../src/registry/load.ts";
import { checkJson } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";

const warn = (message: string) => `warnings.warn(${JSON.stringify(message)}, DeprecationWarning, stacklevel=2)`;
const always = (message: string) => `(food):\n    ${warn(message)}`;
const when = (parameters: string, condition: string, message: string) =>
  `(${parameters}):\n    if ${condition}:\n        ${warn(message)}`;

const NO_VERSIONS = { version: { deprecated: "unknown", removed: "tbd" } };
const UNSTATED = { reason: "other", rationale: "reason not stated" };
const using = (name: string) => ({ reason: "superseded", replace: { name } });

/** A function's name, the rest of its definition, and the fields of its one entry other than its target. */
const FUNCTIONS: [string, string, object][] = [
  [
    "stock",
    always("stock() is deprecated since 2.1 and will be removed in Oven 3.0. Use grill() instead."),
    { version: { deprecated: "2.1", removed: "3.0" }, ...using("oven.grill") },
  ],
  ["dated", always("Deprecated since March 1, 2024."), { ...UNSTATED, description: "Deprecated since March 1, 2024." }],
  [
    "foreign",
    always("Deprecated, and will be removed in Python 3.16."),
    { ...UNSTATED, description: "Deprecated, and will be removed in Python 3.16." },
  ],
  [
    "absent",
    always("absent is deprecated, use nowhere() instead"),
    { reason: "superseded", replace: { description: "Use nowhere() instead." } },
  ],
  ["lone", always("lone is deprecated. Please refer to :func:`grill`."), using("oven.grill")],
  [
    "remark",
    always("Call to deprecated function remark. (Use grill) -- Deprecated since version 2.1."),
    { version: { deprecated: "2.1", removed: "tbd" }, ...using("oven.grill") },
  ],
  [
    "coloured",
    always("coloured is deprecated. Please use \u001b[91moven.grill\u001b[0m instead."),
    using("oven.grill"),
  ],
  [
    "keyword",
    when("token=None, name=None", "token is not None", "The `token=` keyword has been moved to `name=`."),
    { arg: { name: "token", except: "None" }, ...using("name") },
  ],
  [
    "linked",
    always("linked is deprecated. See https://example.org/why for details."),
    { ...UNSTATED, moreinfo: "https://example.org/why" },
  ],
  [
    "renamed",
    when(
      "fan=None, blower=None",
      "fan is not None and blower is None",
      "fan is deprecated, use blower argument instead",
    ),
    { arg: { name: "fan", except: "None" }, ...using("blower") },
  ],
  [
    "guarded",
    when("fan=None", "fan is not None and not STATE.is_quiet()", "The fan argument is deprecated and has no effect."),
    {
      arg: { name: "fan", except: "None" },
      reason: "defunct",
      description: "The fan argument is deprecated and has no effect.",
    },
  ],
  [
    "passing",
    when("copy=None", "copy is not None", "The copy keyword is deprecated. Use grill() to get a hot copy."),
    {
      arg: { name: "copy", except: "None" },
      reason: "superseded",
      replace: { description: "Use grill() to get a hot copy." },
    },
  ],
  [
    "values",
    when("mode", "mode == 'gas' or mode == 'coal'", "That fuel is deprecated."),
    { arg: { name: "mode", value: ['"gas"', '"coal"'] }, ...UNSTATED, description: "That fuel is deprecated." },
  ],
  [
    "branch",
    when("trays", "not isinstance(trays, Tray) and isinstance(trays, tuple)", "Passing a tuple is deprecated."),
    { arg: { name: "trays", type: "tuple" }, ...UNSTATED, description: "Passing a tuple is deprecated." },
  ],
  [
    "worded",
    when("food", "STATE.is_frozen(food)", "Baking frozen food is deprecated."),
    { id: "oven.worded-when", behavior: "when baking frozen food", ...UNSTATED },
  ],
  [
    "favoured",
    always("favoured is obsolete and deprecated in favor of the `GRILL` setting."),
    { reason: "superseded", replace: { description: "Use the ``GRILL`` setting." } },
  ],
  ["obsoleted", always("obsoleted() is obsoleted by grill()."), using("oven.grill")],
  [
    "unset",
    when("fan=UNSET", "not isinstance(fan, _Unset)", "Argument fan is deprecated."),
    { arg: { name: "fan" }, ...UNSTATED },
  ],
  [
    "sentinel",
    when("fan=Tray()", "not isinstance(fan, Tray)", "Argument fan is deprecated. Trying to go on instead."),
    { arg: { name: "fan" }, ...UNSTATED, description: "Trying to go on instead." },
  ],
  [
    "several",
    when("fan=1, heat=2", "fan != STATE.fan() or heat != STATE.heat()", "Arguments fan and heat are deprecated."),
    { arg: { name: ["fan", "heat"] }, ...UNSTATED },
  ],
  [
    "typed",
    when("label", "isinstance(label, str)", "Passing a str is deprecated, use `bytes`."),
    {
      arg: { name: "label", type: "str" },
      reason: "superseded",
      replace: { type: "bytes" },
      description: "Passing a str is deprecated.",
    },
  ],
  [
    "starred",
    when("*trays", "trays", "Passing positional arguments to starred() is deprecated."),
    { arg: { name: "*", index: 0 }, ...UNSTATED },
  ],
];

const LIBRARY = {
  "lib/oven/__init__.py": `import warnings
from thermostat import STATE
__version__ = "2.5"
class Tray: ...
class _Unset: ...
UNSET = _Unset()
def grill(food):
    return food
${FUNCTIONS.map(([name, rest]) => `def ${name}${rest}\n`).join("")}
def toast(food):
    ${warn("toast() is deprecated. Use grill() instead.")}
    return grill(food)
def soak():
    ${warn("soak() is deprecated. Hold the peak temperature yourself.")}
`,
};

function drafted(files: Record<string, string> = {}) {
  const root = project({ ...LIBRARY, ...files });
  expect(sundown(root, ["list", "lib/oven", "--output", "draft.toml"]).status).toBe(0);
  return root;
}

test("a draft says each thing once, states only facts, and verifies", () => {
  const root = drafted();
  const { entries, warnings } = loadRegistry(join(root, "draft.toml"));
  expect(warnings).toEqual([]);
  for (const [name, , fields] of FUNCTIONS) {
    const own = entries.filter((entry) => entry.fields.name === name).map((entry) => entry.fields);
    expect.soft(own).toEqual([{ module: "oven", name, type: "function", ...NO_VERSIONS, ...fields }]);
  }
  expect(sundown(root, ["registry", "verify", "draft.toml", "--package", "lib/oven"])).toMatchObject({ status: 0 });
});

test("overrides and accessors that give one warning are one entry", () => {
  const root = project({
    "lib/rack/__init__.py": `import warnings
class Rack:
    def load(self):
        if self.shelves:
            ${warn("Setting shelves is deprecated. Override load().")}
    @property
    def Size(self):
        ${warn("Access to deprecated property Size. Use size instead.")}
    @Size.setter
    def Size(self, value):
        ${warn("Write to deprecated property Size. Use size instead.")}
class Tall(Rack):
    def load(self):
        return super().load()
`,
  });
  expect(sundown(root, ["list", "lib/rack", "--output", "draft.toml"]).status).toBe(0);
  expect(loadRegistry(join(root, "draft.toml")).entries.map(({ fields }) => [fields.name, fields.behavior])).toEqual([
    ["Rack.load", "when setting shelves"],
    ["Rack.Size", undefined],
  ]);
});

test("a check with an unedited draft keeps the findings, the advice and the fixes of a plain one", () => {
  const calls = [
    "toast(1)",
    "stock(1)",
    "renamed(fan=1)",
    "renamed()",
    "values('gas')",
    "values('wood')",
    "soak()",
    "absent(1)",
  ];
  const root = drafted({ "app.py": `import oven\n${calls.map((call) => `oven.${call}\n`).join("")}` });
  const [plain = [], withDraft = []] = [[], ["--registry", "draft.toml"]].map(
    (flags) => checkJson(root, ["app.py", "--search-path", "lib", ...flags]).findings,
  );
  const essence = ({ line, confidence, deprecatedIn, removedIn, fix }: (typeof plain)[number]) => ({
    line,
    confidence,
    deprecatedIn,
    removedIn,
    ...(fix && { fix }),
  });
  expect(plain.map(({ line }) => line)).toEqual([2, 3, 4, 6, 8, 9]);
  expect(plain[0]?.fix?.safe).toBe(true);
  // The draft has looked a name up in the code, so it may have a fix where the message alone gave none.
  expect(withDraft).toMatchObject(plain.map(essence));
  expect(withDraft.map(({ origin }) => origin)).toEqual(plain.map(() => "registry"));
  expect(withDraft.map(({ message }) => message).join("\n")).toMatch(
    /grill.*grill.*blower.*fuel.*peak temperature.*nowhere/s,
  );
});

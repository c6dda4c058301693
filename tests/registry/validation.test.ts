import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { loadRegistries } from "../../src/registry/gather.ts";
import { CPYTHON_REGISTRY } from "../../src/workspace/assets.ts";
import { project, sundown } from "../support/project.ts";
import { entry, faultsIn, HEADING, loaded, OVEN_REGISTRY } from "./registries.ts";

test("every fault is reported at once, each with its line and its mend", () => {
  const text = `${HEADING}
[[py]]
module = "oven"
name = "bake"
version = { deprecated = 3.10, removed = "4.0" }
reason = "obsolet"

[[py]]
module = "oven"
name = "roast"
type = "function"
behavior = "while hot"
reason = "other"
colour = "red"

[py.version]
deprecated = "3.9"
removed = "3.1"
`;
  expect(faultsIn(text)).toEqual([
    " has 6 faults:",
    ':5: `type` is missing. Add what the name is, such as type = "function".',
    ":6: `version.deprecated` is a number, so that 3.10 would read as 3.1. Put the version in quotes.",
    ':7: `reason` has the unknown value "obsolet". Did you mean "obsolete"?',
    ':13: an entry with a `behavior` needs an `id`. Add one, such as id = "open-while-hot".',
    ':14: the reason "other" needs a `rationale`. Add one phrase that says why.',
    expect.stringMatching(/^:15: warning: unknown field "colour"/),
    ":19: `version.removed` (3.1) is before the deprecation (3.9). Did you mean 3.10?",
  ]);
});

const FAULTS: [Record<string, string | null>, string][] = [
  [{ module: null }, "`module` is missing"],
  [{ reason: null }, "`reason` is missing. Add it: one of correctness"],
  [{ version: null }, "`version.deprecated` is missing"],
  [{ version: '"2.0"' }, "It takes a table with deprecated"],
  [{ version: '{ deprecated = "2.0" }' }, "`version.removed` is missing"],
  [{ version: '{ deprecated = "2.0", removed = "soon" }' }, '"soon" is not a version'],
  [{ version: '{ deprecated = "2.0", warned = "1.5", removed = "tbd" }' }, "(1.5) is before the deprecation"],
  [{ name: '"bake()"' }, "is not a Python name"],
  [{ name: "[]" }, "`name` is empty"],
  [{ name: null }, "the whole module would be meant"],
  [{ arg: '{ name = "x", kind = "positon" }' }, 'Did you mean "position"?'],
  [{ arg: '{ name = "x", kind = "default", value = "1" }' }, "is about omitting the argument"],
  [{ arg: '{ name = "x", kind = "optional", matches = "a" }' }, "Remove its `matches`."],
  [{ arg: '{ name = "**", type = "str" }' }, "Remove its `type`."],
  [{ arg: '{ name = ["**", "x"] }' }, "Give the named parameters an entry of their own"],
  [{ arg: '{ name = "*x" }' }, "is not the name of a parameter"],
  [{ arg: '{ name = ["x", "y"], index = 0 }' }, "`index` is the position of one parameter"],
  [{ id: '"a b"' }, "cannot hold spaces"],
  [{ id: '"a"', behavior: '["sett"]' }, 'Did you mean "set"?'],
  [{ replace: '{ name = ["a", "b"], dropin = true }' }, "exactly one `replace.name`"],
  [{ replace: '{ name = "a", dropin = "yes" }' }, "It takes true or false"],
  [{ soft: "true" }, "a soft deprecation has no removal"],
  [{ raises: "false", version: '{ deprecated = "2.0", warned = "2.1", removed = "tbd" }' }, "`raises` is false"],
];

test.each(FAULTS)("%j is a fault: %s", (fields, message) => {
  expect(faultsIn(HEADING + entry(fields)).join("\n")).toContain(message);
});

test.each([
  [HEADING + entry() + entry(), ':8: duplicate id "oven.bake": the entry on line 2 has it too'],
  [entry(), ":1: `_schema_version` is missing"],
  ['_schema_version = "1.0"', "Upgrade Sundown"],
  [HEADING + entry().replace("[[py]]", "[py]"), "Begin each with [[py]]"],
  [HEADING + entry().replace("[[py]]", "[[python]]"), 'unknown key "python"'],
  [`${HEADING}[project]\npreview = true`, "`preview` needs the `version`"],
  [HEADING + entry({ name: "“bake”" }), "Replace the curly quotes"],
  [HEADING.replace(" ", "\u00a0"), "Replace the no-break"],
  ["\n", "the registry is empty"],
])("the file %j is refused: %s", (text, message) => {
  expect(faultsIn(text).join("\n")).toContain(message);
});

test("a duplicate id is reported together with the other faults of its entry", () => {
  const faults = faultsIn(HEADING + entry({ id: '"a"' }) + entry({ id: '"a"', reason: '"why"' }));
  expect(faults).toEqual([
    " has 2 faults:",
    expect.stringContaining('duplicate id "a"'),
    expect.stringContaining('"why"'),
  ]);
});

test("a newer file loads, with warnings", () => {
  const { entries, warnings } = loaded(`_schema_version = "0.2"\n${entry({ owner: '"me"' })}`);
  expect(entries).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining("is newer"), expect.stringContaining('unknown field "owner"')]);
});

test("derived ids, which docs link to, never change", () => {
  const text = [
    entry({ name: '["bake", "roast"]' }),
    entry({ name: null, type: null }),
    entry({ arg: '{ name = "unit", kind = "positional" }' }),
    entry({ arg: '{ name = "n", type = "~a.B", value = -1 }' }),
    entry({ name: '"Oven_Light"' }, "c"),
    entry({ name: '"-X hot"', type: null }, "program"),
  ];
  expect(loaded(HEADING + text.join("")).entries.map(({ id }) => id)).toEqual([
    "oven.bake",
    "oven",
    "oven.bake-unit-position",
    "oven.bake-n-a.B-minus1",
    "c-Oven_Light",
    "program-X-hot",
  ]);
});

describe("registry validate", () => {
  test("finds the project's registry, and fails on a warning only with --strict", () => {
    const root = project({ "src/oven/deprecations.toml": HEADING + entry({ colour: '"red"' }) });
    expect(sundown(root, ["registry", "validate"])).toMatchObject({
      status: 0,
      stdout: "src/oven/deprecations.toml is valid, with 1 entry and 1 warning.\n",
    });
    expect(sundown(root, ["registry", "validate", "--strict"]).status).toBe(1);
  });

  test("reports the faults of all its files", () => {
    const root = project({ "a.toml": entry(), "b.toml": HEADING + entry({ reason: null }) });
    const { status, stderr } = sundown(root, ["registry", "validate", "a.toml", "b.toml", "c.toml"]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/a\.toml:1: .*b\.toml:2: .*c\.toml: .*no such file/s);
  });

  test("takes a folder for one registry, whose ids must differ", () => {
    const root = project({ "parts/a.toml": HEADING + entry(), "parts/b/c.toml": HEADING + entry() });
    const { status, stderr } = sundown(root, ["registry", "validate", "parts"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('b/c.toml:2: duplicate id "oven.bake"')]);
  });
});

test("the JSON Schema accepts real registries, and refuses what it can tell is wrong", () => {
  const isValid = new Ajv({ strict: false }).compile(JSON.parse(sundown(project(), ["registry", "schema"]).stdout));
  const plain = (text: string) => JSON.parse(JSON.stringify(parse(text)));
  for (const { path } of loadRegistries([OVEN_REGISTRY, CPYTHON_REGISTRY]))
    expect(isValid(plain(readFileSync(path, "utf8"))), path).toBe(true);
  const wrong: Record<string, string | null>[] = [
    { module: null },
    { type: null },
    { reason: '"other"' },
    { reason: '["alias", "other"]' },
    { behavior: '"when hot"' },
    { colour: '"red"' },
    { version: '{ deprecated = 3.10, removed = "tbd" }' },
  ];
  expect(wrong.filter((fields) => isValid(plain(HEADING + entry(fields))))).toEqual([]);
});

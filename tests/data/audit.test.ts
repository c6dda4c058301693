import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { audit, cpythonRegistries } from "../../scripts/audit-cpython/audit.ts";
import { loadRegistry } from "../../src/registry/load.ts";
import { project } from "../support/project.ts";
import { realPythons } from "../workspace/pythons.ts";

function registryOf(...entries: string[]) {
  const text = ['_schema_version = "0.1"', ...entries.map((each) => `[[py]]\nreason = "alias"\n${each}`)].join("\n");
  return loadRegistry(join(project({ "deprecations.toml": text }), "deprecations.toml"));
}

test("python3 contradicts no entry", async () => {
  const { contradictions, claims } = await audit(cpythonRegistries(), ["python3"]);
  expect(contradictions).toEqual([]);
  expect(Object.keys(claims).sort()).toEqual(["failure", "name", "parameter", "replacement", "warning"]);
});

test("the audit finds each kind of false claim", async () => {
  const entry = (name: string, version: string, more = "") =>
    `module = "logging"\nname = "${name}"\ntype = "function"\nversion = { deprecated = "3.3", ${version} }\n${more}`;
  const silent = 'warned = false, removed = "tbd"';
  const registry = registryOf(
    entry("info", 'removed = "3.6"'),
    entry("shout", silent),
    entry("debug", silent, 'replace = { name = "logging.whisper" }'),
    entry("getLogger", 'removed = "tbd"'),
    entry("warn", silent, 'example = "import logging; logging.warn(1)"'),
    entry("addLevelName", silent, 'arg = { name = "level", index = 1 }'),
    entry("disable", 'removed = "3.6"', 'arg = { name = "level" }'),
    entry("log", 'removed = "3.6"', 'arg = { name = "level" }\nexample = "import logging; logging.log(0, 1)"'),
  );
  const { contradictions } = await audit([registry], ["python3"]);
  expect(contradictions.map((each) => each.replace(/^.*: in 3\.\d+, /, ""))).toEqual([
    "logging.info still exists",
    "logging.shout does not exist",
    "the replacement logging.whisper does not exist",
    "logging.getLogger gives no warning",
    "use 1 of the example gives a DeprecationWarning",
    "`level` of logging.addLevelName is at 0",
    "logging.disable still has `level`",
    "after the removal, use 1 of the example raises nothing",
  ]);
});

const pair = [11, 12].flatMap((wanted) => realPythons(6).find(({ minor }) => minor === wanted)?.executable ?? []);

test.skipIf(pair.length < 2)("the audit lists what vanishes without an entry", async () => {
  const registry = registryOf('module = "imp"\nversion = { deprecated = "3.4", removed = "3.12" }');
  const names = (await audit([registry], pair)).vanished.map((each) => each.split(" ")[0]);
  expect(names).toEqual(expect.arrayContaining(["asyncore", "ssl.wrap_socket", "pathlib.Path.link_to"]));
  // `ast.Num` is still served by the module's `__getattr__`.
  expect(names.filter((name) => /^imp\b|^asyncore\.|^ast\.Num/.test(name))).toEqual([]);
});

test("the files are sound, short and linked, and no two entries share an id", () => {
  const registries = cpythonRegistries();
  const entries = registries.flatMap((each) => each.entries);
  const ids = entries.map(({ id }) => id);
  expect(registries.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(registries.filter(({ path }) => readFileSync(path, "utf8").split("\n").length > 400)).toEqual([]);
  expect(entries.filter(({ fields }) => !fields.moreinfo?.startsWith("https://"))).toEqual([]);
  expect(ids.filter((id, index) => ids.indexOf(id) !== index)).toEqual([]);
});

/** The files in `fixtures/registry-0.1` were written by `sundown registry export` of release 0.1.0. Never write them again. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { loadRegistry } from "../../src/registry/load.ts";
import { writeRegistry } from "../../src/registry/write.ts";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { checkJson } from "../support/library.ts";
import { project } from "../support/project.ts";

const pathOf = (name: string) => join(PACKAGE_ROOT, "tests/fixtures/registry-0.1", name);
const textOf = (name: string) => readFileSync(pathOf(name), "utf8");

const FILES = [
  ["deprecations.toml", "toml", 13],
  ["published.json", "json", 13],
  ["flat.json", "flat-json", 5],
  ["flat.toml", "flat-toml", 5],
  ["flat.csv", "csv", 4],
  ["flat.tsv", "tsv", 4],
] as const;

afterEach(() => vi.unstubAllEnvs());

test.each(FILES)("%s opens without a warning, and all that it holds is written again", (name, format, count) => {
  vi.stubEnv("SOURCE_DATE_EPOCH", "0");
  const registry = loadRegistry(pathOf(name));
  expect(registry.warnings).toEqual([]);
  expect(registry.entries).toHaveLength(count);
  const { text } = writeRegistry(registry, format);
  // The published JSON may have gained fields.
  if (format === "json") expect(JSON.parse(text)).toMatchObject(JSON.parse(textOf(name)));
  else expect(text).toBe(textOf(name));
});

test("the published JSON holds the registry that it was made from", () => {
  expect(writeRegistry(loadRegistry(pathOf("published.json")), "toml").text).toBe(textOf("deprecations.toml"));
});

test.each(FILES)("a check reads %s", (name) => {
  const root = project({
    "oven/__init__.py": "class Oven:\n    def toast(self): ...\n    def grill(self): ...\n",
    "app.py": "import oven\noven.Oven().toast()\n",
  });
  expect(checkJson(root, ["app.py", "--registry", pathOf(name)]).findings).toMatchObject([
    { line: 2, symbol: "oven.Oven.toast", deprecatedIn: "2.1", replacements: ["oven.Oven.grill"] },
  ]);
});

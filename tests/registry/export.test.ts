import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { qualifiedName } from "../../src/model/deprecation.ts";
import { deprecationsOf } from "../../src/registry/deprecations.ts";
import { type Fields, listOf } from "../../src/registry/fields.ts";
import { REGISTRY_FORMATS, type RegistryFormat } from "../../src/registry/format-names.ts";
import { joinRegistries, loadRegistries } from "../../src/registry/gather.ts";
import { loadRegistry } from "../../src/registry/load.ts";
import { idOf, type Registry } from "../../src/registry/registry.ts";
import { writeRegistry } from "../../src/registry/write.ts";
import { CPYTHON_REGISTRY } from "../../src/workspace/assets.ts";
import { project, sundown } from "../support/project.ts";
import { runPython } from "../workspace/pythons.ts";
import { entry, HEADING, loaded, OVEN_REGISTRY, ovenProject } from "./registries.ts";

const FLAT = ["flat-json", "flat-toml", "csv", "tsv"] as const;

const awkward = fc.constantFrom(..."\"'\\\n\t\r,;=+@#*`| é💥\u2028\u0007\u007f", "'''", '"""', "3.10", "word");
const prose = fc.stringOf(awkward, { maxLength: 12 });
const phrase = prose.map((text) => text.trim()).filter(Boolean);
const some = <T>(one: fc.Arbitrary<T>) => fc.oneof(one, fc.uniqueArray(one, { minLength: 1, maxLength: 3 }));
const named = (type: string, ...names: string[]) =>
  fc.record({ name: some(fc.constantFrom(...names)), type: fc.constant(type) });
const parameter = some(fc.constantFrom("fan", "größe"));
const argument = fc.oneof(
  fc.record({ name: parameter }),
  fc.record({ name: parameter, kind: fc.constantFrom("position", "keyword", "optional", "default") }),
  fc.record({ name: parameter, type: some(fc.constantFrom("str", "~a.B")) }),
  fc.record({ name: parameter, value: some(fc.constantFrom<string | number | boolean>("'x'", "None", 0, 1.5, false)) }),
  fc.record({ name: parameter, matches: fc.constantFrom("^a\\d*$", "['\"]", "\\\\[^]") }),
  fc.record({ name: fc.constant("fan"), index: fc.nat(2) }),
  fc.constant({ name: "**" }),
);
const callable = fc.oneof(
  named("function", "bake", "röst"),
  named("method", "Oven.load", "tray.fill"),
  named("class", "Oven"),
);
const target = fc.oneof(
  fc.constant({}),
  callable,
  named("attribute", "Oven.fan", "LIMIT"),
  named("enum_member", "Mode.ECO", "Mode.TURBO"),
  fc.tuple(callable, argument).map(([names, arg]) => ({ ...names, arg })),
  fc.tuple(callable, argument, argument).map(([names, ...args]) => ({ ...names, args })),
);
const details = fc.record(
  {
    module: some(fc.constantFrom("oven", "oven.parts")),
    version: fc.record({
      deprecated: fc.constantFrom("1", "2.0", "3.9", "3.10", "3.10.1", "3.11rc1", "unknown"),
      removed: fc.constantFrom("3.20", "4.0", "notscheduled", "notplanned", "tbd"),
    }),
    reason: some(fc.constantFrom("alias", "safety")),
    rationale: phrase,
    behavior: fc.oneof(fc.constant(false), fc.constantFrom(["set", "del"], ["call", "subclass"]), phrase),
    replace: fc.record(
      { name: some(fc.constantFrom("~oven.grill", "mar1")), description: phrase },
      { requiredKeys: [] },
    ),
    raises: fc.constantFrom<string | false>("FutureWarning", false),
    description: prose,
    example: prose,
  },
  { requiredKeys: ["module", "version", "reason"] },
);
const registries = fc
  .tuple(fc.constantFrom(null, "3.12", "3.20"), fc.array(fc.tuple(target, details), { maxLength: 5 }))
  .map(([version, parts]): Registry => {
    const entries = parts.map(([names, rest], at) => {
      const fields = { ...(at > 0 || rest.behavior ? { id: `entry-${at}` } : {}), ...names, ...rest } as Fields;
      return { domain: "py" as const, id: idOf("py", fields), fields, line: at + 1 };
    });
    return { path: "deprecations.toml", project: { name: "oven", version }, entries, warnings: [] };
  });

function through(folder: string, registry: Registry, format: RegistryFormat) {
  const path = join(folder, `out.${format.replace("flat-", "")}`);
  const written = writeRegistry(registry, format);
  writeFileSync(path, written.text);
  return { ...written, back: loadRegistry(path) };
}

const contents = ({ project, entries }: Registry) => ({
  project,
  entries: entries.map(({ id, domain, fields }) => ({ id, domain, fields })),
});

/** What a check depends on. */
const meanings = (registry: Registry) =>
  new Set(
    deprecationsOf(registry).map(({ target, when, lifecycle: { deprecatedIn, removal } }) =>
      JSON.stringify([
        target.domain,
        qualifiedName(target),
        when,
        deprecatedIn,
        "version" in removal && removal.version,
      ]),
    ),
  );

describe("a round trip", () => {
  test.each(["toml", "json"] as const)("through %s loses nothing", (format) => {
    const folder = project();
    const holds = (registry: Registry) =>
      void expect(contents(through(folder, registry, format).back)).toEqual(contents(registry));
    fc.assert(fc.property(registries, holds), { seed: 8, numRuns: 150 });
    holds(joinRegistries(loadRegistries([CPYTHON_REGISTRY])));
  });

  test.each(FLAT)("through %s keeps exactly what it does not say that it left out", (format) => {
    const folder = project();
    const holds = (registry: Registry) => {
      const { back, losses } = through(folder, registry, format);
      const entries = registry.entries.filter(({ id }) => !losses.some((loss) => loss.startsWith(`Left out ${id}:`)));
      // A row has no place for the position of a parameter, which the losses name as a field.
      const rows = entries.map((each) => ({
        ...each,
        fields: {
          ...each.fields,
          args: undefined,
          arg: [...listOf(each.fields.arg), ...listOf(each.fields.args)].map(({ name }) => ({ name }))[0],
        },
      }));
      const narrowed = entries.filter(({ fields: { arg, args = [] } }) =>
        [arg, ...args].some((each) => each?.kind || each?.type || each?.value !== undefined || each?.matches),
      );
      expect(narrowed).toEqual([]);
      expect(entries.filter(({ fields }) => listOf(fields.args).length > 1)).toEqual([]);
      expect(meanings(back)).toEqual(meanings({ ...registry, entries: rows }));
    };
    fc.assert(fc.property(registries, holds), { seed: 8, numRuns: 150 });
    holds(joinRegistries(loadRegistries([CPYTHON_REGISTRY])));
  });

  test.each(REGISTRY_FORMATS)("through %s writes the same file again", (format) => {
    vi.stubEnv("SOURCE_DATE_EPOCH", "0");
    const { text, back } = through(project(), loadRegistry(OVEN_REGISTRY), format);
    expect(back.entries.length).toBeGreaterThan(3);
    expect(writeRegistry(back, format).text).toBe(text);
    vi.unstubAllEnvs();
  });

  test("of rows through the published JSON keeps their package and status", () => {
    const rows =
      "package,api,api_type,status,deprecated_at,removed_at,replacement\na,a.f,function,removed,1,2,\nb-c,B_f,c-api,deprecated,1,,\n";
    const { back } = through(project(), loaded(rows, "a.csv"), "json");
    expect(writeRegistry(back, "csv", { plain: true }).text).toBe(rows);
  });
});

test.each(["toml", "json"] as const)("%s keeps a preview, a withdrawal and a pattern", (format) => {
  const version = '{ deprecated = "unknown", withdrawn = "3.0", removed = "notplanned" }';
  const registry = loaded(
    `${HEADING}[project]\nversion = "2.5"\npreview = true\n${entry({ version, arg: "{ name = 'x', matches = '\\d' }" })}`,
  );
  const { back } = through(project(), registry, format);
  expect(contents(back)).toEqual(contents(registry));
  expect(JSON.parse(writeRegistry(back, "json").text)).toMatchObject({
    metadata: { preview: true },
    deprecations: { "oven.bake-x": { arg: { matches: "\\d" }, version: { withdrawn: "3.0" }, granularity: "value" } },
  });
});

test("a flat format says what it could not hold", () => {
  const { status, stdout, stderr } = sundown(ovenProject(), ["registry", "export", "--format", "tsv"]);
  expect(status).toBe(0);
  expect(stdout).toContain('oven\toven.coal\tmodule\tremoved\t="1.0"\t="3.0"\t\n');
  expect(stdout).not.toMatch(/load|bake/);
  expect(stderr).toMatch(/Left out load-sequence: only some uses.*Left out oven.bake-steam.*`envvar`.*replace.dropin/s);
});

test.each([
  [{ soft: "true", version: '{ deprecated = "2.0", removed = "notplanned" }' }, "only discouraged"],
  [{ version: '{ deprecated = "2.0", withdrawn = "2.1", removed = "notplanned" }' }, "withdrawn"],
  [{ arg: '{ name = "**" }' }, "only some uses"],
  [{ arg: '{ name = "mode", matches = "U" }' }, "only some uses"],
  [{ id: '"a"', behavior: '["subclass"]' }, "only some uses"],
])("%j gets no row", (fields, why) => {
  const { text, losses } = writeRegistry(loaded(HEADING + entry(fields)), "flat-json");
  expect([JSON.parse(text).apis, losses]).toEqual([[], [expect.stringContaining(why)]]);
});

test.each(["csv", "tsv"] as const)(
  "no cell of %s is a number or a live formula, as Python's reader sees it",
  (format) => {
    const advice = ['=HYPERLINK("x")', "+1", "-x", "@a", "'=b", '"quoted", and more', "é"];
    const version = '{ deprecated = "3.10", removed = "4" }';
    const entries = advice.map((text, at) =>
      entry({ name: `"f${at}"`, version, replace: `{ description = ${JSON.stringify(text)} }` }),
    );
    const folder = project();
    const { back } = through(folder, loaded(HEADING + entries.join("")), format);
    const read = `import csv, json; print(json.dumps(list(csv.reader(open("out.${format}", encoding="utf-8-sig", newline=""), "${format === "csv" ? "excel" : "excel-tab"}"))[1:]))`;
    const cells = (JSON.parse(runPython("python3", ["-c", read], { cwd: folder })) as string[][]).map((row) =>
      row.slice(4),
    );
    expect(cells).toEqual(advice.map((text, at) => ['="3.10"', '="4"', at < 5 ? `'${text}` : text]));
    expect(back.entries.map(({ fields }) => fields.replace?.description ?? fields.replace?.name)).toEqual(advice);
  },
);

test("the published JSON has the derived facts and the indexes, and is reproducible", () => {
  const { stdout } = sundown(ovenProject(), ["registry", "export"], { env: { SOURCE_DATE_EPOCH: "86400" } });
  const published = JSON.parse(stdout);
  expect(published).toMatchObject({
    schema_version: "0.1",
    metadata: { project: "oven", version: "3.0", generated_at: "1970-01-02T00:00:00Z" },
    enums: { reason: { alias: expect.any(String) } },
    deprecations: {
      "load-sequence": { targets: ["oven.Oven.load", "oven.Oven.reload"], granularity: "type", source: { line: 19 } },
      "oven.bake-steam": {
        granularity: "param",
        removal: "scheduled",
        versions: { removed: { string: "3.10", parsed: [3, 10] } },
      },
      "oven.coal": { status: "removed", notice: { text: expect.stringContaining(", removed in version 3.0") } },
    },
    bytarget: { "oven.Oven.reload": ["load-sequence"] },
    names: {
      deprecated: { py: ["oven.Mode.TURBO", "oven.Oven.toast"], c: ["Oven_Light"] },
      removed: { py: ["oven.coal"] },
    },
    params: { "oven.bake": { steam: ["oven.bake-steam"] } },
  });
});

test("a fault in the published JSON is reported at its line", () => {
  const lines = writeRegistry(loadRegistry(OVEN_REGISTRY), "json").text.replace(
    '"reason": "alias"',
    '"reason": "alas"',
  );
  const line = lines.split("\n").findIndex((each) => each.includes("alas")) + 1;
  expect(() => loaded(lines, "a.json")).toThrow(`a.json:${line}: \`reason\` has the unknown value "alas"`);
});

test("the ending of --output chooses the format, and the registry itself is never overwritten", () => {
  const root = ovenProject();
  expect(sundown(root, ["registry", "export", "--output", "a/b.csv", "--project-version", "4.0"]).stdout).toBe("");
  expect(readFileSync(join(root, "a/b.csv"), "utf8")).toContain("Oven_Light,c-api,removed");
  const own = "src/oven/deprecations.toml";
  expect(sundown(root, ["registry", "export", own, "--format", "csv", "--output", own]).status).toBe(2);
  expect(readFileSync(join(root, own), "utf8")).toBe(readFileSync(OVEN_REGISTRY, "utf8"));
});

import { expect, test } from "vitest";
import { faultsIn, loaded } from "./registries.ts";

const ROWS = [
  ["package", "api", "api_type", "status", "deprecated_at", "removed_at", "replacement"],
  ["oven", "oven.Oven.toast", "method", "deprecated", "3.9", "3.10", "oven.Oven.grill"],
  ["oven", "oven.coal", "module", "removed", "1.0", "2.0", "a café's stove"],
  ["oven", "Oven_Light", "c-api", "deprecated", "2.0", "", ""],
];
const table = (rows: string[][], separator = ",") => rows.map((row) => `${row.join(separator)}\n`).join("");
const each = (change: (cell: string, column: number) => string) => ROWS.map((row) => row.map(change));
const essence = (content: string | Buffer, name = "a.csv") =>
  loaded(content, name).entries.map(({ domain, fields }) => ({ domain, ...fields }));
const withRows = (...rows: string[]) => table(ROWS.slice(0, 1)) + rows.join("\n");

test("rows become entries", () => {
  expect(essence(table(ROWS))).toMatchObject([
    {
      module: "oven",
      name: "Oven.toast",
      type: "method",
      version: { deprecated: "3.9", removed: "3.10" },
      replace: { name: "oven.Oven.grill" },
    },
    { module: "oven.coal", replace: { description: "a café's stove" } },
    { domain: "c", name: "Oven_Light", version: { removed: "tbd" } },
  ]);
});

test.each<[string, string | Buffer]>([
  ["tabs", table(ROWS, "\t")],
  [
    "semicolons and decimal commas",
    table(
      each((cell) => cell.replace(/^(\d)\./, "$1,")),
      ";",
    ),
  ],
  ["a byte-order mark and CRLF", `\ufeff${table(ROWS).replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${table(ROWS, "\t")}`, "utf16le")],
  ["a title, Excel's sep= and empty rows", `sep=,\nOur plans,,\n\n${table(ROWS).replaceAll("\n", "\n,,,,,,\n")}`],
  ["headings as words", table(ROWS).replace("api_type", "API Type").replace("removed_at", "Removed At")],
  ["capitals", table(each((cell, column) => (column === 2 || column === 3 ? cell.toUpperCase() : cell)))],
  ["full-width digits", table(ROWS).replace("3.10", "３．１０")],
  ["a Markdown fence", `\`\`\`csv\n${table(ROWS)}\`\`\`\n`],
  ["spaces and quotes", table(each((cell) => `" ${cell} "`))],
  [
    "versions kept as text",
    table(
      each((cell) => cell.replace(/^\d.*/, '="$&"')),
      "\t",
    ),
  ],
  ["other columns, in another order", table(ROWS.map((row) => ["notes", ...row.toReversed()]))],
])("a table with %s reads the same", (_, content) => {
  expect(essence(content)).toEqual(essence(table(ROWS)));
});

test.each<[string | Buffer, string]>([
  [Buffer.from(table(ROWS), "latin1"), ":3: not UTF-8"],
  [Buffer.from("PK\x03\x04\0\0"), "a workbook"],
  [table(ROWS.slice(1)), "no header row"],
  [table(ROWS.map((row) => row.toSpliced(3, 1))), "the column `status` is missing"],
  [
    withRows("oven,oven.a,function,deprecated,03-Oct,,"),
    ':2: `deprecated_at` "03-Oct" is not a version. A spreadsheet',
  ],
  [withRows("oven,oven.a,funtion,deprecated,1.0,,"), 'Did you mean "function"?'],
  [withRows("oven,oven.a,function,deprecated,1.0,,this, or that"), "this row has 8 cells"],
  [withRows('oven,oven.a,function,deprecated,1.0,,"open'), "never closed"],
])("a faulty table is refused with its cause (%#)", (content, message) => {
  expect(faultsIn(content, "a.csv").join("\n")).toContain(message);
});

test("a package is one however its rows spell it", () => {
  const rows = ["my-oven", "My_Oven", ""].map((name, at) => `${name},oven.f${at},function,deprecated,1.0,,`);
  expect(loaded(withRows(...rows), "a.csv").project.name).toBe("my-oven");
});

test("the order of versions shows where a spreadsheet made 3.1 of 3.10", () => {
  const within = loaded(withRows("python,a.b,function,deprecated,3.8,3.1,"), "a.csv");
  expect(within.entries[0]?.fields.version.removed).toBe("3.10");
  expect(within.warnings).toEqual([expect.stringContaining("is read as 3.10")]);
  const rows = ["3.8", "3.9", "3.1", "3.11"].map((version, at) => `python,a.f${at},function,deprecated,${version},,`);
  expect(loaded(withRows(...rows), "a.csv").warnings).toEqual([
    expect.stringMatching(/:4: warning: .* may have been 3\.10/),
  ]);
  expect(loaded(withRows(...rows.toSpliced(0, 2)), "a.csv").warnings).toEqual([]);
});

test("flat JSON and TOML name parameters and enum members in `details`", () => {
  const row = { package: "oven", status: "deprecated", deprecated_at: "2.0", removed_at: null };
  const apis = [
    {
      ...row,
      name: "oven.bake",
      api_type: "parameter",
      details: { parameter_names: ["fan"] },
      migration_url: "https://a.b",
    },
    { ...row, api: "oven.Mode", api_type: "enum_member", details: { enum_members: ["ECO"] } },
  ];
  const expected = [{ name: "bake", arg: { name: ["fan"] }, moreinfo: "https://a.b" }, { name: ["Mode.ECO"] }];
  expect(essence(JSON.stringify({ _version: "1", apis }), "a.json")).toMatchObject(expected);
  const toml = '_version = "1"\n[[api]]\napi = "oven.bake"\napi_type = "parameter"\nstatus = "deprecated"\n';
  expect(essence(`${toml}details.parameters = ["fan"]`, "a.toml")).toMatchObject([{ arg: { name: ["fan"] } }]);
  expect(faultsIn(`${toml}deprecated_at = 3.10`, "a.toml").join()).toMatch(
    /3\.10 would read as 3\.1.*must name its parameters/,
  );
});

const ROW = { package: "oven", api: "oven.bake", api_type: "function", status: "deprecated" };
const asJson = (row: object, beside: object = {}) => JSON.stringify({ apis: [{ ...ROW, ...row }], ...beside });

test.each([
  [{ replacements: ["oven.a", "oven.b()"] }, { name: ["oven.a", "oven.b"] }],
  [
    { replacement: "oven.a", replacements: ["by hand"] },
    { name: "oven.a", description: "by hand" },
  ],
  [{ replacement: "请改用新的接口" }, { description: "请改用新的接口" }],
  [{ api: "oven.烤", replacement: "oven.烘" }, { name: "oven.烘" }],
])("the replacement of %j is read", (row, replace) => {
  const { entries, warnings } = loaded(asJson(row), "a.json");
  expect([entries[0]?.fields.replace, warnings]).toEqual([replace, []]);
});

test.each([
  [
    "`notes` is not read",
    "a.csv",
    "package,api,api_type,status,deprecated_at,removed_at,replacement,notes\noven,oven.a,function,deprecated,1.0,,,soon",
  ],
  ['Did you mean "migration_url"?', "a.json", asJson({ migration_uri: "https://a.b" })],
  ["`replacement` is not read, as it is not text", "a.json", asJson({ replacement: { name: "oven.a" } })],
  [
    '`details.parameters` is not read in a row of the type "function"',
    "a.json",
    asJson({ details: { parameters: ["fan"] } }),
  ],
  ["`name` is not read", "a.json", asJson({ name: "roast" })],
  ["`owner` is not read", "a.json", asJson({}, { owner: "me" })],
  [
    "`status` is not read here, as it is given again",
    "a.json",
    asJson({}).replace('"api"', '"status":"removed","api"'),
  ],
])("what is not read is named: %s", (message, name, content) => {
  expect(loaded(content, name).warnings).toEqual([expect.stringContaining(message)]);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { summaryLine } from "../../src/report/formats.ts";
import { FORMAT_NAMES } from "../../src/workspace/workspace.ts";
import { LIBRARY } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";
import { finding, HOSTILE, printed, reportOf } from "./findings.ts";

const fix = { title: "Replace `old` with `new`", safe: true, edits: [] };

describe("full", () => {
  test("shows the code and each fact that the message lacks", async () => {
    const declaredAt = { path: "lib.py", line: 7 };
    const one = finding({ deprecatedIn: "2.0", removedIn: "3.0", replacements: ["lib.new"], declaredAt, fix });
    expect((await printed("full", [one])).split("\n")).toEqual([
      "deprecated: lib.old",
      " --> app.py:2:5",
      "  |",
      "1 | import lib",
      "2 | lib.old(1)",
      "  |     ^^^",
      "  |",
      "  = note: It is going.",
      "  = when: Deprecated in lib 2.0, to be removed in 3.0.",
      "  = help: Use `lib.new` instead.",
      "  = fix: Replace `old` with `new` (--fix)",
      "  = declared: lib.py:7",
      "",
      "",
    ]);
  });

  test("wraps its notes to a terminal's width, and never a link", async () => {
    const one = finding({ message: "one two three four five six", url: "https://example.org/long" });
    expect(await printed("full", [one], { columns: 23 })).toContain(
      "  = note: one two three\n    four five six\n  = docs: https://example.org/long\n",
    );
  });

  test("puts the carets under the name after tabs, wide and combining characters", async () => {
    const text = await printed("full", [finding({ column: 10, endColumn: 13 })], {
      source: '\n\t"日😀e\u0301"; old()',
    });
    expect(text).toContain(`2 |     "日😀e\u0301"; old()\n  | ${" ".repeat(4 + 1 + 2 + 2 + 1 + 3)}^^^\n`);
  });

  test("shows only the part of a very long line around the name", async () => {
    const source = `\n${"x;".repeat(50_000)}old()${";y".repeat(50_000)}`;
    const text = await printed("full", [finding({ column: 100_001, endColumn: 100_004 })], { source });
    const [code = "", carets = ""] = text.split("\n").slice(3);
    expect(code.length).toBeLessThan(160);
    expect(carets.indexOf("^^^")).toBe(code.indexOf("old"));
  });
});

test("concise is one line a finding, and repeats nothing that the message says", async () => {
  const facts = { removedIn: "3.1", replacements: ["lib.new"] };
  const lines = await printed("concise", [
    finding({ ...facts, message: "lib.old goes in 3.1;\n  use new()." }),
    finding({ ...facts, message: "Renewed in 3.12", cell: 4, parameter: "x", confidence: "possible" }),
  ]);
  expect(lines.split("\n")).toEqual([
    "app.py:2:5: deprecated: lib.old goes in 3.1; use new().",
    "app.py:cell 4:2:5: deprecated (possible): lib.old(x=...): Renewed in 3.12. To be removed in lib 3.1. Use `lib.new` instead.",
    "",
  ]);
});

test("summary has one row an API, the most urgent first", async () => {
  const table = await printed("summary", [
    finding({ replacements: ["lib.new"] }),
    finding({ path: "b.py" }),
    finding({ symbol: "lib.ten", removedIn: "2.10" }),
    finding({ symbol: "lib.nine", removedIn: "2.9" }),
    finding({ symbol: "cgi", package: "python", rule: "removed", removedIn: "3.13" }),
  ]);
  expect(table.split("\n")).toEqual([
    "Uses  Files  Package  Removal      API       Replacement",
    "   1      1  Python   3.13 (gone)  cgi       -",
    "   1      1  lib      2.9          lib.nine  -",
    "   1      1  lib      2.10         lib.ten   -",
    "   2      2  lib      no date      lib.old   lib.new",
    "",
  ]);
});

test("the last line counts by rule, and says what can be fixed", () => {
  const findings = [
    finding({ fix }),
    finding({ rule: "removed", fix: { ...fix, safe: false } }),
    finding({ suppressed: "guard" }),
  ];
  expect(summaryLine(reportOf(findings))).toBe(
    "Checked 3 files: 2 findings (1 deprecated, 1 removed), 1 suppressed. 1 can be fixed with --fix, and 1 more with --unsafe-fixes.",
  );
});

test("json gives back exactly the report", async () => {
  const findings = [finding({ message: HOSTILE })];
  expect(JSON.parse(await printed("json", findings))).toEqual(reportOf(findings));
});

test.each(["full", "concise", "summary"] as const)("colour changes nothing else in %s", async (format) => {
  const [plain, coloured] = await Promise.all([false, true].map((colour) => printed(format, [finding()], { colour })));
  expect(coloured).not.toBe(plain);
  expect(stripVTControlCharacters(coloured ?? "")).toBe(plain);
});

test.each(FORMAT_NAMES)("no control character gets through %s", async (format) => {
  const text = HOSTILE;
  const fields = {
    path: text,
    symbol: text,
    parameter: text,
    package: text,
    message: text,
    removedIn: text,
    url: text,
  };
  const one = finding({
    ...fields,
    replacements: [text],
    declaredAt: { path: text, line: 1 },
    fix: { ...fix, title: text },
  });
  const output = await printed(format, [one], { source: `${text}\n${text}` });
  expect(output).toContain("owned");
  expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
});

test("the command writes every format to --output, and only notes to the terminal", () => {
  const root = project({ "lib.py": LIBRARY, "app.py": "import lib\nlib.idle()\n" });
  for (const format of FORMAT_NAMES) {
    const done = sundown(root, ["check", "--format", format, "--output", `out/${format}`]);
    const stderr = expect.stringMatching(/^Environment: .*\nChecked 2 files: 1 finding \(1 deprecated\)\.\n$/);
    expect(done).toEqual({ status: 1, stdout: "", stderr });
    expect(readFileSync(join(root, "out", format), "utf8")).toContain("lib.idle");
  }
});

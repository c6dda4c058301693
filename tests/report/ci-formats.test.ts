// Each expectation is a requirement in the documentation of the format's consumer. docs/formats.md names the pages.
import { afterEach, describe, expect, test, vi } from "vitest";
import type { Finding } from "../../src/model/finding.ts";
import { limitNotes } from "../../src/report/formats.ts";
import { LIBRARY } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";
import { runPython } from "../workspace/pythons.ts";
import { finding, HOSTILE, printed, reportOf } from "./findings.ts";

afterEach(() => vi.unstubAllEnvs());

const text = expect.stringMatching(/\S/);
const sarifRun = async (findings: Finding[], source?: string) =>
  JSON.parse(await printed("sarif", findings, { source })).runs[0];

describe("sarif", () => {
  test("has all that code scanning requires, and fixes that give what --fix gives", () => {
    const code = 'import lib\nx = "😀"; lib.old(1)\n';
    const { stdout } = sundown(project({ "lib.py": LIBRARY, "a b#.py": code }), ["check", "--format", "sarif"]);
    const log = JSON.parse(stdout);
    expect(log).toMatchObject({ $schema: text, version: "2.1.0", runs: [{ columnKind: "unicodeCodePoints" }] });
    const [{ tool, results, originalUriBaseIds }] = log.runs;
    for (const rule of tool.driver.rules) {
      expect(rule).toMatchObject({ id: text, shortDescription: { text }, fullDescription: { text }, help: { text } });
      expect(rule.fullDescription.text.length).toBeLessThanOrEqual(1000);
    }
    const [{ ruleId, ruleIndex, message, locations, fixes }] = results;
    expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
    expect(message.text).toContain("lib.old");
    const { artifactLocation, region } = locations[0].physicalLocation;
    expect(artifactLocation.uri).toBe("a%20b%23.py");
    expect(originalUriBaseIds[artifactLocation.uriBaseId]).toEqual({ description: { text } });
    expect(region).toEqual({ startLine: 2, startColumn: 14, endLine: 2, endColumn: 17 });
    expect(fixes[0].artifactChanges[0].replacements).toEqual([
      { deletedRegion: region, insertedContent: { text: "new" } },
    ]);
  });

  test("escapes what a message would read as a link or a placeholder", async () => {
    const { results } = await sarifRun([finding({ message: "lib.old: [x](1) {0} list[int]" })]);
    expect(results[0].message.text).toBe(String.raw`lib.old: \[x\](1) {{0}} list[int]`);
  });

  test("marks suppressions, and gives a notebook's finding no line of the file and no fix", async () => {
    const fix = { title: "x", safe: true, edits: [{ ...finding(), text: "new" }] };
    const { results } = await sarifRun([finding({ suppressed: "baseline" }), finding({ cell: 3, fix })]);
    expect(results[0]).toMatchObject({ level: "note", suppressions: [{ kind: "external" }] });
    expect(results[1]).toMatchObject({
      message: { text: expect.stringMatching(/^Cell 3, line 2: /) },
      suppressions: [],
    });
    expect(results[1].locations[0].physicalLocation.region).toEqual({ startLine: 1 });
    expect(results[1]).not.toHaveProperty("fixes");
  });

  test("gives paths from the checkout's root when the job runs below it", async () => {
    vi.stubEnv("GITHUB_WORKSPACE", "/repo");
    const { results, originalUriBaseIds } = await sarifRun([finding()]);
    expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("service/app.py");
    expect(originalUriBaseIds).toEqual({ "%SRCROOT%": { description: { text } } });
  });
});

describe("fingerprints", () => {
  const printsOf = async (source: string, lines: number[], message = "") => {
    const { results } = await sarifRun(
      lines.map((line) => finding({ line, message })),
      source,
    );
    return results.map(({ partialFingerprints }) => partialFingerprints["sundown/v1"]);
  };

  test("differ for equal lines, and hold through moves, reformatting, new uses and new wording", async () => {
    const before = await printsOf("old('a')\nold('a')\n", [1, 2]);
    const after = await printsOf('old(0)\nif x:\n    old( "a", )\n    old("a")\n', [1, 3, 4], "Reworded.");
    expect(new Set(after).size).toBe(3);
    expect(after.slice(1)).toEqual(before);
  });

  test("never change between releases, as services store them", async () => {
    expect(await printsOf("old()", [1])).toEqual(["153985e31c57e7e7d09c3b905deb6f2a"]);
  });
});

describe("github", () => {
  /** Reads a workflow command as the runner does. */
  const commandOf = (line: string) => {
    const [, name, properties = "", message = ""] = /^::(\w+) (.*?)::(.*)$/.exec(line) ?? [];
    const pairs = properties.split(",").map((pair) => pair.split(/=(.*)/, 2).map(decodeURIComponent));
    return { name, ...Object.fromEntries(pairs), message: decodeURIComponent(message) };
  };
  const commandsOf = async (findings: Finding[]) =>
    (await printed("github", findings)).trimEnd().split("\n").map(commandOf);

  test("is one command a finding, whatever its text holds", async () => {
    vi.stubEnv("GITHUB_WORKSPACE", "/repo");
    const [command, ...others] = await commandsOf([finding({ path: "a,b::100%.py", message: HOSTILE })]);
    expect(others).toEqual([]);
    expect(command).toMatchObject({
      name: "warning",
      file: "service/a,b::100%.py",
      line: "2",
      col: "5",
      endColumn: "8",
    });
    expect(command.message).toContain("&amp; %0A ::error::x");
  });

  test("keeps to what an annotation may hold", async () => {
    const [long, inCell] = await commandsOf([
      finding({ rule: "removed", endLine: 3, symbol: "x".repeat(300), message: "y".repeat(100_000) }),
      finding({ cell: 2, confidence: "possible" }),
    ]);
    expect([long.name, long.endLine, long.col]).toEqual(["error", "3", undefined]);
    expect(long.title.length).toBeLessThanOrEqual(255);
    expect(long.message.length).toBeLessThan(64_000);
    expect([inCell.name, inCell.line]).toEqual(["notice", undefined]);
  });
});

test("gitlab is a list of issues with each required field, and no two share a fingerprint", async () => {
  vi.stubEnv("CI_PROJECT_DIR", "/repo");
  const issues = JSON.parse(await printed("gitlab", [finding(), finding(), finding({ rule: "removed" })]));
  const location = { path: "service/app.py", lines: { begin: 2, end: 2 } };
  const issue = {
    description: "lib.old: It is going.",
    check_name: "deprecated",
    fingerprint: text,
    severity: "minor",
    location,
  };
  expect(issues).toEqual([issue, issue, { ...issue, check_name: "removed", severity: "critical" }]);
  expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(3);
  expect(await printed("gitlab", [])).toBe("[]\n");
});

describe("junit", () => {
  const READ = `import json, sys, xml.etree.ElementTree as tree
root = tree.fromstring(sys.stdin.buffer.read())
cases = [dict(case.attrib, outcome=[[each.tag, each.text] for each in case]) for case in root.findall("testsuite/testcase")]
print(json.dumps(dict(root.attrib, cases=cases)))`;
  const parsed = async (findings: Finding[]) =>
    JSON.parse(runPython("python3", ["-c", READ], { input: await printed("junit", findings) }));

  test("is well-formed, with a name of its own for each test and the message as the failure's content", async () => {
    const report = await parsed([finding({ message: `${HOSTILE}\ud800\uffff` }), finding({ suppressed: "comment" })]);
    expect(report).toMatchObject({
      tests: "2",
      failures: "1",
      skipped: "1",
      cases: [
        {
          classname: "app.py",
          name: "deprecated: lib.old",
          outcome: [["failure", expect.stringContaining("]]> &amp;")]],
        },
        { file: "app.py", name: "deprecated: lib.old #2", outcome: [["skipped", text]] },
      ],
    });
  });

  test("holds one passing test when nothing is found", async () => {
    expect(await parsed([])).toMatchObject({ tests: "1", failures: "0", cases: [{ outcome: [] }] });
  });
});

test("a note says when a service will not take the whole report", () => {
  const notesFor = (count: number) => limitNotes("sarif", reportOf(Array(count).fill(finding())), "");
  expect(notesFor(5000)).toEqual([]);
  expect(notesFor(5001)).toEqual([expect.stringContaining("keeps only the 5,000")]);
  expect(notesFor(25_001)).toEqual([expect.stringContaining("rejects")]);
  expect(limitNotes("junit", reportOf([]), "x".repeat(30e6))).toEqual([expect.stringContaining("30 MB")]);
});

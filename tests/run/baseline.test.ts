import { cpSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { checkJson, LIBRARY } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";

const USE = ["--baseline", "known.json"];
const UPDATE = [...USE, "--update-baseline"];
const APP = 'import lib\nlib.old(1)\nlib.old("two")\nlib.draw([], quiet=True)\n';

function recorded(files: Record<string, string> = {}, args: string[] = []) {
  const root = project({ "pyproject.toml": "", "lib.py": LIBRARY, "app/a.py": APP, ...files });
  expect(checkJson(root, [...UPDATE, ...args])).toMatchObject({ status: 0, places: [] });
  return root;
}

const textOf = (root: string) => readFileSync(join(root, "known.json"), "utf8");
const countsOf = (root: string): string[] =>
  JSON.parse(textOf(root)).entries.map((each) => `${each.path} ${each.symbol ?? each.rule} ${each.count}`);

describe("using a baseline", () => {
  test("passes after lines move and are reformatted", () => {
    const root = recorded();
    const moved =
      "import lib\n\n\ndef f():\n    lib.draw(\n        [],\n        quiet=True,\n    )\n    lib.old('two')\nlib.old( 1 )\n";
    writeFiles(root, { "app/a.py": moved });
    const { status, stderr } = checkJson(root, USE);
    expect(status).toBe(0);
    expect(stderr).toContain("known.json accounts for 3 findings.");
    expect(stderr).not.toContain("no longer");
  });

  test("fails on one more use of a known API, and points at the new one", () => {
    const root = recorded();
    writeFiles(root, { "app/a.py": APP.replace("\n", "\nlib.old(0)\n").replace('"two"', "'two'") });
    expect(checkJson(root, USE)).toMatchObject({ status: 1, places: ["app/a.py:2 lib.old"] });
  });

  test("does not let a mended use pay for another API or another file", () => {
    const root = recorded();
    writeFiles(root, { "app/a.py": APP.replace("old(1)", "idle()"), "app/b.py": "import lib\nlib.old(1)\n" });
    expect(checkJson(root, USE).places).toEqual(["app/a.py:2 lib.idle", "app/b.py:2 lib.old"]);
  });

  test("names the entries that are no longer needed, those of deleted files too", () => {
    const root = recorded({ "app/b.py": "import lib\nlib.idle()\n" });
    writeFiles(root, { "app/a.py": APP.replace("old(1)", "new(1)") });
    rmSync(join(root, "app/b.py"));
    const { status, stderr } = checkJson(root, USE);
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /2 findings that the code no longer has.*\n {2}app\/a.py: lib.old\n {2}app\/b.py: lib.idle\n/,
    );
    expect(checkJson(root, UPDATE).stderr).toContain("now records 2 findings: 0 added, 2 dropped.");
  });

  test("shows what it holds with --show-suppressed", () => {
    const { status, findings } = checkJson(recorded(), [...USE, "--show-suppressed"]);
    expect(status).toBe(0);
    expect(findings.map(({ suppressed }) => suppressed)).toEqual(["baseline", "baseline", "baseline"]);
  });

  test("holds from another working folder, and after the checkout moves", () => {
    const moved = join(project(), "elsewhere");
    renameSync(recorded({ "sundown.toml": 'baseline = "known.json"' }), moved);
    const { status, stderr } = checkJson(join(moved, "app"));
    expect(status).toBe(0);
    expect(stderr).toContain("../known.json accounts for 3 findings.");
  });

  test("takes a removal as news, and not the deprecation of what is known to be removed", () => {
    const [older, newer] = [
      ["--python-version", "3.11"],
      ["--python-version", "3.12"],
    ];
    const files = { "app/a.py": "import asyncore\n" };
    expect(checkJson(recorded(files, older), [...USE, ...newer]).findings).toMatchObject([{ rule: "removed" }]);
    expect(checkJson(recorded(files, newer), [...USE, ...older]).stderr).toContain("accounts for 1 finding.");
  });
});

describe("a renamed file", () => {
  const move = (root: string, from: string, to: string) => renameSync(join(root, from), join(root, to));

  test("keeps its entries, which an update then moves", () => {
    const root = recorded();
    move(root, "app/a.py", "moved.py");
    const { status, stderr } = checkJson(root, USE);
    expect(status).toBe(0);
    expect(stderr).toContain("app/a.py is now moved.py");
    expect(stderr).not.toContain("no longer");
    expect(checkJson(root, [...UPDATE, "moved.py"]).stderr).toContain("0 added, 0 dropped");
    expect(countsOf(root)).toEqual(["moved.py lib.draw 1", "moved.py lib.old 2"]);
  });

  test("lends nothing to a copy, whether the original stays or moves too", () => {
    const root = recorded();
    writeFiles(root, { "app/copy.py": APP });
    const inCopy = ["app/copy.py:2 lib.old", "app/copy.py:3 lib.old", "app/copy.py:4 lib.draw"];
    expect(checkJson(root, [...USE, "app/copy.py"]).places).toEqual(inCopy);
    mkdirSync(join(root, "other"));
    move(root, "app/a.py", "other/a.py");
    expect(checkJson(root, USE).places).toEqual(inCopy);
  });

  test("is followed when it is also edited, and fails on its new use alone", () => {
    const root = recorded();
    rmSync(join(root, "app/a.py"));
    writeFiles(root, { "app/b.py": `${APP}lib.old(3)\n` });
    expect(checkJson(root, USE).places).toEqual(["app/b.py:5 lib.old"]);
  });

  test("is told from a new file that uses the same API on other lines", () => {
    const root = recorded();
    rmSync(join(root, "app/a.py"));
    writeFiles(root, { "app/b.py": "import lib\nlib.old(7)\n" });
    expect(checkJson(root, USE).places).toEqual(["app/b.py:2 lib.old"]);
  });

  test("keeps the uses of what it defines itself", () => {
    const root = recorded({ "own.py": `${LIBRARY}\nidle()\n` });
    expect(countsOf(root)).toContain("own.py own.idle 1");
    move(root, "own.py", "mine.py");
    expect(checkJson(root, USE).places).toEqual([]);
  });
});

describe("updating", () => {
  test("writes one sorted line an entry, and leaves the file as it is when lines only move", () => {
    const root = recorded({ "app/Z.py": "import lib\nlib.idle()\n" });
    const text = textOf(root);
    expect(countsOf(root)).toEqual(["app/Z.py lib.idle 1", "app/a.py lib.draw 1", "app/a.py lib.old 2"]);
    expect(text.split("\n").filter((line) => line.includes('"path"'))).toHaveLength(3);
    writeFiles(root, { "app/a.py": "import lib\n\nlib.draw([],quiet = True)\nlib.old('two')\nlib.old(1)\n" });
    checkJson(root, UPDATE);
    expect(textOf(root)).toBe(text);
  });

  test("on a part of the project keeps the rest", () => {
    const root = recorded({ "app/b.py": APP, "tools/c.py": APP, "tools/gone.py": APP });
    writeFiles(root, { "app/a.py": "import lib\nlib.idle()\n", "tools/c.py": "" });
    for (const path of ["app/b.py", "tools/gone.py"]) rmSync(join(root, path));
    expect(checkJson(root, [...USE, "app"]).stderr).not.toContain("tools/");
    checkJson(root, [...UPDATE, "app"]);
    expect(countsOf(root)).toEqual([
      "app/a.py lib.idle 1",
      ...["c", "gone"].flatMap((name) => [`tools/${name}.py lib.draw 1`, `tools/${name}.py lib.old 2`]),
    ]);
  });

  test.each([
    ["--only", "lib.draw"],
    ["--ignore", "lib.old"],
    ["--skip", "deprecated"],
    ["--exclude", "app"],
    ["--removed-by", "python=3.15"],
  ])("under %s %s keeps what the run did not look for", (...flags) => {
    const root = recorded();
    const text = textOf(root);
    expect(checkJson(root, [...USE, ...flags]).stderr).not.toContain("no longer");
    checkJson(root, [...UPDATE, ...flags]);
    expect(textOf(root)).toBe(text);
  });

  test("keeps the entries of a package that is not installed, and of a file that does not parse", () => {
    const root = recorded({ "app/b.py": "import datetime\ndatetime.datetime.utcnow()\n" }, [
      "--python-version",
      "3.13",
    ]);
    const before = countsOf(root);
    rmSync(join(root, "lib.py"));
    writeFiles(root, { "app/b.py": '"""\nimport datetime\ndatetime.datetime.utcnow()\n' });
    checkJson(root, [...UPDATE, "--python-version", "3.13"]);
    expect(countsOf(root).sort()).toEqual([...before, "app/b.py unchecked 1"].sort());
  });
});

describe("the file", () => {
  const fixture = join(PACKAGE_ROOT, "tests", "fixtures", "baseline-v1");
  const v1 = readFileSync(join(fixture, "known.json"), "utf8");
  const withText = (content: string | Buffer) => {
    const root = project({ "lib.py": LIBRARY });
    cpSync(fixture, root, { recursive: true });
    writeFiles(root, { "known.json": content });
    return root;
  };

  // The fixture's code has one use more than it records, between two that its digests know.
  test.each([
    ["as version 1 wrote it", v1],
    ["with a byte-order mark and CRLF", `\ufeff${v1.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${v1}`, "utf16le")],
    ["after a JSON formatter", JSON.stringify(JSON.parse(v1), null, "\t")],
    ["with a comma after the last entry", v1.replace("}\n  ]", "},\n  ]")],
    ["with an entry that a merge doubled", v1.replace(/.*lib.old.*\n/, "$&$&")],
  ])("is read %s", (_, content) => {
    expect(checkJson(withText(content), USE).places).toEqual(["app.py:4 lib.old"]);
  });

  test.each([
    [v1.replace("    {", "<<<<<<< HEAD\n    {"), "known.json:4: an unresolved merge conflict"],
    [v1.replace('"version": 1', '"version": 2'), "has version 2, and this Sundown reads version 1. Upgrade"],
    [v1.replace('"version": 1', '"version": "1"'), 'known.json: "version" must be the number 1, not "1".'],
    [v1.slice(0, 80), "known.json:4: not a baseline, as it is not valid JSON"],
    ['{"version": 1, "findings": []}', "known.json: not a baseline"],
    [v1.replace('"count": 2', '"count": "2"'), 'entry 3: "count" must be a whole number'],
  ])("is refused, and never overwritten, when it is faulty: %#", (content, message) => {
    const root = withText(content);
    for (const args of [USE, UPDATE]) {
      expect(sundown(root, ["check", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    }
    expect(textOf(root)).toBe(content);
  });

  test("must exist", () => {
    const { status, stderr } = sundown(project({ "a.py": "" }), ["check", ...USE]);
    expect([status, stderr]).toEqual([2, "sundown: known.json: no such baseline. Create it with --update-baseline.\n"]);
  });
});

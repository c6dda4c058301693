/** Edits inside functions, after which the cache keeps as many results as it can. */
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { run } from "../../src/run/run.ts";
import { openWorkspace } from "../../src/workspace/open.ts";
import { LIBRARY } from "../support/library.ts";
import { project, writeFiles } from "../support/project.ts";

const MARK = "from typing_extensions import deprecated\n";
const OPTIONS = { pythonVersion: "3.13", searchPath: ["site"], exclude: ["site"] };

/** Lines that may be put into a method. Some of them matter to other files, and some only to their own. */
const LINES = [
  "total = len(str(self))",
  "# a comment",
  "print(total)\nprint(total)",
  "warnings.warn('This is deprecated.', DeprecationWarning, stacklevel=2)",
  "self.pen = kit.Pen()",
  "self.pen = kit.Brush()",
  "self.pen = [kit.Pen()]",
  "global SHARED; SHARED = kit.Pen()",
  "sketch(kit.Pen())",
  "sketch(kit.Brush())",
  "self.help()",
  "return True",
  "return kit.Pen()",
  "return kit.Brush()",
  "return [kit.Pen()]",
  "return (kit.Pen(), kit.Brush())",
  "return (kit.Brush(), kit.Pen())",
  "return tool",
  "tool.scribble()",
  "yield kit.Pen()",
  "class Inner(kit.Pen): ...\nreturn Inner()",
  "class Inner(kit.Pen):\n    def scribble(self): ...\nreturn Inner()",
  "import app.extra",
  "import absent",
  "kit.old()",
  "kit.old()  # sundown: ignore",
  "pattern = '\\d'",
  "'.. deprecated:: 2.0'",
  "wrong = = 1",
  "self.tools.append(kit.Pen())",
  "# type: (kit.Pen) -> kit.Pen",
];
const METHODS = { start: " -> bool", run: " -> bool", is_old: " -> bool", help: "", make: "", pair: "", echo: "" };
type Lines = Partial<Record<keyof typeof METHODS, string>>;

function toolbox(lines: Lines): string {
  const methods = Object.entries(METHODS).map(([name, result]) => {
    const added = (lines[name] ?? "").replace(/^/gm, "        ");
    const end = result ? "        return False\n" : "";
    return `    def ${name}(self, tool=None)${result}:\n${added}\n        pass\n${end}`;
  });
  const first = "    def __init__(self):\n        self.tools = []\n";
  return `${MARK}import warnings, kit\nfrom .draw import sketch\nSHARED = None\nclass Box:\n${first}${methods.join("")}@deprecated("Last.")\ndef last(): ...\n`;
}

const using = (code: string) => `import kit\nfrom app.box import Box\n${code}\n`;
const PROJECT = {
  "site/kit/__init__.py": `${LIBRARY}class Pen:\n    @deprecated("No.")\n    def scribble(self): ...\nclass Brush:\n    def scribble(self): ...\n`,
  "app/__init__.py": "",
  "app/extra.py": "",
  "app/box.py": toolbox({}),
  "app/draw.py": "def sketch(pen):\n    pen.scribble()\n",
  "app/gate.py": "def enter(): ...\n",
  "calls.py": using("Box().run()\nBox().start()"),
  "makes.py": using("Box().make().scribble()"),
  "loops.py": using("for each in Box().make(): each.scribble()"),
  "unpacks.py": using("first, second = Box().pair()\nif first: pass\nfirst.scribble()"),
  "echoes.py": using("Box().echo(kit.Pen()).scribble()"),
  "state.py": "from app import box\nbox.Box().pen.scribble()\nbox.SHARED.scribble()\n",
  "lists.py": using("for tool in Box().tools: tool.scribble()"),
  "cites.py": "from app.box import last\n",
  "enters.py": "from app.gate import enter\nenter()\n",
};
const GATE =
  "import warnings\nfrom .box import Box\ndef enter():\n    if Box().is_old():\n        warnings.warn('Entering is deprecated.', DeprecationWarning, stacklevel=2)\n";

const GUARDED = "if SHARED:\n    import app.extra";

afterEach(() => vi.unstubAllEnvs());

function cachedProject(files: Record<string, string>): string {
  const cwd = project(files);
  vi.stubEnv("XDG_CACHE_HOME", join(cwd, ".cache"));
  return cwd;
}

async function outcomeOf(cwd: string, cache: boolean, options = {}) {
  const { report, hidden } = await run(openWorkspace({ ...OPTIONS, cwd, cache }), options);
  return { ...report, hidden };
}

/** Each line comes once in the method where it matters most, and others come at random. Each is then taken back or replaced. */
function edits(seed: number): Lines[] {
  const homeOf = (line: string) =>
    line === "return True"
      ? "is_old"
      : line.includes("(kit.") && line.startsWith("return")
        ? "pair"
        : /\btool\b|# type/.test(line)
          ? "echo"
          : /return|yield/.test(line)
            ? "make"
            : "run";
  const random = fc.tuple(fc.constantFrom(...Object.keys(METHODS)), fc.constantFrom(...LINES));
  const steps = [...LINES.map((line) => [homeOf(line), line]), ...fc.sample(random, { seed, numRuns: 12 })];
  return steps.map(([method, line]) => ({ [method]: line }));
}

test.each([
  ["that the interpreter runs", { ...PROJECT, "app/gate.py": GATE }, 702],
  ["that it does not", PROJECT, 387],
])("after each edit inside functions %s, cached results equal fresh ones", async (_, files, seed) => {
  const cwd = cachedProject(files);
  const outcomes = new Set<string>();
  for (const lines of [{}, ...edits(seed)]) {
    writeFiles(cwd, { "app/box.py": toolbox(lines) });
    const cached = await outcomeOf(cwd, true);
    expect(cached, JSON.stringify(lines)).toEqual(await outcomeOf(cwd, false));
    outcomes.add(JSON.stringify(cached.findings));
  }
  expect(outcomes.size).toBeGreaterThan(10);
});

test("a comment that documents an attribute is followed", async () => {
  const cwd = cachedProject({ "site/kit.py": "", "main.py": "from limits import SIZE\n" });
  const foundWith = async (comment: string) => {
    writeFiles(cwd, { "limits.py": `#: .. deprecated:: 1.0\nWIDTH = 1\n\n${comment}\nSIZE = 1\n` });
    return (await outcomeOf(cwd, true)).findings.map(({ symbol }) => symbol);
  };
  expect(await foundWith("# In bytes.")).toEqual([]);
  expect(await foundWith("#: .. deprecated:: 2.0")).toEqual(["limits.SIZE"]);
});

test("results that are kept in memory follow an unsaved text, and stay off the disk", async () => {
  const cwd = cachedProject(PROJECT);
  const onDisk = await outcomeOf(cwd, true);
  const memory = new Map();
  for (const lines of edits(1).slice(3, 22)) {
    const unsaved = new Map([[join(cwd, "app", "box.py"), toolbox(lines)]]);
    expect(await outcomeOf(cwd, true, { unsaved, memory }), JSON.stringify(lines)).toEqual(
      await outcomeOf(cwd, false, { unsaved }),
    );
  }
  const onProgress = vi.fn();
  expect(await outcomeOf(cwd, true, { onProgress })).toEqual(onDisk);
  expect(onProgress).not.toHaveBeenCalled();
});

test.each<[string, Lines, Lines, number]>([
  ["that holds no candidate has no file", {}, { run: "total = 1" }, 0],
  ["that keeps its result's classes has no file", { help: "return 1" }, { help: "total = 2\nreturn total" }, 0],
  ["that keeps its attributes' classes has no file", { run: "self.size = 1" }, { run: "self.size = 2" }, 0],
  ["that imports behind a flag has no file", { run: GUARDED }, { run: `total = 1\n${GUARDED}` }, 0],
  ["that gains a first line of comment has no file", {}, { run: "# Why." }, 0],
  ["that loses a finding has its own file", { run: "kit.old()" }, { run: "total = 1" }, 1],
  ["that gains a candidate has its own file", {}, { run: "kit.old()" }, 1],
  [
    "that inference has read has its own file and the reader",
    { echo: "return tool" },
    { echo: "total = 1\nreturn tool" },
    2,
  ],
  ["that gains an attribute has all that import or search it", {}, { run: "self.size = 1" }, 10],
])("an edit to a function %s checked again", async (_, before, after, expected) => {
  const cwd = cachedProject({ ...PROJECT, "cites.py": "", "helps.py": using("Box().help().real\nBox().size.real") });
  const checkedWith = async (lines: Lines): Promise<number> => {
    writeFiles(cwd, { "app/box.py": toolbox(lines) });
    let count = 0;
    await outcomeOf(cwd, true, { onProgress: (_stage, _done, total) => (count = total) });
    return count;
  };
  expect(await checkedWith(before)).toBe(15);
  expect(await checkedWith(after)).toBe(expected);
});

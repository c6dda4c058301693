import { expect, test } from "vitest";
import { Checker } from "../../src/check/checker.ts";
import type { Context, Match } from "../../src/check/context.ts";
import { isCompatibilityCode, runsOnlyFrom } from "../../src/check/suppress/guards.ts";
import { Files } from "../../src/workspace/files.ts";
import { openWorkspace } from "../../src/workspace/open.ts";
import { project } from "../support/project.ts";

const LIBRARY = {
  "lib/frame-4.2.dist-info/METADATA": "Metadata-Version: 2.1\nName: frame\nVersion: 4.2\n",
  "lib/frame/__init__.py": `
from typing_extensions import deprecated
VERSION = (4, 2)
def new(): ...
@deprecated("use new()")
def old(): ...
`,
};

/** Asks about each reported use, and expects yes exactly on the lines that end in `# yes`. */
function expectAnswers(code: string, ask: (context: Context, match: Match) => boolean) {
  const cwd = project({ ...LIBRARY, "main.py": code });
  const workspace = openWorkspace({ cwd, paths: ["main.py"], searchPath: ["lib"], pythonVersion: "3.11" });
  const answers: string[] = [];
  const checker = new Checker(workspace, new Files(), {
    proposeFix: (context, match, locator) => {
      answers.push(`${locator.lines.lineAt(match.span.start)} ${ask(context, match) ? "yes" : "no"}`);
      return null;
    },
  });
  Array.from(checker.check(workspace.files));
  const marks = code.split("\n").flatMap(
    (line, index) =>
      /# (yes|no)$/
        .exec(line)
        ?.slice(1)
        .map((mark) => `${index + 1} ${mark}`) ?? [],
  );
  expect(answers).toEqual(marks);
}

test("compatibility code is told from plain uses", () => {
  const code = `
import sys, frame
frame.old()  # no
try:
    import crypt  # yes
except ImportError:
    pass
try:
    frame.old()  # no
except ValueError:
    frame.old()  # no
if hasattr(frame, "old"):
    frame.old()  # yes
if hasattr(sys.stdout, "buffer"):
    frame.old()  # no
if sys.version_info < (3, 12):
    frame.old()  # yes
if frame.VERSION < (5,):
    frame.old()  # yes
if frame.VERSION >= (4,):
    frame.old()  # no
`;
  expectAnswers(code, isCompatibilityCode);
});

test("a version test gives a line a lower bound", () => {
  const code = `
import sys, frame
frame.old()  # no
if frame.VERSION >= (4, 1):
    frame.old()  # yes
if frame.VERSION >= (4, 0):
    frame.old()  # no
if sys.version_info >= (3, 10):
    frame.old()  # yes
if sys.version_info >= (3, 9):
    frame.old()  # no
`;
  const bounds = [
    { package: "frame", version: "4.1" },
    { package: "python", version: "3.10" },
  ];
  expectAnswers(code, (context, match) => bounds.some((bound) => runsOnlyFrom(context, match, bound)));
});

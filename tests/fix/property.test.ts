import fc from "fast-check";
import { expect, test } from "vitest";
import { project, writeFiles } from "../support/project.ts";
import { runPython } from "../workspace/pythons.ts";
import { fixed } from "./fixing.ts";

/** Each `~` is a place where a comment and a line break may stand. */
const IMPORTS = [
  "import os, pipes",
  "import pipes as p",
  "from collections import (~Mapping~,~deque~,~Set as Group~)",
  "from collections import (~Sized~)",
  "from threading import (~activeCount~,~Event~)",
  "from unittest import makeSuite",
  "import collections",
];
const PRELUDE = "import re, threading, logging\nfrom datetime import datetime\nworker = threading.Thread()";
const NAMES = [
  "pipes.quote",
  "p.quote",
  "Mapping",
  "Sized",
  "activeCount",
  "collections.Sequence",
  "shlex",
  "timezone",
];

const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const around = (shape: string) =>
    fc.tuple(tie("expression"), tie("expression")).map(([a, b]) => shape.replace("$a", a).replace("$b", b));
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...NAMES, "1", '"#é"', "worker.getName(~)", "(~worker~).isDaemon()", "datetime.utcnow(~)"),
      ...[
        "worker.setName(~$a~)",
        "threading.currentThread().setName($a,~)",
        're.sub("a", "b", $a,~$b~)',
        "(~logging~.~warn~)($a)",
        "datetime.utcfromtimestamp(~$a)",
        "makeSuite($a)",
        "(~$a~+ $b~)",
        "(not($a)or(lambda:$b))",
        "[$a for timezone in($b)]",
      ].map(around),
    ),
  };
});
const statement = fc
  .tuple(
    fc.oneof(fc.constantFrom(...IMPORTS), expression, expression),
    fc.constantFrom("$", "$  ^", "if worker: $", "$; pass", "def f(shlex):\n    $", "class C:\n\t^\n\t$"),
  )
  .map(([code, shape]) => shape.replace("$", code));
const program = fc
  .tuple(
    fc.shuffledSubarray(IMPORTS),
    fc.array(statement, { minLength: 3, maxLength: 7 }),
    fc.infiniteStream(fc.integer({ min: 0, max: 4 })),
    fc.constantFrom("\n", "\r\n"),
  )
  .map(([imports, statements, dice, lineEnd]) => {
    let count = 0;
    return [...imports, PRELUDE, ...statements, ""]
      .join("\n")
      .replace(/~/g, () => (dice.next().value === 0 ? " ^\n" : ""))
      .replace(/\^/g, () => `# note ${count++}`)
      .replaceAll("\n", lineEnd);
  });

/** CPython is the judge of what parses and of what is a comment. */
const COMMENTS = `
import json, sys, tokenize
def comments(name):
    with open(name, "rb") as file:
        compile(file.read(), name, "exec")
        file.seek(0)
        return sorted(token.string for token in tokenize.tokenize(file.readline) if token.type == tokenize.COMMENT)
print(json.dumps({name: comments(name) for name in sys.argv[1:]}))
`;

test("fixed files parse, keep their comments and their line ends, and are stable", async () => {
  // One run checks all the programs, which costs far less than a run for each.
  const programs = fc.sample(program, { seed: Number(process.env.SUNDOWN_SEED ?? 702), numRuns: 60 });
  const files = Object.fromEntries(programs.map((text, index) => [`m${index}.py`, text]));
  const cwd = project(files);
  const comments = () =>
    JSON.parse(runPython("python3", ["-W", "ignore", "-c", COMMENTS, ...Object.keys(files)], { cwd }));
  const before = comments();

  const { texts, notes } = await fixed(cwd, { unsafeFixes: true });
  expect(notes).toEqual([]);
  expect(Object.keys(texts).length).toBeGreaterThan(programs.length * 0.9);
  // The prefilter leaves function bodies unparsed, and none that a fix needs to see may be among them.
  expect((await fixed(cwd, { unsafeFixes: true, exhaustive: true })).texts).toEqual(texts);
  writeFiles(cwd, texts);
  expect(comments()).toEqual(before);
  for (const [name, text] of Object.entries(texts))
    expect(text, name).not.toMatch(files[name]?.includes("\r") ? /(?<!\r)\n/ : /\r/);
  expect((await fixed(cwd, { unsafeFixes: true })).texts).toEqual({});
});

/** What Sundown relies on in Pyright's tokenizer and parser. After an upgrade, a failure here names what changed. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { installFastPaths } from "../../src/python/syntax/fast-paths.ts";
import { Kind, walk } from "../../src/python/syntax/nodes.ts";
import { parse, parseFile, quotedExpression, removeFastPaths } from "../../src/python/syntax/parse.ts";
import { SourceFile, sourceFileOf } from "../../src/python/syntax/source-file.ts";
import { commentsIn } from "../../src/python/syntax/tokens.ts";
import { programs } from "../support/programs.ts";

const AWKWARD = String.raw`def strings(a):
    """One "quote", an escaped \""" and a last \\"""
    b = 'it\'s' "\N{BULLET}" b'\x00' r'\' raw' '''
def not_code(): pass
'''
    return f"{a['k']:'>8} {{ {f"{a}"}" + \
"at the margin"
class Ünïcode:
    async def ﬁrst(self, a,
b):  # a comment with a ' quote
        return (a,
b, "and enough text to be put off")
    def second(self): return 1
`;

function samples(): string[] {
  const script = "import argparse, typing; print(argparse.__file__); print(typing.__file__)";
  const real = execFileSync("python3", ["-c", script], { encoding: "utf8" }).trim().split("\n");
  const made = [AWKWARD, AWKWARD.replaceAll("\n", "\r\n"), ...fc.sample(programs, { seed: 1, numRuns: 60 })];
  return [...made, ...real.map((path) => readFileSync(path, "utf8"))];
}

/** Each node with its place, its value and its parent. A block's own range may take in the blank lines around it. */
function outline(tree): string {
  const lines: string[] = [];
  walk(tree, ({ nodeType, start, length, d, parent }) => {
    const isBlock = nodeType === Kind.Module || nodeType === Kind.Suite;
    const isLeaf = nodeType === Kind.Name || nodeType === Kind.String;
    lines.push(`${nodeType} in ${parent?.nodeType} ${isBlock ? "" : start} ${isLeaf ? `${length} ${d.value}` : ""}`);
  });
  return lines.join("\n");
}

test("it takes the newest syntax, and words its errors in English", () => {
  expect(parse("lazy import json\ntype Pair[T = int] = tuple[T, T]\nx = t'{1}'\n").errors).toEqual([]);
  expect(parse("def f(:\n").errors.join()).toMatch(/Expected/);
});

test("a fault has its offset, and what did parse is in the tree", () => {
  const text = 'a = """\n\n"""\nb = = 1\nc = 2\n';
  const { output, faults } = parseFile(text, false);
  expect(text.slice(faults[0].offset)).toMatch(/^ ?= 1/);
  expect(outline(output.parseTree)).toMatch(/ 1 c$/m);
});

test("what it objects to and Python runs is no fault", () => {
  const accepted = [
    "def f():\n    try: pass\n    finally: return 1\n",
    "x = 1  # type: (((\n",
    "x: 'list[' = 1\n",
    "if x:\n\tif y:\n\t  pass\n",
  ];
  expect(accepted.flatMap((text) => parse(text).errors)).toEqual([]);
  expect(parse("if x:\n\ta = 1\n        b = 2\n").errors.join()).toMatch(/tabs/);
});

test("a body that is parsed on demand gives the tree of a whole parse", () => {
  for (const text of samples()) {
    const file = new SourceFile("sample.py", text);
    expect(outline(file.tree)).toBe(outline(parse(text).tree));
    expect(file.mayHaveFaults).toBe(false);
  }
});

test("a body is left unparsed until it is read, and then belongs to its file", () => {
  const file = new SourceFile("sample.py", "def f():\n    wrong = = 'and enough text for it to be put off'\n");
  expect(file.mayHaveFaults).toBe(false);
  const [statement] = file.tree.d.statements[0].d.suite.d.statements;
  expect(file.mayHaveFaults).toBe(true);
  expect(sourceFileOf(statement)).toBe(file);
});

test("the fast paths change no tree and no error", () => {
  const texts = [...samples(), "a = 'open\nb = 1\n", 'a = """open', "a = b'é'\n"];
  const results = () => texts.map((text) => parse(text)).map(({ tree, errors }) => [outline(tree), errors]);
  const fast = results();
  removeFastPaths();
  try {
    expect(fast).toEqual(results());
  } finally {
    installFastPaths();
  }
});

test("a quoted type becomes an expression under its string", () => {
  const quoted = (text) => parse(`x = ${text}`).tree.d.statements[0].d.statements[0].d.rightExpr;
  const string = quoted("'list[\\nRow]'");
  expect(quotedExpression(string)).toMatchObject({ nodeType: Kind.Index, start: 0 });
  expect(quotedExpression(string).parent).toBe(string);
  expect(quotedExpression(quoted("'no type['"))).toBeUndefined();
});

test("the tokenizer gives comments with their offsets, and none from a string", () => {
  expect(commentsIn("a = '# no'  # yes\n# last")).toEqual([
    { start: 12, text: "# yes" },
    { start: 18, text: "# last" },
  ]);
});

/** What Sundown relies on in Pyright's internals. After an upgrade, a failure here names what changed. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { Modules } from "../../src/python/index/modules.ts";
import { Namespaces } from "../../src/python/index/namespaces.ts";
import { Sources } from "../../src/python/index/sources.ts";
import { Kind, walk } from "../../src/python/syntax/nodes.ts";
import { parse } from "../../src/python/syntax/parse.ts";
import { Program } from "../../src/python/types/program.ts";
import { valuesOf } from "../../src/python/types/values.ts";
import { Files } from "../../src/workspace/files.ts";
import { openWorkspace } from "../../src/workspace/open.ts";
import { project } from "../support/project.ts";

/** The classes of the argument of each `probe(...)` in a file. */
function probed(code: string, others: Record<string, string> = {}, pythonVersion = "3.13") {
  const cwd = project({ "main.py": code, ...others });
  const modules = new Modules(new Files(), openWorkspace({ cwd, pythonVersion }));
  const program = new Program(new Namespaces(new Sources(modules)), () => true);
  const found: string[] = [];
  walk(program.bind(join(cwd, "main.py")).tree, (node) => {
    if (node.nodeType !== Kind.Call || node.d.leftExpr.d.value !== "probe") return;
    const values = valuesOf(program, node.d.args[0].d.valueExpr);
    found.push(values.map((value) => (value.kind === "object" ? value.type.shared.name : value.kind)).join(" | "));
  });
  return found;
}

test("the evaluator finds typeshed and the project through our own resolver", () => {
  const code = "import logging, lib\nprobe(logging.getLogger())\nprobe(lib.make())\nprobe(lib)\n";
  expect(probed(code, { "lib.py": "class Pen: ...\ndef make():\n    return Pen()\n" })).toEqual([
    "Logger",
    "Pen",
    "module",
  ]);
});

test("it narrows, solves type variables and selects overloads", () => {
  const code = `def f(x: int | None, rows: list[bytes]):
    probe(x)
    if x is not None:
        probe(x)
    probe(next(iter(rows)))
    probe(open("a", "rb"))
`;
  expect(probed(code)).toEqual(["int | NoneType", "int", "bytes", "BufferedReader"]);
});

test("it takes the branches of the version checked against, and of every platform", () => {
  const code = `import sys
x = 1 if sys.version_info >= (3, 12) else ""
probe(x)
if sys.platform == "win32":
    y = 1
else:
    y = ""
probe(y)
`;
  expect(probed(code)).toEqual(["int", "int | str"]);
  expect(probed(code, {}, "3.11")[0]).toBe("str");
});

test("the binder takes a tree whose private names were mangled after the parse", () => {
  expect(probed("class A:\n    __x = 1\nprobe(A._A__x)\nprobe(A.__x)\n")).toEqual(["int", "unknown"]);
});

test("it infers no result from the arguments of a call", () => {
  expect(probed("def same(x):\n    return x\nprobe(same(1))\n")).toEqual(["unknown"]);
});

test("it takes a declared result of unknown for a function that is too large to infer", () => {
  const returning = (count: number) => `def f(x):\n${"    if x: return 1\n".repeat(count)}    return 1\nprobe(f(0))\n`;
  expect([probed(returning(1)), probed(returning(9))]).toEqual([["int"], ["unknown"]]);
});

test("the parser takes the newest syntax, and words its errors in English", () => {
  expect(parse("type Pair[T = int] = tuple[T, T]\nx = t'{1}'\n").errors).toEqual([]);
  expect(parse("def f(:\n").errors.join()).toMatch(/Expected/);
});

/** What Sundown relies on in Pyright's binder. After an upgrade, a failure here names what changed. */
import { expect, test } from "vitest";
import { bindingsOf } from "../../src/python/types/bindings.ts";
import { valuesOf } from "../../src/python/types/values.ts";
import { bound, namesOf } from "../support/evaluator.ts";

/** The kind and the line of each binding that reaches each `probe(name)`. */
function reaching(code: string, others?: Record<string, string>) {
  const { program, probes } = bound(code, others);
  const lineOf = (node) => (node ? `@${code.slice(0, node.start).split("\n").length}` : "");
  return probes.map((probe) =>
    bindingsOf(program, probe)
      .map(({ kind, node, isFallback }) => `${isFallback ? "fallback " : ""}${kind}${lineOf(node)}`)
      .join(", "),
  );
}

function typesOf(code: string, others?: Record<string, string>) {
  const { program, probes } = bound(code, others);
  return probes.map((node) => namesOf(valuesOf(program, node)));
}

test("its scopes tell imports, definitions, variables, parameters and built-ins apart", () => {
  const code = "import os\nx = 1\ndef f(p):\n    probe(os); probe(f); probe(x); probe(p); probe(len); probe(nothing)\n";
  expect(reaching(code)).toEqual(["import@1", "definition@3", "variable@2", "parameter", "builtin", ""]);
});

test("its flow graph leads back to the assignments that reach a name", () => {
  const code = "x = 1\nx = 2\nprobe(x)\nif input():\n    x = 3\nprobe(x)\ndef later():\n    probe(x)\nx = 4\n";
  expect(reaching(code)).toEqual(["variable@2", "variable@2, variable@5", "variable@9"]);
});

test("it marks what an `except` clause binds", () => {
  const code = "try:\n    import fast\nexcept ImportError:\n    fast = None\nprobe(fast)\n";
  expect(reaching(code)).toEqual(["import@2, fallback variable@4"]);
});

test("it takes a star import's names from our index, and the evaluator follows them", () => {
  const [code, lib] = ["pen = 1\nfrom lib import *\nprobe(pen)\n", { "lib.py": "pen = b''\n" }];
  expect([reaching(code, lib), typesOf(code, lib)]).toEqual([["import@2"], ["bytes"]]);
});

test("it takes submodules and relative imports from our import results", () => {
  const files = {
    "kit/__init__.py": "from . import a\n",
    "kit/a.py": "from .b import y as x\n",
    "kit/b.py": "y = 1.0\n",
  };
  expect(typesOf("import kit.b\nfrom kit import a\nprobe(a.x); probe(kit.b.y)\n", files)).toEqual(["float", "float"]);
});

test("it takes a tree whose private names were mangled after the parse", () => {
  expect(typesOf("class A:\n    __x = 1\nprobe(A._A__x)\nprobe(A.__x)\n")).toEqual(["int", "unknown"]);
});

test("it takes a tree in which a version test was replaced by its truth", () => {
  const code = "from compat import NEW\nif NEW:\n    x = 1\nelse:\n    x = ''\nprobe(x)\n";
  expect(typesOf(code, { "compat.py": "import sys\nNEW = sys.version_info[:2] >= (3, 8)\n" })).toEqual(["int"]);
});

test("it keeps what it learns in our node store", () => {
  const { file } = bound("x = 1\n");
  expect(file.tree.info.scope).toBe(file.scope);
});

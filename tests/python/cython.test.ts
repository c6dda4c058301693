import { join } from "node:path";
import { expect, test } from "vitest";
import { lowerModule } from "../../src/python/cython/module.ts";
import { Files } from "../../src/workspace/files.ts";
import { checkJson } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";

function lowered(text: string) {
  return lowerModule(new Files(), join(project({ "m.pyx": text }), "m.pyx")).text.trimEnd();
}

test.each([
  ["cdef inline (int, int) size(Node n not None, char** s) nogil: pass", 'def size(n: "Node", s): pass'],
  [
    "cpdef np.ndarray f(\n  int[:, ::1] a,\n  b: int = 1) except *: pass",
    'def f(\na, \nb: int = 1) -> "np.ndarray": pass',
  ],
  ["cdef Node a = f(1, 2), *b, c", 'a: "Node" = f(1, 2); c: "Node"'],
  ["x = a < <int>b and (<Node?>c).d > e & &f", "x = a <  b and ( c).d > e & f"],
  ["x = f'{<int>a}<b>', c'?', 0xFFu", "x = f'{ a}<b>', '?', 0xFF"],
  ["from libc cimport math as m\n\n# note\nDEF SIZE = 4", "from libc import math as m\n\n\nSIZE = 4"],
  ["IF FAST:\r\n\traise KeyError, key\r\nELSE:\r\n\tpass", "if FAST:\n\traise KeyError(key)\nelse:\n\tpass"],
  ["cpdef enum Colour:\n    red\ncdef class Later\nx = 1", "Colour = __unknown__\n\npass\nx = 1"],
  ["def f(a=):\n    pass\ndef g(): pass", "f = __unknown__\n\ndef g(): pass"],
  ['include "m.pyx"\ninclude "absent.pxi"', "pass\npass"],
])("%j is lowered", (cython, python) => {
  expect(lowered(cython).replaceAll("; pass", "")).toBe(python);
});

const NOTICE = '    """:deprecated: it is slow."""\n';
const LIBRARY = {
  "quick/__init__.py": "",
  "quick/tree.pyx": `include "parts.pxi"\ndef after():\n${NOTICE}cdef hidden():\n${NOTICE}`,
  "quick/parts.pxi": `\n\ncpdef inside():\n${NOTICE}`,
};

test("a finding gives the file and line of its notice, and a listing leaves out what only C can call", () => {
  const root = project({ ...LIBRARY, "main.py": "from quick import tree\ntree.inside()\ntree.after()\n" });
  expect(checkJson(root).findings.map(({ declaredAt }) => `${declaredAt?.path}:${declaredAt?.line}`)).toEqual([
    "quick/parts.pxi:4",
    "quick/tree.pyx:3",
  ]);
  expect(sundown(root, ["list", "quick"]).stdout.match(/quick\.tree\.\w+/g)).toEqual([
    "quick.tree.after",
    "quick.tree.inside",
  ]);
});

test("a cached check follows an edit of an included file", () => {
  const warning = '    import warnings\n    warnings.warn("inside is deprecated", DeprecationWarning)\n';
  const root = project({ ...LIBRARY, "main.py": "from quick import tree\ntree.inside()\n" });
  writeFiles(root, { "quick/parts.pxi": "cpdef inside():\n    pass\n" });
  expect(checkJson(root).places).toEqual([]);
  writeFiles(root, { "quick/parts.pxi": `cpdef inside():\n${warning}` });
  expect(checkJson(root).places).toEqual(["main.py:2 quick.tree.inside"]);
});

test("a diff takes no name for removed that a Cython module may get from C", () => {
  const root = project({
    "old/quick/__init__.py": "",
    "old/quick/tree.pyx": `def kept():\n${NOTICE}cdef helper(): pass\nclass Node:\n    size = 1\n`,
    "new/quick/__init__.py": "",
    "new/quick/tree.pyx": `def kept():\n${NOTICE}cdef class Node:\n    pass\n`,
    "new/quick/tree.pxd": "cdef class Node:\n    cdef readonly int size\n",
  });
  const { stdout, status } = sundown(root, ["diff", "old/quick", "new/quick"]);
  expect([status, /helper|size/.exec(stdout)?.[0]]).toEqual([0, undefined]);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/model/errors.ts";
import { editNotebook, readNotebook } from "../../src/workspace/notebook.ts";
import { checkJson, LIBRARY } from "../support/library.ts";
import { project } from "../support/project.ts";
import { runPython } from "./pythons.ts";

const linesOf = (source: string) => source.match(/[^\n]*\n|[^\n]+/g) ?? [];
const code = (source: string | string[]) => ({ cell_type: "code", source, outputs: [] });
const notebook = (cells: unknown[], metadata = {}) => JSON.stringify({ cells, metadata, nbformat: 4 }, null, 1);
const read = (...sources: string[]) => readNotebook(notebook(sources.map(code)), "a.ipynb");

describe("reading", () => {
  test("joins the code cells and numbers them among all cells", () => {
    const text = notebook([{ cell_type: "markdown", source: "# T" }, code(["a = 1\n", "b = 2"]), code("c = a")]);
    const { code: joined, cells } = readNotebook(`\uFEFF${text}`, "a.ipynb");
    expect(cells.map(({ index, start, end }) => [index, joined.slice(start, end)])).toEqual([
      [2, "a = 1\nb = 2"],
      [3, "c = a"],
    ]);
  });

  const WITH_MAGICS = [
    "%matplotlib inline\nkept()",
    "!echo 'it\nkept()",
    "!pip install \\\n  gone\nkept()",
    "for x in kept():\n    !echo gone (\nelse:\n    %gone",
    "files = !ls gone\nt = %timeit -o gone()\nkept()",
    "gone?\n??gone\nnp.*gone*?\r\nkept()",
    "pip install gone\ncd ..\ncd /gone/x\nls -la gone\nkept()",
    "%%time\n%gone\nkept()",
    "\n%%capture gone\n%%timeit -n 1\nkept()",
    "  x = 1\n  kept()",
    "!echo 😀\nkept()",
    ">>> for x in [1,\n...           2]:\n...     kept()\n...\n>>> %gone",
    "    >>> if x:\r\n    ...     kept()\r\ny = 1",
    "In [12]: def f():\n    ...:     kept()\n    ...:\nIn [13]: !gone",
  ];

  test.each(WITH_MAGICS)("blanks the magics of %j and moves nothing", (source) => {
    const { code: joined, cells } = read("first = 1", source);
    expect(joined).not.toContain("gone");
    expect(joined.indexOf("kept()") - (cells[1]?.start ?? 0)).toBe(source.indexOf("kept()"));
  });

  test("gives code that Python parses", () => {
    const input = read(...WITH_MAGICS, "%%bash\nif [ -f x ]; then\n  echo\nfi", "last = 1").code;
    const program = "import ast, sys; print(ast.parse(sys.stdin.read()).body[-1].targets[0].id)";
    expect(runPython("python3", ["-c", program], { input })).toBe("last");
  });

  test.each([
    "x = (a\n% b\n!= c)",
    "x = a \\\n% b",
    'def f():\n    """\n    >>> f()\n    ... more\n    """\n    ...',
    's = """\n%d\n!x\nwhat?\n"""',
    "x = 1  # really?\ny = 'a = !b'",
    "time = 1\nenv .x\nrun (1)\ncat if a else b\nls - 1\ncp / 2\nx %= 2",
  ])("leaves the plain Python %j alone", (source) => {
    expect(read(source).code.trimEnd()).toBe(source);
  });

  test("finds no code under another kernel, or in a cell of another language", () => {
    const inR = notebook([code("x <- 1")], { kernelspec: { language: "R" } });
    const inSql = notebook([{ ...code("select 1"), metadata: { vscode: { languageId: "sql" } } }]);
    expect(readNotebook(inR, "a.ipynb")).toEqual({ code: "", cells: [] });
    expect(readNotebook(inSql, "a.ipynb").code.trim()).toBe("");
  });

  test.each([
    [{ kernelspec: { language: "python" }, language_info: { name: "pyspark" } }, true],
    [{ kernelspec: { language: "" }, language_info: { name: "glue", mimetype: "text/x-python" } }, true],
    [{ language_info: { name: "own", codemirror_mode: { name: "ipython", version: 3 } } }, true],
    [{ language_info: { name: "own", file_extension: ".py" } }, true],
    [{ kernelspec: { name: "conda-env-x-py", language: "Python" } }, true],
    [{ kernelspec: { language: "scala" }, language_info: { name: "scala", mimetype: "text/x-scala" } }, false],
    [{ kernelspec: { language: "python" }, language_info: { name: "R", file_extension: ".r" } }, false],
    [{ kernelspec: { language: "mojo" }, language_info: { name: "mojo", pygments_lexer: "python" } }, false],
    [{ language_info: { name: "julia", file_extension: ".jl" } }, false],
  ])("knows whether the kernel %j runs Python", (metadata, isPython) => {
    expect(readNotebook(notebook([code("x")], metadata), "a.ipynb").cells).toHaveLength(isPython ? 1 : 0);
  });

  test("checks and fixes a pasted session, and keeps its prompts", () => {
    const session = ">>> import pipes, lib\n>>> for x in [1]:\n...     lib.old(pipes.quote(x))\n";
    const root = project({ "lib.py": LIBRARY, "a.ipynb": notebook([code(session)]) });
    const flags = ["--python-version", "3.12", "--only", "lib.*"];
    expect(checkJson(root, flags).findings).toMatchObject([{ cell: 1, line: 3, column: 13, symbol: "lib.old" }]);
    expect(checkJson(root, [...flags, "--fix"]).findings).toEqual([]);
    expect(readFileSync(join(root, "a.ipynb"), "utf8")).toBe(notebook([code(session.replace("old", "new"))]));
  });

  test.each([
    ["", /empty/],
    ["{", /not valid JSON/],
    ["null", /no list of "cells"/],
    ['{"worksheets": []}', /format 3/],
    ['{\n<<<<<<< HEAD\n"cells": []}', /merge conflict/],
    ['{"cells": [null]}', /cell 1 has no "cell_type"/],
    ['{"cells": [{"cell_type": "code", "source": [1]}]}', /cell 1 is not text/],
  ])("refuses %j", (text, cause) => {
    expect(() => readNotebook(text, "a.ipynb")).toThrow(InputError);
    expect(() => readNotebook(text, "a.ipynb")).toThrow(cause);
  });
});

describe("editing", () => {
  test("keeps the escapes, layout and line ends around an edit", () => {
    const text = '\uFEFF{"cells":[ {"source" : [\r\n\t"\\u00e9 \\u003c old\\n" ,\r\n\t"\\/é"], "n": 1.0}]}';
    expect(editNotebook(text, [{ cell: 1, start: 4, end: 7, text: '"new"' }])).toBe(text.replace("old", '\\"new\\"'));
  });

  test("writes what Jupyter would write for the edited source", () => {
    const piece = fc.stringOf(fc.constantFrom("a", "\n", '"', "\\", "n", "é", "\t"), { maxLength: 6 });
    const property = fc.property(fc.array(piece, { minLength: 5, maxLength: 5 }), fc.boolean(), (pieces, isList) => {
      const [a = "", old = "", b = "", fresh = "", top = ""] = pieces;
      fc.pre(a + old + b !== "" && top + a + fresh + b !== "");
      const stored = (source: string) => notebook([code("x"), code(isList ? linesOf(source) : source), code("y")]);
      const edits = [
        { cell: 2, start: 0, end: 0, text: top },
        { cell: 2, start: a.length, end: a.length + old.length, text: fresh },
      ];
      expect(editNotebook(stored(a + old + b), edits)).toBe(stored(top + a + fresh + b));
    });
    fc.assert(property, { seed: 9, numRuns: 500 });
  });

  test("edits several cells, an empty one included", () => {
    const edited = editNotebook(notebook([code([]), code(["old"])]), [
      { cell: 1, start: 0, end: 0, text: "import a\nimport b" },
      { cell: 2, start: 0, end: 3, text: "" },
    ]);
    expect(readNotebook(edited, "a.ipynb").cells.map(({ source }) => source)).toEqual(["import a\nimport b", ""]);
  });

  test("refuses edits that overlap", () => {
    const edits = [0, 1].map((start) => ({ cell: 1, start, end: 2, text: "" }));
    expect(() => editNotebook(notebook([code("abc")]), edits)).toThrow(/overlaps/);
  });
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkJson, LIBRARY } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";

const USE = "import lib\nlib.old()\n";
const withLibrary = (files: Record<string, string | Buffer>) => project({ "lib.py": LIBRARY, ...files });

describe("source files", () => {
  test("are read as Python reads them", () => {
    const { findings } = checkJson(
      withLibrary({
        "bom.py": "\ufeffimport lib; lib.old()",
        "cr.py": USE.replaceAll("\n", "\r"),
        "crlf.py": USE.replaceAll("\n", "\r\n"),
        "feed.py": "import lib\n\f\nif lib:\n\tlib.old()\n",
        "latin.py": Buffer.from('# coding: latin-1\nimport lib\n"é"; lib.old()\n', "latin1"),
        "nfkc.py": "import lib\nlib.ｏｌｄ()\n",
        "wide.py": 'import lib\n"😀\u2028"; lib.old()\n',
      }),
    );
    expect(findings.map(({ path, line, column, symbol }) => `${path}:${line}:${column} ${symbol}`)).toEqual(
      ["bom.py:1:17", "cr.py:2:5", "crlf.py:2:5", "feed.py:4:6", "latin.py:3:10", "nfkc.py:2:5", "wide.py:2:11"].map(
        (place) => `${place} lib.old`,
      ),
    );
  });

  test.each([
    ["UTF-16", Buffer.from(`\ufeff${USE}`, "utf16le"), /UTF-16/],
    ["undeclared Latin-1", Buffer.from(`${USE}# é\n`, "latin1"), /not valid UTF-8/],
    ["an unknown encoding", `# coding: klingon\n${USE}`, /klingon/],
    ["a NUL byte", `${USE}\0`, /NUL/],
    ["Python 2", `${USE}print "hello"\n`, /Python 2/],
    ["an open bracket", `${USE}x = (\n`, /not closed/],
    ["a merge conflict", `${USE}<<<<<<< HEAD\nx = 1\n=======\nx = 2\n>>>>>>> other\n`, /conflict/],
  ])("with %s are checked as far as they can be, and the cause is named", (_, content, cause) => {
    const { findings } = checkJson(withLibrary({ "a.py": content }));
    expect(findings.filter(({ rule }) => rule === "unchecked")).toMatchObject([
      { message: expect.stringMatching(cause) },
    ]);
    expect(findings.filter(({ symbol }) => symbol === "lib.old")).toHaveLength(1);
  });

  test.each([
    ["too large", USE + "#".repeat(21 * 2 ** 20), /20 MB/],
    ["nested too deeply", `import lib\nx = ${"[".repeat(5000)}lib.old${"]".repeat(5000)}\n`, /nest|depth/],
    ["not text", Buffer.from(Array.from({ length: 4096 }, (_, index) => (index * 7919) % 256)), /UTF|NUL/],
  ])("that are %s cost one finding and nothing else", (_, content, cause) => {
    const { findings } = checkJson(withLibrary({ "a.py": content, "b.py": USE }));
    expect(findings.filter(({ path, rule }) => path !== "a.py" || rule === "unchecked")).toMatchObject([
      { path: "a.py", rule: "unchecked", message: expect.stringMatching(cause) },
      { path: "b.py", symbol: "lib.old" },
    ]);
  });

  test("may import and inherit in a circle", () => {
    const root = withLibrary({
      "a.py": "from b import *\nfrom b import B, x\nclass A(B): ...\nA().old(x.old)\nold()\n",
      "b.py": "from a import *\nfrom a import A, x\nfrom lib import *\nclass B(A): ...\n",
    });
    expect(checkJson(root).places).toEqual(["a.py:5 lib.old"]);
  });
});

describe("notebooks", () => {
  const code = (...source: string[]) => ({
    cell_type: "code",
    execution_count: 1,
    metadata: {},
    outputs: [{ name: "stdout", output_type: "stream", text: ["lib.old() é\n"] }],
    source,
  });
  const cells = [
    { cell_type: "markdown", metadata: {}, source: ["lib.old()"] },
    code("%matplotlib inline\n", "!pip install lib.old\n", "import lib"),
    code("%%bash\n", "lib.old()"),
    code("%%time\n", "files = !ls\n", 'print("😀\\t", lib.old(1))'),
    code("lib.old?\n", "await lib.idle()\n", "lib.old(2)  # sundown: ignore"),
  ];
  const notebookOf = (all: unknown[]) => `${JSON.stringify({ cells: all, metadata: {}, nbformat: 4 }, null, 1)}\n`;
  const text = notebookOf(cells);

  test("are one scope, with findings by cell and line", () => {
    const root = withLibrary({ "n.ipynb": text, ".ipynb_checkpoints/n.ipynb": text });
    expect(checkJson(root).places).toEqual(["n.ipynb:4:3 lib.old", "n.ipynb:5:2 lib.idle"]);
    expect(sundown(root, ["check"]).stdout).toContain(
      'n.ipynb:cell 4:3:18\n  |\n2 | files = !ls\n3 | print("😀\\t", lib.old(1))\n',
    );
  });

  test.each([
    ["as Jupyter writes them", text],
    ["with CRLF and a byte-order mark", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    [
      "with NaN, which Python writes into JSON",
      text.replaceAll('"metadata": {}', '"metadata": {"y": [NaN, -Infinity]}'),
    ],
    ["on one line, with escapes", JSON.stringify(JSON.parse(text)).replace("😀", "\\ud83d\\ude00")],
  ])("%s are fixed, and nothing else in them changes", (_, content) => {
    const root = withLibrary({ "n.ipynb": content });
    sundown(root, ["check", "--fix"]);
    expect(readFileSync(join(root, "n.ipynb"), "utf8")).toBe(content.replace("lib.old(1)", "lib.new(1)"));
  });

  test("name the cell of a syntax error, and the cause when they cannot be read", () => {
    const root = withLibrary({
      "a.ipynb": notebookOf([code("import lib"), code("x = 1\n", "x = = 2"), code("lib.old()")]),
      "b.ipynb": text.slice(0, 99),
    });
    const { places, findings } = checkJson(root);
    expect(places).toEqual(["a.ipynb:2:2 unchecked", "a.ipynb:3:1 lib.old", "b.ipynb:1 unchecked"]);
    expect(findings[2]?.message).toContain("not valid JSON");
  });

  test("are still checked after a cell that was left unfinished", () => {
    const root = withLibrary({
      "a.ipynb": notebookOf([code("import lib"), code("f([1,  # more"), code('x = """'), code("lib.old()")]),
    });
    expect(checkJson(root).places).toEqual(["a.ipynb:2:1 unchecked", "a.ipynb:4:1 lib.old"]);
  });
});

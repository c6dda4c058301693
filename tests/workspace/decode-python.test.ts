import { describe, expect, test } from "vitest";
import { decodePython, encodePython } from "../../src/workspace/decode-python.ts";
import { runPython } from "./pythons.ts";

const bytes = (text: string) => Buffer.from(text, "latin1");
const BOM = "\xef\xbb\xbf";

describe("decoding", () => {
  test.each([
    ["", ""],
    ["x = '\xc3\xa9'\r\n", "x = 'é'\r\n"],
    [`${BOM}x = 1`, "x = 1"],
    [`${BOM}# coding: UTF_8\nx = 1`, "# coding: UTF_8\nx = 1"],
    ["# -*- coding: latin-1-unix -*-\n'\xe9'", "# -*- coding: latin-1-unix -*-\n'é'"],
    ["#!/bin/python\r# vim: fileencoding=cp1252\r'\x80'", "#!/bin/python\r# vim: fileencoding=cp1252\r'€'"],
    ["# coding: koi8-r\n# coding: latin-1\n'\xc1'", "# coding: koi8-r\n# coding: latin-1\n'а'"],
    ["# coding: utf8\n'\xef\xbf\xbd'", "# coding: utf8\n'\uFFFD'"],
    ["x = 1\n# coding: nonsense\n", "x = 1\n# coding: nonsense\n"],
    ["\n\n# coding: nonsense\n", "\n\n# coding: nonsense\n"],
  ])("accepts %j", (source, text) => {
    expect(decodePython(bytes(source))).toEqual({ text, problem: null });
  });

  test.each([
    ["x = 1\ny = '\xe9'\n", /not valid UTF-8 and declares no other/, 2, "y = 'é'"],
    ["x = '\xc3\xa9'\n\ny = '\xe9'\n", /not valid UTF-8/, 3, "x = 'é'"],
    ["# coding: utf-8\ny = '\xe9'\n", /declares the encoding UTF-8/, 2, "y = 'é'"],
    ["# coding: ascii\n\ny = '\xc3\xa9'\n", /ascii, but has bytes/, 3, "y = 'é'"],
    ["#\n# coding: klingon\nx = 1", /klingon/, 2, "x = 1"],
    ["# coding: constructor\nx = 1", /constructor/, 1, "x = 1"],
    ["# coding: utf-16\nx = 1", /utf-16/, 1, "x = 1"],
    ["# coding: johab\nx = '\x88\x61'", /cannot decode the encoding johab/, 1, "x = "],
    [`${BOM}# coding: latin-1\nx = 1`, /byte-order mark, but declares/, 1, "x = 1"],
    ["x = 1\r\ny\0= 2", /NUL/, 2, "y = 2"],
    ["\xff\xfex\0=\x001\0", /UTF-16LE/, 1, "x=1"],
    ["\xfe\xff\0x\0=\x001", /UTF-16BE/, 1, "x=1"],
    ["x\0=\x001\0", /UTF-16LE/, 1, "x=1"],
    ["\xff\xfe\0\0x\0\0\0", /UTF-32LE/, 1, "x"],
  ])("names the cause in %j, and still reads it", (source, message, line, part) => {
    expect(decodePython(bytes(source))).toEqual({
      text: expect.stringContaining(part),
      problem: { message: expect.stringMatching(message), line },
    });
  });

  test("agrees with Python under every name that it has for an encoding", () => {
    const program = `
import encodings.aliases, json
cases = []
for name in sorted({*encodings.aliases.aliases, *encodings.aliases.aliases.values()}):
    for sample in ["a", "é", "ж", "α", "あ", "中", "한", "ก", "ש"]:
        text = f"# coding: {name}\\nx = '{sample}'\\n"
        try:
            data, scope = text.encode(name), {}
            exec(data, scope)
        except Exception:
            continue
        if scope.get("x") == sample and data.startswith(b"# coding: "):
            cases.append([data.hex(), text])
print(json.dumps(cases))`;
    const cases: [string, string][] = JSON.parse(runPython("python3", ["-c", program]));
    const wrong = cases.filter(([hex, expected]) => {
      const { text, problem } = decodePython(Buffer.from(hex, "hex"));
      return problem ? !problem.message.startsWith("Sundown cannot decode") : text !== expected;
    });
    expect(cases.length).toBeGreaterThan(500);
    expect(wrong).toEqual([]);
  });
});

describe("encoding", () => {
  test.each([
    [`${BOM}old = '\xc3\xa9'\r\n`, `${BOM}new = '\xc3\xa9'\r\n`],
    ["# coding: cp1252\nold = '\x80'", "# coding: cp1252\nnew = '\x80'"],
    ["# coding: sjis\nold = '\x82\xa0'", "# coding: sjis\nnew = '\x82\xa0'"],
    ["\xff\xfeo\0l\0d\0", "\xff\xfen\0e\0w\0"],
  ])("keeps the encoding and mark of %j", (before, after) => {
    const text = decodePython(bytes(before)).text.replace("old", "new");
    expect(encodePython(text, bytes(before))).toEqual(bytes(after));
  });

  test("refuses a character that the encoding lacks", () => {
    expect(encodePython("# coding: latin-1\nx = '€'", bytes("# coding: latin-1\nx = 1"))).toBeNull();
  });

  test.each(["x = '\xc3\xa9'\ny = '\xe9'", "x = 1\0"])("refuses %j, whose reading lost bytes", (source) => {
    expect(encodePython(decodePython(bytes(source)).text, bytes(source))).toBeNull();
  });
});

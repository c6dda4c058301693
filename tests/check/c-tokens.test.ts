import { expect, test } from "vitest";
import { identifiersIn } from "../../src/check/c/tokens.ts";

const names = (text: string, version?: string) =>
  identifiersIn(text, version)
    .map(({ name }) => name)
    .join(" ");

test.each([
  ["a /* b\n c */ d // e \\\n f\n g", "a d g"],
  [String.raw`a "b \" c" 'd' L"e" '\'' f`, "a f"],
  ['a R"x(b )" c\n)x" d', "a d"],
  ["a = 1'000'000 + 0xFFul + 1e+5f; b", "a b"],
  ["a.b c->d e . \n f(g, ...) h-->i", "a c e g h i"],
  ['#include <a/b.h>\n# include "c.h"\n#error don\'t d\ne', "e"],
  ["#if 0\na\n#if 1\nb\n#else\nc\n#endif\n#else\nd\n#endif\ne", "d e"],
  ["#if 1\na\n#elif 1\nb\n#else\nc\n#endif", "a"],
  ["#endif\n#else\na /* open", "a"],
])("names in %j", (text, expected) => {
  expect(names(text)).toBe(expected);
});

test("offsets count the continuations before a name", () => {
  const text = "#define A \\\r\n  b \\\nc\nd";
  expect(identifiersIn(text).map(({ start }) => text.charAt(start))).toEqual(["A", "b", "c", "d"]);
});

test.each([
  ["PY_VERSION_HEX < 0x030D0000", "no"],
  ["PY_VERSION_HEX >= 0x030d00A1", "yes"],
  ["PY_VERSION_HEX >= 0x030D0200", "yes no"],
  ["PY_MAJOR_VERSION == 3 && PY_MINOR_VERSION <= 8", "no"],
  ["PY_MAJOR_VERSION < 3 || defined(PYPY_VERSION)", "yes no"],
  ["!(PY_MAJOR_VERSION >= 3) && OTHER(1, 2)", "no"],
  ["defined(PY_VERSION_HEX) && PY_VERSION_HEX >= Py_PACK_VERSION(3, 12)", "yes"],
  ["PY_MAJOR_VERSION < 3 ? 1 : 1", "yes no"],
  ["(PY_MAJOR_VERSION < 3", "yes no"],
])("on 3.13, #if %s", (condition, expected) => {
  const text = `#if ${condition}\nyes\n#else\nno\n#endif`;
  expect(
    names(text, "3.13")
      .match(/yes|no/g)
      ?.join(" "),
  ).toBe(expected);
  expect(names(text)).toMatch(/yes no$/);
});

test("a name that the file defines or tests for is guarded", () => {
  const text = "#ifndef a\n#endif\n#define b(x) c\n#if defined(d) || defined e\n#endif\n#if 0\n#define f\n#endif\nf";
  const guarded = identifiersIn(text).filter((each) => each.guarded);
  expect(guarded.map(({ name }) => name)).toEqual(["a", "b", "d", "e"]);
});

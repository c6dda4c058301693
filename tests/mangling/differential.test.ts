import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { project } from "../support/project.ts";
import { runPython } from "../workspace/pythons.ts";

const CLASSES = ["A", "_A", "__B", "C_", "__", "D__E"];
const NAMES = ["__x", "__y_", "___z", "__d__"];
/** The spellings that a use may have: as it is written in a class, and mangled by hand. */
const SPELLINGS = [...NAMES, ...NAMES, "__own", "_A__x", "_B__x", "_C___y_", "_A___z"];

/** Each gives the lines that bind a name in a class body. What is deprecated warns when it is called. */
const MEMBERS = [
  (name: string) => [`${name} = staticmethod(int)`],
  (name: string) => [`def ${name}(self): pass`],
  (name: string) => ['@deprecated("no")', `def ${name}(self): pass`],
  (name: string) => [`class ${name}: pass`],
  (name: string) => [`from os import getcwd as ${name}`],
  () => ["def __init__(self):", "    super().__init__()", "    self.__own = int"],
];
/** Each gives the body of a method, whose last line is the use. */
const USES = [
  (name: string) => [`self.${name}()`],
  (name: string, other: string) => [`make_${other}().${name}()`],
  (name: string, other: string) => [`[make_${other}().${name}() for _ in "a"]`],
  (name: string, other: string) => [`(lambda: f"{make_${other}().${name}()}")()`],
  (name: string, other: string) => ["class Inner:", `    make_${other}().${name}()`],
  (name: string, other: string) => [`class Inner(*[make_${other}().${name}()][:0]): pass`],
  (name: string) => [`${name}()`],
  (name: string) => [`${name} = int`, `${name}()`],
  (name: string) => [`dict(${name}=1)`],
];

const one = <T>(items: T[]) => fc.constantFrom(...items);
const use = fc.record({ write: one(USES), name: one(SPELLINGS), other: fc.nat() });
const classes = fc.record({
  names: fc.shuffledSubarray(CLASSES, { minLength: 3, maxLength: 3 }),
  globals: fc.subarray([...new Set(SPELLINGS)], { maxLength: 3 }),
  bodies: fc.array(
    fc.record({
      inherits: fc.boolean(),
      members: fc.uniqueArray(fc.tuple(one(NAMES), one(MEMBERS)), {
        comparator: (a, b) => a[0] === b[0] || a[1] === b[1],
        minLength: 2,
      }),
      uses: fc.array(use, { minLength: 8, maxLength: 8 }),
    }),
    { minLength: 3, maxLength: 3 },
  ),
  outside: fc.array(use, { minLength: 4, maxLength: 4 }),
});
const program = classes.map(({ names, globals, bodies, outside }) => {
  const indent = (lines: string[]) => lines.map((line) => `    ${line}`);
  const lines = ["from warnings import deprecated"];
  for (const name of globals) lines.push('@deprecated("no")', `def ${name}(): pass`);
  for (const [index, { inherits, members, uses }] of bodies.entries()) {
    const methods = uses.flatMap(({ write, name, other }, at) => [
      `def use_${at}(self):`,
      ...indent(write(name, `${other % 3}`)),
    ]);
    lines.push(`class ${names[index]}${inherits && index > 0 ? `(${names[index - 1]})` : ""}:`);
    lines.push(...indent([...members.flatMap(([name, write]) => write(name)), ...methods]));
    lines.push(`def make_${index}(): return ${names[index]}()`);
  }
  for (const [at, { name, other }] of outside.entries()) lines.push(`def use_${at}(): make_${other % 3}().${name}()`);
  return `${lines.join("\n")}\n`;
});

/** Runs every use, and prints the line of each that reaches something deprecated or finds no such name. */
const ORACLE = `
import runpy, sys, traceback, warnings
def deprecated(message):
    def reached(*args):
        print(f"{path}:{sys._getframe(1).f_lineno} deprecated")
    return lambda function: reached
warnings.deprecated = deprecated
for path in sys.argv[1:]:
    module = runpy.run_path(path)
    instances = [module[f"make_{index}"]() for index in range(3)]
    uses = [getattr(each, f"use_{at}") for each in instances for at in range(8)] + [module[f"use_{at}"] for at in range(4)]
    for use in uses:
        try:
            use()
        except (AttributeError, NameError) as error:
            print(f"{path}:{traceback.extract_tb(error.__traceback__)[-1].lineno} private-name")
`;

test("private names resolve, or fail to, as they do in CPython", async () => {
  const programs = fc.sample(program, { seed: Number(process.env.SUNDOWN_SEED ?? 702), numRuns: 40 });
  const files = Object.fromEntries(programs.map((text, index) => [`m${index}.py`, text]));
  const cwd = project(files);
  const withCode = (place: string) => {
    const [name = "", line] = place.split(/[: ]/);
    return `${place}: ${files[name]?.split("\n")[Number(line) - 1]?.trim()}`;
  };
  const happened = runPython("python3", ["-c", ORACLE, ...Object.keys(files)], { cwd })
    .split(/\r?\n/)
    .map(withCode);
  // The rule is about names that are written as private, and not about every name that is missing. A bare one that
  // its class leaves unmangled is simply undefined.
  const isInScope = (each: string) => /deprecated:|private-name: .*\b__(?:x|y_|_z|own)\(/.test(each);
  const isUnmangled = (each: string) => {
    const [name = "", line] = each.split(/[: ]/);
    const owner = files[name]
      ?.split("\n")
      .slice(0, Number(line))
      .findLast((text) => text.startsWith("class "));
    return /private-name: __/.test(each) && /^class __[(:]/.test(owner ?? "");
  };
  const expected = happened.filter((each) => isInScope(each) && !isUnmangled(each)).sort();

  const { findings } = await check({ cwd, pythonVersion: "3.13", select: ["private-name"], cache: false });
  expect(findings.map(({ path, line, rule }) => withCode(`${path}:${line} ${rule}`)).sort()).toEqual(expected);
  for (const rule of ["deprecated", "private-name"])
    expect(findings.filter((each) => each.rule === rule).length).toBeGreaterThan(50);
});

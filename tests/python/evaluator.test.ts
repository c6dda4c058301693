/** What Sundown relies on in Pyright's evaluator. After an upgrade, a failure here names what changed. */
import { expect, test, vi } from "vitest";
import { truthsFor } from "../../src/python/types/argument-facts.ts";
import * as classes from "../../src/python/types/classes.ts";
import * as signatures from "../../src/python/types/signatures.ts";
import { annotationIn, expectedValues, globalValues, valuesOf, valuesOfType } from "../../src/python/types/values.ts";
import { bound, namesOf } from "../support/evaluator.ts";

/** The classes of the argument of each `probe(...)` in a file. */
function probed(...args: Parameters<typeof bound>) {
  const { program, probes } = bound(...args);
  return probes.map((node) => namesOf(valuesOf(program, node)));
}

/** The first value of each. */
function valuesIn(code: string) {
  const { program, probes, file } = bound(code);
  return { program, probes, file, values: probes.map((node) => valuesOf(program, node)[0]) };
}

const call = (...nodes) => ({
  positional: nodes.map((node) => ({ node })),
  keywords: new Map(),
  morePositional: false,
  moreKeywords: false,
});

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

test("it infers no result from the arguments of a call", () => {
  expect(probed("def same(x):\n    return x\nprobe(same(1))\n")).toEqual(["unknown"]);
});

test("it takes a declared result of unknown for a function that is too large to infer", () => {
  const returning = (count: number) => `def f(x):\n${"    if x: return 1\n".repeat(count)}    return 1\nprobe(f(0))\n`;
  expect([probed(returning(1)), probed(returning(9))]).toEqual([["int"], ["unknown"]]);
});

test("it makes a type variable concrete, and leaves out what is unbound", () => {
  expect(probed("def f[T: int](x: T, c):\n    probe(x)\n    if c:\n        y = ''\n    probe(y)\n")).toEqual([
    "int",
    "str",
  ]);
});

test("it gives the special stubs their meaning", () => {
  const code = `import collections, dataclasses, enum, typing
Row = collections.namedtuple("Row", "a")
class Colour(enum.Enum):
    RED = 1
@dataclasses.dataclass
class Box:
    size: int
probe(Row(1)); probe(Colour.RED); probe(Box(1).size); probe(typing.cast(bytes, 1))
`;
  expect(probed(code)).toEqual(["Row", "Colour", "int", "bytes"]);
});

test("it polls the cancellation token as it works, and can go on after it gave up", () => {
  const { program, probes } = bound(`probe([${"abs(1), ".repeat(60)}])\nprobe(1)\n`);
  const endless = () => {
    for (let step = 0; step < 100_000; step++) program.evaluator.checkForCancellation();
    return "finished";
  };
  expect(program.withinBudget(endless)).toBeUndefined();
  const before = program.steps;
  program.reset();
  expect(probes.map((node) => namesOf(valuesOf(program, node)))).toEqual(["list", "int"]);
  expect(program.steps - before).toBeGreaterThan(60);
});

test("a class has its method order, its metaclass, its slots and the owners of its members", () => {
  const { program, values } = valuesIn(`from missing import Lost
class Meta(type): ...
class A(metaclass=Meta):
    __slots__ = ("size",)
    def __init__(self): self.own = 1
    @classmethod
    def make(cls): ...
class B(A): ...
class C(Lost): ...
probe(B()); probe(C)
`);
  const [b, c] = values;
  const order = classes.methodOrderOf(program, b);
  expect(order.map(({ fullName }) => fullName)).toEqual(["main.B", "main.A", "builtins.object"]);
  expect(order[1].definition.name).toBe("A");
  expect(classes.methodOrderOf(program, c)).toContain(undefined);
  expect(namesOf([classes.metaclassOf(b)])).toBe("Meta");
  expect(classes.slotsOf(order[1])).toEqual(["size"]);
  expect(["make", "own", "other"].map((name) => classes.ownershipOf(order[1], name))).toEqual([
    "class",
    "instance",
    "none",
  ]);
  expect(classes.memberNamesOf(order[1])).toContain("make");
  expect([b, classes.classOf(b), classes.instanceOf(c)].map(({ isInstance }) => isInstance)).toEqual([
    true,
    false,
    true,
  ]);
});

test("a dataclass gets its constructor and its `__match_args__` on demand, and records and protocols are known", () => {
  const { program, values } = valuesIn(`import dataclasses, typing
@dataclasses.dataclass
class Box:
    width: int
    height: int = 0
class Keys(typing.TypedDict): ...
class Shape(typing.Protocol): ...
probe(Box); probe(Keys); probe(Shape)
`);
  const [box] = values;
  expect(classes.isSynthesised(classes.methodOrderOf(program, box)[0], "__init__")).toBe(true);
  expect(classes.matchArgumentsOf(program, box)).toEqual(["width", "height"]);
  expect(signatures.positionalParameters(signatures.signaturesOfConstructor(program, box))).toEqual([
    "width",
    "height",
  ]);
  expect(classes.classAttributeOf(program, box, "width")).toEqual([]);
  expect(values.map(classes.isTypedDict)).toEqual([false, true, false]);
  expect(values.map(classes.isProtocol)).toEqual([false, false, true]);
});

test("a member is given as it is stored, and a special method's result is specialised or inferred", () => {
  const { program, values } = valuesIn(`class Slot:
    def __get__(self, instance, owner) -> int: ...
class A[T]:
    slot = Slot()
    def __enter__(self) -> T: ...
    def __iter__(self): return b""
probe(A[str]())
`);
  const [a] = values;
  expect(namesOf(classes.classAttributeOf(program, a, "slot"))).toBe("Slot");
  expect(["__enter__", "__iter__"].map((name) => namesOf(classes.resultOf(program, a, name)))).toEqual([
    "str",
    "bytes",
  ]);
});

test("a function leads back to its definition, and keeps `self` when it is taken from its class", () => {
  const { program, values } = valuesIn(
    "class A:\n    def go(self, far, /, *, fast): ...\nprobe(A.go); probe(A().go); probe(A())\n",
  );
  expect(values.slice(0, 2).map(({ definition, takesSelf }) => [definition.name, takesSelf])).toEqual([
    ["A.go", true],
    ["A.go", false],
  ]);
  for (const each of [
    signatures.signaturesOfFunction(values[0]),
    signatures.signaturesOfMethod(program, values[2], "go"),
  ]) {
    expect(signatures.parameterNames(each)).toEqual(["far", "fast"]);
    expect([signatures.positionOf(each, "far"), signatures.positionOf(each, "fast")]).toEqual([0, null]);
  }
});

test("a function is found under a decorator that hides it, and each decorator's argument has a type", () => {
  const { program, file } = valuesIn("def hide(f) -> int: ...\n@hide\n@hide\ndef go(): ...\n");
  expect(globalValues(program, file.path, "go").map(({ definition }) => definition.name)).toEqual(["go"]);
  const given = file.tree.d.statements[1].d.decorators.map((decoratedBy) =>
    namesOf(valuesOfType(program, signatures.typeOfOperand(program, { decoratedBy }))),
  );
  expect(given).toEqual(["int", "function"]);
});

test("one overload can be tried with given arguments, and trying leaves no trace", () => {
  const code = `from typing import overload
@overload
def pick(x: list[float]) -> int: ...
@overload
def pick(x: str) -> str: ...
def f(either: list[float] | str, unknown):
    probe(pick); probe([1]); probe(either); probe(unknown); probe(b"")
`;
  const { program, probes } = bound(code);
  const [callee, ...args] = probes;
  const overloads = signatures.signaturesOfFunction(valuesOf(program, callee)[0]);
  const before = program.evaluator.printType(valuesOf(program, args[0])[0].type);
  const lines = (selected) => selected.map(({ offset }) => code.slice(0, offset).split("\n").length);
  const selections = args.map((node) => signatures.selectOverloads(program, overloads, call(node), node));
  expect(selections.map(({ certain }) => lines(certain))).toEqual([[3], [3, 5], [], []]);
  expect(selections.map(({ possible }) => lines(possible))).toEqual([[], [], [3, 5], []]);
  expect(signatures.accepts(program, overloads, call(args[3]), args[3])).toBe(false);
  expect(program.evaluator.printType(valuesOf(program, args[0])[0].type)).toBe(before);
});

test("it knows the type that an expression has to fit, and reads a quoted one", () => {
  const { program, probes, file } = bound("def probe(x: bytes): ...\nprobe(1)\ny: 'list[int]'\n");
  expect(namesOf(expectedValues(program, probes[0]))).toBe("bytes");
  const quoted = annotationIn(program, file.tree.d.statements[2].d.statements[0].d.annotation, true);
  expect(quoted.d.leftExpr.d.value).toBe("list");
});

test("it keeps literal values and enum members, and matches protocols", () => {
  const { program, probes } = bound(
    "import enum\nclass E(enum.Enum):\n    A = 1\na = 'x'\nb = E.A\nc = [1]\nprobe(a); probe(b); probe(c)\n",
  );
  const [text, member, list] = probes.map((node) => ({ node }));
  expect(truthsFor(program, text, { kind: "value", values: [{ kind: "str", value: "x" }] })).toEqual([true]);
  expect(truthsFor(program, member, { kind: "value", values: [{ kind: "named", name: "main.E.A" }] })).toEqual([true]);
  expect(truthsFor(program, list, { kind: "type", types: ["typing.Sized"] })).toEqual([true]);
  expect(truthsFor(program, list, { kind: "type", types: ["typing.SupportsInt"] })).toEqual([false]);
});

test("after two questions about one function have failed, the others there get few steps", () => {
  const { program, probes } = bound("def hard():\n    probe(1); probe(2)\ndef easy():\n    probe(3)\n");
  const taking = (steps: number) => () => {
    for (let step = 0; step < steps; step++) program.evaluator.checkForCancellation();
    return "finished";
  };
  const answers = () => probes.map((node) => program.withinBudget(taking(5000), node));
  program.withinBudget(taking(100_000), probes[0]);
  expect(answers()).toEqual(["finished", "finished", "finished"]);
  program.withinBudget(taking(100_000), probes[0]);
  expect(answers()).toEqual([undefined, undefined, "finished"]);
});

test("what it caches while it tries an overload is overwritten, and counts as gone", () => {
  const pick = ["str", "float"].map((each) => `@overload\ndef pick(x: list[${each}]) -> ${each}: ...\n`).join("");
  const { program, probes } = bound(`from typing import overload\n${pick}probe(pick([1]))\n`);
  const argument = probes[0].d.args[0].d.valueExpr;
  const { evaluator } = program;
  const set = vi.spyOn(Map.prototype, "set");
  evaluator.useSpeculativeMode(argument, () => evaluator.getTypeOfExpression(argument));
  const isOverwritten = set.mock.calls.some(([key, value]) => key === argument.id && value === undefined);
  set.mockRestore();
  expect(isOverwritten).toBe(true);
  expect(namesOf(valuesOf(program, probes[0]))).toBe("float");
  expect(evaluator.printType(valuesOf(program, argument)[0].type)).toBe("list[float]");
});

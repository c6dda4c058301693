import { Operator } from "../python/syntax.ts";

/** The stem of the methods behind each arithmetic operator, with the operator and its augmented form. */
export const ARITHMETIC: [stem: string, text: string, plain: Operator, augmented: Operator][] = [
  ["add", "+", Operator.Add, Operator.AddEqual],
  ["sub", "-", Operator.Subtract, Operator.SubtractEqual],
  ["mul", "*", Operator.Multiply, Operator.MultiplyEqual],
  ["matmul", "@", Operator.MatrixMultiply, Operator.MatrixMultiplyEqual],
  ["truediv", "/", Operator.Divide, Operator.DivideEqual],
  ["floordiv", "//", Operator.FloorDivide, Operator.FloorDivideEqual],
  ["mod", "%", Operator.Mod, Operator.ModEqual],
  ["pow", "**", Operator.Power, Operator.PowerEqual],
  ["lshift", "<<", Operator.LeftShift, Operator.LeftShiftEqual],
  ["rshift", ">>", Operator.RightShift, Operator.RightShiftEqual],
  ["and", "&", Operator.BitwiseAnd, Operator.BitwiseAndEqual],
  ["or", "|", Operator.BitwiseOr, Operator.BitwiseOrEqual],
  ["xor", "^", Operator.BitwiseXor, Operator.BitwiseXorEqual],
];

/** The methods that Python tries on the left operand, in order, and then on the right one. */
export const COMPARISONS = new Map<Operator, [left: string[], right: string[]]>([
  [Operator.LessThan, [["__lt__"], ["__gt__"]]],
  [Operator.LessThanOrEqual, [["__le__"], ["__ge__"]]],
  [Operator.GreaterThan, [["__gt__"], ["__lt__"]]],
  [Operator.GreaterThanOrEqual, [["__ge__"], ["__le__"]]],
  [Operator.Equals, [["__eq__"], ["__eq__"]]],
  [
    Operator.NotEquals,
    [
      ["__ne__", "__eq__"],
      ["__ne__", "__eq__"],
    ],
  ],
]);

export const UNARY = new Map<Operator, string>([
  [Operator.Subtract, "__neg__"],
  [Operator.Add, "__pos__"],
  [Operator.BitwiseInvert, "__invert__"],
]);

// In each of these, Python calls the first method that the class has.
export const TRUTH = ["__bool__", "__len__"];
export const ITERATION = ["__iter__", "__getitem__"];
export const CONTAINMENT = ["__contains__", ...ITERATION];
export const TEXT = ["__str__", "__repr__"];
export const FORMATTING = ["__format__", ...TEXT];

/** Functions that call a special method of their first argument. */
export const DISPATCHERS: Record<string, string[]> = {
  "builtins.len": ["__len__"],
  "builtins.bool": TRUTH,
  "builtins.iter": ITERATION,
  "builtins.next": ["__next__"],
  "builtins.aiter": ["__aiter__"],
  "builtins.anext": ["__anext__"],
  "builtins.reversed": ["__reversed__", "__getitem__"],
  "builtins.abs": ["__abs__"],
  "builtins.round": ["__round__"],
  "builtins.hash": ["__hash__"],
  "builtins.dir": ["__dir__"],
  "builtins.str": TEXT,
  "builtins.repr": ["__repr__"],
  "builtins.ascii": ["__repr__"],
  "builtins.format": FORMATTING,
  "builtins.bytes": ["__bytes__"],
  "builtins.int": ["__int__", "__index__"],
  "builtins.float": ["__float__", "__index__"],
  "builtins.complex": ["__complex__", "__float__", "__index__"],
  "builtins.bin": ["__index__"],
  "builtins.oct": ["__index__"],
  "builtins.hex": ["__index__"],
  "operator.index": ["__index__"],
  "math.floor": ["__floor__"],
  "math.ceil": ["__ceil__"],
  "math.trunc": ["__trunc__"],
  "os.fspath": ["__fspath__"],
  "copy.copy": ["__copy__"],
  "copy.deepcopy": ["__deepcopy__"],
};

/** Functions that iterate over their only positional argument, and those that iterate over each from some place on. */
export const ITERATING_ONE = new Set(
  "list tuple set frozenset sorted sum min max any all enumerate".split(" ").map((name) => `builtins.${name}`),
);
export const ITERATING_FROM: Record<string, number> = { "builtins.zip": 0, "builtins.map": 1, "builtins.filter": 1 };

export const BINARY: Record<string, string> = { "builtins.divmod": "divmod", "builtins.pow": "pow" };
export const CLASS_CHECKS: Record<string, string> = {
  "builtins.isinstance": "__instancecheck__",
  "builtins.issubclass": "__subclasscheck__",
};

/** The special methods that a function, known by any of these names, may call on its arguments. */
export function methodsCalledBy(names: string[]): string[] | undefined {
  for (const name of names) {
    const stem = BINARY[name];
    const check = CLASS_CHECKS[name];
    if (stem) return [`__${stem}__`, `__r${stem}__`];
    if (check) return [check];
    if (name === "builtins.print") return TEXT;
    if (ITERATING_ONE.has(name) || name in ITERATING_FROM) return [...ITERATION, "__next__"];
    if (name in DISPATCHERS) return DISPATCHERS[name];
  }
  return undefined;
}

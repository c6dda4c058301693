/** The special methods that statements and built-in functions call. */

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

/** An iterator's own method is among them. */
export const LOOPING = [...ITERATION, "__next__", "__aiter__", "__anext__"];

const CALLED_BY = new Map<string, string[]>([
  ...Object.entries(DISPATCHERS),
  ...[...ITERATING_ONE, ...Object.keys(ITERATING_FROM)].map((name): [string, string[]] => [name, LOOPING]),
  ...Object.entries(BINARY).map(([name, stem]): [string, string[]] => [name, [`__${stem}__`, `__r${stem}__`]]),
  ...Object.entries(CLASS_CHECKS).map(([name, check]): [string, string[]] => [name, [check]]),
  ["builtins.print", TEXT],
]);

/** The special methods that a function may call on its arguments. */
export function methodsCalledBy(qualified: string): string[] | undefined {
  return CALLED_BY.get(qualified);
}

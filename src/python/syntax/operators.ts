/** The special methods that Python calls for each operator. */
import { Operator } from "./nodes.ts";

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

const BINARY = new Map<Operator, string[]>([
  ...ARITHMETIC.flatMap(([stem, , plain, augmented]): [Operator, string[]][] => [
    [plain, [`__${stem}__`, `__r${stem}__`]],
    [augmented, [`__i${stem}__`, `__${stem}__`, `__r${stem}__`]],
  ]),
  ...[...COMPARISONS].map(([operator, sides]): [Operator, string[]] => [operator, [...new Set(sides.flat())]]),
]);

/** All that an operator may call, on either operand. Empty for `and`, `is`, `in` and the like. */
export function methodsBehind(operator: Operator, isUnary = false): string[] {
  return isUnary ? [UNARY.get(operator) ?? []].flat() : (BINARY.get(operator) ?? []);
}

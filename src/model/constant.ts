/** A value that is known without running the code. */
export type Constant =
  | { kind: "none" }
  | { kind: "bool"; value: boolean }
  | { kind: "int" | "float"; value: number }
  | { kind: "str" | "bytes"; value: string }
  /** An object known by the qualified name of its definition: an enum member, a class, a function, a sentinel. */
  | { kind: "named"; name: string };

function numericValue(constant: Constant): number | undefined {
  if (constant.kind === "bool") return Number(constant.value);
  return constant.kind === "int" || constant.kind === "float" ? constant.value : undefined;
}

/** Python's `a is b`, for values whose identity follows from their spelling. */
export function isSameConstant(a: Constant, b: Constant): boolean {
  return a.kind === b.kind && showConstant(a) === showConstant(b);
}

/** Python's `a == b`, under which `1`, `1.0` and `True` are equal. */
export function isEqualConstant(a: Constant, b: Constant): boolean {
  const number = numericValue(a);
  return number === undefined ? isSameConstant(a, b) : number === numericValue(b);
}

/** The constant as Python source. */
export function showConstant(constant: Constant): string {
  switch (constant.kind) {
    case "none":
      return "None";
    case "bool":
      return constant.value ? "True" : "False";
    case "int":
      return String(constant.value);
    case "float":
      return Number.isInteger(constant.value) ? constant.value.toFixed(1) : String(constant.value);
    case "str":
      return JSON.stringify(constant.value);
    case "bytes":
      return `b${JSON.stringify(constant.value)}`;
    case "named":
      return constant.name;
  }
}

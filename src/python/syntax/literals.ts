import type { Constant } from "../../model/constant.ts";
import type { Truth, ValueTest } from "../../model/use.ts";
import { constantMeets } from "../../model/use.ts";
import { ArgumentKind, isBytes, Keyword, Kind, Operator, type ParseNode, stringOf } from "./nodes.ts";

/** The value of a literal. */
export function constantOf(node: ParseNode): Constant | undefined {
  switch (node.nodeType) {
    case Kind.Constant:
      if (node.d.constType === Keyword.None) return { kind: "none" };
      return node.d.constType === Keyword.Debug
        ? undefined
        : { kind: "bool", value: node.d.constType === Keyword.True };
    case Kind.Number:
      return node.d.isImaginary ? undefined : { kind: node.d.isInteger ? "int" : "float", value: Number(node.d.value) };
    case Kind.UnaryOperation: {
      const operand = node.d.operator === Operator.Subtract ? constantOf(node.d.expr) : undefined;
      return operand?.kind === "int" || operand?.kind === "float" ? { ...operand, value: -operand.value } : undefined;
    }
    case Kind.StringList: {
      if (isBytes(node)) return { kind: "bytes", value: node.d.strings.map(({ d }) => d.value).join("") };
      const value = stringOf(node);
      return value === undefined ? undefined : { kind: "str", value };
    }
    default:
      return undefined;
  }
}

/** The `len()` of a display, where its syntax settles it. Equal items would shrink a set or a dict. */
export function lengthOf(node: ParseNode): number | undefined {
  const isSequence = node.nodeType === Kind.List || node.nodeType === Kind.Tuple;
  if (!isSequence && node.nodeType !== Kind.Set && node.nodeType !== Kind.Dictionary) return undefined;
  const items: ParseNode[] = node.d.items;
  const isOpen = items.some(
    ({ nodeType }) =>
      nodeType === Kind.Unpack || nodeType === Kind.Comprehension || nodeType === Kind.DictionaryExpandEntry,
  );
  return isOpen || (!isSequence && items.length > 1 && !hasDistinctLiterals(items)) ? undefined : items.length;
}

function hasDistinctLiterals(items: ParseNode[]): boolean {
  const keys = items.map((item) => stringOf(item.nodeType === Kind.DictionaryKeyEntry ? item.d.keyExpr : item));
  return !keys.includes(undefined) && new Set(keys).size === keys.length;
}

/** The keyword argument of this name. */
export function keywordOf(call: ParseNode, name: string): ParseNode | undefined {
  if (call.nodeType !== Kind.Call) return undefined;
  return call.d.args.find(({ d }) => d.name?.d.value === name)?.d.valueExpr;
}

/** The argument at a position, or under a keyword. */
export function argumentOf(call: ParseNode, position: number, keyword: string): ParseNode | undefined {
  const given = call.nodeType === Kind.Call ? call.d.args[position]?.d : undefined;
  return given && !given.name && given.argCategory === ArgumentKind.Simple ? given.valueExpr : keywordOf(call, keyword);
}

/** The truth of a test on an argument, where its syntax alone settles that. */
export function literalMeets(node: ParseNode, test: ValueTest): Truth {
  const constant = constantOf(node);
  if (constant) return constantMeets(constant, test);
  if (isTestForNone(test) && isNeverNone(node)) return false;
  const length = lengthOf(node);
  if (length === undefined) return undefined;
  if (test.kind === "value") return false;
  return test.kind === "truthy" ? length > 0 : test.kind === "shorter-than" ? length < test.bound : undefined;
}

function isTestForNone(test: ValueTest): boolean {
  if (test.kind === "type") return test.types.every((type) => type === "None");
  return test.kind === "value" && test.values.every(({ kind }) => kind === "none");
}

/** Whatever its operands are: `a == b`, `a + b`, `not a`, a lambda, a display, an f-string, `a or []`. */
function isNeverNone(node: ParseNode): boolean {
  switch (node.nodeType) {
    case Kind.BinaryOperation:
      if (node.d.operator === Operator.Or) return isNeverNone(node.d.rightExpr);
      return node.d.operator !== Operator.And || (isNeverNone(node.d.leftExpr) && isNeverNone(node.d.rightExpr));
    case Kind.Ternary:
      return isNeverNone(node.d.ifExpr) && isNeverNone(node.d.elseExpr);
    case Kind.Constant:
      return node.d.constType !== Keyword.None;
    case Kind.UnaryOperation:
    case Kind.Lambda:
    case Kind.Number:
    case Kind.StringList:
    case Kind.List:
    case Kind.Tuple:
    case Kind.Set:
    case Kind.Dictionary:
    case Kind.Comprehension:
      return true;
    default:
      return false;
  }
}

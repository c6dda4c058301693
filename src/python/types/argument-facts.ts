import { ClassType, EnumLiteral, isClass } from "@zzzen/pyright-internal/dist/analyzer/types.js";
import { isNoneInstance, specializeWithUnknownTypeArgs } from "@zzzen/pyright-internal/dist/analyzer/typeUtils.js";
import type { Constant } from "../../model/constant.ts";
import { constantMeets, isGeneratorTest, type Truth, type ValueTest } from "../../model/use.ts";
import { constantOf, literalMeets } from "../syntax/literals.ts";
import { type ExpressionNode, Kind } from "../syntax/nodes.ts";
import { assignedBehind } from "./bindings.ts";
import { instanceOf, isProtocol, isTypedDict, metaclassOf, methodOrderOf, ownershipOf } from "./classes.ts";
import type { Program } from "./program.ts";
import { type Operand, typeOfOperand } from "./signatures.ts";
import { globalValues, type ObjectValue, type Value, valuesOf, valuesOfType } from "./values.ts";

/** Classes that `register` built-in types, which no stub shows. */
const VIRTUAL_SUBCLASSES: Record<string, string[]> = {
  "numbers.Integral": ["int"],
  "numbers.Rational": ["int"],
  "numbers.Real": ["int", "float"],
  "numbers.Complex": ["int", "float", "complex"],
  "numbers.Number": ["int", "float", "complex"],
};
const CALLABLE = new Set(["collections.abc.Callable", "typing.Callable"]);
const FUNCTION_TYPES = new Set([
  "types.FunctionType",
  "types.LambdaType",
  "types.MethodType",
  "types.BuiltinFunctionType",
]);
const NONE_TYPES = new Set(["None", "types.NoneType", "builtins.NoneType"]);

/**
 * The truth of a test for each member of an argument's type. A pattern or a generator is looked for in this file alone,
 * since the types of all that is passed to `re.match` or `numpy.sum` would cost more than all else.
 */
export function truthsFor(program: Program, operand: Operand, test: ValueTest): Truth[] {
  const { node } = operand;
  const literal = node && literalMeets(test.kind === "matches" ? assignedBehind(program, node) : node, test);
  if (literal !== undefined || test.kind === "matches") return [literal];
  if (node && isGeneratorTest(test) && assignedBehind(program, node).nodeType === Kind.Comprehension) return [true];
  const values = valuesOfType(program, typeOfOperand(program, operand));
  const isExact = node !== undefined && test.kind === "type" && hasExactType(program, node);
  const truths = values.length > 0 ? values.map((each) => valueMeets(program, each, test, isExact)) : [undefined];
  return isGeneratorTest(test) ? truths.map((truth) => truth && undefined) : truths;
}

/** A declared type may stand for any subclass. A literal or a construction has just the class that it shows. */
function hasExactType(program: Program, node: ExpressionNode): boolean {
  if (node.nodeType === Kind.Call)
    return valuesOf(program, node.d.leftExpr).every((each) => each.kind === "object" && !each.isInstance);
  return (
    constantOf(node) !== undefined ||
    [Kind.List, Kind.Tuple, Kind.Set, Kind.Dictionary, Kind.StringList].some((kind) => kind === node.nodeType)
  );
}

function valueMeets(program: Program, value: Value, test: ValueTest, isExact: boolean): Truth {
  if (value.kind === "unknown") return undefined;
  if (test.kind === "type") {
    const truths = test.types.map((name) => isInstance(program, value, name, isExact));
    return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
  }
  const constant = constantOfValue(value);
  if (constant && constant.kind !== "named") return constantMeets(constant, test);
  if (test.kind === "truthy") return value.kind !== "object" || !value.isInstance ? true : undefined;
  if (test.kind !== "value") return undefined;
  const truths = test.values.map((wanted) => isValue(program, value, constant, wanted));
  return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
}

function constantOfValue(value: Value): Constant | undefined {
  if (value.kind === "function")
    return value.definition && { kind: "named", name: `${value.definition.module.name}.${value.definition.name}` };
  if (value.kind !== "object") return undefined;
  const { type } = value;
  if (!value.isInstance) return type.priv.includeSubclasses ? undefined : { kind: "named", name: type.shared.fullName };
  if (isNoneInstance(type)) return { kind: "none" };
  const literal = type.priv.literalValue;
  if (literal instanceof EnumLiteral) return { kind: "named", name: `${literal.classFullName}.${literal.itemName}` };
  if (typeof literal === "string")
    return { kind: ClassType.isBuiltIn(type, "bytes") ? "bytes" : "str", value: literal };
  if (typeof literal === "boolean") return { kind: "bool", value: literal };
  return typeof literal === "number" ? { kind: "int", value: literal } : undefined;
}

function isValue(program: Program, value: Value, own: Constant | undefined, wanted: Constant): Truth {
  if (wanted.kind === "named") {
    if (own?.kind === "named") return namesOf(program, wanted.name).includes(own.name);
    // A sentinel or an enum member is no plain built-in value.
    return value.kind === "object" &&
      /^builtins\.(?!object|type)/.test(value.type.shared.fullName) &&
      !wanted.name.startsWith("builtins.")
      ? false
      : undefined;
  }
  if (value.kind !== "object" || !value.isInstance) return false;
  if (wanted.kind === "none") return isInstance(program, value, "None", false);
  // Numbers of different classes can be equal, and any class can define `__eq__`.
  const kinds = wanted.kind === "str" || wanted.kind === "bytes" ? [wanted.kind] : ["int", "float", "complex", "bool"];
  const isPlain = /^builtins\./.test(value.type.shared.fullName);
  return isPlain && kinds.every((kind) => isInstance(program, value, `builtins.${kind}`, false) === false)
    ? false
    : undefined;
}

/** Every qualified name of an object, as its stub and its source may differ on where it is defined. */
function namesOf({ namespaces }: Program, name: string): string[] {
  const { referent, rest } = namespaces.qualified(name);
  return [name, ...referent.steps.map(({ qualified }) => [qualified, ...rest].join("."))];
}

function isInstance(
  program: Program,
  value: Exclude<Value, { kind: "unknown" }>,
  name: string,
  isExact: boolean,
): Truth {
  if (name === "builtins.object") return true;
  if (value.kind === "module") return name === "types.ModuleType";
  if (value.kind === "function")
    return CALLABLE.has(name) || (FUNCTION_TYPES.has(name) || !value.definition ? undefined : false);
  // To a type checker a `TypedDict` is only a `Mapping`.
  const dict = value.isInstance && isTypedDict(value) ? classNamed(program, "builtins.dict") : undefined;
  if (dict) return isInstance(program, instanceOf(dict), name, true);
  const instance = value.isInstance ? value : metaclassOf(value);
  if (!instance) return undefined;
  const order = methodOrderOf(program, instance);
  const fullNames = order.map((ancestor) => ancestor?.fullName);
  const isVague =
    fullNames.includes(undefined) || isProtocol(instance) || instance.type.shared.fullName === "builtins.object";
  if (NONE_TYPES.has(name)) return isNoneInstance(instance.type) || (isVague && !isExact ? undefined : false);
  if (CALLABLE.has(name)) {
    return (
      order.some((ancestor) => ancestor && ownershipOf(ancestor, "__call__") === "class") ||
      (isVague ? undefined : false)
    );
  }
  const virtual = VIRTUAL_SUBCLASSES[name];
  if (virtual?.some((each) => fullNames.includes(`builtins.${each}`))) return true;
  if (namesOf(program, name).some((each) => fullNames.includes(each))) return true;
  const wanted = classNamed(program, name);
  if (wanted && fullNames.includes(wanted.type.shared.fullName)) return true;
  if (!wanted || (isVague && (!isExact || fullNames.includes(undefined)))) return undefined;
  return isInstanceOfUnrelated(program, instance, wanted, isExact);
}

/** For a class that is not among the instance's ancestors. */
function isInstanceOfUnrelated(program: Program, instance: ObjectValue, wanted: ObjectValue, isExact: boolean): Truth {
  const { evaluator } = program;
  const { fullName } = instance.type.shared;
  const target = specializeWithUnknownTypeArgs(instanceOf(wanted).type, evaluator.getTupleClassType());
  if (isProtocol(wanted))
    return (
      evaluator.assignType(target, instance.type) || (isExact || fullName.startsWith("builtins.") ? false : undefined)
    );
  const isDerived = wanted.type.shared.mro.some((base) => isClass(base) && base.shared.fullName === fullName);
  const isPromoted = instance.type.priv.includePromotions === true;
  if (!isExact && instance.type.priv.literalValue === undefined && (isDerived || isPromoted)) return undefined;
  const metaclass = metaclassOf(wanted);
  const canClaim =
    metaclass &&
    methodOrderOf(program, metaclass).some(
      (each) => each?.fullName !== "builtins.type" && (!each || ownershipOf(each, "__instancecheck__") === "class"),
    );
  const isSettled =
    wanted.type.shared.fullName.startsWith("builtins.") ||
    (fullName.startsWith("builtins.") && /^(typing|numbers|enum|pathlib|os)\./.test(wanted.type.shared.fullName));
  return canClaim && !isSettled && !isNoneInstance(instance.type) ? undefined : false;
}

function classNamed(program: Program, name: string): ObjectValue | undefined {
  const { referent, rest } = program.namespaces.qualified(name);
  const [definition] = referent.definitions;
  const [value] = definition && rest.length === 0 ? globalValues(program, definition.file, definition.name) : [];
  return value?.kind === "object" && !value.isInstance ? value : undefined;
}

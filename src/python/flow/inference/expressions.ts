/** The values of each kind of expression. */
import { constantOf } from "../../syntax/literals.ts";
import { mangledAt } from "../../syntax/mangling.ts";
import {
  type AugmentedAssignmentNode,
  type BinaryOperationNode,
  callOf,
  type IndexNode,
  isBytes,
  Kind,
  type MemberAccessNode,
  Operator,
  type ParseNode,
  type StringListNode,
} from "../../syntax/nodes.ts";
import { COMPARISONS, methodsBehind } from "../../syntax/operators.ts";
import { attributeOf, callMethod } from "./attributes.ts";
import { argumentsOf, call } from "./calls.ts";
import { builtinInstance } from "./classes.ts";
import { truthOf, truthOfValue } from "./conditions.ts";
import { collection, displayOf, itemOf, iterated } from "./containers.ts";
import type { Inference } from "./inference.ts";
import {
  constant,
  type Frame,
  informative,
  onlyConstant,
  onlyText,
  positional,
  text,
  UNKNOWN,
  union,
  type Value,
  type Values,
  withOrigin,
} from "./values.ts";
import { assignedAttribute, variable } from "./variables.ts";

/** What one expression of the project may spend, so that a library leaves enough for the rest of the question. */
const STEPS_PER_CALL = 4000;
const TESTS = new Set<Operator>([Operator.Not, Operator.Is, Operator.IsNot, Operator.In, Operator.NotIn]);

export function evaluate(inference: Inference, node: ParseNode, frame: Frame): Values {
  const of = (part: ParseNode): Values => inference.of(part, frame);
  const literal = constantOf(node);
  if (literal) return constant(literal);
  switch (node.nodeType) {
    case Kind.Name:
      return variable(inference, node, frame);
    case Kind.MemberAccess:
      return assignedAttribute(inference, node, frame, () => member(inference, node, frame));
    case Kind.Call: {
      const callees = of(node.d.leftExpr);
      if (informative(callees).length === 0) return UNKNOWN;
      const args = argumentsOf(inference, node, frame);
      return obtained(inference, node, callees, (callee) => call(inference, callee, args));
    }
    case Kind.Index: {
      const key = (): Values => keyOf(inference, node, frame);
      return obtained(inference, node, of(node.d.leftExpr), (owner) => itemOf(inference, owner, key));
    }
    case Kind.Tuple:
    case Kind.List:
    case Kind.Set:
    case Kind.Dictionary:
      return displayOf(inference, node, frame);
    case Kind.Comprehension:
      return collection("iterator", inference.lazily(node.d.expr, frame));
    case Kind.Lambda:
      return [{ kind: "function", node, closure: frame }];
    case Kind.StringList:
      return formatted(inference, node, frame);
    case Kind.Slice:
      return builtinInstance(inference, "slice");
    case Kind.Ternary: {
      const truth = truthOf(inference, node.d.testExpr, frame);
      const { ifExpr, elseExpr } = node.d;
      return inference.each(truth === undefined ? [ifExpr, elseExpr] : [truth ? ifExpr : elseExpr], of);
    }
    case Kind.UnaryOperation: {
      const [method] = methodsBehind(node.d.operator, true);
      if (!method) return boolean(inference, node, frame);
      return obtained(inference, node, of(node.d.expr), (operand) => callMethod(inference, operand, method) ?? UNKNOWN);
    }
    case Kind.BinaryOperation:
    case Kind.AugmentedAssignment:
      return operation(inference, node, frame);
    case Kind.Assignment:
    case Kind.AssignmentExpression:
      return of(node.d.rightExpr);
    // A coroutine is taken for its result.
    case Kind.Await:
      return of(node.d.expr);
    default:
      return UNKNOWN;
  }
}

/** Applies an operation to each operand. In the project's code, the results note that they come from here. */
function obtained(inference: Inference, node: ParseNode, operands: Values, apply: (operand: Value) => Values): Values {
  if (!inference.isInProject(node)) return inference.each(operands, apply);
  return inference.each(operands, (operand) =>
    inference
      .within(STEPS_PER_CALL, () => apply(operand))
      .flatMap((value) => (value.origin ? [value] : withOrigin([value], "obtained", node))),
  );
}

function member(inference: Inference, node: MemberAccessNode, frame: Frame): Values {
  const name = mangledAt(node, node.d.member.d.value);
  const owners = inference.of(node.d.leftExpr, frame);
  // An object that lacks the attribute would raise, and so gives nothing.
  const values = obtained(
    inference,
    node,
    owners,
    (owner) => attributeOf(inference, owner, name, !!callOf(node)) ?? [],
  );
  return values.length > 0 ? values : UNKNOWN;
}

function keyOf(inference: Inference, { d: { items, trailingComma } }: IndexNode, frame: Frame): Values {
  const keys = items.map(({ d }) => inference.lazily(d.valueExpr, frame));
  if (keys[0] && keys.length === 1 && !trailingComma) return keys[0]();
  return [{ kind: "container", type: "tuple", items: keys, contents: () => inference.each(keys, (key) => key()) }];
}

/** An f-string whose fields are known strings, as in `import_module(f"{package}.core")`, is a constant. */
function formatted(inference: Inference, node: StringListNode, frame: Frame): Values {
  const parts = node.d.strings.flatMap((part): (string | undefined)[] => {
    if (part.nodeType === Kind.String) return [part.d.value];
    if (part.d.formatExprs.length > 0) return [undefined];
    const pieces = [...part.d.middleTokens, ...part.d.fieldExprs].sort((a, b) => a.start - b.start);
    return pieces.map((piece) =>
      "nodeType" in piece ? onlyText(inference.within(20, inference.lazily(piece, frame))) : piece.escapedValue,
    );
  });
  return parts.includes(undefined) ? builtinInstance(inference, isBytes(node) ? "bytes" : "str") : text(parts.join(""));
}

function boolean(inference: Inference, node: ParseNode, frame: Frame): Values {
  const value = truthOf(inference, node, frame);
  return value === undefined ? builtinInstance(inference, "bool") : constant({ kind: "bool", value });
}

function operation(inference: Inference, node: BinaryOperationNode | AugmentedAssignmentNode, frame: Frame): Values {
  const { operator, leftExpr, rightExpr } = node.d;
  if (TESTS.has(operator)) return boolean(inference, node, frame);
  const left = inference.of(leftExpr, frame);
  const right = inference.lazily(rightExpr, frame);
  if (operator === Operator.And || operator === Operator.Or) {
    const decisive = operator === Operator.Or;
    const truths = left.map((value) => truthOfValue(inference, value));
    const kept = left.filter((_, index) => truths[index] !== !decisive);
    return truths.every((truth) => truth === decisive) ? kept : union(kept, right());
  }
  if (COMPARISONS.has(operator) && onlyConstant(left)) return boolean(inference, node, frame);
  const start = operator === Operator.Add ? onlyText(left) : undefined;
  const end = start === undefined ? undefined : onlyText(right());
  if (end !== undefined) return text(start + end);
  const methods = COMPARISONS.get(operator)?.[0] ?? methodsBehind(operator);
  const reflected = COMPARISONS.has(operator) ? undefined : methods.at(-1);
  return obtained(inference, node, left, (operand) => {
    if (operand.kind === "container" && operand.type !== "dict" && !COMPARISONS.has(operator))
      return collection(operand.type, () => union(operand.contents(), iterated(inference, right())));
    // In `2 * column`, the number gives way.
    const isNumber = operand.kind === "constant" && operand.constant.kind !== "str";
    for (const method of isNumber ? [] : methods.filter((each) => each !== reflected)) {
      const result = callMethod(inference, operand, method, { positional: [right], keywords: new Map() });
      if (result) return result;
    }
    if (!reflected || operand.kind === "unknown") return UNKNOWN;
    return inference.each(
      right(),
      (other) => callMethod(inference, other, reflected, positional([operand])) ?? UNKNOWN,
    );
  });
}

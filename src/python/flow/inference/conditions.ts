/** Decides tests from the values of their parts, and narrows a variable by the outcome of one. */
import { isEqualConstant } from "../../../model/constant.ts";
import type { Truth } from "../../../model/use.ts";
import { branchesOf } from "../../index/branches.ts";
import { type BinaryOperationNode, dottedPathOf, Kind, Operator, type ParseNode } from "../../syntax/nodes.ts";
import { hasMember } from "./attributes.ts";
import { instancesOf } from "./classes.ts";
import type { Inference } from "./inference.ts";
import { mentions } from "./project-search.ts";
import {
  constant,
  type Frame,
  informative,
  isNone,
  isSame,
  UNKNOWN,
  union,
  type Value,
  type Values,
} from "./values.ts";

/** A test is worth few steps: if it stays open, both branches count. */
const STEPS_PER_TEST = 200;
const ORDERINGS = new Map<Operator, (a: number, b: number) => boolean>([
  [Operator.LessThan, (a, b) => a < b],
  [Operator.LessThanOrEqual, (a, b) => a <= b],
  [Operator.GreaterThan, (a, b) => a > b],
  [Operator.GreaterThanOrEqual, (a, b) => a >= b],
]);

/** What all of them say, if they agree. */
export function agreed(truths: Truth[]): Truth {
  return truths.every((truth) => truth === truths[0]) ? truths[0] : undefined;
}

function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function truthOf(inference: Inference, test: ParseNode, frame: Frame): Truth {
  const [known] = inference.once(frame, test.d, () => {
    const value = inference.within(STEPS_PER_TEST, () => findTruth(inference, test, frame));
    return value === undefined ? UNKNOWN : constant({ kind: "bool", value });
  });
  return known && truthOfValue(inference, known);
}

function findTruth(inference: Inference, test: ParseNode, frame: Frame): Truth {
  if (test.parent?.nodeType === Kind.If) {
    const [branch] = branchesOf(inference.namespaces.sources, test.parent);
    if (branch === "always" || branch === "never") return branch === "always";
    // What a library tells type checkers is as good as what it does.
    if (branch !== "maybe") return undefined;
  }
  if (test.nodeType === Kind.UnaryOperation && test.d.operator === Operator.Not)
    return not(findTruth(inference, test.d.expr, frame));
  if (test.nodeType !== Kind.BinaryOperation)
    return agreed(inference.of(test, frame).map((value) => truthOfValue(inference, value)));
  const { operator, leftExpr, rightExpr } = test.d;
  if (operator !== Operator.And && operator !== Operator.Or) return comparisonTruth(inference, test, frame);
  const decisive = operator === Operator.Or;
  const left = truthOf(inference, leftExpr, frame);
  const right = left === decisive ? left : truthOf(inference, rightExpr, frame);
  return right === decisive ? right : agreed([left, right]);
}

export function truthOfValue(inference: Inference, value: Value): Truth {
  switch (value.kind) {
    case "unknown":
      return undefined;
    case "constant":
      return "value" in value.constant && Boolean(value.constant.value);
    case "container":
      if (value.spread?.isComplete) return value.spread.entries.size > 0;
      return value.type === "tuple" && value.items ? value.items.length > 0 : undefined;
    case "instance":
      return ["__bool__", "__len__"].every((name) => hasMember(inference, value.of, name) === false) || undefined;
    default:
      return true;
  }
}

function comparisonTruth(inference: Inference, { d }: BinaryOperationNode, frame: Frame): Truth {
  const compare = (a: Value, b: Value): Truth => {
    switch (d.operator) {
      case Operator.Is:
      case Operator.IsNot:
        return d.operator === Operator.Is ? isIdentical(a, b) : not(isIdentical(a, b));
      case Operator.Equals:
      case Operator.NotEquals:
        return d.operator === Operator.Equals ? isEqual(a, b) : not(isEqual(a, b));
      case Operator.In:
      case Operator.NotIn:
        return d.operator === Operator.In ? isIn(a, b) : not(isIn(a, b));
      default: {
        const [x, y] = [a, b].map((each) =>
          each.kind === "constant" && each.constant.kind === "int" ? each.constant : null,
        );
        return x && y ? ORDERINGS.get(d.operator)?.(Number(x.value), Number(y.value)) : undefined;
      }
    }
  };
  const left = inference.of(d.leftExpr, frame);
  if (left.some(({ kind }) => kind === "unknown")) return undefined;
  return agreed(inference.of(d.rightExpr, frame).flatMap((b) => left.map((a) => compare(a, b))));
}

function isIdentical(a: Value, b: Value): Truth {
  if (a.kind === "unknown" || b.kind === "unknown") return undefined;
  if (isNone(a) || isNone(b)) return isNone(a) && isNone(b);
  // One construction, as of a sentinel, is one object.
  if (a.kind === "instance" && b.kind === "instance") return a.args && b.args ? a.args === b.args : undefined;
  if (a.kind === "instance" || b.kind === "instance") {
    const { of } = (a.kind === "instance" ? a : b) as Extract<Value, { kind: "instance" }>;
    return of.isOpen ? undefined : false;
  }
  if (a.kind === "class" && b.kind === "class" && (a.isOpen || b.isOpen)) return undefined;
  return a.kind === "container" && b.kind === "container" ? undefined : isSame(a, b);
}

function isEqual(a: Value, b: Value): Truth {
  if (a.kind === "constant" && b.kind === "constant") return isEqualConstant(a.constant, b.constant);
  return a.kind === "instance" || b.kind === "instance" ? undefined : isIdentical(a, b);
}

function isIn(item: Value, holder: Value): Truth {
  if (holder.kind !== "container") return undefined;
  if (holder.spread && item.kind === "constant" && item.constant.kind === "str")
    return holder.spread.entries.has(item.constant.value) || (holder.spread.isComplete ? false : undefined);
  const truths = holder.items?.map((each) => agreed(each().map((other) => isEqual(item, other))));
  return truths && (truths.includes(true) || (truths.length > 0 ? agreed(truths) : undefined));
}

/** Those of a variable's values for which a test may have this outcome. */
export function narrowed(
  inference: Inference,
  { path, values }: { path: string; values: Values },
  test: ParseNode,
  outcome: boolean,
  frame: Frame,
): Values {
  if (!mentions(test, path)) return values;
  const base = frame.supposes?.base ?? frame;
  const isInProject = inference.isInProject(test);
  const isChoice = isInProject && informative(values).length > 1;
  return union(
    ...values.map((value): Values => {
      // In a library, a test for a class is no sign that the project passes one.
      if (value.kind === "unknown")
        return (isInProject && testedClasses(inference, path, test, outcome, base)) || [value];
      const truth = truthOf(inference, test, { ...base, supposes: { path, value, base } });
      if (truth !== undefined) return truth === outcome ? [value] : [];
      return [isChoice && value.origin ? { ...value, origin: { ...value.origin, choice: test } } : value];
    }),
  );
}

/** What `isinstance(path, classes)` says of an unknown value, where the outcome of a test implies it. */
function testedClasses(
  inference: Inference,
  path: string,
  test: ParseNode,
  outcome: boolean,
  frame: Frame,
): Values | undefined {
  const inner = (part: ParseNode, wanted = outcome) => testedClasses(inference, path, part, wanted, frame);
  if (test.nodeType === Kind.UnaryOperation && test.d.operator === Operator.Not) return inner(test.d.expr, !outcome);
  if (test.nodeType === Kind.BinaryOperation && test.d.operator === (outcome ? Operator.And : Operator.Or))
    return inner(test.d.leftExpr) ?? inner(test.d.rightExpr);
  if (!outcome || test.nodeType !== Kind.Call || dottedPathOf(test.d.leftExpr)?.join() !== "isinstance")
    return undefined;
  const [subject, classes] = test.d.args.map(({ d }) => d.valueExpr);
  if (!subject || !classes || dottedPathOf(subject)?.join(".") !== path) return undefined;
  return instancesOf(
    inference.of(classes, frame).flatMap((each) => (each.kind === "container" ? each.contents() : each)),
  );
}

/** Tests in a library's code that no condition models, such as `self.closed`. A condition keeps only their text. */
import {
  callOf,
  isVariableName,
  Kind,
  Operator,
  type ParseNode,
  statementsOf,
  variablesIn,
  walk,
} from "../../python/syntax/nodes.ts";
import { parse } from "../../python/syntax/parse.ts";
import { isPrivate } from "../library/public-api.ts";

const LONGEST_TEST = 80;

/** `undefined` for prose, and for a test that was cut short. */
function expressionIn(text: string): ParseNode | undefined {
  const { tree, errors } = parse(`(${text})`);
  return errors.length === 0 && !text.endsWith("...") ? statementsOf(tree)[0] : undefined;
}

/** Whether it asks more of these variables than whether they were given. What cannot be parsed may. */
export function mayLookAt(text: string, variables: string[]): boolean {
  const test = expressionIn(text);
  return (
    !test ||
    operandsOf(test).some((each) => !asksIfGiven(each) && variables.some((name) => variablesIn(each).has(name)))
  );
}

/** The tests that `and`, `or` and `not` combine. */
function operandsOf(test: ParseNode): ParseNode[] {
  if (test.nodeType === Kind.UnaryOperation && test.d.operator === Operator.Not) return operandsOf(test.d.expr);
  const isJunction =
    test.nodeType === Kind.BinaryOperation && (test.d.operator === Operator.And || test.d.operator === Operator.Or);
  return isJunction ? [test.d.leftExpr, test.d.rightExpr].flatMap(operandsOf) : [test];
}

/** `fan`, `fan is None` or `fan is not MISSING`. */
function asksIfGiven(test: ParseNode): boolean {
  const isIdentity =
    test.nodeType === Kind.BinaryOperation && (test.d.operator === Operator.Is || test.d.operator === Operator.IsNot);
  return (isIdentity ? test.d.leftExpr : test).nodeType === Kind.Name;
}

/** Whether the test means something to a caller: it names nothing private and, given the parameters, no local variable. */
export function isReadable(text: string, parameters?: string[]): boolean {
  const test = text.length <= LONGEST_TEST ? expressionIn(text) : undefined;
  if (!test || test.nodeType === Kind.Name) return false;
  let isKnown = true;
  walk(test, (node) => {
    if (node.nodeType !== Kind.Name) return;
    const name = node.d.value;
    const isLocal = parameters && isVariableName(node) && /^[a-z]/.test(name) && !callOf(node);
    if (isPrivate(name) || (isLocal && ![...parameters, "self", "cls"].includes(name))) isKnown = false;
  });
  return isKnown;
}

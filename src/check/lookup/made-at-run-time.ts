/** Two ways in which a class does not run the member that its bases show, which a type checker does not see. */
import { ancestryOf, classesOf, methodsOf } from "../../python/index/classes.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { walkOwnCode } from "../../python/index/scopes.ts";
import {
  type ClassNode,
  type FunctionNode,
  Kind,
  lastNameOf,
  Operator,
  type ParseNode,
  stringOf,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import type { Ancestor } from "../../python/types/classes.ts";
import { preconditionsOf } from "../suppress/preconditions.ts";

function statementsOfClass(namespaces: Namespaces, { definition }: Ancestor): ClassNode[] {
  return definition ? classesOf(namespaces, namespaces.member(definition.module, definition.name)) : [];
}

/** `@delegate(["unit", "raw"])` is taken to give its class members of those names. */
export function isNamedByDecorator(namespaces: Namespaces, ancestor: Ancestor, name: string): boolean {
  const holdsName = (node: ParseNode, depth: number): boolean => {
    const value = expressionBehind(namespaces.sources, node);
    const isDisplay = value.nodeType === Kind.List || value.nodeType === Kind.Tuple || value.nodeType === Kind.Set;
    const isSum = value.nodeType === Kind.BinaryOperation && value.d.operator === Operator.Add;
    const parts: ParseNode[] = isDisplay ? value.d.items : isSum ? [value.d.leftExpr, value.d.rightExpr] : [];
    return stringOf(value) === name || (depth < 8 && parts.some((part) => holdsName(part, depth + 1)));
  };
  return statementsOfClass(namespaces, ancestor)
    .flatMap(({ d }) => d.decorators)
    .some(({ d: { expr } }) => expr.nodeType === Kind.Call && expr.d.args.some(({ d }) => holdsName(d.valueExpr, 0)));
}

/** Python calls `__init__` only where `__new__` gives an instance of the class. `owner` is the class with `__new__`. */
export function bypassesInit(namespaces: Namespaces, cls: Ancestor, owner: Ancestor): boolean {
  const own = statementsOfClass(namespaces, cls);
  const method = statementsOfClass(namespaces, owner)
    .filter((each) => !sourceFileOf(each).isStub)
    .flatMap(methodsOf)
    .findLast(({ d }) => d.name.d.value === "__new__");
  if (!method || own.length === 0) return false;
  const classesAt = (node: ParseNode): ClassNode[] => classesOf(namespaces, namespaces.referentOf(node));
  const isOwn = (classes: ClassNode[]): boolean => classes.some((each) => own.includes(each));
  const canRun = (exit: ParseNode): boolean =>
    preconditionsOf(namespaces, exit).every((each) => {
      const tested = each.kind === "test" ? classTestedBy(method, each.test) : undefined;
      const classes = tested ? classesAt(tested.operand) : [];
      return each.kind !== "test" || classes.length === 0 || (isOwn(classes) === tested?.isEqual) === each.holds;
    });
  const makesAnother = (value: ParseNode | undefined): boolean => {
    const call = value && expressionBehind(namespaces.sources, value);
    const classes = call?.nodeType === Kind.Call ? classesAt(call.d.leftExpr) : [];
    const ancestry = ancestryOf(namespaces, classes);
    return classes.length > 0 && ancestry.isComplete && !isOwn(ancestry.classes);
  };
  const results: (ParseNode | undefined)[] = [];
  walkOwnCode(method.d.suite, (node) => {
    if (node.nodeType === Kind.Return && canRun(node)) results.push(node.d.expr);
  });
  return results.length > 0 && results.every(makesAnother);
}

/** `cls is Base`, `cls != Base` and the like. */
function classTestedBy(method: FunctionNode, test: ParseNode): { operand: ParseNode; isEqual: boolean } | undefined {
  if (test.nodeType !== Kind.BinaryOperation) return undefined;
  const { leftExpr, operator, rightExpr } = test.d;
  const isEqual = operator === Operator.Is || operator === Operator.Equals;
  const isComparison = isEqual || operator === Operator.IsNot || operator === Operator.NotEquals;
  const isAboutClass = lastNameOf(leftExpr) === method.d.params[0]?.d.name?.d.value;
  return isComparison && isAboutClass ? { operand: rightExpr, isEqual } : undefined;
}

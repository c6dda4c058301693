/** The code that gives a variable or an attribute a type without declaring it: `isinstance(x, Row)`, `x.row = row`. */
import { append } from "../../../model/maps.ts";
import type { Scope } from "../../index/scopes.ts";
import { accessesOf } from "../../syntax/accesses.ts";
import { type CallNode, Kind, lastNameOf, Operator, type ParseNode, walk } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import type { TypeBounds } from "./type-bounds.ts";
import { type Bound, contentsOf, flattened, instancesOf, TYPE, UNKNOWN, union, unionOf } from "./values.ts";
import { targetBound } from "./variables.ts";

/** By mangled name. What is learnt of an item counts for its container, and of an attribute for all of that name. */
export interface Narrowings {
  variables: Map<string, (() => Bound)[]>;
  attributes: Map<string, (() => Bound)[]>;
}

type Narrow = (subject: ParseNode, bound: () => Bound) => void;

const NO_NARROWINGS: Narrowings = { variables: new Map(), attributes: new Map() };
const IDENTITY = new Set<Operator>([Operator.Is, Operator.IsNot]);
const MEMBERSHIP = new Set<Operator>([Operator.In, Operator.NotIn]);
/** The result of a call in one of these places is no condition. */
const NOT_TESTS = new Set<ParseNode["nodeType"]>([Kind.StatementList, Kind.MemberAccess, Kind.Return, Kind.Argument]);

/** Those in a comprehension or a lambda also count for the scope around it. */
export function narrowingsIn(bounds: TypeBounds, scope: Scope): Narrowings {
  const { owner } = scope;
  if (sourceFileOf(owner).isStub) return NO_NARROWINGS;
  const found: Narrowings = { variables: new Map(), attributes: new Map() };
  const narrow: Narrow = (subject, bound) => {
    if (subject.nodeType === Kind.Name) append(found.variables, scope.mangled(subject.d.value), bound);
    else if (subject.nodeType === Kind.MemberAccess)
      append(found.attributes, scope.mangled(subject.d.member.d.value), bound);
    else if (subject.nodeType === Kind.AssignmentExpression) narrow(subject.d.name, bound);
    else if (subject.nodeType === Kind.Index) narrow(subject.d.leftExpr, bound);
    else if (subject.nodeType === Kind.Tuple) for (const item of subject.d.items) narrow(item, bound);
  };
  const isDefinition = owner.nodeType === Kind.Function || owner.nodeType === Kind.Class;
  walk(isDefinition ? owner.d.suite : owner, (node) => {
    addNarrowing(bounds, node, narrow);
    return node.nodeType !== Kind.Function && node.nodeType !== Kind.Class && node.nodeType !== Kind.StringList;
  });
  return found;
}

function addNarrowing(bounds: TypeBounds, node: ParseNode, narrow: Narrow): void {
  switch (node.nodeType) {
    case Kind.MemberAccess:
    case Kind.Index: {
      // The evaluator keeps track of literal indexes alone.
      const isTracked = node.nodeType === Kind.MemberAccess || node.d.items[0]?.d.valueExpr.nodeType !== Kind.Name;
      if (isTracked && (accessesOf(node).includes("set") || node.parent?.nodeType === Kind.TypeAnnotation))
        narrow(node, () => targetBound(bounds, node));
      break;
    }
    case Kind.Call: {
      const subject = node.d.args[0]?.d.valueExpr;
      if (subject && node.parent && !NOT_TESTS.has(node.parent.nodeType)) narrow(subject, () => testedBy(bounds, node));
      break;
    }
    case Kind.BinaryOperation: {
      const { operator, leftExpr, rightExpr } = node.d;
      if (leftExpr.nodeType === Kind.MemberAccess && lastNameOf(leftExpr) === "__class__")
        narrow(leftExpr.d.leftExpr, () => instancesOf(flattened(bounds.of(rightExpr))));
      else if (IDENTITY.has(operator) && rightExpr.nodeType !== Kind.Constant)
        narrow(leftExpr, () => bounds.of(rightExpr));
      else if (MEMBERSHIP.has(operator) && leftExpr.nodeType === Kind.Name)
        narrow(leftExpr, () => contentsOf(bounds.of(rightExpr)));
      break;
    }
    case Kind.Match:
      for (const { d } of node.d.cases) {
        walk(d.pattern, (pattern) => {
          if (pattern.nodeType === Kind.PatternClass)
            narrow(node.d.expr, () => instancesOf(bounds.of(pattern.d.className)));
          if (pattern.nodeType === Kind.PatternValue) narrow(node.d.expr, () => bounds.of(pattern.d.expr));
        });
      }
  }
}

/** What a call that is used as a condition says of its first argument. */
function testedBy(bounds: TypeBounds, { d: { leftExpr, args }, parent }: CallNode): Bound {
  return unionOf(bounds.of(leftExpr), (callee) => {
    if (callee === TYPE)
      return parent?.nodeType === Kind.BinaryOperation
        ? instancesOf(flattened(bounds.of(parent.d.rightExpr)))
        : UNKNOWN;
    if (callee.kind === "instance") return unionOf(callee.of.members.functions("__call__"), (each) => each.guarded());
    if (callee.kind !== "function") return UNKNOWN;
    const given = (): Bound => unionOf(args.slice(1), ({ d }) => flattened(bounds.of(d.valueExpr)));
    if (callee.of.qualifiedName === "builtins.isinstance") return instancesOf(given());
    if (callee.of.qualifiedName === "builtins.issubclass") return given();
    const guarded = callee.of.guarded();
    // A generic guard, such as `is_list_of(x, Row)`, takes its class from the other arguments.
    return guarded.length === 0 ? UNKNOWN : union(guarded, instancesOf(given()));
  });
}

/** The bound of each kind of expression. */

import { type Scope, scopeOf } from "../../index/scopes.ts";
import {
  type CallNode,
  callOf,
  childrenOf,
  type DecoratorNode,
  type IndexNode,
  Kind,
  type MemberAccessNode,
  Operator,
  type ParseNode,
} from "../../syntax/nodes.ts";
import { methodsBehind } from "../../syntax/operators.ts";
import { quotedExpression } from "../../syntax/parse.ts";
import { declaredResultAround } from "./functions.ts";
import type { TypeBounds } from "./type-bounds.ts";
import {
  type Bound,
  CAST,
  CONTAINER_CLASS,
  classesOf,
  contentsOf,
  flattened,
  GENERIC,
  held,
  instancesOf,
  isGenericForm,
  isTypeVariable,
  NAMED_TUPLE,
  ONLY_PLAIN,
  outermost,
  PLAIN,
  resultOfCalling,
  SELF,
  SUPER,
  solutionsFrom,
  substituted,
  TRANSPARENT,
  TRANSPARENT_FORM,
  TYPE,
  TYPE_VARIABLE,
  TYPED_DICT,
  UNBOUNDED,
  UNKNOWN,
  union,
  unionOf,
} from "./values.ts";
import { classAround } from "./variables.ts";

/** The methods of built-in containers that give out what they hold, or what they are given. */
const GIVES_CONTENTS = new Set(
  `get pop popitem setdefault items keys values copy fromkeys union intersection difference symmetric_difference send
  throw asend _replace _asdict __getitem__ __iter__ __next__ __anext__ __await__ __call__`.split(/\s+/),
);
const GIVES_BOOL = new Set<Operator>([Operator.Not, Operator.Is, Operator.IsNot, Operator.In, Operator.NotIn]);

/** With `isType`, a string is the type that it names. */
export function boundOf(bounds: TypeBounds, node: ParseNode, isType: boolean): Bound {
  switch (node.nodeType) {
    case Kind.Name:
      return bounds.variableOf(node).bound.read();
    case Kind.MemberAccess:
      return attributeBound(bounds, node);
    case Kind.Call:
      return callBound(bounds, node);
    case Kind.Index:
      return subscriptBound(bounds, node);
    case Kind.StringList: {
      const quoted = isType ? quotedExpression(node) : undefined;
      return quoted ? union(ONLY_PLAIN, bounds.ofType(quoted)) : ONLY_PLAIN;
    }
    case Kind.Number:
    case Kind.Constant:
    case Kind.Ellipsis:
    case Kind.Slice:
      return ONLY_PLAIN;
    case Kind.Tuple:
    case Kind.List:
    case Kind.Set:
    case Kind.Dictionary:
    case Kind.DictionaryKeyEntry: {
      const items = boundOfAll(bounds, childrenOf(node), isType);
      return union(ONLY_PLAIN, isType ? items : held(items));
    }
    case Kind.Comprehension:
      return union(ONLY_PLAIN, held(bounds.of(node.d.expr)));
    case Kind.Lambda:
      return union([PLAIN, GENERIC], bounds.of(node.d.expr));
    case Kind.UnaryOperation:
    case Kind.BinaryOperation:
    case Kind.AugmentedAssignment:
      return operatorBound(bounds, node.d.operator, node, isType);
    case Kind.Ternary:
      return boundOfAll(bounds, [node.d.ifExpr, node.d.elseExpr], isType);
    case Kind.Assignment:
    case Kind.AssignmentExpression:
      return bounds.of(node.d.rightExpr);
    case Kind.Argument:
      return boundOfAll(bounds, [node.d.valueExpr], isType);
    case Kind.Await:
    case Kind.Unpack:
    case Kind.YieldFrom:
    case Kind.DictionaryExpandEntry:
      return contentsOf(boundOfAll(bounds, [node.d.expr], isType));
    case Kind.Yield:
      return declaredResultAround(bounds, node);
    default:
      return UNBOUNDED;
  }
}

function boundOfAll(bounds: TypeBounds, nodes: readonly ParseNode[], isType: boolean): Bound {
  return unionOf(nodes, (node) => (isType ? bounds.ofType(node) : bounds.of(node)));
}

/** The operands count too, since `[a] + [b]` and `A | B` mention what they do. */
function operatorBound(bounds: TypeBounds, operator: Operator, node: ParseNode, isType: boolean): Bound {
  if (GIVES_BOOL.has(operator)) return ONLY_PLAIN;
  const operands = boundOfAll(bounds, childrenOf(node), isType);
  const methods = methodsBehind(operator, node.nodeType === Kind.UnaryOperation);
  const results = unionOf(operands, (value) =>
    value.kind === "instance" ? unionOf(methods, (method) => value.of.members.resultOf(method)) : UNKNOWN,
  );
  const isComparison = methods.some((method) => /^__(?:eq|[lg][te])__$/.test(method));
  return union(isComparison ? ONLY_PLAIN : operands, substituted(results, operands));
}

function attributeBound(bounds: TypeBounds, node: MemberAccessNode): Bound {
  const receiver = bounds.of(node.d.leftExpr);
  const scope = scopeOf(node);
  const name = scope.mangled(node.d.member.d.value);
  const bound = union(memberBound(bounds, receiver, name), narrowedAttribute(bounds, scope, name));
  // A method that is handed around takes its receiver along.
  const takesReceiver = !callOf(node) && bound.some(({ kind }) => kind === "function");
  return takesReceiver
    ? union(
        bound,
        receiver.filter(({ kind }) => kind !== "module"),
      )
    : bound;
}

function narrowedAttribute(bounds: TypeBounds, scope: Scope, name: string): Bound {
  const own = bounds.variablesIn(scope).attribute(name);
  const { owner, parent } = scope;
  // A function that is defined at the top of a file, or in a class, runs long after the code around it.
  const seesOuter = parent && (owner.nodeType !== Kind.Function || parent.owner.nodeType === Kind.Function);
  return seesOuter ? union(own, narrowedAttribute(bounds, parent, name)) : own;
}

function memberBound(bounds: TypeBounds, receiver: Bound, name: string): Bound {
  if (name === "__class__") return classesOf(receiver);
  const inModules = unionOf(receiver, (value) => {
    const member = value.kind === "module" && bounds.namespaces.attribute(value.referent, name);
    return member ? bounds.ofReferent(member) : UNKNOWN;
  });
  const members = unionOf(receiver, (value) => {
    if (value.kind === "instance") return value.of.members.attribute(name);
    if (value.kind === "class") return value.of.members.classAttribute(name);
    if (value.kind === "module" || value.kind === "held" || value === GENERIC || value === SELF) return UNKNOWN;
    // `dict.get(rows, key)` gives what it is given.
    return value === CONTAINER_CLASS ? TRANSPARENT_FORM : value.kind === "special" ? [value] : ONLY_PLAIN;
  });
  // `typing.Self` is a type variable, and has nothing to be filled in with yet.
  const own = union(inModules, substituted(members, receiver));
  const mayHold = (): boolean =>
    receiver.some((value) => value === PLAIN || (value.kind === "instance" && value.of.isContainer()));
  return GIVES_CONTENTS.has(name) && mayHold() ? union(union(own, TRANSPARENT_FORM), contentsOf(receiver)) : own;
}

function callBound(bounds: TypeBounds, node: CallNode): Bound {
  const { leftExpr, args: written } = node.d;
  const callee = bounds.of(leftExpr);
  if (callee.length === 0) return UNKNOWN;
  let given: Bound | undefined;
  const args = (): Bound => (given ??= contentsOfStarred(bounds, node));
  if (callee.includes(TYPE_VARIABLE)) return union([GENERIC], boundOfAll(bounds, written.slice(1), true));
  const special = unionOf(callee, (value) => {
    // `type("Row", bases, members)` has only what it inherits, as the evaluator does not read the members.
    if (value === TYPE && written[1]) return union(ONLY_PLAIN, flattened(bounds.of(written[1])));
    // `TypedDict("Row", {"cell": Cell})` is as `dict[str, Cell]`.
    if (value === TYPED_DICT) return union([CONTAINER_CLASS], boundOfAll(bounds, written.slice(1), true));
    // `NamedTuple("Row", fields)` and `Enum("Colour", names)` make classes with members of their own.
    if (value === NAMED_TUPLE || (value.kind === "class" && value.of.isEnum() && written.length > 1)) return UNBOUNDED;
    if (value === TYPE) return classesOf(args());
    if (value === CAST) return instancesOf(boundOfAll(bounds, written, true));
    if (value === SUPER) return superBound(bounds, node);
    // `NewType("Id", Row)` gives a class, and `list(rows)` what it is given.
    if (value !== CONTAINER_CLASS) return UNKNOWN;
    return union(ONLY_PLAIN, callee.includes(TRANSPARENT) ? solutionsFrom(args()) : held(solutionsFrom(args())));
  });
  const made = unionOf(callee, resultOfCalling);
  if (!made.some(isTypeVariable)) return union(special, made);
  const receiver = leftExpr.nodeType === Kind.MemberAccess ? bounds.of(leftExpr.d.leftExpr) : UNKNOWN;
  const isObject = callee.some(({ kind }) => kind === "instance");
  const makesInstances = callee.every((value) => value.kind === "function" && value.of.takesClasses());
  return union(
    special,
    substituted(made, isObject ? union(receiver, callee) : receiver, makesInstances ? () => instancesOf(args()) : args),
  );
}

function contentsOfStarred(bounds: TypeBounds, { d: { args } }: CallNode): Bound {
  return unionOf(args, ({ d }) => (d.argCategory ? contentsOf(bounds.of(d.valueExpr)) : bounds.of(d.valueExpr)));
}

function superBound(bounds: TypeBounds, node: CallNode): Bound {
  const own = classAround(bounds, scopeOf(node));
  const [named] = node.d.args;
  return unionOf(union(own, named ? bounds.of(named.d.valueExpr) : UNKNOWN), (value) =>
    value.kind === "class" ? value.of.inherited() : [value],
  );
}

function subscriptBound(bounds: TypeBounds, { d: { leftExpr, items } }: IndexNode): Bound {
  const owner = bounds.of(leftExpr);
  if (!isGenericForm(owner)) {
    const isGeneric = owner.some((value) => value.kind === "instance" && value.of.members.isKeyGeneric());
    return contentsOf(isGeneric ? union(owner, solutionsFrom(boundOfAll(bounds, items, false))) : owner);
  }
  const given = boundOfAll(bounds, items, true);
  const forms = outermost(owner);
  if (forms.every((value) => value.kind === "class" || value === CONTAINER_CLASS))
    return union(union(owner, contentsOf(forms)), held(given));
  if (!owner.includes(TYPE)) return union(contentsOf(owner), given);
  return union(
    [CONTAINER_CLASS],
    unionOf(given, (value) => (value.kind === "class" ? value.of.asAnnotation : [value])),
  );
}

/** What a definition is once its decorators have had it, which may be the same, or whatever it returns. */
export function decoratedBound(bounds: TypeBounds, decorators: DecoratorNode[], bare: Bound): Bound {
  return decorators.reduceRight((inner, { d }) => {
    const made = unionOf(bounds.of(d.expr), resultOfCalling);
    return union(
      inner,
      substituted(made, UNKNOWN, () => inner),
    );
  }, bare);
}

/** The values that an annotation allows, as far as inference needs them. The evaluator has the whole type system. */
import { basesOf, classesOf } from "../../index/classes.ts";
import { bindArguments, formalsOf } from "../../index/signatures.ts";
import { assignedValueOf } from "../../index/targets.ts";
import { constantOf } from "../../syntax/literals.ts";
import { Kind, lastNameOf, Operator, type ParseNode, walk } from "../../syntax/nodes.ts";
import { quotedExpression } from "../../syntax/parse.ts";
import { classAround, classAt, instancesOf } from "./classes.ts";
import { collection, iterated, sequence } from "./containers.ts";
import type { Inference } from "./inference.ts";
import {
  constant,
  type Frame,
  informative,
  isComplete,
  type Lazy,
  NONE,
  native,
  UNKNOWN,
  union,
  type Values,
} from "./values.ts";
import { assigned } from "./variables.ts";

/** Reads the subscripts of one of the standard library's generic forms. */
type Form = (inference: Inference, args: Lazy[], written: ParseNode[]) => Values;

const unknown: Lazy = () => UNKNOWN;
const first: Form = (_, [inner = unknown]) => inner();
const holding =
  (type: "list" | "set" | "iterator"): Form =>
  (_, [item = unknown]) =>
    collection(type, item);

/** The first entry in which a name is listed gives its form. */
const FORMS = new Map(
  Object.entries<Form>({
    "Any object": unknown,
    "Annotated ClassVar Final Required NotRequired ReadOnly Awaitable InitVar": first,
    Optional: (_, [inner = unknown]) => union(inner(), NONE),
    Union: (inference, args) => inference.each(args, (each) => each()),
    Coroutine: (_, args) => (args[2] ?? unknown)(),
    "list List": holding("list"),
    "set Set frozenset FrozenSet": holding("set"),
    "Sequence MutableSequence Iterable Iterator Generator Collection AsyncIterable AsyncIterator AsyncGenerator":
      holding("iterator"),
    "dict Dict Mapping MutableMapping": (_, [key = unknown, value = unknown]) => collection("dict", value, key),
    "tuple Tuple": (inference, args, written) =>
      args.length === 0 || written[1]?.nodeType === Kind.Ellipsis
        ? collection("tuple", args[0] ?? unknown)
        : sequence(inference, "tuple", args),
    "type Type": (_, [inner = unknown]) =>
      inner().map((each) => (each.kind === "instance" ? each.of : { kind: "unknown" })),
    Callable: (_, args) => native(args[1] ?? unknown),
    Literal: (_, __, written) =>
      union(...written.map((each) => [constantOf(each)].flatMap((one) => (one ? constant(one) : UNKNOWN)))),
  }).flatMap(([names, form]) => names.split(" ").map((name): [string, Form] => [name, form])),
);

/** `frame` is that of the function whose signature or body holds the annotation. It solves type variables. */
export function annotated(inference: Inference, node: ParseNode, frame: Frame): Values {
  return inference.once(frame, `: ${node.id}`, () => {
    const inner = (part: ParseNode): Values => annotated(inference, part, frame);
    if (constantOf(node)?.kind === "none") return NONE;
    if (node.nodeType === Kind.StringList) {
      const quoted = quotedExpression(node);
      return quoted ? inner(quoted) : UNKNOWN;
    }
    if (node.nodeType === Kind.BinaryOperation)
      return node.d.operator === Operator.BitwiseOr ? union(inner(node.d.leftExpr), inner(node.d.rightExpr)) : UNKNOWN;
    const written = node.nodeType === Kind.Index ? node.d.items.map(({ d }) => d.valueExpr) : [];
    return named(inference, node.nodeType === Kind.Index ? node.d.leftExpr : node, written, frame);
  });
}

function named(inference: Inference, name: ParseNode, written: ParseNode[], frame: Frame): Values {
  const { namespaces } = inference;
  const args = written.map((each) => () => annotated(inference, each, frame));
  const referent = namespaces.referentOf(name);
  const standard = referent?.steps.find(
    ({ module }) => module?.home === "stdlib" || module?.name === "typing_extensions",
  );
  if (standard?.name === "Self") return selfIn(inference, frame);
  const form = standard && FORMS.get(standard.name);
  if (form) return form(inference, args, written);
  const [cls] = classesOf(namespaces, referent);
  if (cls)
    return instancesOf([classAt(inference, cls)]).map((each) =>
      args.length > 0 ? { ...each, typeArguments: args } : each,
    );
  const binder = referent?.definitions.flatMap((each) => namespaces.bindersOf(each))[0];
  const alias = binder?.parent?.nodeType === Kind.TypeAlias ? binder.parent.d.expr : binder && assignedValueOf(binder);
  if (alias?.nodeType !== Kind.Call)
    return alias ? annotated(inference, alias, frame) : solved(inference, lastNameOf(name), frame);
  if (lastNameOf(alias.d.leftExpr) === "TypeVar") return solved(inference, lastNameOf(name), frame);
  return instancesOf(inference.of(alias, inference.globals));
}

function selfIn(inference: Inference, frame: Frame): Values {
  const name = frame.owner?.d.params[0]?.d.name;
  const receivers = name ? assigned(inference, name, frame) : UNKNOWN;
  return receivers.map((each) => (each.kind === "class" ? { kind: "instance", of: each } : each));
}

/** A type variable, by the parameter that has it as `T`, `type[T]` or `Iterable[T]`, or else by the receiver's class. */
function solved(inference: Inference, variable: string, frame: Frame): Values {
  const { owner, args } = frame;
  if (!owner || !args) return UNKNOWN;
  const formals = formalsOf(owner);
  const { named: given } = bindArguments(formals, args);
  for (const { name, node } of formals) {
    const { annotation } = node.d;
    const values = given.get(name);
    if (!annotation || !values) continue;
    if (lastNameOf(quotedExpression(annotation) ?? annotation) === variable) return values();
    if (annotation.nodeType !== Kind.Index || lastNameOf(annotation.d.items[0]?.d.valueExpr ?? annotation) !== variable)
      continue;
    const form = lastNameOf(annotation.d.leftExpr);
    if (/^[Tt]ype$/.test(form)) return instancesOf(values());
    if (/^(?:Iterable|Sequence|[Ll]ist)$/.test(form)) return iterated(inference, values());
  }
  const cls = classAround(owner);
  const variables = new Set<string>(cls?.d.typeParams?.d.params.map(({ d }) => d.name.d.value));
  for (const base of cls ? basesOf(cls) : []) {
    for (const item of base.parent?.nodeType === Kind.Index ? base.parent.d.items : [])
      walk(item, (node) => node.nodeType !== Kind.Name || variables.add(node.d.value));
  }
  return inference.each(args.positional[0]?.() ?? UNKNOWN, (self) =>
    self.kind === "instance" && self.of.node === cls
      ? (self.typeArguments?.[[...variables].indexOf(variable)]?.() ?? UNKNOWN)
      : UNKNOWN,
  );
}

/** One declared class settles it. Of a union, or where the annotation leaves something open, the code may say more. */
export function withDeclared(declared: Values, actual: Lazy): Values {
  const known = informative(declared);
  if (isComplete(declared) && known.length <= 1 && known[0]?.kind !== "container") return declared;
  const values = actual();
  if (isComplete(values) && informative(values).length > 0 && known[0]?.kind !== "container") return values;
  return isComplete(declared) && known[0]?.kind !== "container" ? declared : union(informative(declared), values);
}

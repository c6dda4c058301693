/** Classes as values: their bases, which a call may have made, their instances, and their subclasses in the project. */
import type { Truth } from "../../../model/use.ts";
import { ancestryOf, basesWithMembers, classesOf, metaclassExpressionOf } from "../../index/classes.ts";
import { methodOrder } from "../../index/method-order.ts";
import { type ClassNode, Kind, type ParseNode } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { frameAt } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { type ClassValue, informative, UNKNOWN, type Value, type Values } from "./values.ts";

const MAX_SUBCLASSES = 24;
const BUILTIN_NAMES: Record<string, string> = { namespace: "object", iterator: "object" };

export function classAt(inference: Inference, node: ClassNode): ClassValue {
  return { kind: "class", node, closure: frameAt(inference, node) };
}

/** The method resolution order. An unknown value at its end stands for the bases that were not found. */
export function orderOf(inference: Inference, cls: ClassValue): Values {
  return inference.once(cls.closure, cls.node.d, () => {
    const { classes, isComplete } = ancestryOf(inference.namespaces, [cls.node]);
    if (isComplete) return classes.map((node) => (node === cls.node ? cls : classAt(inference, node)));
    const bases = basesWithMembers(inference.namespaces, cls.node).flatMap((base) => basesAt(inference, base, cls));
    const orders = new Map(
      bases.flatMap((base) => (base.kind === "class" ? [[base.node, orderOf(inference, base)]] : [])),
    );
    const all = [cls, ...bases, ...[...orders.values()].flat()];
    const nodesOf = (values: Values = []): ClassNode[] =>
      values.flatMap((each) => (each.kind === "class" ? each.node : []));
    const order = methodOrder(cls.node, nodesOf(bases), (base) => [...new Set([base, ...nodesOf(orders.get(base))])]);
    const found = order.flatMap((node) => all.find((each) => each.kind === "class" && each.node === node) ?? []);
    return all.every(({ kind }) => kind === "class") ? found : [...found, ...UNKNOWN];
  });
}

function basesAt(inference: Inference, base: ParseNode, { closure }: ClassValue): Values {
  const named = classesOf(inference.namespaces, inference.namespaces.referentOf(base));
  if (named.length > 0) return named.map((node) => classAt(inference, node));
  // A model of `with_metaclass(Meta, *bases)` gives a tuple.
  const [first] = informative(inference.within(600, inference.lazily(base, closure)));
  return first?.kind === "container" ? (first.items ?? []).flatMap((item) => item()) : first ? [first] : UNKNOWN;
}

/** The known classes of the method resolution order. The class itself is first, whatever the budget. */
export function ancestorsOf(inference: Inference, cls: ClassValue): ClassValue[] {
  return [cls, ...orderOf(inference, cls).slice(1)].filter((each) => each.kind === "class");
}

export function metaclassOf(inference: Inference, cls: ClassValue): ClassValue | undefined {
  for (const { node, closure } of ancestorsOf(inference, cls)) {
    const expression = metaclassExpressionOf(node);
    if (expression) return inference.of(expression, closure).find((each) => each.kind === "class");
  }
  return undefined;
}

/** As a declared type means them: each may be of a subclass. */
export function instancesOf(classes: Values): Values {
  return classes.flatMap((of) => (of.kind === "class" ? [{ kind: "instance", of: { ...of, isOpen: true } }] : UNKNOWN));
}

export function builtinClass(inference: Inference, name: string): ClassValue | undefined {
  const [node] = classesOf(inference.namespaces, inference.namespaces.builtin(name));
  return node && classAt(inference, node);
}

export function builtinInstance(inference: Inference, name: string): Values {
  const of = builtinClass(inference, name);
  return of ? instancesOf([of]) : UNKNOWN;
}

/** The name of a class of the module `builtins`. */
export function builtinNameOf({ node }: ClassValue): string | undefined {
  return /[\\/]stdlib[\\/]builtins\.pyi$/.test(sourceFileOf(node).path) ? node.d.name.d.value : undefined;
}

/** What `type(value)` gives. */
export function classOf(inference: Inference, value: Value): ClassValue | undefined {
  if (value.kind === "instance") return value.of;
  if (value.kind === "class") return metaclassOf(inference, value) ?? builtinClass(inference, "type");
  const name = value.kind === "constant" ? value.constant.kind : value.kind === "container" ? value.type : undefined;
  return name && builtinClass(inference, BUILTIN_NAMES[name] ?? name);
}

/** `issubclass(cls, wanted)`. A protocol or an abstract class can claim classes that do not derive from it. */
export function isSubclass(inference: Inference, cls: ClassValue, wanted: ClassValue): Truth {
  // A stub and its source are one class.
  const isWanted = ({ node }: ClassValue, other = wanted): boolean =>
    node === other.node || (node.d.name.d.value === other.node.d.name.d.value && isStubOf(node, other.node));
  if (builtinNameOf(wanted) === "object" || ancestorsOf(inference, cls).some((each) => isWanted(each))) return true;
  const isUnsure = orderOf(inference, cls).some(({ kind }) => kind === "unknown");
  const mayBeBelow = cls.isOpen && ancestorsOf(inference, wanted).some((each) => isWanted(each, cls));
  const isStdlib = inference.namespaces.sources.modules.ofFile(sourceFileOf(wanted.node).path).home === "stdlib";
  const isAbstract = ancestorsOf(inference, wanted).some(({ node }) =>
    node.d.arguments.some(({ d }) => /\b(?:Protocol|ABCMeta|ABC)\b/.test(sourceFileOf(node).textOf(d.valueExpr))),
  );
  const canClaim = isStdlib ? isAbstract && !builtinNameOf(wanted) : false;
  return isUnsure || mayBeBelow || canClaim ? undefined : false;
}

function isStubOf(a: ClassNode, b: ClassNode): boolean {
  return sourceFileOf(a).isStub !== sourceFileOf(b).isStub;
}

/** The project's classes that inherit from one of its own, however indirectly. */
export function subclassesOf(inference: Inference, cls: ClassValue): ClassValue[] {
  const found = [cls.node];
  for (const base of inference.isInProject(cls.node) ? found : []) {
    for (const node of inference.project.classesNaming(base.d.name.d.value)) {
      if (found.length > MAX_SUBCLASSES) break;
      if (!found.includes(node) && ancestorsOf(inference, classAt(inference, node)).some((each) => each.node === base))
        found.push(node);
    }
  }
  return found.slice(1).map((node) => classAt(inference, node));
}

/** The class whose body a function is in. */
export function classAround(method: ParseNode): ClassNode | undefined {
  for (let outer = method.parent; outer; outer = outer.parent) {
    if (outer.nodeType === Kind.Class) return outer;
    if (outer.nodeType === Kind.Function) break;
  }
  return undefined;
}

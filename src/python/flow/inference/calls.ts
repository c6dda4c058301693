/** What a call gives: the callee's declared result, else what its body returns for these arguments, else its docstring. */
import { resultsOf } from "../../index/results.ts";
import { scopeOwnedBy } from "../../index/scopes.ts";
import { ArgumentKind, type CallNode, type FunctionNode, Kind, type ReturnNode } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { annotated, withDeclared } from "./annotations.ts";
import { callMethod, storedIn } from "./attributes.ts";
import { ancestorsOf, builtinNameOf } from "./classes.ts";
import { collection, iterated } from "./containers.ts";
import { documentedResult, orDocumented } from "./docstrings.ts";
import { completes } from "./exits.ts";
import { frameOfScope } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { builtinConstructor } from "./natives.ts";
import { matchingOverloads } from "./overloads.ts";
import {
  type Arguments,
  type ClassValue,
  type Frame,
  type FunctionValue,
  informative,
  isComplete,
  type Lazy,
  NONE,
  positional,
  UNKNOWN,
  union,
  type Value,
  type Values,
} from "./values.ts";

const YIELD = /\byield\b/g;
const STEPS_PER_DECORATOR = 300;
/** How often a function may be among its own callers. */
const MAX_RECURSION = 2;

export function argumentsOf(inference: Inference, node: CallNode, frame: Frame): Arguments {
  const given: Lazy[] = [];
  const keywords = new Map<string, Lazy>();
  let [morePositional, moreKeywords] = [false, false];
  for (const { d } of node.d.args) {
    const value = inference.lazily(d.valueExpr, frame);
    if (d.name) keywords.set(d.name.d.value, value);
    else if (d.argCategory === ArgumentKind.Simple) {
      if (!morePositional) given.push(value);
    } else {
      const [only, other] = inference.within(STEPS_PER_DECORATOR, value);
      const container = only?.kind === "container" && !other ? only : undefined;
      if (d.argCategory === ArgumentKind.UnpackedList) {
        if (container?.items && !morePositional) given.push(...container.items);
        else morePositional = true;
      } else {
        for (const [name, entry] of container?.spread?.entries ?? []) keywords.set(name, entry);
        moreKeywords ||= !container?.spread?.isComplete;
      }
    }
  }
  return { positional: given, keywords, morePositional, moreKeywords, site: { node, frame } };
}

export function withReceiver(args: Arguments, receiver: Value | undefined): Arguments {
  return receiver ? { ...args, positional: [() => [receiver], ...args.positional] } : args;
}

export function call(inference: Inference, callee: Value, args: Arguments): Values {
  switch (callee.kind) {
    case "function":
      return callFunction(inference, callee, args);
    case "class":
      return construct(inference, callee, args);
    case "instance":
      return callMethod(inference, callee, "__call__", args) ?? UNKNOWN;
    case "native":
      return callee.call(args);
    case "descriptor":
      return inference.each(callee.of(), (each) => call(inference, each, args));
    case "constant":
      return [];
    default:
      return UNKNOWN;
  }
}

/** What its decorators make of a function. */
export function decorated(inference: Inference, { node, closure }: FunctionValue): Values {
  const bare: Values = [{ kind: "function", node, closure, isUndecorated: true }];
  if (node.nodeType === Kind.Lambda || node.d.decorators.length === 0) return bare;
  return inference.once(closure, node.d, () =>
    node.d.decorators.reduceRight((inner, { d }) => {
      const apply = (decorator: Value): Values => call(inference, decorator, positional(inner));
      const made = inference.within(STEPS_PER_DECORATOR, () => inference.each(inference.of(d.expr, closure), apply));
      // One that cannot be followed leaves a property as it is.
      if (inner.every(({ kind }) => kind === "descriptor")) return inner;
      return informative(made).length > 0 ? informative(made) : UNKNOWN;
    }, bare),
  );
}

function callFunction(inference: Inference, callee: FunctionValue, written: Arguments): Values {
  const { node, closure } = callee;
  // A `**options` of unknown contents is taken to leave the defaults alone. What else it could lead to is unknown.
  if (written.moreKeywords && !inference.isInProject(node))
    return union(callFunction(inference, callee, { ...written, moreKeywords: false }), UNKNOWN);
  const args = withReceiver(written, callee.receiver);
  if (node === inference.awaited?.callee) {
    inference.awaited.calls.push(args);
    return UNKNOWN;
  }
  const run = (): Values => inference.once(args, node, () => resultOf(inference, { owner: node, closure, args }));
  let depth = 0;
  for (let frame = args.site?.frame; frame; frame = frame.args?.site?.frame) if (frame.owner === node) depth++;
  if (depth > MAX_RECURSION) return UNKNOWN;
  const isWrapped = !callee.isUndecorated && node.nodeType === Kind.Function && node.d.decorators.length > 0;
  if (!isWrapped) return run();
  // An annotation is taken to survive the decorators, unless they turn a generator into something else.
  const isGenerator = (value: Value): boolean => value.kind === "container" && value.type === "iterator";
  if ((node.d.returnAnnotation || sourceFileOf(node).isStub) && !run().some(isGenerator)) return run();
  const wrapped = inference.withHalf(() =>
    inference.each(decorated(inference, callee), (wrapper) => call(inference, wrapper, args)),
  );
  if (informative(wrapped).length > 0) return wrapped;
  // Most decorators pass the result on. Those that make a function return something else have it return `None`.
  const own = run();
  return informative(own).length > 0 ? own : UNKNOWN;
}

function resultOf(inference: Inference, frame: Frame & Required<Pick<Frame, "owner" | "args">>): Values {
  const { owner } = frame;
  if (owner.nodeType === Kind.Lambda) return inference.of(owner.d.expr, frame);
  const signatures = matchingOverloads(inference, owner, frame);
  const declared = inference.each(signatures, (signature) => {
    const annotation = signature.d.returnAnnotation ?? signature.d.funcAnnotationComment?.d.returnAnnotation;
    return annotation ? annotated(inference, annotation, { ...frame, owner: signature }) : UNKNOWN;
  });
  if (sourceFileOf(owner).isStub) return declared;
  const results = withDeclared(declared, () => returnedBy(inference, owner, frame));
  return isComplete(declared) ? results : orDocumented(inference, results, () => documentedResult(inference, owner));
}

function returnedBy(inference: Inference, node: FunctionNode, frame: Frame): Values {
  const yields = sourceFileOf(node).mentions(YIELD, node.d.suite) ? resultsOf(node) : [];
  if (yields.some(({ nodeType }) => nodeType !== Kind.Return)) {
    const yielded = (each: (typeof yields)[number]): Values => {
      const values = each.d.expr && each.nodeType !== Kind.Return ? inference.of(each.d.expr, frame) : [];
      return each.nodeType === Kind.YieldFrom ? iterated(inference, values) : values;
    };
    return collection("iterator", () => inference.each(yields, yielded));
  }
  const returns: ReturnNode[] = [];
  const fallsOff = completes(inference, node.d.suite, frame, returns);
  // The last `return` is most often the usual one, so it gets the largest share of the budget.
  const values = inference.each(returns.reverse(), ({ d }) => (d.expr ? inference.of(d.expr, frame) : NONE));
  // A body that only raises, or is empty, is there to be overridden.
  return values.length === 0 ? UNKNOWN : union(values, fallsOff ? NONE : []);
}

function construct(inference: Inference, cls: ClassValue, args: Arguments): Values {
  const special = builtinConstructor(inference, builtinNameOf(cls), args);
  if (special) return special;
  const instance: Values = [{ kind: "instance", of: cls, args }];
  const [allocator] = storedIn(inference, ancestorsOf(inference, cls), "__new__") ?? [];
  if (allocator?.kind !== "function" || sourceFileOf(allocator.node).isStub) return instance;
  // With `__new__`, a class may give anything, though most give their own.
  const made = inference.within(STEPS_PER_DECORATOR, () => call(inference, allocator, withReceiver(args, cls)));
  // A `__new__` that serves several hierarchies keeps them apart by state that inference cannot follow.
  const isOther = (other: ClassValue): boolean => {
    const lineage = ancestorsOf(inference, other);
    const isCousin = storedIn(inference, lineage, "__new__")?.some(
      (each) => each.kind === "function" && each.node === allocator.node,
    );
    return other.node !== cls.node && (!isCousin || lineage.some((each) => each?.node === cls.node));
  };
  const others = informative(made).filter((each) => each.kind !== "instance" || isOther(each.of));
  return isComplete(made) && others.length === made.length ? made : union(instance, others);
}

/** What a function returns or yields, whoever calls it, and whatever its decorators do. */
export function resultsOfEveryCall(inference: Inference, node: FunctionNode): Values {
  const frame = frameOfScope(inference, scopeOwnedBy(node));
  const declared = node.d.returnAnnotation ? annotated(inference, node.d.returnAnnotation, frame) : UNKNOWN;
  const results = withDeclared(declared, () => returnedBy(inference, node, frame));
  return resultsOf(node).some(({ nodeType }) => nodeType !== Kind.Return) ? iterated(inference, results) : results;
}

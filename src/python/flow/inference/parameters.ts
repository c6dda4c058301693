/** The values of a parameter: its argument in one call, or else all that the project is seen to pass. */

import { scopeOwnedBy } from "../../index/scopes.ts";
import { bindArguments, formalsOf, receiverOf } from "../../index/signatures.ts";
import { type FunctionNode, Kind, type LambdaNode, ParameterKind, type ParameterNode } from "../../syntax/nodes.ts";
import { annotated, withDeclared } from "./annotations.ts";
import { storedIn } from "./attributes.ts";
import { type Calls, callbacksAt, callsOf } from "./callers.ts";
import { ancestorsOf, classAround, classAt, instancesOf } from "./classes.ts";
import { collection, mapping, sequence } from "./containers.ts";
import { documentedParameter } from "./docstrings.ts";
import { suppliedByTestRunner } from "./fixtures.ts";
import { frameOfScope } from "./frames.ts";
import type { Inference } from "./inference.ts";
import {
  type Arguments,
  type Frame,
  informative,
  isComplete,
  type Lazy,
  UNKNOWN,
  union,
  type Values,
  withOrigin,
} from "./values.ts";

export function parameter(inference: Inference, node: ParameterNode, frame: Frame): Values {
  const owner = node.parent as FunctionNode | LambdaNode;
  const closure = frame.closure ?? inference.globals;
  const { annotation = node.d.annotationComment, category } = node.d;
  const declared = (): Values =>
    annotation && category === ParameterKind.Simple ? annotated(inference, annotation, closure) : UNKNOWN;
  if (frame.args) {
    const given = argumentOf(inference, node, frame.args, closure) ?? UNKNOWN;
    return isComplete(given) || !annotation ? given : withDeclared(declared(), () => given);
  }
  const fallback = (): Values => (node.d.defaultValue ? inference.of(node.d.defaultValue, closure) : []);
  if (owner.nodeType === Kind.Lambda) {
    const calls = inference.isInProject(node) ? callbacksAt(inference, owner, owner) : [];
    return union(passedBy(inference, calls, node, closure), fallback(), UNKNOWN);
  }
  const takes = node === owner.d.params[0] && category === ParameterKind.Simple ? receiverOf(owner) : "none";
  const cls = takes !== "none" && classAround(owner);
  if (cls) {
    const own: Values = [{ kind: "class", node: cls, closure, isOpen: true }];
    return frame.receiver ? [frame.receiver] : takes === "class" ? own : instancesOf(own);
  }
  if (isComplete(declared())) return declared();
  const passed = inference.isInProject(node) ? fromCallers(inference, node, owner, closure) : UNKNOWN;
  if (informative(passed).length > 0) return passed;
  const stated = union(declared(), documentedParameter(inference, owner, node));
  return union(
    passed,
    fallback(),
    informative(stated).length > 0 ? stated : inherited(inference, owner, node),
    UNKNOWN,
  );
}

/** A framework calls an override with what the method that it overrides is said to take. */
function inherited(inference: Inference, method: FunctionNode, node: ParameterNode): Values {
  const cls = inference.isInProject(method) ? classAround(method) : undefined;
  const bases = cls ? ancestorsOf(inference, classAt(inference, cls)).slice(1) : [];
  const [base] = storedIn(inference, bases, method.d.name.d.value) ?? [];
  if (base?.kind !== "function" || method.d.name.d.value === "__init__") return [];
  const original = base.node.d.params[method.d.params.indexOf(node)];
  if (!original || node.d.category !== ParameterKind.Simple) return [];
  const values = parameter(inference, original, frameOfScope(inference, scopeOwnedBy(base.node)));
  return withOrigin(informative(values), "passed", method.d.name);
}

/** What one call gives a parameter, by an argument or by its default. `undefined` when the call does not fit. */
export function argumentOf(
  inference: Inference,
  node: ParameterNode,
  args: Arguments,
  closure: Frame,
): Values | undefined {
  const formals = formalsOf(node.parent as FunctionNode | LambdaNode);
  const formal = formals.find((each) => each.node === node);
  const { named, extraPositional, extraKeywords } = bindArguments<Lazy>(formals, args);
  if (formal?.kind === "args")
    return args.morePositional ? collection("tuple", () => UNKNOWN) : sequence(inference, "tuple", extraPositional);
  if (formal?.kind === "kwargs")
    return [mapping(inference, extraKeywords, args.moreKeywords ? () => UNKNOWN : undefined)];
  const given = formal && named.get(formal.name);
  if (given) return given();
  const fallback = node.d.defaultValue && inference.of(node.d.defaultValue, closure);
  const mayBeGiven = args.moreKeywords || (args.morePositional && formal?.kind !== "keyword");
  return mayBeGiven ? union(fallback ?? [], UNKNOWN) : fallback;
}

function fromCallers(inference: Inference, node: ParameterNode, owner: FunctionNode, closure: Frame): Values {
  return inference.once(node, "passed", () => {
    const supplied = suppliedByTestRunner(inference, owner, node.d.name?.d.value ?? "");
    if (supplied) return supplied;
    const { calls, isEveryCall } = callsOf(inference, owner);
    const passed = passedBy(inference, calls, node, closure);
    return isEveryCall && passed.length > 0 ? passed : union(passed, UNKNOWN);
  });
}

function passedBy(inference: Inference, calls: Calls["calls"], node: ParameterNode, closure: Frame): Values {
  return inference.each(calls, ({ node: site, args }) =>
    withOrigin(argumentOf(inference, node, args, closure) ?? [], "passed", site),
  );
}

/** Picks the overloads that a call may select, by the number, the classes and the literal values of its arguments. */

import { isSameConstant } from "../../../model/constant.ts";
import type { Truth } from "../../../model/use.ts";
import { canRun } from "../../index/branches.ts";
import { scopeOf } from "../../index/scopes.ts";
import { bindArguments, formalsOf } from "../../index/signatures.ts";
import { decoratorNames, type FunctionNode, Kind } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { annotated } from "./annotations.ts";
import { agreed } from "./conditions.ts";
import type { Inference } from "./inference.ts";
import { isAmong } from "./natives.ts";
import type { Arguments, Frame, Value } from "./values.ts";

const STEPS_PER_ARGUMENT = 150;

/** The function itself where it has no overloads, or none of them fits. */
export function matchingOverloads(
  inference: Inference,
  node: FunctionNode,
  frame: Frame & { args: Arguments },
): FunctionNode[] {
  const scope = scopeOf(node);
  const binders = scope.bindersOf(scope.mangled(node.d.name.d.value));
  const overloads = (binders.length > 1 ? binders : []).flatMap(({ parent }) => {
    const isOverload = parent?.nodeType === Kind.Function && decoratorNames(parent).includes("overload");
    return isOverload && canRun(inference.namespaces.sources, parent) ? [parent] : [];
  });
  const matching: FunctionNode[] = [];
  for (const overload of overloads) {
    const truth = fits(inference, overload, frame.args, overloads);
    if (truth !== false) matching.push(overload);
    if (truth) break;
  }
  return matching.length > 0 ? matching : [node];
}

function fits(inference: Inference, overload: FunctionNode, args: Arguments, all: FunctionNode[]): Truth {
  const formals = formalsOf(overload);
  const { named, missing, hasRoom } = bindArguments(formals, args);
  const isOpen = args.morePositional || args.moreKeywords;
  if (!hasRoom || (missing.length > 0 && !isOpen)) return false;
  let truth: Truth = missing.length === 0 || undefined;
  for (const { name, node } of formals) {
    const given = named.get(name);
    // A parameter that every overload declares alike does not tell them apart.
    if (!given || !node.d.annotation || all.every((other) => declared(other, name) === declared(overload, name)))
      continue;
    const allowed = annotated(inference, node.d.annotation, inference.globals);
    const own = agreed(
      inference.within(STEPS_PER_ARGUMENT, given).map((value) => {
        const truths = allowed.map((each) => accepts(inference, each, value));
        return truths.includes(true) || agreed(truths);
      }),
    );
    if (own === false) return false;
    truth &&= own;
  }
  return truth;
}

function declared(overload: FunctionNode, name: string): string | undefined {
  const annotation = overload.d.params.find(({ d }) => d.name?.d.value === name)?.d.annotation;
  return annotation && sourceFileOf(annotation).textOf(annotation);
}

function accepts(inference: Inference, allowed: Value, value: Value): Truth {
  if (value.kind === "unknown") return undefined;
  if (allowed.kind === "constant") {
    if (value.kind === "constant") return isSameConstant(allowed.constant, value.constant);
    return value.kind === "instance" && allowed.constant.kind !== "none" ? undefined : false;
  }
  if (allowed.kind === "container")
    return value.kind === "container" || (value.kind === "instance" ? undefined : false);
  if (allowed.kind !== "instance") return undefined;
  const isPromoted =
    value.kind === "constant" && value.constant.kind === "int" && allowed.of.node.d.name.d.value === "float";
  return isPromoted || isAmong(inference, value, [allowed.of], false);
}

/** Joins what inference saw to the evaluator's type. */
import type { Answer, InferredValue } from "../../python/flow/inference/answers.ts";
import { type ExpressionNode, Kind } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { assignedBehind } from "../../python/types/bindings.ts";
import { classDefinedBy, instanceOf, methodOrderOf, ownershipOf } from "../../python/types/classes.ts";
import { type Value, valuesOf } from "../../python/types/values.ts";
import type { Context, Provenance } from "../context.ts";

/** A member of an expression's type. `inferred` is set where inference, and not a declaration, vouches for it. */
export type Receiver<V extends Value = Value> = V & { inferred?: Provenance };

export function withInferred(context: Context, node: ExpressionNode, values: Value[]): Receiver[] {
  if (isInferredUnion(context, node, values)) return ruledIn(context, node, values);
  const answer = context.inference.at(node);
  if (!answer?.values.length || !leavesOpen(context, node, values)) return values;
  const added = receiversIn(context, node, answer).filter((each) => !values.some((known) => isSameValue(known, each)));
  // Where inference has seen everything, what the evaluator could not work out is accounted for.
  return [...values.filter(({ kind }) => kind !== "unknown" || !answer.isComplete || added.length === 0), ...added];
}

/** The type is unknown in part, or none of its classes is sure to have the member that is asked for. */
function leavesOpen({ program }: Context, { parent }: ExpressionNode, values: Value[]): boolean {
  if (values.some(({ kind }) => kind === "unknown")) return true;
  if (parent?.nodeType !== Kind.MemberAccess) return false;
  const has = (value: Value): boolean =>
    value.kind !== "object" ||
    methodOrderOf(program, value).find((base) => !base || ownershipOf(base, parent.d.member.d.value) !== "none") !==
      undefined;
  return !values.some(has);
}

/** The evaluator gives a function without annotations the union of all its `return`s, whatever the arguments. */
export function isInferredUnion({ program }: Context, node: ExpressionNode, values: Value[]): boolean {
  if (values.filter((value) => value.kind === "unknown" || !isNone(value)).length < 2) return false;
  const source = assignedBehind(program, node);
  const callees = source.nodeType === Kind.Call ? valuesOf(program, source.d.leftExpr) : [];
  return callees.length > 0 && callees.every((each) => each.kind === "function" && each.isResultInferred);
}

/** Of such a union, only what these arguments can lead to counts. */
function ruledIn(context: Context, node: ExpressionNode, values: Value[]): Receiver[] {
  const answer = context.inference.at(node) ?? context.inference.of(node);
  // The prefilter knows of an inferred class only at a member that may be deprecated.
  const isExpected = (each: Value): boolean =>
    !!context.inference.at(node) || values.some((known) => isSameValue(known, each));
  const seen = receiversIn(context, node, answer);
  const kept = seen.filter(isExpected);
  return answer.isComplete && kept.length === seen.length ? kept : [...kept, { kind: "unknown" }];
}

function receiversIn(context: Context, expression: ExpressionNode, answer: Answer): Receiver[] {
  const found = answer.values.flatMap((value) => {
    const type = typeOfInferred(context, value);
    return type ? [{ value, type }] : [];
  });
  return found.map(({ value, type }) => {
    const choice = value.origin?.choice;
    const rivals = found.filter((other) => other.value !== value && other.value.origin?.choice === choice);
    // A fix would spell a module's member through an import, which this code does not use.
    const isComplete = answer.isComplete && found.length === answer.values.length && value.kind !== "module";
    return { ...type, inferred: { expression, value, isComplete, rivals: rivals.map((each) => each.type) } };
  });
}

function typeOfInferred({ program }: Context, inferred: InferredValue): Value | undefined {
  if (inferred.kind === "module") return { kind: "module", module: inferred.module };
  if (inferred.kind === "constant") return undefined;
  const tree = program.bind(sourceFileOf(inferred.node).path)?.tree;
  const node = tree && sourceFileOf(tree).nodeAt(inferred.node.d.name.start).parent;
  const cls = node?.nodeType === Kind.Class ? classDefinedBy(program, node) : undefined;
  return cls && inferred.kind === "instance" ? instanceOf(cls) : cls;
}

export function isNone(value: Value): boolean {
  return value.kind === "object" && value.type.shared.fullName.endsWith(".NoneType");
}

function isSameValue(a: Value, b: Value): boolean {
  if (a.kind === "module" && b.kind === "module") return a.module === b.module;
  return a.kind === "object" && b.kind === "object" && a.isInstance === b.isInstance && a.type.shared === b.type.shared;
}

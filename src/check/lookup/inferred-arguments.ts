/** Tests an argument whose type the evaluator does not know, by the values that inference saw reach it. */
import type { ArgumentTest } from "../../model/condition.ts";
import { lastPart } from "../../model/deprecation.ts";
import { constantMeets, isGeneratorTest, type Truth, type ValueTest } from "../../model/use.ts";
import type { InferredValue } from "../../python/flow/inference/answers.ts";
import { ancestryOf, classesOf } from "../../python/index/classes.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { COMPARISONS } from "../../python/syntax/operators.ts";
import type { FileInference } from "./inferred.ts";

/** Patterns and generators are tested at every `re.match` and `numpy.sum`, which would cost more than all else. */
export function isInferable(test: ArgumentTest): test is ValueTest {
  return !["passed", "by-position", "by-keyword", "matches"].includes(test.kind) && !isGeneratorTest(test);
}

/** All the values that were seen have to agree. One that was not seen may differ, but these do arrive. */
export function inferredTruth(inference: FileInference, node: ParseNode, test: ArgumentTest): Truth {
  if (!isInferable(test)) return undefined;
  if (isNoneTest(test) && node.nodeType === Kind.BinaryOperation && COMPARISONS.has(node.d.operator)) return false;
  const { values, isComplete } = inference.of(node);
  // An object that a caller passes does arrive, though the parameter's default is `None`.
  const isPassed = values.some(({ kind, origin }) => kind === "instance" && origin?.how === "passed");
  const counted = values.filter((value) => !(isPassed && value.kind === "constant" && value.constant.kind === "none"));
  const truths = new Set(counted.map((value) => valueMeets(inference.project.catalog.namespaces, value, test)));
  // A constant beside something unknown is most often a default or a placeholder.
  const isEvidence = isComplete || values.some(({ kind }) => kind !== "constant");
  return truths.size === 1 && isEvidence ? [...truths][0] : undefined;
}

function isNoneTest(test: ValueTest): boolean {
  return test.kind === "value" && test.values.every(({ kind }) => kind === "none");
}

function valueMeets(namespaces: Namespaces, value: InferredValue, test: ValueTest): Truth {
  if (value.kind === "constant") {
    if (test.kind !== "type") return constantMeets(value.constant, test);
    const own = value.constant.kind === "none" ? "None" : value.constant.kind;
    if (test.types.some((type) => lastPart(type) === own)) return true;
    return own !== "bool" && test.types.every((type) => /^builtins\.(?!object)/.test(type)) ? false : undefined;
  }
  if (isNoneTest(test)) return false;
  if (test.kind !== "type" || value.kind !== "instance") return undefined;
  const { classes, isComplete } = ancestryOf(namespaces, [value.node]);
  const wanted = test.types.flatMap((type) => classesOf(namespaces, namespaces.qualified(type).referent));
  if (wanted.some((cls) => classes.includes(cls))) return true;
  return isComplete && !value.isOpen && test.types.every((type) => /^builtins\.(?!object)/.test(type))
    ? false
    : undefined;
}

/** Whether a call could meet a condition, judged by its sketch. Most calls are ruled out before any type is needed. */
import type { Known } from "../../catalog/known.ts";
import { type ArgumentTest, type Condition, concernsCall } from "../../model/condition.ts";
import { type Argument, type Call, evaluate, isGeneratorTest, type Use } from "../../model/use.ts";
import { roughValueOf } from "../../python/rough/flow.ts";
import type { RoughFunction } from "../../python/rough/functions.ts";
import type { Scope } from "../../python/rough/scope.ts";
import { type Piece, split } from "../../python/rough/sketch.ts";
import { ANYTHING } from "../../python/rough/things.ts";
import { evidentTruth, IS_ABSTRACT, mayBeGenerator, mayMatch } from "./evident.ts";

/** A call as it is written. `open` stands for one that is made later, with any arguments. `stored` is a target. */
export type Shape = { scope: Scope; pieces: Piece[] } | "open" | "stored" | undefined;

interface Given extends Argument {
  scope: Scope;
  pieces: Piece[];
}

export interface Callee {
  /** Where the positions of its parameters can be read. */
  functions(): RoughFunction[];
  /** Arguments may come before those that are written, or the first may be `self`. */
  isShifted: boolean;
}

const IS_PLAIN = /^(?:None$|builtins\.|types\.)/;

export function mayMeet({ when }: Known, shape: Shape, callee: Callee, wantsPossible: boolean): boolean {
  if (shape === "open" || when.kind === "always") return true;
  const call =
    typeof shape === "object" && concernsCall(when) ? callOf(shape.scope, shape.pieces, wantsPossible) : undefined;
  const holds = (condition: Condition, wanted: boolean): boolean => {
    switch (condition.kind) {
      case "not":
        return holds(condition.of, !wanted);
      case "and":
      case "or":
        return condition.of[(condition.kind === "or") === wanted ? "some" : "every"]((part) => holds(part, wanted));
      case "opaque":
        return wantsPossible;
      case "access":
        return !wanted || shape === "stored" || (condition.access !== "set" && condition.access !== "del");
      case "argument":
        return call ? argumentMayBe(condition, wanted, call, callee, wantsPossible) : !wanted;
      case "overload":
      case "other-keyword":
        return call ? evaluate(condition, useOf(call, null)) !== !wanted : !wanted;
      default:
        return true;
    }
  };
  return holds(when, true);
}

function useOf(call: Call, position: number | null): Use {
  return {
    access: "call",
    call,
    onInstance: () => undefined,
    positionOf: () => position,
    selectsOverload: () => undefined,
  };
}

function argumentMayBe(
  leaf: Extract<Condition, { kind: "argument" }>,
  wanted: boolean,
  call: Call<Given>,
  callee: Callee,
  wantsPossible: boolean,
): boolean {
  const { name, position } = leaf.parameter;
  if (name === "**") return !wanted || call.keywords.size > 0 || call.moreKeywords;
  const isByKeyword =
    leaf.test.kind === "by-keyword" || call.keywords.has(name) || (call.positional.length === 0 && !callee.isShifted);
  if (callee.isShifted && position !== null && !isByKeyword) return true;
  const functions = position === undefined && !isByKeyword ? callee.functions() : [];
  if (position === undefined && !isByKeyword && functions.length === 0) return true;
  const declared = functions.flatMap((each) => each.positionsOf(name));
  return (declared.length > 0 ? declared : [isByKeyword ? null : (position ?? null)]).some((place) => {
    const truth = evaluate(
      { ...leaf, parameter: { name, position: call.morePositional && place === null ? undefined : place } },
      useOf(call, call.positional.length),
    );
    if (truth !== undefined || wantsPossible) return truth !== !wanted;
    const argument = (place === null ? undefined : call.positional[place]) ?? call.keywords.get(name);
    return !argument || mayBeCertain(leaf.test, wanted, argument);
  });
}

/** No test of an unknown type is certain. Nor is an argument surely of a class that its rough type does not lead to. */
function mayBeCertain(test: ArgumentTest, wanted: boolean, { scope, pieces }: Given): boolean {
  if (test.kind === "matches") return mayMatch(scope, pieces, test, wanted);
  if (wanted && isGeneratorTest(test)) return mayBeGenerator(scope, pieces);
  const things = roughValueOf(scope, pieces);
  if (things.length === 0) return false;
  if (test.kind !== "type" || !wanted || things.includes(ANYTHING) || test.types.some((type) => IS_ABSTRACT.test(type)))
    return true;
  const names = test.types.map((type) => type.slice(type.lastIndexOf(".") + 1));
  const isPlain = test.types.some((type) => IS_PLAIN.test(type));
  return things.some((thing) => {
    if (thing.kind !== "instance") return isPlain;
    const classes = [...thing.of.itself, ...thing.of.ancestors()];
    return classes.some((each) => (each.kind === "class" ? names.includes(each.of.block.name) : isPlain));
  });
}

/** Only a display can be spread, so without `--possible` any other `*args` or `**kwargs` gives no finding. */
function callOf(scope: Scope, pieces: Piece[], wantsPossible: boolean): Call<Given> {
  const call: Call<Given> = { positional: [], keywords: new Map(), morePositional: false, moreKeywords: false };
  let isInLambda = false;
  for (const part of split(pieces, ",")) {
    const [first, second] = part;
    const isSpread =
      wantsPossible || (typeof second === "object" && (typeof second.atom === "object" || second.name === "dict"));
    if (first === undefined || isInLambda) isInLambda &&= !part.includes(":");
    else if (first === "*") call.morePositional ||= isSpread;
    else if (first === "**") call.moreKeywords ||= isSpread;
    else if (second === "=" && typeof first === "object") call.keywords.set(first.name, given(scope, part.slice(2)));
    else call.positional.push(given(scope, part));
    isInLambda ||= part.includes("lambda") && !part.includes(":");
  }
  return call;
}

function given(scope: Scope, pieces: Piece[]): Given {
  return { meets: (test) => evidentTruth(scope, pieces, test), scope, pieces };
}

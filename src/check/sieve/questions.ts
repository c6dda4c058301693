/** The questions that one step in a chain raises, given the rough type that it is taken on. */
import type { Known } from "../../catalog/known.ts";
import { concernsCall } from "../../model/condition.ts";
import type { Referent } from "../../python/referent.ts";
import { contentsOf, roughValueOf } from "../../python/rough/flow.ts";
import type { RoughFunction } from "../../python/rough/functions.ts";
import type { Scope } from "../../python/rough/scope.ts";
import { type Piece, split } from "../../python/rough/sketch.ts";
import { ANYTHING, PLAIN, type Thing, type Things } from "../../python/rough/things.ts";
import { mayMeet, type Shape } from "./call-shape.ts";
import type { Questions } from "./interest.ts";
import type { Suspects } from "./suspects.ts";

export interface Scan {
  scope: Scope;
  questions: Questions;
  suspects: Suspects;
  wantsPossible: boolean;
  /** The names of what the file deprecates inside its classes and functions. */
  innerNames: ReadonlySet<string>;
}

const DESCRIBING = ["__get__", "__set__", "__delete__"];

function isMet(
  scan: Scan,
  knowns: Known[],
  shape: Shape,
  functions: () => RoughFunction[],
  isShifted = false,
): boolean {
  return knowns.some((known) => mayMeet(known, shape, { functions, isShifted }, scan.wantsPossible));
}

function functionsOf(thing: Thing): RoughFunction[] {
  if (thing.kind === "instance") return thing.of.members.functions("__call__");
  return thing.kind === "class" ? thing.of.constructors() : thing.kind === "function" ? [thing.of] : [];
}

/** `member` is the attribute by which they are reached, if any. */
export function askReferents(scan: Scan, referents: readonly Referent[], shape: Shape, member: string): void {
  for (const referent of referents) {
    const { knowns } = scan.suspects.ofReferent(referent);
    if (
      knowns.length > 0 &&
      isMet(scan, knowns, shape, () => scan.scope.world.ofReferent(referent).flatMap(functionsOf))
    )
      scan.questions.add("member", member);
  }
}

export function askAttribute(scan: Scan, receiver: Things, name: string, shape: Shape): void {
  const { questions, suspects } = scan;
  for (const thing of receiver) {
    if (thing === ANYTHING) {
      questions.add("member", name);
      questions.add("descriptor", name);
    } else if (thing.kind === "instance" || thing.kind === "class") {
      const { members } = thing.of;
      const knowns = suspects.ofAttribute(thing, name);
      if (
        knowns.length > 0 &&
        isMet(scan, knowns, shape, () => members.functions(name), thing.kind === "class" || name === "__new__")
      )
        questions.add("member", name);
      if (members.stored(name).some((stored) => isDescriptor(suspects, stored))) questions.add("descriptor", name);
    } else if (thing.kind !== "module") {
      const knowns = suspects.ofPlainMember(name);
      if (knowns.length > 0 && isMet(scan, knowns, shape, () => [])) questions.add("member", name);
    }
  }
}

function isDescriptor(suspects: Suspects, thing: Thing): boolean {
  return thing.kind === "instance" && DESCRIBING.some((method) => suspects.ofMember(thing.of, method).length > 0);
}

/** With `isNamed`, a function among the things is what the name says, and has been asked about by that name. */
export function askCallee(scan: Scan, callee: Things, name: string, shape: Shape, isNamed: boolean): void {
  const { suspects, questions } = scan;
  const isPartial = callee.some((each) => each.kind === "instance" && each.of.block.name === "partial");
  for (const thing of callee) {
    if (thing === ANYTHING || (shape && thing.kind === "class" && suspects.factsOf(thing.of).hasMarkedFields))
      questions.add("callee", name);
    if (thing.kind === "function" ? (isNamed && !isPartial) || !shape : thing.kind !== "class" && !shape) continue;
    const knowns = suspects.ofCall(thing);
    if (knowns.length === 0) continue;
    const isShifted = isPartial || (thing.kind === "function" && thing.of.scope.kind === "class");
    if (
      shape
        ? isMet(scan, knowns, shape, () => functionsOf(thing), isShifted)
        : knowns.some(({ when }) => !concernsCall(when))
    )
      questions.add("callee", name);
  }
}

export function askSpecial({ questions, suspects }: Scan, things: Things, methods: readonly string[]): void {
  for (const thing of methods.includes("__next__") ? contentsOf(things) : things) {
    if (thing.kind === "instance" ? !suspects.factsOf(thing.of).hasSpecials : thing.kind === "function") continue;
    for (const name of methods) {
      const knowns =
        thing === PLAIN
          ? suspects.ofPlainMember(name)
          : name === "__class_getitem__"
            ? suspects.ofAttribute(thing, name)
            : suspects.ofSpecial(thing, name);
      if (thing === ANYTHING || knowns.length > 0) questions.add("member", name);
    }
  }
}

/** `getattr`, and an import by a name that is not a literal. Both count only where that name is a loop's variable. */
export function askByName(scan: Scan, callee: string, pieces: Piece[]): void {
  const { scope, suspects, questions } = scan;
  const [first = [], second = [], third] = split(pieces, ",");
  const [name, more] = callee === "getattr" ? second : first;
  if (typeof name !== "object" || more || name.links.length > 0 || (name.name && !scope.isLoopVariable(name.name)))
    return;
  const isSuspect = (thing: Thing): boolean =>
    thing.kind === "instance" || thing.kind === "class"
      ? suspects.factsOf(thing.of).names.size > 0
      : thing.kind === "module" || thing === ANYTHING;
  if (callee === "getattr" ? !third?.length && roughValueOf(scope, first).some(isSuspect) : name.name)
    questions.add("member", callee);
}

export function askKeys({ questions, suspects }: Scan, things: Things): void {
  for (const thing of things) {
    if (
      thing === ANYTHING ||
      (thing.kind === "instance" && suspects.factsOf(thing.of).hasMarkedFields && thing.of.isRecord())
    )
      questions.add("keys");
  }
}

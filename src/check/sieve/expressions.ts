/** Follows each chain of an expression with rough types, and notes the questions that could lead to a finding. */
import type { Known } from "../../catalog/known.ts";
import { concernsCall } from "../../model/condition.ts";
import type { Referent } from "../../python/referent.ts";
import {
  afterOperators,
  chainValue,
  contentsOf,
  expectedAt,
  follow,
  headOf,
  isGenericForm,
  OPERATOR_METHODS,
} from "../../python/rough/flow.ts";
import type { RoughFunction } from "../../python/rough/functions.ts";
import type { Scope } from "../../python/rough/scope.ts";
import { type Chain, type Group, lastNameOf, type Piece, quotedIn } from "../../python/rough/sketch.ts";
import {
  ANYTHING,
  CAST,
  gather,
  NONE,
  PLAIN,
  type Thing,
  type Things,
  TYPE_VARIABLE,
  union,
} from "../../python/rough/things.ts";
import { CONTAINMENT, FORMATTING, ITERATION, methodsCalledBy, TRUTH } from "../special-methods.ts";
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

/** What is done with the value of an expression. */
export interface Usage {
  /** The special methods that may be called on it. */
  methods?: readonly string[];
  /** A string in it names a type. */
  isType?: boolean;
  /** It is called with arguments that are not written here, as a decorator is. */
  isCalled?: boolean;
  /** It is an argument, so that a class may be passed as a callable. */
  isArgument?: boolean;
  expected?: () => Things;
}

export const LOOPING = [...ITERATION, "__next__", "__aiter__", "__anext__"];
const SUBSCRIPTING = ["__getitem__", "__setitem__", "__delitem__", "__class_getitem__"];
const DESCRIBING = ["__get__", "__set__", "__delete__"];
const BY_KEYWORD: Record<string, readonly string[]> = {
  if: TRUTH,
  not: TRUTH,
  and: TRUTH,
  or: TRUTH,
  in: [...CONTAINMENT, ...LOOPING],
  from: LOOPING,
  await: ["__await__"],
};
const METHODS = new Map<Piece, readonly string[]>([
  ...OPERATOR_METHODS,
  ...Object.entries(BY_KEYWORD),
  ["*", [...(OPERATOR_METHODS.get("*") ?? []), ...LOOPING]],
]);

export function scanPieces(scan: Scan, pieces: Piece[], usage: Usage): void {
  let methods = usage.methods;
  for (const piece of pieces) {
    const more = typeof piece === "string" ? METHODS.get(piece) : undefined;
    if (more) methods = methods ? [...methods, ...more] : more;
  }
  let operands = NONE;
  for (const [at, piece] of pieces.entries()) {
    if (typeof piece === "string" || pieces[at + 1] === "=") continue;
    const isCompared =
      pieces[at + 1] === "is" || pieces[at - 1] === "is" || (pieces[at - 2] === "is" && pieces[at - 1] === "not");
    operands = union(operands, scanChain(scan, piece, usage, methods !== undefined && !isCompared));
  }
  if (methods && operands.length > 0) askSpecial(scan, afterOperators(operands, pieces), methods);
}

function askSpecial({ questions, suspects }: Scan, things: Things, methods: readonly string[]): void {
  for (const name of methods) {
    const receivers = /^__a?next__$/.test(name) ? contentsOf(things) : things;
    const isSuspect = (thing: Thing): boolean =>
      thing === ANYTHING ||
      (thing === PLAIN
        ? suspects.ofPlainMember(name)
        : name === "__class_getitem__"
          ? suspects.ofAttribute(thing, name)
          : suspects.ofSpecial(thing, name)
      ).length > 0;
    if (receivers.some(isSuspect)) questions.add("member", name);
  }
}

/** Gives the chain's value if that is wanted. Otherwise its last call, which may cost much, is not worked out. */
function scanChain(scan: Scan, chain: Chain, usage: Usage, isWanted: boolean): Things {
  const { scope, questions } = scan;
  const { name, atom, links } = chain;
  if (typeof atom !== "string") scanGroup(scan, atom, usage);
  else if (!name && usage.isType) scanQuoted(scan, chain);
  if (!name && links.length === 0) return isWanted || usage.isCalled ? headOf(scope, chain, false) : NONE;

  let referents = name ? scope.referentsOf(scope.mangled(name)) : [];
  let receiver = NONE;
  let value = headOf(scope, chain, false);
  let isNamed = referents.length > 0;
  askReferents(scan, referents, shapeAt(scope, chain, 0, usage), value);
  if (scan.innerNames.has(scope.mangled(name))) questions.add("name");
  for (const [at, link] of links.entries()) {
    if (typeof link !== "string") {
      scanLink(scan, chain, at, value, referents, isNamed);
      if (at === links.length - 1 && !isWanted && !usage.isCalled) return NONE;
    }
    const next = follow(scope, value, link, receiver);
    const attribute = typeof link === "string" ? scope.mangled(link) : undefined;
    referents = attribute === undefined ? [] : membersOfModules(scope, referents, value, attribute);
    if (attribute !== undefined) {
      const shape = shapeAt(scope, chain, at + 1, usage);
      askReferents(scan, referents, shape, next, attribute);
      askAttribute(scan, value, attribute, shape);
    }
    receiver = attribute === undefined ? NONE : value;
    isNamed =
      referents.length > 0 ||
      (attribute !== undefined &&
        receiver.some((thing) => thing.kind === "instance" && thing.of.methods(attribute).length > 0));
    value = next;
  }
  if (usage.isCalled || usage.isArgument)
    askCallee(scan, value, scope.mangled(lastNameOf(chain)), usage.isCalled ? "open" : undefined, isNamed);
  return isWanted ? value : NONE;
}

function scanGroup(scan: Scan, { bracket, pieces }: Group, usage: Usage): void {
  const { isType, expected } = usage;
  scanPieces(scan, pieces, bracket === "f" ? { methods: FORMATTING } : { isType, expected });
  if (bracket === "{" && expected && pieces.includes(":")) askKeys(scan, contentsOf(expected()));
}

function scanQuoted(scan: Scan, chain: Chain): void {
  const before = scan.questions.count;
  scanPieces(scan, quotedIn(chain), { isType: true });
  if (scan.questions.count > before) scan.questions.add("quoted");
}

/** A call or a subscript on `value`. */
function scanLink(scan: Scan, chain: Chain, at: number, value: Things, referents: Referent[], isNamed: boolean): void {
  const { scope } = scan;
  const { bracket, pieces } = chain.links[at] as Group;
  if (bracket === "[") {
    askSpecial(scan, value, SUBSCRIPTING);
    askKeys(scan, value);
    scanPieces(scan, pieces, { isType: isGenericForm(value) });
    return;
  }
  const name = scope.mangled(lastNameOf(chain, at));
  const qualified = referents.flatMap(({ steps }) => steps.map((step) => step.qualified));
  askCallee(scan, value, name, { scope, pieces }, isNamed);
  if (/^(?:get|pop|setdefault)$/.test(name) && at > 0) askKeys(scan, chainValue(scope, chain, at - 1));
  scanPieces(scan, pieces, {
    methods: methodsCalledBy(qualified),
    isType:
      value.includes(CAST) ||
      value.includes(TYPE_VARIABLE) ||
      /^(?:NewType|NamedTuple|TypeAliasType|assert_type)$/.test(name),
    isCalled: qualified.includes("functools.partial"),
    isArgument: true,
    expected: () => expectedAt(scope, chain, at),
  });
}

/** How the value before a link is called. */
function shapeAt(scope: Scope, { links }: Chain, at: number, { isCalled }: Usage): Shape {
  const link = links[at];
  if (link === undefined) return isCalled ? "open" : undefined;
  return typeof link === "object" && link.bracket === "(" ? { scope, pieces: link.pieces } : undefined;
}

/** A module that does not exist has no rough type, so its names are followed by their referents alone. */
function membersOfModules({ world }: Scope, referents: Referent[], value: Things, name: string): Referent[] {
  const members: Referent[] = [];
  const add = (owner: Referent): void => {
    const member = world.namespaces.attribute(owner, name);
    if (member) members.push(member);
  };
  for (const referent of referents) if (referent.absent !== undefined) add(referent);
  for (const thing of value) if (thing.kind === "module") add(thing.referent);
  return members;
}

function functionsIn(things: Things): RoughFunction[] {
  const callables = gather(things, (thing) =>
    thing.kind === "class" ? union(thing.of.methods("__init__"), thing.of.methods("__new__")) : [thing],
  );
  return callables.flatMap((thing) => (thing.kind === "function" ? [thing.of] : []));
}

function isMet(scan: Scan, knowns: Known[], shape: Shape, callee: () => Things, isShifted = false): boolean {
  return (
    knowns.length > 0 &&
    knowns.some((known) =>
      mayMeet(known, shape, { functions: () => functionsIn(callee()), isShifted }, scan.wantsPossible),
    )
  );
}

function askReferents(scan: Scan, referents: Referent[], shape: Shape, value: Things, member = ""): void {
  for (const referent of referents)
    if (isMet(scan, scan.suspects.ofReferent(referent), shape, () => value)) scan.questions.add("member", member);
}

function askAttribute(scan: Scan, receiver: Things, name: string, shape: Shape): void {
  const { questions, suspects } = scan;
  if (
    receiver.some(({ kind }) => kind === "special" || kind === "function") &&
    isMet(scan, suspects.ofPlainMember(name), shape, () => NONE)
  )
    questions.add("member", name);
  for (const thing of receiver) {
    if (thing === ANYTHING) for (const kind of ["member", "descriptor"] as const) questions.add(kind, name);
    if (thing.kind !== "instance" && thing.kind !== "class") continue;
    const isShifted = thing.kind === "class" || name === "__new__";
    if (isMet(scan, suspects.ofAttribute(thing, name), shape, () => thing.of.methods(name), isShifted))
      questions.add("member", name);
    const isDescribed = (member: Thing): boolean =>
      member.kind === "instance" && DESCRIBING.some((method) => suspects.ofMember(member.of, method).length > 0);
    if (thing.of.member(name).some(isDescribed)) questions.add("descriptor", name);
  }
}

/** With `isNamed`, a function among the things is what the name says, and has been asked about by that name. */
function askCallee(scan: Scan, callee: Things, name: string, shape: Shape, isNamed: boolean): void {
  const { suspects } = scan;
  const isPartial = callee.some((thing) => thing.kind === "instance" && thing.of.block.name === "partial");
  const isSuspect = (thing: Thing): boolean => {
    if (thing === ANYTHING) return true;
    if (thing.kind === "function" && isNamed) return false;
    if (!shape) return thing.kind === "class" && suspects.ofCall(thing).some(({ when }) => !concernsCall(when));
    if (thing.kind === "class" && suspects.hasMarkedFields(thing.of)) return true;
    const functions = (): Things => (thing.kind === "instance" ? thing.of.methods("__call__") : [thing]);
    const isUnbound = thing.kind === "function" && thing.of.scope.kind === "class";
    return isMet(scan, suspects.ofCall(thing), shape, functions, isPartial || isUnbound);
  };
  if (callee.some(isSuspect)) scan.questions.add("callee", name);
}

function askKeys({ questions, suspects }: Scan, things: Things): void {
  const isSuspect = (thing: Thing): boolean =>
    thing === ANYTHING || (thing.kind === "instance" && thing.of.isRecord() && suspects.hasMarkedFields(thing.of));
  if (things.some(isSuspect)) questions.add("keys");
}

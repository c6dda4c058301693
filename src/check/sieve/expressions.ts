/** Follows each chain of an expression with rough types. A value that no question depends on is not worked out. */
import type { Referent } from "../../python/referent.ts";
import {
  afterOperators,
  contentsOf,
  expectedAt,
  follow,
  headOf,
  isGenericForm,
  OPERATOR_METHODS,
} from "../../python/rough/flow.ts";
import type { Scope } from "../../python/rough/scope.ts";
import { type Chain, type Group, lastNameOf, type Piece, quotedIn } from "../../python/rough/sketch.ts";
import { CAST, NONE, ONLY_PLAIN, type Things, TYPE_VARIABLE, union } from "../../python/rough/things.ts";
import { CONTAINMENT, FORMATTING, ITERATION, TRUTH } from "../special-methods.ts";
import type { Shape } from "./call-shape.ts";
import { askAttribute, askByName, askCallee, askKeys, askReferents, askSpecial, type Scan } from "./questions.ts";

/** Where an expression stands. A `type` may be quoted, and a `callee` is called with arguments that are not written. */
export type Role = "value" | "type" | "argument" | "callee" | "target";
type Methods = readonly string[] | undefined;
/** The declared types that a display has to fit. */
type Expected = (() => Things) | undefined;

export const LOOPING = [...ITERATION, "__next__", "__aiter__", "__anext__"];
const SUBSCRIPTING = ["__getitem__", "__setitem__", "__delitem__", "__class_getitem__"];
const METHODS = new Map<Piece, readonly string[]>([
  ...OPERATOR_METHODS,
  ...Object.entries({
    if: TRUTH,
    not: TRUTH,
    and: TRUTH,
    or: TRUTH,
    in: [...CONTAINMENT, ...LOOPING],
    from: LOOPING,
    await: ["__await__"],
  }),
  ["*", [...(OPERATOR_METHODS.get("*") ?? []), ...LOOPING]],
]);
const TAKES_KEY = new Set(["get", "pop", "setdefault"]);
const TAKES_NAME = new Set(["getattr", "import_module", "__import__"]);
const TAKES_TYPES = new Set(["NewType", "NamedTuple", "TypeAliasType", "assert_type"]);
const NO_REFERENTS: readonly Referent[] = [];

/** `around` are the special methods that the code around the pieces may call on their value. */
export function scanPieces(scan: Scan, pieces: Piece[], role: Role, around?: Methods, expected?: Expected): void {
  let methods = around;
  for (const piece of pieces) {
    const more = typeof piece === "string" && piece !== "," ? METHODS.get(piece) : undefined;
    if (more && more !== methods)
      methods = methods ? [...methods, ...more.filter((name) => !methods?.includes(name))] : more;
  }
  let operands = NONE;
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at] as Piece;
    if (typeof piece === "string" || pieces[at + 1] === "=") continue;
    const isCompared =
      pieces[at + 1] === "is" || (at > 0 && (pieces[at - 1] === "is" || (at > 1 && pieces[at - 2] === "is")));
    operands = union(operands, scanChain(scan, piece, role, methods !== undefined && !isCompared, expected));
  }
  if (methods && operands.length > 0) askSpecial(scan, afterOperators(operands, pieces), methods);
}

/** Gives the chain's value if that is wanted. */
function scanChain(scan: Scan, chain: Chain, role: Role, isWanted: boolean, expected: Expected): Things {
  const { scope } = scan;
  const { atom, links } = chain;
  if (typeof atom !== "string") scanGroup(scan, atom, role, expected);
  else if (!chain.name && links.length === 0) {
    if (role === "type") scanQuoted(scan, chain);
    return isWanted ? ONLY_PLAIN : NONE;
  }
  const name = scope.mangled(chain.name);
  let referents = (name && scope.globalNamed(name)?.referents) || NO_REFERENTS;
  let isNamed = referents.length > 0;
  if (isNamed) askReferents(scan, referents, shapeAt(scope, chain, 0, role), "");
  if (scan.innerNames.has(name)) scan.questions.add("name");
  // Only a class that is passed by its own name counts as passed for a `Callable`.
  const needsLast = (isOwnName: boolean): boolean =>
    isWanted || role === "callee" || (role === "argument" && isOwnName);
  if (links.length === 0 && !needsLast(isNamed || scope.definesLocally(name))) return NONE;

  let receiver = NONE;
  let value = headOf(scope, chain, false);
  for (let at = 0; at < links.length; at++) {
    const link = links[at] as string | Group;
    if (typeof link === "string") {
      const attribute = scope.mangled(link);
      const shape = shapeAt(scope, chain, at + 1, role);
      referents = membersOfModules(scope, referents, value, attribute);
      askReferents(scan, referents, shape, attribute);
      askAttribute(scan, value, attribute, shape);
      isNamed = referents.length > 0 || (shape !== undefined && shape !== "stored" && isMethodOf(value, attribute));
    } else {
      if (link.bracket === "[") scanSubscript(scan, link, value);
      else scanCall(scan, chain, at, value, receiver, referents, isNamed);
      referents = NO_REFERENTS;
      isNamed = false;
    }
    if (at === links.length - 1 && !needsLast(referents.length > 0)) return NONE;
    const next = follow(scope, value, link, receiver);
    receiver = typeof link === "string" ? value : NONE;
    value = next;
  }
  if (role === "callee" || role === "argument")
    askCallee(scan, value, scope.mangled(lastNameOf(chain)), role === "callee" ? "open" : undefined, isNamed);
  return isWanted ? value : NONE;
}

function isMethodOf(receiver: Things, name: string): boolean {
  return receiver.some(
    (thing) =>
      (thing.kind === "instance" || thing.kind === "class") &&
      thing.of.members.lineage(name).some((members) => members.defines(name)),
  );
}

function scanGroup(scan: Scan, { bracket, pieces }: Group, role: Role, expected: Expected): void {
  scanPieces(
    scan,
    pieces,
    role === "type" || role === "target" ? role : "value",
    bracket === "f" ? FORMATTING : undefined,
    expected,
  );
  if (bracket === "{" && expected && pieces.includes(":")) askKeys(scan, contentsOf(expected()));
}

function scanQuoted(scan: Scan, chain: Chain): void {
  const before = scan.questions.count;
  scanPieces(scan, quotedIn(chain), "type");
  if (scan.questions.count > before) scan.questions.add("quoted");
}

function scanSubscript(scan: Scan, { pieces }: Group, value: Things): void {
  askSpecial(scan, value, SUBSCRIPTING);
  askKeys(scan, value);
  scanPieces(scan, pieces, isGenericForm(value) ? "type" : "value");
}

function scanCall(
  scan: Scan,
  chain: Chain,
  at: number,
  callee: Things,
  receiver: Things,
  referents: readonly Referent[],
  isNamed: boolean,
): void {
  const { scope, suspects } = scan;
  const { pieces } = chain.links[at] as Group;
  const name = scope.mangled(lastNameOf(chain, at));
  askCallee(scan, callee, name, { scope, pieces }, isNamed);
  if (pieces.length === 0) return;
  if (TAKES_NAME.has(name)) askByName(scan, name, pieces);
  if (TAKES_KEY.has(name)) askKeys(scan, receiver);
  let role: Role =
    callee.includes(CAST) || callee.includes(TYPE_VARIABLE) || TAKES_TYPES.has(name) ? "type" : "argument";
  let methods: Methods;
  for (const referent of referents) {
    const { calls, isPartial } = suspects.ofReferent(referent);
    methods ??= calls;
    if (isPartial) role = "callee";
  }
  scanPieces(scan, pieces, role, methods, () => expectedAt(scope, chain, at));
}

/** How the value before a link is called. */
function shapeAt(scope: Scope, { links }: Chain, at: number, role: Role): Shape {
  if (at === links.length) return role === "callee" ? "open" : role === "target" ? "stored" : undefined;
  const link = links[at];
  return typeof link === "object" && link.bracket === "(" ? { scope, pieces: link.pieces } : undefined;
}

/** A module that does not exist has no rough type, so its names are followed by their referents alone. */
function membersOfModules(
  { world }: Scope,
  referents: readonly Referent[],
  value: Things,
  name: string,
): readonly Referent[] {
  let members = NO_REFERENTS;
  const add = (owner: Referent): void => {
    const member = world.namespaces.attribute(owner, name);
    if (member) members = [...members, member];
  };
  for (const referent of referents) if (referent.absent !== undefined) add(referent);
  for (const thing of value) if (thing.kind === "module") add(thing.referent);
  return members;
}

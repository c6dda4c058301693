/** The rough type of an expression. */
import type { Scope } from "./scope.ts";
import { type Chain, type Group, type Piece, quotedIn, split } from "./sketch.ts";
import {
  CAST,
  CONTAINER_CLASS,
  classesOf,
  GENERIC,
  gather,
  instancesOf,
  NONE,
  ONLY_PLAIN,
  PLAIN,
  SCALAR_CLASS,
  SELF,
  SUPER,
  type Thing,
  type Things,
  TYPE,
  TYPE_VARIABLE,
  union,
} from "./things.ts";

const STEMS = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "@": "matmul",
  "/": "truediv",
  "//": "floordiv",
  "%": "mod",
  "**": "pow",
  "<<": "lshift",
  ">>": "rshift",
  "&": "and",
  "|": "or",
  "^": "xor",
};
const UNARY: Record<string, string[]> = { "-": ["__neg__"], "+": ["__pos__"] };

/** The special methods whose result an operator may give. */
export const OPERATOR_METHODS = new Map<string, string[]>([
  ...Object.entries(STEMS).flatMap(([sign, stem]): [string, string[]][] => [
    [sign, [`__${stem}__`, `__r${stem}__`, ...(UNARY[sign] ?? [])]],
    [`${sign}=`, [`__i${stem}__`, `__${stem}__`, `__r${stem}__`]],
  ]),
  ...["<", ">"].map((sign): [string, string[]] => [sign, ["__lt__", "__gt__"]]),
  ...["<=", ">="].map((sign): [string, string[]] => [sign, ["__le__", "__ge__"]]),
  ["==", ["__eq__"]],
  ["!=", ["__ne__", "__eq__"]],
  ["~", ["__invert__"]],
]);
const UNPACKS = new Set<Piece>(["await", "*", "**"]);
const GIVES_BOOL = new Set<Piece>(["not", "is", "in", "lambda"]);

/** The methods of built-in containers that give out what they hold, or what they are given. */
const GIVES_CONTENTS = new Set(
  `get pop popitem setdefault items keys values copy fromkeys union intersection difference symmetric_difference send
  throw asend __getitem__ __iter__ __next__ __anext__ __await__ __call__`.split(/\s+/),
);

/** With `isType`, a string is the type that it names. */
export function roughValueOf(scope: Scope, pieces: Piece[], isType = false): Things {
  let all = NONE;
  let hasOperators = false;
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at] as Piece;
    if (typeof piece === "string") hasOperators ||= piece !== ",";
    else if (pieces[at + 1] !== "=") all = union(all, chainValue(scope, piece, piece.links.length, isType));
  }
  return hasOperators && !isType ? afterOperators(all, pieces) : all;
}

export function annotated(scope: Scope, pieces: Piece[]): Things {
  return pieces.length === 0 ? NONE : instancesOf(roughValueOf(scope, pieces, true));
}

/** The operands, and what the operators among the pieces may make of them. */
export function afterOperators(operands: Things, pieces: Piece[]): Things {
  let all = operands;
  for (const piece of pieces) {
    if (typeof piece !== "string") continue;
    if (GIVES_BOOL.has(piece)) all = union(all, ONLY_PLAIN);
    if (all === ONLY_PLAIN || all.length === 0) continue;
    if (UNPACKS.has(piece)) all = contentsOf(all);
    for (const method of OPERATOR_METHODS.get(piece) ?? []) {
      const given = all;
      const results = gather(given, (thing) => (thing.kind === "instance" ? thing.of.members.resultOf(method) : NONE));
      all = union(
        all,
        substituted(results, given, () => NONE),
      );
    }
  }
  return all;
}

/** As far as the link before `end`. */
export function chainValue(scope: Scope, chain: Chain, end: number, isType = false): Things {
  let receiver = NONE;
  let value = headOf(scope, chain, isType);
  for (let at = 0; at < end; at++) {
    const link = chain.links[at] as string | Group;
    const next = follow(scope, value, link, receiver);
    receiver = typeof link === "string" ? value : NONE;
    value = next;
  }
  // A method that is handed around takes its receiver along.
  return end === chain.links.length && value.some(({ kind }) => kind === "function")
    ? union(
        value,
        receiver.filter(({ kind }) => kind !== "module"),
      )
    : value;
}

export function headOf(scope: Scope, chain: Chain, isType: boolean): Things {
  const { name, atom } = chain;
  if (name) return scope.lookUp(scope.mangled(name));
  if (typeof atom === "string")
    return isType && /^["']/.test(atom) ? union(ONLY_PLAIN, roughValueOf(scope, quotedIn(chain), true)) : ONLY_PLAIN;
  if (atom.bracket === "f") return ONLY_PLAIN;
  const inside = roughValueOf(scope, atom.pieces, isType);
  const isDisplay =
    atom.bracket !== "(" || atom.pieces.length === 0 || atom.pieces.includes(",") || atom.pieces.includes("for");
  return isDisplay ? union(ONLY_PLAIN, inside) : inside;
}

/** `receiver` is what `value` is an attribute of, if it is one. */
export function follow(scope: Scope, value: Things, link: string | Group, receiver: Things): Things {
  if (typeof link === "string") {
    const name = scope.mangled(link);
    return union(attributeOf(scope, value, name), scope.attribute(name));
  }
  if (value.length === 0) return NONE;
  return link.bracket === "(" ? called(scope, value, link.pieces, receiver) : subscripted(scope, value, link.pieces);
}

function attributeOf(scope: Scope, receiver: Things, name: string): Things {
  if (name === "__class__") return classesOf(receiver);
  const { world } = scope;
  const members = gather(receiver, (thing) => {
    if (thing.kind === "module") {
      const member = world.namespaces.attribute(thing.referent, name);
      return member ? world.ofReferent(member) : NONE;
    }
    if (thing.kind === "instance") return thing.of.members.attribute(name);
    if (thing.kind === "class") return thing.of.members.classAttribute(name);
    return thing === GENERIC || thing === SELF ? NONE : thing.kind === "special" ? [thing] : ONLY_PLAIN;
  });
  const own = substituted(members, receiver, () => NONE);
  return GIVES_CONTENTS.has(name) && mayHoldContents(receiver)
    ? union(union(own, [CONTAINER_CLASS]), contentsOf(receiver))
    : own;
}

function mayHoldContents(things: Things): boolean {
  return things.some((thing) => thing === PLAIN || (thing.kind === "instance" && thing.of.isContainer()));
}

function called(scope: Scope, callee: Things, pieces: Piece[], receiver: Things): Things {
  let given: Things | undefined;
  const args = (): Things => (given ??= roughValueOf(scope, pieces));
  const typeIn = (part: Piece[] = []): Things => roughValueOf(scope, part, true);
  const results = gather(callee, (thing) => {
    if (thing === TYPE) return classesOf(args());
    if (thing === CAST) return instancesOf(typeIn(split(pieces, ",")[0]));
    if (thing === TYPE_VARIABLE) return typeIn(pieces.slice(1));
    if (thing === SUPER) return scope.owner?.inherited() ?? NONE;
    // `NewType("Id", Row)` gives a class, and `list(rows)` what it is given.
    return thing === CONTAINER_CLASS ? union(ONLY_PLAIN, expanded(args())) : NONE;
  });
  if (callee.includes(TYPE_VARIABLE)) return union([GENERIC], results);
  const made = gather(callee, resultOfCalling);
  const isHeld = callee.some(({ kind }) => kind === "instance");
  const makesInstances =
    made.includes(GENERIC) && callee.some((thing) => thing.kind === "function" && thing.of.takesClasses());
  return union(
    results,
    substituted(made, isHeld ? union(receiver, callee) : receiver, makesInstances ? () => instancesOf(args()) : args),
  );
}

/** Before any type variable is filled in. An instance may stand for the result in `Callable[..., Result]`. */
export function resultOfCalling(thing: Thing): Things {
  switch (thing.kind) {
    case "function":
      return thing.of.result();
    case "class":
      return thing.of.constructed();
    case "instance":
      return union([thing], thing.of.members.resultOf("__call__"));
    case "special":
      if (thing === SCALAR_CLASS) return ONLY_PLAIN;
      return thing === TYPE || thing === CAST || thing === SUPER || thing === CONTAINER_CLASS ? NONE : [thing];
    default:
      return NONE;
  }
}

function subscripted(scope: Scope, value: Things, pieces: Piece[]): Things {
  if (!isGenericForm(value)) return contentsOf(value);
  const given = roughValueOf(scope, pieces, true);
  if (!value.includes(TYPE)) return union(contentsOf(value), given);
  return union(
    [CONTAINER_CLASS],
    gather(given, (thing) => (thing.kind === "class" ? thing.of.asAnnotation : [thing])),
  );
}

/** Whether a subscript on it may hold types. */
export function isGenericForm(value: Things): boolean {
  return value.some((thing) => thing.kind === "class" || thing === CONTAINER_CLASS || thing === TYPE);
}

/** Fills in the type variables of what a member or a call gives. */
export function substituted(things: Things, receiver: Things, args: () => Things): Things {
  const isGeneric = things.includes(GENERIC);
  if (!isGeneric && !things.includes(SELF)) return things;
  const fixed = things.filter((thing) => thing !== GENERIC && thing !== SELF);
  const own = receiver.filter(({ kind }) => kind !== "module");
  return union(fixed, isGeneric ? expanded(union(own, args())) : union(own, instancesOf(own)));
}

/** The things, and what iterating, indexing, entering or awaiting them gives. */
export function contentsOf(things: Things): Things {
  return union(
    things,
    gather(things, (thing) =>
      thing.kind === "instance"
        ? thing.of.contents()
        : thing.kind === "class" && thing.of.isEnum()
          ? thing.of.instance
          : NONE,
    ),
  );
}

/** All that a type variable could be solved to from these arguments. */
export function expanded(things: Things): Things {
  const results = gather(things, (thing) =>
    thing.kind === "function" || thing.kind === "class" || thing === SCALAR_CLASS ? resultOfCalling(thing) : NONE,
  );
  return contentsOf(
    union(
      things,
      results.filter((thing) => thing !== GENERIC && thing !== SELF),
    ),
  );
}

/** What the arguments of the call at a link are declared to be, and what its receiver holds. */
export function expectedAt(scope: Scope, chain: Chain, at: number): Things {
  const receiver = typeof chain.links[at - 1] === "string" ? chainValue(scope, chain, at - 1) : NONE;
  const declared = gather(chainValue(scope, chain, at), (thing) =>
    thing.kind === "function" || thing.kind === "class" ? thing.of.parameters() : [thing],
  );
  return union(declared, declared.includes(GENERIC) || receiver.includes(PLAIN) ? contentsOf(receiver) : NONE);
}

/** What a definition is once its decorators have had it, which may be the same, or whatever it returns. */
export function decorate(scope: Scope, decorators: Chain[], bare: Things): Things {
  let value = bare;
  for (const decorator of decorators.toReversed()) {
    const inner = value;
    const made = gather(chainValue(scope, decorator, decorator.links.length), resultOfCalling);
    value = union(
      value,
      substituted(made, NONE, () => inner),
    );
  }
  return value;
}

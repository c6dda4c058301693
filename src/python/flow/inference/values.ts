/** What inference says of an expression: the values that were seen to reach it. `unknown` stands for all the others. */
import { type Constant, isSameConstant } from "../../../model/constant.ts";
import type { Module } from "../../index/modules.ts";
import type { ClassNode, FunctionNode, LambdaNode, ParseNode } from "../../syntax/nodes.ts";

/** Where in the project's code a value comes from. */
export interface Origin {
  /** As an argument, as the result of an expression, as the `self` of a subclass, or by a docstring's word. */
  how: "passed" | "obtained" | "inherited" | "documented";
  node: ParseNode;
  /** Values that share this are alternatives, and nothing shows which of them arrives. */
  choice: ParseNode;
}

export interface ClassValue {
  kind: "class";
  node: ClassNode;
  closure: Frame;
  /** It may be any subclass. */
  isOpen?: boolean;
}

export interface Instance {
  kind: "instance";
  of: ClassValue;
  /** What the constructor was given. */
  args?: Arguments;
  /** What the class's type variables stand for, in the order in which its bases mention them. */
  typeArguments?: Lazy[];
}

export interface FunctionValue {
  kind: "function";
  node: FunctionNode | LambdaNode;
  closure: Frame;
  /** The first argument, of a bound method. */
  receiver?: Value;
  /** The function as its decorators get it. */
  isUndecorated?: boolean;
}

/** A built-in collection. A `namespace` has its entries as attributes. */
export interface Container {
  kind: "container";
  type: "list" | "tuple" | "set" | "dict" | "iterator" | "namespace";
  /** Any item, or any value of a dict. */
  contents: Lazy;
  keys?: Lazy;
  /** Each item of a sequence whose length is known. */
  items?: Lazy[];
  /** The value under a string. It is `undefined` when the key is sure to be missing. */
  entry?: (key: string) => Values | undefined;
  /** Entries that `**` passes on, and whether they are all. */
  spread?: { entries: ReadonlyMap<string, Lazy>; isComplete: boolean };
}

export type Value = { origin?: Origin } & (
  | { kind: "unknown" }
  | { kind: "constant"; constant: Constant }
  | { kind: "module"; module: Module }
  | ClassValue
  | Instance
  | FunctionValue
  | Container
  /** A function whose behaviour is written here, and not in Python. */
  | { kind: "native"; call: (args: Arguments) => Values }
  /** What `property`, `classmethod` and `staticmethod` make of a function. */
  | { kind: "descriptor"; type: "property" | "classmethod" | "staticmethod"; of: Lazy }
  | { kind: "super"; receiver: Value; after: ClassNode }
);

export type Values = readonly Value[];

/** Arguments and items are worked out only if something reads them. */
export type Lazy = () => Values;

export interface Arguments {
  positional: readonly Lazy[];
  keywords: ReadonlyMap<string, Lazy>;
  /** A `*args` or a `**kwargs` of unknown contents may add to them. */
  morePositional?: boolean;
  moreKeywords?: boolean;
  /** The call, where one is written. */
  site?: { node: ParseNode; frame: Frame };
}

/** One run of a function. Comprehensions and class bodies share the frame around them, and all modules share one. */
export interface Frame {
  owner?: FunctionNode | LambdaNode;
  closure?: Frame;
  /** Without them, the frame stands for every call of the function. */
  args?: Arguments;
  /** The `self` of a frame without arguments, where more is known of it than its class. */
  receiver?: Value;
  /** The frame is `base`, supposing that one variable has one value. */
  supposes?: { path: string; value: Value; base: Frame };
}

export const NOTHING: Values = [];
export const UNKNOWN: Values = [{ kind: "unknown" }];
export const NONE: Values = [{ kind: "constant", constant: { kind: "none" } }];

const MAX_VALUES = 16;
/** Of instances of one class, or of constants of one type. */
const MAX_ALIKE = 3;

export function constant(value: Constant): Values {
  return [{ kind: "constant", constant: value }];
}

export function text(value: string): Values {
  return constant({ kind: "str", value });
}

export function native(call: (args: Arguments) => Values): Values {
  return [{ kind: "native", call }];
}

export function positional(...values: Values[]): Arguments {
  return { positional: values.map((each) => () => each), keywords: new Map() };
}

export function argumentAt({ positional }: Arguments, index: number): Values {
  return positional[index]?.() ?? UNKNOWN;
}

export function isNone(value: Value): boolean {
  return value.kind === "constant" && value.constant.kind === "none";
}

export function isComplete(values: Values): boolean {
  return values.every(({ kind }) => kind !== "unknown");
}

/** The values that say something about members: neither `None` nor unknown. */
export function informative(values: Values): Values {
  return values.filter((value) => value.kind !== "unknown" && !isNone(value));
}

/** The constant that a value is sure to be. */
export function onlyConstant(values: Values): Constant | undefined {
  const [only] = values;
  return values.length === 1 && only?.kind === "constant" ? only.constant : undefined;
}

export function onlyText(values: Values): string | undefined {
  const only = onlyConstant(values);
  return only?.kind === "str" ? only.value : undefined;
}

export function union(...all: Values[]): Values {
  if (all.length === 1 && all[0]?.length === 1) return all[0];
  const values: Value[] = [];
  const add = (value: Value): void => {
    const alike = values.filter((other) => isAlike(value, other));
    if (alike.some((other) => isSame(value, other))) return;
    if (value.kind === "unknown" || (alike.length < MAX_ALIKE && values.length < MAX_VALUES)) values.push(value);
    else if (value.kind !== "instance" || alike.length === 0) UNKNOWN.forEach(add);
  };
  for (const each of all) each.forEach(add);
  return values;
}

function isAlike(a: Value, b: Value): boolean {
  if (a.kind === "instance" && b.kind === "instance") return a.of.node === b.of.node;
  if (a.kind === "constant" && b.kind === "constant") return a.constant.kind === b.constant.kind;
  if (a.kind === "container" && b.kind === "container") return a.type === b.type;
  return isSame(a, b);
}

/** Whether they are sure to behave alike, wherever they come from. */
export function isSame(a: Value, b: Value): boolean {
  if (a.kind === "constant" && b.kind === "constant") return isSameConstant(a.constant, b.constant);
  if (a.kind === "module" && b.kind === "module") return a.module === b.module;
  if (a.kind === "class" && b.kind === "class") return a.node === b.node;
  if (a.kind === "container" && b.kind === "container") return a.contents === b.contents;
  if (a.kind === "instance" && b.kind === "instance")
    return a.of.node === b.of.node && a.args === b.args && a.typeArguments === b.typeArguments;
  if (a.kind === "function" && b.kind === "function")
    return a.node === b.node && a.closure === b.closure && a.receiver === b.receiver;
  return a === b || (a.kind === "unknown" && b.kind === "unknown");
}

export function withOrigin(values: Values, how: Origin["how"], node: ParseNode): Values {
  // Of the branches of the project's own code, each is taken to run. Alternatives from elsewhere stay alternatives.
  return values.map((value) =>
    value.kind === "unknown" ? value : { ...value, origin: { how, node, choice: value.origin?.choice ?? node } },
  );
}

import type { Constant } from "../../../model/constant.ts";
import type { Module } from "../../../python/index/modules.ts";
import type { DeclaredFormal } from "../../../python/index/signatures.ts";
import type { ClassNode, DecoratorNode } from "../../../python/syntax/nodes.ts";
import type { FunctionSyntax } from "../functions.ts";
import { type Formula, TRUE } from "../logic/formulas.ts";
import type { Slot } from "../logic/logic.ts";
import type { Namespace } from "../namespace.ts";
import type { Scope } from "../scopes.ts";

/** A `str` may have holes where its text is not known: see `text.ts`. */
export type Literal = Exclude<Constant, { kind: "named" }>;

/** Something that only a run could tell. Asking the same of it twice gives the same answer. */
export interface Unknown {
  kind: "unknown";
  answers?: Map<string, Formula>;
  attributes?: Map<string, Value>;
  /** What it most likely is, which is good enough for a message and not for a test. */
  likely?: Value;
}

/** Known by its qualified name alone: compiled, in another package, or a member of an enum. */
export interface External {
  kind: "external";
  name: string;
  answers?: Map<string, Formula>;
  isEnumMember?: boolean;
}

/** What the caller passed, or `len()`, `type()` or `.lower()` of it. */
export interface Argument {
  kind: "argument";
  slot: Slot;
  view: "itself" | "length" | "type" | "folded";
  /** The default of its parameter. */
  fallback?: () => Value | undefined;
  answers?: Map<string, Formula>;
}

/** A value, on the paths where the formula holds. */
export interface Guarded {
  when: Formula;
  value: Value;
}

/** Different values on different paths. The options exclude each other, and none is a choice itself. */
export interface Choice {
  kind: "choice";
  options: Guarded[];
}

export interface Container {
  /** It may hold more than is known. */
  isOpen: boolean;
  /** The paths on which it exists at all. */
  alive: Formula;
  /** It starts as an empty global, so it is there to be filled: a registry, a cache, or the warnings given so far. */
  isState?: boolean;
}

export interface Sequence extends Container {
  kind: "sequence";
  type: "tuple" | "list" | "set";
  items: Guarded[];
}

export interface Entry extends Guarded {
  key: Value;
}

export interface Table extends Container {
  kind: "table";
  entries: Map<string, Entry>;
  /** Bound to a public name of a module, so that its flags are the user's to set. */
  isPublic?: boolean;
  /** What a `defaultdict(str)` gives for a key that it lacks. */
  missing?: Value;
}

/** The `__dict__` of a class or module. */
export interface View {
  kind: "view";
  of: Class | ModuleValue;
}

export interface Func {
  kind: "function";
  name: string;
  node: FunctionSyntax;
  formals: DeclaredFormal[];
  qualifiedName: string;
  /** Where it was defined. */
  scope: Scope;
  defaults: Map<string, Value>;
  attributes: Table;
  /** What it replaced as the result of a decorator, and that decorator. */
  decorated?: { inner: Value; decorator: DecoratorNode };
  /** Such a decorator may have put a frame around it. */
  hasUnreadDecorator?: boolean;
}

export interface Method {
  kind: "method";
  func: Value;
  self: Value;
}

export interface Class {
  kind: "class";
  name: string;
  /** Within its module: `Outer.Inner`, or `factory.Product`. */
  path: string;
  /** Absent for a class that `type()` made. */
  node?: ClassNode;
  namespace: Namespace;
  bases: () => Value[];
  metaclass: () => Value | undefined;
  order?: Value[];
}

export interface Instance {
  kind: "instance";
  cls: Class;
  attributes: Table;
}

/** The `self` or `cls` of the method being summarised: any instance of the class, or it or any subclass. */
export interface Receiver {
  kind: "receiver";
  cls: Class;
  isClass: boolean;
  attributes: Table;
  /** Its class is `cls` itself. */
  isExact: Formula;
  answers?: Map<string, Formula>;
}

export interface ModuleValue {
  kind: "module";
  name: string;
  module: Module | undefined;
  /** What it put in its own place in `sys.modules`. */
  standIn?: Value;
}

export interface Super {
  kind: "super";
  after: Class;
  self: Value;
}

export type Value =
  | Literal
  | Unknown
  | External
  | Argument
  | Choice
  | Sequence
  | Table
  | View
  | Func
  | Method
  | Class
  | Instance
  | Receiver
  | ModuleValue
  | Super;

/** The arguments of a call. */
export interface Arguments {
  positional: Sequence;
  keywords: Table;
}

export const NONE: Literal = { kind: "none" };
export const YES: Literal = { kind: "bool", value: true };
export const NO: Literal = { kind: "bool", value: false };

export function unknown(likely?: Value): Unknown {
  return likely ? { kind: "unknown", likely } : { kind: "unknown" };
}

export function str(value: string): Literal {
  return { kind: "str", value };
}

export function int(value: number): Literal {
  return { kind: "int", value };
}

export function sequence(type: Sequence["type"], values: Value[] = []): Sequence {
  return { kind: "sequence", type, items: values.map((value) => ({ when: TRUE, value })), isOpen: false, alive: TRUE };
}

export function table(named: Record<string, Value> = {}): Table {
  const entries = new Map<string, Entry>();
  for (const [name, value] of Object.entries(named)) entries.set(nameKey(name), { key: str(name), when: TRUE, value });
  return { kind: "table", entries, isOpen: false, alive: TRUE };
}

/** The key of a string in a table's entries. */
export function nameKey(name: string): string {
  return `str ${name}`;
}

export function argumentsOf(...values: Value[]): Arguments {
  return { positional: sequence("tuple", values), keywords: table() };
}

export function isLiteral(value: Value): value is Literal {
  const { kind } = value;
  return kind === "str" || kind === "none" || kind === "bool" || kind === "int" || kind === "float" || kind === "bytes";
}

export function numberOf(value: Value | undefined): number | undefined {
  if (value?.kind === "bool") return Number(value.value);
  return value?.kind === "int" || value?.kind === "float" ? value.value : undefined;
}

/** Every value that it may be. */
export function alternativesOf(value: Value): Value[] {
  return value.kind === "choice" ? value.options.map((option) => option.value) : [value];
}

/** The parameters of a function, and the matching of a call's arguments to them. */
import {
  decoratorNames,
  type FunctionNode,
  Kind,
  type LambdaNode,
  ParameterKind,
  type ParameterNode,
} from "../syntax/nodes.ts";
import { scopeOf } from "./scopes.ts";

export interface Formal {
  name: string;
  /** How it can be passed. `args` and `kwargs` are `*args` and `**kwargs`. */
  kind: "positional" | "either" | "keyword" | "args" | "kwargs";
  isOptional: boolean;
}

export interface DeclaredFormal extends Formal {
  node: ParameterNode;
}

/** Python passes these the class, whether or not they are decorated to say so. */
const TAKES_CLASS = new Set(["__new__", "__init_subclass__", "__class_getitem__"]);

/** What Python passes as a function's first argument. `none` for a static method, and outside a class. */
export function receiverOf(node: FunctionNode): "instance" | "class" | "none" {
  if (scopeOf(node).owner.nodeType !== Kind.Class) return "none";
  if (TAKES_CLASS.has(node.d.name.d.value)) return "class";
  const decorators = decoratorNames(node);
  if (decorators.some((name) => name.endsWith("staticmethod"))) return "none";
  return decorators.some((name) => /class(?:method|_?property)/.test(name)) ? "class" : "instance";
}

/** All the parameters, `self` included. */
export function formalsOf({ d: { params } }: FunctionNode | LambdaNode): DeclaredFormal[] {
  const formals: DeclaredFormal[] = [];
  let kind: Formal["kind"] = "either";
  for (const node of params) {
    const { name, category, defaultValue } = node.d;
    const isStarred = category !== ParameterKind.Simple;
    if (name) {
      const own = !isStarred ? kind : category === ParameterKind.ArgsList ? "args" : "kwargs";
      formals.push({ name: name.d.value, kind: own, isOptional: isStarred || defaultValue !== undefined, node });
    } else if (!isStarred) for (const earlier of formals) earlier.kind = "positional";
    if (isStarred) kind = "keyword";
  }
  return formals;
}

/** The parameters as a caller sees them, so for a method without `self`. */
export function signatureOf(node: FunctionNode, isBound = receiverOf(node) !== "none"): DeclaredFormal[] {
  const formals = formalsOf(node);
  return isBound && formals[0]?.kind !== "args" ? formals.slice(1) : formals;
}

export function takesPosition({ kind }: Formal): boolean {
  return kind === "positional" || kind === "either";
}

export function takesKeyword({ kind }: Formal): boolean {
  return kind === "either" || kind === "keyword";
}

/** `null` for a parameter that cannot be passed by position, or is not there. `*args` has that of its first item. */
export function positionIn(formals: readonly Formal[], name: string): number | null {
  const index = formals.findIndex((each) => each.name === name && (takesPosition(each) || each.kind === "args"));
  return index < 0 ? null : index;
}

export interface BoundArguments<A> {
  /** The argument of each named parameter that got one. */
  named: Map<string, A>;
  /** What is left for `*args` and for `**kwargs`. */
  extraPositional: A[];
  extraKeywords: Map<string, A>;
  /** The required parameters that got none. */
  missing: string[];
  /** The signature has room for every argument, and no parameter got two. */
  hasRoom: boolean;
}

/** Matches arguments to parameters as Python does. An argument may be anything: a node, a value, a text. */
export function bindArguments<A>(
  formals: readonly Formal[],
  call: { positional: readonly A[]; keywords: ReadonlyMap<string, A> },
): BoundArguments<A> {
  const positional = formals.filter(takesPosition).slice(0, call.positional.length);
  const named = new Map(positional.map(({ name }, index) => [name, call.positional[index] as A]));
  const extraPositional = call.positional.slice(positional.length);
  const extraKeywords = new Map<string, A>();
  let isRepeated = false;
  for (const [name, argument] of call.keywords) {
    const isNamed = formals.some((each) => each.name === name && takesKeyword(each));
    isRepeated ||= isNamed && named.has(name);
    (isNamed ? named : extraKeywords).set(name, argument);
  }
  const has = (kind: Formal["kind"]): boolean => formals.some((each) => each.kind === kind);
  return {
    named,
    extraPositional,
    extraKeywords,
    missing: formals.filter(({ name, isOptional }) => !isOptional && !named.has(name)).map(({ name }) => name),
    hasRoom:
      !isRepeated && (extraPositional.length === 0 || has("args")) && (extraKeywords.size === 0 || has("kwargs")),
  };
}

/** The ways in which code binds a name that no assignment spells out: `setattr`, `globals()`, `__dict__` and `exec`. */
import { memo, tablePerOwner } from "../../model/maps.ts";
import { classesOf, methodsOf } from "../../python/index/classes.ts";
import { constantSourceOf } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { bindersOf, scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { formalsOf, receiverOf, takesPosition } from "../../python/index/signatures.ts";
import type { Sources } from "../../python/index/sources.ts";
import { declarationOf } from "../../python/index/targets.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import {
  ArgumentKind,
  type ArgumentNode,
  ancestorsOf,
  type ClassNode,
  callOf,
  type FunctionNode,
  Kind,
  lastNameOf,
  Operator,
  type ParseNode,
  stringOf,
  walk,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";

export interface Write {
  node: ParseNode;
  /** The object that gets the attribute, or else the namespace: the module's, the running scope's or a caller's. */
  target: ParseNode | "globals" | "locals" | "frame";
  /** The expression for the name. There is none when many names are written at once. */
  key: ParseNode | undefined;
}

const WRITERS = /\b(?:setattr|__setattr__|globals|locals|vars|__dict__|exec|f_globals|f_locals)\b/g;
/** Built-in functions that only read the namespace that they are given. */
const READERS = new Set("dict list set frozenset tuple sorted len iter eval __import__ format_map print".split(" "));
const MAX_CALL_DEPTH = 2;

export function writesIn(within: ParseNode): Write[] {
  return sourceFileOf(within)
    .nodesMatching(WRITERS, within)
    .flatMap((node) => (node.nodeType === Kind.Name && writeAt(node)) || []);
}

function writeAt(word: ParseNode): Write | undefined {
  const access = word.parent?.nodeType === Kind.MemberAccess && word.parent.d.member === word ? word.parent : undefined;
  const node = access ?? word;
  const call = callOf(node);
  const args = call?.d.args.map(({ d }) => d.valueExpr) ?? [];
  const [first, second] = args;
  switch (lastNameOf(word)) {
    case "setattr":
      return first && { node, target: first, key: second };
    case "__setattr__":
      if (args.length === 3 && first) return { node, target: first, key: second };
      return access && first && { node, target: access.d.leftExpr, key: first };
    case "exec":
      return call && !access && !second ? { node, target: "locals", key: undefined } : undefined;
    case "__dict__":
      return access && writeThrough(access, access.d.leftExpr);
    case "f_globals":
    case "f_locals":
      return writeThrough(node, "frame");
    case "globals":
      return call && writeThrough(call, "globals");
    default:
      return call && !access ? writeThrough(call, first ?? "locals") : undefined;
  }
}

/** What the code around a namespace's dictionary does with it. One that is stored or passed on may be written to. */
function writeThrough(namespace: ParseNode, target: Write["target"]): Write | undefined {
  const { parent } = namespace;
  const whole = { node: namespace, target, key: undefined };
  switch (parent?.nodeType) {
    case Kind.Index:
      return accessesOf(parent).includes("set") ? { ...whole, key: parent.d.items[0]?.d.valueExpr } : undefined;
    case Kind.MemberAccess:
      if (parent.d.member.d.value === "update") return whole;
      return /^(?:setdefault|__setitem__)$/.test(parent.d.member.d.value)
        ? { ...whole, key: callOf(parent)?.d.args[0]?.d.valueExpr }
        : undefined;
    case Kind.Argument: {
      const callee = parent.parent?.nodeType === Kind.Call ? lastNameOf(parent.parent.d.leftExpr) : "";
      const isRead = parent.d.argCategory !== ArgumentKind.Simple || READERS.has(callee) || callee === "update";
      return isRead || isOnlyReadBy(parent) ? undefined : whole;
    }
    case Kind.BinaryOperation:
    case Kind.For:
    case Kind.ComprehensionFor:
    case Kind.DictionaryExpandEntry:
      return undefined;
    default:
      return whole;
  }
}

/** The argument goes to a function of the same file, which does not write to its parameter: `public_names(locals())`. */
function isOnlyReadBy(argument: ArgumentNode): boolean {
  const call = argument.parent?.nodeType === Kind.Call ? argument.parent : undefined;
  const [binder, other] = call?.d.leftExpr.nodeType === Kind.Name ? bindersOf(call.d.leftExpr) : [];
  const callee = other ? undefined : binder?.parent;
  if (!call || callee?.nodeType !== Kind.Function || functionAround(call) || callee.d.decorators.length > 0)
    return false;
  const parameter = argument.d.name ? undefined : formalsOf(callee)[call.d.args.indexOf(argument)];
  let isWritten = !parameter || !takesPosition(parameter);
  walk(callee.d.suite, (node) => {
    if (node.nodeType === Kind.Name && node.d.value === parameter?.name)
      isWritten ||= writeThrough(node, "globals") !== undefined;
  });
  return !isWritten;
}

/** What the loop goes over, when its variable is the name that is written. */
export function loopBehind({ key }: Write): ParseNode | undefined {
  if (key?.nodeType !== Kind.Name) return undefined;
  const isAround = (binder: ParseNode): boolean => [...ancestorsOf(key)].some(([outer]) => outer === binder.parent);
  const binder = bindersOf(key).findLast(isAround);
  const loop = binder && declarationOf(binder);
  return loop?.kind === "for" && loop.path.length === 0 ? loop.value : undefined;
}

/** Whether the name may be among those written. A literal, a loop over literals or a literal prefix rules the others out. */
export function mayWrite(sources: Sources, write: Write, name: string): boolean {
  return literalNames(sources, write)?.includes(name) ?? name.startsWith(prefixOf(write.key));
}

/** `visit_` for `"visit_" + kind` and for `f"visit_{kind}"`. */
function prefixOf(key: ParseNode | undefined): string {
  if (key?.nodeType === Kind.BinaryOperation && (key.d.operator === Operator.Add || key.d.operator === Operator.Mod))
    return /^\w*/.exec(prefixOf(key.d.leftExpr))?.[0] ?? "";
  const [first] = key?.nodeType === Kind.StringList ? key.d.strings : [];
  if (first?.nodeType !== Kind.FormatString) return first?.d.value ?? "";
  const [[text], [field]] = [first.d.middleTokens, first.d.fieldExprs];
  return text && text.start < (field?.start ?? Infinity) ? text.escapedValue : "";
}

function literalNames(sources: Sources, write: Write): string[] | undefined {
  const literal = stringOf(write.key);
  if (literal !== undefined) return [literal];
  const iterable = loopBehind(write);
  if (!iterable) return undefined;
  const named = constantSourceOf(sources, iterable);
  // A list in a variable may have grown since.
  const items = named?.kind === "assigned" && named.value.nodeType === Kind.Tuple ? named.value : iterable;
  if (items.nodeType !== Kind.List && items.nodeType !== Kind.Tuple && items.nodeType !== Kind.Set) return undefined;
  const names = items.d.items.flatMap((item) => stringOf(item) ?? []);
  return names.length === items.d.items.length ? names : undefined;
}

/** The outermost function around a node. */
export function functionAround(node: ParseNode): FunctionNode | undefined {
  return [...ancestorsOf(node)]
    .flatMap(([outer, inner]) => (outer.nodeType === Kind.Function && inner === outer.d.suite ? [outer] : []))
    .at(-1);
}

/** Whether an expression is the `self` of a method, whatever that is called, or `super()`. */
export function isSelf(target: Write["target"]): boolean {
  return isReceiver(target, ["instance"]);
}

/** The same for a class method's `cls` too. */
export function isReceiver(target: Write["target"], kinds = ["instance", "class"]): boolean {
  if (typeof target === "string") return false;
  if (target.nodeType === Kind.Call) return lastNameOf(target.d.leftExpr) === "super";
  const parameter = target.nodeType === Kind.Name ? bindersOf(target)[0]?.parent : undefined;
  const method = parameter?.nodeType === Kind.Parameter ? parameter.parent : undefined;
  return (
    method?.nodeType === Kind.Function && method.d.params[0] === parameter && kinds.includes(receiverOf(method) ?? "")
  );
}

/**
 * The `def` and `class` statements in source files that a name, or a chain of attributes through modules and a class, leads to.
 * A variable leads to whatever made its value, so `register = Registry().register` leads nowhere.
 */
export function codeBehind(namespaces: Namespaces, node: ParseNode): (FunctionNode | ClassNode)[] {
  const isLocal = node.nodeType === Kind.Name && scopeOf(node).scopeOfName(node.d.value).parent !== undefined;
  const global = namespaces.referentOf(node)?.definitions.flatMap((each) => namespaces.bindersOf(each)) ?? [];
  const owners =
    node.nodeType === Kind.MemberAccess ? classesOf(namespaces, namespaces.referentOf(node.d.leftExpr)) : [];
  const methods = owners.flatMap((cls) => scopeOwnedBy(cls).bindersOf(lastNameOf(node)));
  return [...global, ...methods, ...(isLocal ? bindersOf(node) : [])].flatMap(({ parent }) =>
    (parent?.nodeType === Kind.Function || parent?.nodeType === Kind.Class) && !sourceFileOf(parent).isStub
      ? [parent]
      : [],
  );
}

export function isFromStdlib(namespaces: Namespaces, node: ParseNode): boolean {
  const definitions = namespaces.referentOf(node)?.definitions ?? [];
  return definitions.some(({ module }) => module.home === "stdlib" || module.name === "typing_extensions");
}

/** What is called by `f(...)`, by `f(...)(...)` and by the decorator `@f`. */
export function calleeOf(node: ParseNode): ParseNode {
  return node.nodeType === Kind.Call ? calleeOf(node.d.leftExpr) : node;
}

const reached = tablePerOwner<ParseNode, ParseNode[]>();

/** A definition, and the library's functions and classes that it names, a few calls deep. */
export function codeReachedFrom(namespaces: Namespaces, start: FunctionNode | ClassNode): ParseNode[] {
  return memo(reached(namespaces), start, () => {
    const depths = new Map<FunctionNode | ClassNode, number>([[start, 0]]);
    for (const [code, depth] of depths) {
      if (depth === MAX_CALL_DEPTH) continue;
      for (const body of code.nodeType === Kind.Class ? methodsOf(code) : [code]) {
        walk(body.d.suite, (node) => {
          if (node.nodeType !== Kind.Call || isFromStdlib(namespaces, node.d.leftExpr)) return;
          for (const next of codeBehind(namespaces, node.d.leftExpr))
            if (!depths.has(next)) depths.set(next, depth + 1);
        });
      }
    }
    return [...depths.keys()];
  });
}

/** Finds the calls of one of the project's functions, by looking at each place that spells its name. */
import { memo } from "../../../model/maps.ts";
import { scopeOf } from "../../index/scopes.ts";
import { bindArguments, formalsOf, receiverOf } from "../../index/signatures.ts";
import {
  type CallNode,
  callOf,
  type FunctionNode,
  Kind,
  type LambdaNode,
  type NameNode,
  type ParseNode,
} from "../../syntax/nodes.ts";
import { storedIn } from "./attributes.ts";
import { argumentsOf, call, withReceiver } from "./calls.ts";
import { ancestorsOf, classAround, classAt, isSubclass, subclassesOf } from "./classes.ts";
import { frameAt } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { constructorCalls } from "./instance-state.ts";
import type { ProjectSearch } from "./project-search.ts";
import { type Arguments, informative, type Value } from "./values.ts";

export interface Calls {
  /** The arguments include `self`. */
  calls: { node: ParseNode; args: Arguments }[];
  /** Every mention of the function was understood, and none hands it to other code. */
  isEveryCall: boolean;
}

/** These bound the work for a function with a common name, or with very many callers. */
const MAX_MENTIONS = 60;
const MAX_CALLS = 12;
const STEPS_PER_MENTION = 400;
const STEPS_PER_CALLBACK = 1000;
const SOME_RECEIVER: Value = { kind: "unknown" };

const known = new WeakMap<Inference, Map<FunctionNode, Calls>>();

export function callsOf(inference: Inference, target: FunctionNode): Calls {
  const found = memo(known, inference, () => new Map<FunctionNode, Calls>());
  const calls = memo(found, target, () => {
    // A search that leads back to this function finds nothing more.
    found.set(target, { calls: [], isEveryCall: false });
    return findCalls(inference, target);
  });
  if (inference.isSpent) found.delete(target);
  return calls;
}

function findCalls(inference: Inference, target: FunctionNode): Calls {
  if (/^__(?!init__)\w+__$/.test(target.d.name.d.value)) return { calls: [], isEveryCall: false };
  const isDecorated = target.d.decorators.length > (receiverOf(target) === "instance" || !classAround(target) ? 0 : 1);
  const result: Calls = { calls: [], isEveryCall: !isDecorated };
  let mentions = 0;
  for (const use of usesOf(inference, target)) {
    if (!use || result.calls.length === MAX_CALLS || ++mentions > MAX_MENTIONS || inference.isSpent)
      return { ...result, isEveryCall: false };
    const frame = frameAt(inference, use);
    const callees = informative(inference.within(STEPS_PER_MENTION, inference.lazily(use, frame)));
    const matches = callees.flatMap((callee) => receiverIfTarget(inference, callee, target));
    const site = callOf(use);
    // A method of an unknown object is taken for this one, unless the project has another of the name.
    const isGuess = callees.length === 0 && use.nodeType === Kind.MemberAccess && isOnlyMethodNamed(inference, target);
    if (callees.length === 0 || (matches.length > 0 && !site && isHandedOn(use))) result.isEveryCall = false;
    if (!site && matches.length > 0) result.calls.push(...callbacksAt(inference, use, target));
    if (!site || (matches.length === 0 && !isGuess)) continue;
    const args = withReceiver(argumentsOf(inference, site, frame), isGuess ? SOME_RECEIVER : matches[0]?.receiver);
    if (bindArguments(formalsOf(target), args).hasRoom) result.calls.push({ node: site, args });
  }
  return result;
}

/** The calls that a function gets from the one that it is passed to, as in `frame.pipe(tidy)`. */
export function callbacksAt(inference: Inference, use: ParseNode, target: FunctionNode | LambdaNode): Calls["calls"] {
  const node = use.parent?.nodeType === Kind.Argument ? use.parent.parent : undefined;
  if (node?.nodeType !== Kind.Call) return [];
  const frame = frameAt(inference, node);
  const { awaited } = inference;
  const calls: Arguments[] = [];
  inference.within(STEPS_PER_CALLBACK, () => {
    const callees = inference.of(node.d.leftExpr, frame);
    const args = argumentsOf(inference, node, frame);
    inference.awaited = { callee: target, calls };
    // `map` calls its function only when its result is read.
    for (const result of inference.each(callees, (callee) => call(inference, callee, args)))
      if (result.kind === "container") result.contents();
    inference.awaited = awaited;
  });
  return calls.map((args) => ({ node, args }));
}

/**
 * The expressions that may mean the function: its name or, for `__init__`, those of its class and the subclasses.
 * `undefined` stands for those that are left out.
 */
function* usesOf(inference: Inference, target: FunctionNode): Generator<ParseNode | undefined> {
  const { project } = inference;
  const name = target.d.name.d.value;
  const cls = name === "__init__" ? classAround(target) : undefined;
  const around = scopeOf(target).owner;
  if (around.nodeType === Kind.Function)
    return yield* project.namesIn(around, name).flatMap((each) => expressionOf(project, each));
  const below = cls ? subclassesOf(inference, classAt(inference, cls)).map(({ node }) => node) : [];
  for (const node of below) yield* constructorCalls(inference, node).map(({ d }: CallNode) => d.leftExpr);
  for (const node of [cls ?? target, ...below]) {
    for (const each of project.namesSpelled(node.d.name.d.value, node)) yield* expressionOf(project, each);
    if (project.isCommon(node.d.name.d.value)) yield undefined;
  }
}

/** Nothing for a name that only declares something, or imports it under the same name. */
function expressionOf(project: ProjectSearch, name: NameNode): ParseNode[] {
  const { parent } = name;
  switch (parent?.nodeType) {
    case Kind.MemberAccess:
      return [parent.d.member === name ? parent : name];
    case Kind.ImportFromAs:
      return parent.d.alias && parent.d.alias !== name
        ? project
            .namesIn(scopeOf(parent).owner, parent.d.alias.d.value)
            .flatMap((each) => (each.parent === parent ? [] : expressionOf(project, each)))
        : [];
    case Kind.Argument:
    case Kind.Function:
    case Kind.Class:
    case Kind.Parameter:
      return parent.d.name === name ? [] : [name];
    case Kind.ModuleName:
      return [];
    default:
      return [name];
  }
}

/** As opposed to a base class, or the owner of an attribute. */
function isHandedOn({ parent }: ParseNode): boolean {
  return parent?.nodeType !== Kind.MemberAccess && parent?.parent?.nodeType !== Kind.Class;
}

/** What calling a value would pass as `self`, if that runs the target. */
function receiverIfTarget(inference: Inference, callee: Value, target: FunctionNode): { receiver?: Value }[] {
  if (callee.kind === "class") {
    const [init] = storedIn(inference, ancestorsOf(inference, callee), "__init__") ?? [];
    return init?.kind === "function" && init.node === target ? [{ receiver: SOME_RECEIVER }] : [];
  }
  if (callee.kind !== "function") return [];
  if (callee.node === target) return [callee];
  // `self.handle(x)` in a base class reaches the overrides too.
  const cls = classAround(target);
  const through = callee.receiver?.kind === "instance" ? callee.receiver.of : undefined;
  return cls && through?.isOpen && isSubclass(inference, classAt(inference, cls), through) ? [callee] : [];
}

function isOnlyMethodNamed(inference: Inference, target: FunctionNode): boolean {
  const name = target.d.name.d.value;
  // A single word, such as `append` or `write`, is as likely a library's.
  return receiverOf(target) !== "none" && /._|[a-z][A-Z]|^_/.test(name) && inference.project.isDefinedOnce(name);
}

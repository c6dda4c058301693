/** The questions that a check puts to inference. The answers hold no frames, so they can outlive it. */

import type { Constant } from "../../../model/constant.ts";
import { ancestryOf, memberBinders } from "../../index/classes.ts";
import type { Module } from "../../index/modules.ts";
import { exists } from "../../index/referent.ts";
import type { ClassNode, ParseNode } from "../../syntax/nodes.ts";
import { callMethod, hasMember } from "./attributes.ts";
import { ancestorsOf, builtinNameOf, classOf, subclassesOf } from "./classes.ts";
import { frameAt } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { instanceState } from "./instance-state.ts";
import {
  type ClassValue,
  type Instance,
  isComplete,
  isNone,
  type Origin,
  positional,
  text,
  UNKNOWN,
  type Value,
  type Values,
  withOrigin,
} from "./values.ts";

export type InferredValue = { origin: Origin | undefined } & (
  | { kind: "instance" | "class"; node: ClassNode; isOpen: boolean }
  | { kind: "module"; module: Module }
  | { kind: "constant"; constant: Constant }
);

export interface Answer {
  values: InferredValue[];
  /** Nothing else can arrive. */
  isComplete: boolean;
}

const MAX_PROXIES = 3;

export function valuesOfExpression(inference: Inference, node: ParseNode): Answer {
  return inference.ask(() => answerOf(inference, inference.of(node, frameAt(inference, node))));
}

/** The objects in which `receiver.name` is looked up. A proxy gives way to its target, and a mixin to its subclasses. */
export function receiversOf(inference: Inference, receiver: ParseNode, name: string): Answer {
  return inference.ask(() => {
    const values = inference.of(receiver, frameAt(inference, receiver)).filter((value) => !isNone(value));
    return answerOf(
      inference,
      values.flatMap((value) => ownersOf(inference, value, name, receiver, MAX_PROXIES)),
    );
  });
}

function ownersOf(inference: Inference, value: Value, name: string, at: ParseNode, proxies: number): Values {
  const cls = value.kind === "class" ? value : classOf(inference, value);
  if (!cls || (value.kind !== "instance" && value.kind !== "class"))
    return value.kind === "constant" && cls ? [{ kind: "instance", of: cls, origin: value.origin }] : [value];
  if (hasMember(inference, cls, name)) return [withPlainBases(inference, value, name)];
  if (instanceState(inference, value, name)) return [value];
  const heirs = (cls.isOpen ? subclassesOf(inference, cls) : []).filter((each) => hasMember(inference, each, name));
  if (heirs.length > 0) {
    const inherited = heirs.flatMap((of) =>
      withOrigin([value.kind === "class" ? of : { kind: "instance", of }], "inherited", of.node.d.name),
    );
    return [...inherited, ...UNKNOWN];
  }
  const targets = proxies > 0 && value.kind === "instance" ? targetsOf(inference, value, name) : [];
  const behind = withOrigin(targets, "obtained", value.origin?.node ?? at);
  return [value, ...behind.flatMap((each) => ownersOf(inference, each, name, at, proxies - 1))];
}

/** A class whose bases are computed means nothing to the evaluator, so the ancestor that has the member stands for it. */
function withPlainBases(inference: Inference, value: Value & (Instance | ClassValue), name: string): Value {
  const { namespaces } = inference;
  const cls = value.kind === "class" ? value : value.of;
  if (ancestryOf(namespaces, [cls.node]).isComplete) return value;
  const of =
    ancestorsOf(inference, cls).find(({ node }) => memberBinders(namespaces.sources, node, name).length > 0) ?? cls;
  return value.kind === "class" ? { ...of, origin: value.origin } : { ...value, of };
}

/** The objects that an instance's `__getattr__` asks for the same name. */
function targetsOf(inference: Inference, proxy: Value, name: string): Values {
  const owners: Value[] = [];
  inference.forwarded = { name, owners };
  callMethod(inference, proxy, "__getattr__", positional(text(name)));
  inference.forwarded = undefined;
  const has = (owner: Value): boolean =>
    owner.kind === "module"
      ? exists(inference.namespaces.member(owner.module, name)) || owners.length === 1
      : owner.kind === "instance" && hasMember(inference, owner.of, name) === true;
  return owners.filter(has);
}

function answerOf(inference: Inference, values: Values): Answer {
  const described = values.map((value): InferredValue | undefined => {
    const { origin } = value;
    if (value.kind === "module" || value.kind === "constant") return { ...value, origin };
    if (value.kind === "class") return { kind: "class", node: value.node, isOpen: !!value.isOpen, origin };
    const isVague = value.kind === "container" && (value.type === "iterator" || value.type === "namespace");
    const cls = isVague ? undefined : classOf(inference, value);
    // Of a call's results, a built-in value beside an unknown one is most often a stand-in: `except KeyError: return []`.
    if (cls && builtinNameOf(cls) && origin?.how === "obtained" && !isComplete(values)) return undefined;
    return cls && { kind: "instance", node: cls.node, isOpen: !!cls.isOpen, origin };
  });
  return {
    values: described.filter((each) => each !== undefined),
    isComplete: values.length > 0 && !described.includes(undefined),
  };
}

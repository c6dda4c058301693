/** What code assigns to an attribute of an object: its constructor, its other methods, or code elsewhere in the project. */
import { selfTargetsOf } from "../../index/classes.ts";
import { scopeOf } from "../../index/scopes.ts";
import { receiverOf } from "../../index/signatures.ts";
import { type CallNode, callOf, type FunctionNode, Kind, type ParseNode } from "../../syntax/nodes.ts";
import { storedIn } from "./attributes.ts";
import { argumentsOf, withReceiver } from "./calls.ts";
import { ancestorsOf, isSubclass } from "./classes.ts";
import { frameAt } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { type ClassValue, type Frame, type Instance, informative, UNKNOWN, union, type Values } from "./values.ts";
import { assigned } from "./variables.ts";

const MAX_OUTSIDE_TARGETS = 12;

/** What the methods assign to `self.name` or `cls.name`. `undefined` when none does. */
export function instanceState(inference: Inference, self: Instance | ClassValue, name: string): Values | undefined {
  const cls = self.kind === "class" ? self : self.of;
  const targets = ancestorsOf(inference, cls).flatMap(({ node, closure }) =>
    selfTargetsOf(node, name)
      .map((target) => ({ target, closure, method: scopeOf(target).owner as FunctionNode }))
      .filter(({ method }) => self.kind === "instance" || receiverOf(method) === "class"),
  );
  // Without an `__init__`, the class may be a dataclass or its like.
  const field = self.kind === "instance" && targets.length === 0 ? self.args?.keywords.get(name) : undefined;
  if (targets.length === 0) return field?.();
  const identity = (self.kind === "instance" && self.args) || cls.node;
  return inference.once(identity, `${self.kind}.${name}`, () => {
    const constructors = self.kind === "instance" ? constructorFrames(inference, self) : [];
    const inConstructor = ({ method }: { method: FunctionNode }): Frame | undefined =>
      constructors.find(({ owner }) => owner === method);
    const valuesOf = (some: typeof targets): Values =>
      inference.each(some, (each) => {
        const receiver = receiverOf(each.method) === "class" ? cls : self;
        const frame = inConstructor(each) ?? { owner: each.method, closure: each.closure, receiver };
        return assigned(inference, each.target, frame);
      });
    const first = valuesOf(targets.filter(inConstructor));
    const others = targets.filter((each) => !inConstructor(each));
    // What a library's setters are given is not known, and reading them all costs much.
    const isSettled = informative(first).length > 0 && !others.some(({ target }) => inference.isInProject(target));
    return union(first, !isSettled ? valuesOf(others) : others.length > 0 ? UNKNOWN : []);
  });
}

/** The runs of `__init__` that made an instance: that of its class, and those that it calls in turn. */
function constructorFrames(inference: Inference, self: Instance): Frame[] {
  const [init] = self.args ? (storedIn(inference, ancestorsOf(inference, self.of), "__init__") ?? []) : [];
  if (!self.args || init?.kind !== "function") return [];
  const frames: Frame[] = [{ owner: init.node, closure: init.closure, args: withReceiver(self.args, self) }];
  for (const frame of frames) {
    for (const site of constructorCalls(inference, frame.owner as ParseNode)) {
      const [callee] = inference.of(site.d.leftExpr, frame);
      if (callee?.kind !== "function" || frames.some(({ owner }) => owner === callee.node)) continue;
      const args = withReceiver(argumentsOf(inference, site, frame), callee.receiver);
      frames.push({ owner: callee.node, closure: callee.closure, args });
    }
  }
  return frames;
}

/** `super().__init__(...)` and `Base.__init__(self, ...)`. */
export function constructorCalls({ project }: Inference, within: ParseNode): CallNode[] {
  return project
    .namesIn(within, "__init__")
    .flatMap(({ parent }) => (parent?.nodeType === Kind.MemberAccess && callOf(parent)) || []);
}

/** `job.link = connect()`, anywhere in the project, for an attribute that no method gives a value. */
export function assignedFromOutside(inference: Inference, self: Instance | ClassValue, name: string): Values {
  const cls = self.kind === "class" ? self : self.of;
  if (!inference.isInProject(cls.node) || name.startsWith("__")) return [];
  return inference.once(cls.node, `outside ${name}`, () => {
    const targets = inference.project.attributeTargets(name, MAX_OUTSIDE_TARGETS);
    return inference.each(targets, (target) => {
      const frame = frameAt(inference, target);
      const isOwn = inference.within(300, inference.lazily(target.d.leftExpr, frame)).some((owner) => {
        const other = owner.kind === "instance" ? owner.of : owner;
        return other.kind === "class" && isSubclass(inference, { ...cls, isOpen: false }, other) === true;
      });
      return isOwn && target.parent?.nodeType !== Kind.Del ? assigned(inference, target, frame) : [];
    });
  });
}

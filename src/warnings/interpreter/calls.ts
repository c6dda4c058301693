import { Kind } from "../../python/syntax/nodes.ts";
import { bindParameters } from "./binding.ts";
import { findInClass } from "./classes.ts";
import { construct } from "./construction.ts";
import { shouldFollow, statementsThatMayWarn } from "./following.ts";
import { generatedWrapper } from "./generated-wrappers.ts";
import { FALSE, TRUE } from "./logic/formulas.ts";
import type { Frame, Machine } from "./machine.ts";
import { callNative } from "./models/natives.ts";
import { newLocals } from "./scopes.ts";
import { execute, executeReturn } from "./statements.ts";
import { each, merge } from "./values/choices.ts";
import { release } from "./values/containers.ts";
import { type Arguments, type Func, NONE, unknown, type Value } from "./values/values.ts";

export function call(m: Machine, callable: Value, given: Arguments): Value {
  return each(m, callable, (callee) => {
    m.spend();
    if (m.path === FALSE) return unknown();
    switch (callee.kind) {
      case "function":
        return generatedWrapper(m, callee, given) ?? callFunction(m, callee, given);
      case "method":
        return call(m, callee.func, withFirst(callee.self, given));
      case "class":
        return construct(m, callee, given);
      case "instance":
        return call(m, findInClass(m, callee.cls, "__call__") ?? unknown(), withFirst(callee, given));
      case "external":
        return callNative(m, callee.name, given) ?? skip(m, given);
      default:
        return skip(m, given);
    }
  });
}

export function withFirst(first: Value, { positional, keywords }: Arguments): Arguments {
  return { positional: { ...positional, items: [{ when: TRUE, value: first }, ...positional.items] }, keywords };
}

/** A call that is not followed. */
export function skip(m: Machine, given: Arguments): Value {
  releaseAll(m, given);
  // It may be a method of the receiver, which could not be looked up.
  const self = m.frame.given?.positional.items[0]?.value;
  if (self?.kind === "receiver") release(m, self);
  return m.unfollowed();
}

function releaseAll(m: Machine, { positional, keywords }: Arguments): void {
  for (const { value } of [...positional.items, ...keywords.entries.values()]) release(m, value);
}

function callFunction(m: Machine, func: Func, given: Arguments): Value {
  if (!shouldFollow(m, func, given)) return skip(m, given);
  const part = statementsThatMayWarn(m, func);
  if (part?.length === 0) return skip(m, given);
  const { node } = func;
  const scope = newLocals(m, func.scope, func);
  bindParameters(m, func, given, scope.variables);
  const frame: Frame = { func, given, scope, statement: undefined, returned: [] };
  m.run.frames.push(frame);
  if (node.nodeType === Kind.Lambda) {
    frame.statement = node.d.expr;
    executeReturn(m, node.d.expr);
  } else execute(m, part ?? node.d.suite.d.statements);
  if (m.path !== FALSE) frame.returned.push({ when: m.path, value: part ? unknown() : NONE });
  m.run.frames.pop();
  m.path = m.logic.any(frame.returned.map(({ when }) => when));
  if (part) releaseAll(m, given);
  if (!frame.yielded) return merge(m, frame.returned);
  m.run.silenced = frame.yielded;
  return unknown();
}

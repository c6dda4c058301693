import { scopeOwnedBy } from "../../python/index/scopes.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { Keyword, Kind } from "../../python/syntax/nodes.ts";
import { speaksOfWarnings } from "../candidates/names.ts";
import { attributeOfClass, bind, present, stored } from "./attributes.ts";
import { findInClass } from "./classes.ts";
import { handsOnTo, isRelevant } from "./following.ts";
import type { Machine } from "./machine.ts";
import { lasting } from "./values/containers.ts";
import { put } from "./values/tables.ts";
import { typeOf } from "./values/types.ts";
import {
  type Class,
  type Guarded,
  isLiteral,
  NO,
  NONE,
  type Receiver,
  str,
  table,
  unknown,
  type Value,
} from "./values/values.ts";

export function newReceiver(m: Machine, cls: Class): Receiver {
  return {
    kind: "receiver",
    cls,
    isClass: false,
    attributes: table(),
    isExact: m.logic.fresh({ kind: "exact-class" }),
  };
}

/**
 * What the class says of `self.name` is only where it starts from: `__init__`, the program or a subclass may have
 * changed it. So only the methods that lead to warnings, and the tables that they consult, are taken as they stand.
 */
export function attributeOfReceiver(m: Machine, receiver: Receiver, name: string): Guarded {
  if (name === "__dict__") return present(unknown());
  if (receiver.isClass && /^__(?:name|qualname|module)__$/.test(name)) {
    return present(unknown(attributeOfClass(m, receiver.cls, name)));
  }
  return stored(m, receiver.attributes, name, () => {
    if (isWarnedFlag(m, name)) return present(NO);
    const isCandidate = m.candidates.includes(name) || handsOnTo(m, name);
    const member = isCandidate || /cache/i.test(name) || isRelevant(m) ? findInClass(m, receiver.cls, name) : undefined;
    if (!member) return present(undefined);
    const held = lasting(name, member);
    if (held.kind === "table" || (held.kind === "sequence" && held.items.length > 0)) return present(held);
    if (isCandidate && !isLiteral(member) && member.kind !== "sequence") return present(bindTo(m, member, receiver));
    const value = unknown(isLiteral(member) ? member : undefined);
    put(m, receiver.attributes, str(name), value);
    return present(value);
  });
}

function bindTo(m: Machine, member: Value, receiver: Receiver): Value {
  return receiver.isClass ? bind(m, member, NONE, receiver) : bind(m, member, receiver, typeOf(m, receiver));
}

/** An "already warned" flag: `if not self.warned: self.warned = True; warn(...)`. */
function isWarnedFlag(m: Machine, name: string): boolean {
  const { func, statement } = m.frame;
  if (!func || statement?.nodeType !== Kind.If) return false;
  const isSet = scopeOwnedBy(func.node).attributeTargets.some((target) => {
    const value = target.d.member.d.value === name ? assignedValueOf(target) : undefined;
    return value?.nodeType === Kind.Constant && value.d.constType === Keyword.True;
  });
  if (!isSet) return false;
  return (
    speaksOfWarnings(name) || (statement.d.ifSuite.d.statements.length === 2 && !statement.d.elseSuite && isRelevant(m))
  );
}

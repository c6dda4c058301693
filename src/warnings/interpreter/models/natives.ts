/** What the models in `data/models/` cannot say in Python. */

import {
  bind,
  findAttribute,
  getAttribute,
  getAttributeOr,
  hasAttribute,
  setAttribute,
  storeAttribute,
} from "../attributes.ts";
import { defaultOf } from "../binding.ts";
import { classOfParts } from "../classes.ts";
import { newInstance } from "../construction.ts";
import { builtin, currentHome, importModule, moduleValue } from "../imports.ts";
import type { Machine } from "../machine.ts";
import { moduleScopeOf, type Scope } from "../scopes.ts";
import { boolOf, each } from "../values/choices.ts";
import { release } from "../values/containers.ts";
import { valuesOf } from "../values/sequences.ts";
import { exactText, show } from "../values/text.ts";
import { truthOf } from "../values/truth.ts";
import { CALLABLE, isInstance, isOfType, isSubclass, lineageOf, typeOf } from "../values/types.ts";
import {
  type Arguments,
  int,
  NO,
  NONE,
  numberOf,
  sequence,
  str,
  type Table,
  unknown,
  type Value,
  YES,
} from "../values/values.ts";
import { silence, warn } from "../warn.ts";
import { CONTAINER_NATIVES } from "./container-natives.ts";
import { STRING_NATIVES } from "./string-natives.ts";

/** `undefined` when the result cannot be worked out. */
export type Native = (m: Machine, values: Value[], keywords: Table) => Value | undefined;

/** For the functions that take an object and the name of an attribute. */
function byName(action: (m: Machine, owner: Value, name: string, more: Value | undefined) => Value): Native {
  return (m, [owner = unknown(), named = unknown(), more]) =>
    each(m, named, (option) => {
      const name = exactText(option);
      return name === undefined ? m.unfollowed() : action(m, owner, name, more);
    });
}

function store(write: typeof setAttribute): Native {
  return byName((m, owner, name, value = unknown()) => {
    write(m, owner, name, value);
    return NONE;
  });
}

/** In the order of `inspect.Parameter`'s kinds. */
const FORMAL_KINDS = ["positional", "either", "args", "keyword", "kwargs"];

const bound: Native = (_, [func, self]) => func && self && { kind: "method", func, self };

const NATIVES: Record<string, Native> = {
  "builtins.isinstance": (m, [value, classes]) => value && classes && boolOf(m, isInstance(m, value, classes)),
  "builtins.issubclass": (m, [value, classes]) => value && classes && boolOf(m, isSubclass(m, value, classes)),
  "builtins.callable": (m, [value]) => value && boolOf(m, isOfType(m, value, [CALLABLE])),
  "builtins.bool": (m, [value = NONE]) => boolOf(m, truthOf(m, value)),
  "builtins.str": (m, [value = str("")]) => str(show(m, value)),
  "builtins.repr": (m, [value]) => value && str(show(m, value, { asRepr: true })),
  "builtins.int": (_, [value]) => {
    const number = numberOf(value) ?? Number(/^\d+$/.exec(exactText(value) ?? "")?.[0]);
    return Number.isFinite(number) ? int(Math.trunc(number)) : undefined;
  },
  "builtins.type": (m, values) =>
    values.length === 3
      ? classOfParts(m, undefined, values)
      : each(m, values[0] ?? unknown(), (value) => typeOf(m, value)),
  "builtins.type.__new__": (m, [metaclass, ...parts]) => classOfParts(m, metaclass, parts),
  "builtins.getattr": byName((m, owner, name, fallback) =>
    fallback ? getAttributeOr(m, owner, name, fallback) : getAttribute(m, owner, name),
  ),
  "builtins.hasattr": byName((m, owner, name) => boolOf(m, hasAttribute(m, owner, name))),
  "builtins.setattr": store(setAttribute),
  "builtins._store": store(storeAttribute),
  "builtins._fetch": byName((m, owner, name) => findAttribute(m, owner, name).value),
  "builtins.vars": (m, [value]) => value && getAttribute(m, value, "__dict__"),
  "builtins.globals": (m) => ({ kind: "view", of: moduleValue(m, currentHome(m).name, currentHome(m).module) }),
  "builtins.super": (m, [after, self]) => {
    const cls = after ?? enclosingClass(m.frame.scope);
    const first = self ?? m.frame.given?.positional.items[0]?.value;
    return cls?.kind === "class" && first ? { kind: "super", after: cls, self: first } : undefined;
  },
  "builtins.__import__": (m, [name]) => {
    const top = exactText(name)?.split(".")[0];
    return top ? importModule(m, top, currentHome(m)) : undefined;
  },
  "importlib.import_module": (m, [name]) => {
    const text = exactText(name);
    const found = text && !text.startsWith(".") ? importModule(m, text, currentHome(m)) : undefined;
    return found?.module && found;
  },
  "builtins._create": (m, [cls, ...parts]) => {
    const isMetaclass = cls && lineageOf(m, cls).some((name) => name === "builtins.type" || name === "abc.ABCMeta");
    if (parts.length === 3 && (isMetaclass || parts[2]?.kind === "view")) return classOfParts(m, cls, parts);
    return cls?.kind === "class" ? newInstance(m, cls) : undefined;
  },
  "function.__get__": (m, [func, instance, owner = unknown()]) => func && instance && bind(m, func, instance, owner),
  "types.MethodType": bound,
  "builtins._bind": bound,
  "builtins._generated": (m, [wrapper, around]) => {
    if (wrapper?.kind !== "function" || !around) return undefined;
    wrapper.hasUnreadDecorator = true;
    storeAttribute(m, wrapper, "__around__", around);
    return wrapper;
  },
  "builtins._parameters": (m, [func, empty = NONE]) => {
    if (func?.kind !== "function") return undefined;
    const describe = func.formals.map((formal) => {
      const parts = [str(formal.name), int(FORMAL_KINDS.indexOf(formal.kind)), defaultOf(m, func, formal) ?? empty];
      return sequence("tuple", parts);
    });
    return sequence("list", describe);
  },
  "builtins._is_known": (m, [value = unknown()]) =>
    each(m, value, ({ kind }) => (/^(?:function|method|class|instance)$/.test(kind) ? YES : NO)),
  "builtins._warn": (m, [message = NONE, category = NONE, stacklevel = NONE, isDeclared], facts) =>
    warn(m, { message, category, stacklevel, facts, isDeclared: isDeclared !== undefined }),
  "builtins._silence": (m, [category = NONE]) => silence(m, category),
};

function enclosingClass(scope: Scope): Value | undefined {
  if (scope.kind === "namespace") return scope === moduleScopeOf(scope) ? undefined : scope.owner;
  return enclosingClass(scope.parent);
}

function nativeNamed(name: string): Native | undefined {
  return [NATIVES, CONTAINER_NATIVES, STRING_NATIVES].find((natives) => Object.hasOwn(natives, name))?.[name];
}

export function callNative(m: Machine, name: string, { positional, keywords }: Arguments): Value | undefined {
  const native = nativeNamed(name);
  const values = native && valuesOf(m, positional);
  return native && values ? (native(m, values, keywords) ?? m.unfollowed()) : undefined;
}

/** A method of a string, a container or an argument. */
export function builtinMethod(m: Machine, self: Value, name: string): Value | undefined {
  const type =
    self.kind === "sequence" ? "sequence" : self.kind === "table" || self.kind === "view" ? "mapping" : self.kind;
  if (nativeNamed(`${type}.${name}`)) return { kind: "method", func: m.external(`${type}.${name}`), self };
  if (self.kind === "sequence" && (name === "major" || name === "minor"))
    return self.items[name === "major" ? 0 : 1]?.value;
  if (type !== "sequence" && type !== "mapping") return undefined;
  const methods = builtin(m, `_${type}`);
  const func = methods.kind === "class" ? methods.namespace.get(name) : undefined;
  if (!func) release(m, self);
  return func && { kind: "method", func, self };
}

/** The parts of the language that no Python expression could model. data/descriptions.toml has the others. */
import type { Truth } from "../../../model/use.ts";
import { scopeOf } from "../../index/scopes.ts";
import { Kind } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { attributeOf, hasMember } from "./attributes.ts";
import { builtinInstance, classAround, classOf, isSubclass } from "./classes.ts";
import { agreed, truthOfValue } from "./conditions.ts";
import { collection, iterated, mapping, namespaceOf, sequence } from "./containers.ts";
import { frameOfScope } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { instanceState } from "./instance-state.ts";
import {
  type Arguments,
  argumentAt,
  constant,
  informative,
  isNone,
  native,
  onlyText,
  UNKNOWN,
  union,
  type Value,
  type Values,
} from "./values.ts";
import { assigned } from "./variables.ts";

type Native = (inference: Inference, args: Arguments) => Values;

const FUNCTIONS: Record<string, Native> = {
  "builtins.isinstance": (inference, args) =>
    testOf(inference, args, (value) => isAmong(inference, value, argumentAt(args, 1), false)),
  "builtins.issubclass": (inference, args) =>
    testOf(inference, args, (value) => isAmong(inference, value, argumentAt(args, 1), true)),
  "builtins.callable": (inference, args) => testOf(inference, args, (value) => has(inference, value, "__call__")),
  "builtins.hasattr": (inference, args) => {
    const name = onlyText(argumentAt(args, 1));
    return testOf(inference, args, (value) => (name === undefined ? undefined : has(inference, value, name)));
  },
  "builtins.getattr": (inference, args) => {
    const name = onlyText(argumentAt(args, 1));
    const fallback = args.positional[2] ?? (() => []);
    return inference.each(argumentAt(args, 0), (owner) => {
      const found = name === undefined ? UNKNOWN : attributeOf(inference, owner, name);
      return found && informative(found).length > 0 ? found : union(found ?? [], fallback());
    });
  },
  "builtins.vars": (inference, args) => inference.each(argumentAt(args, 0), (owner) => namespaceOf(inference, owner)),
  "builtins.len": (inference, args) =>
    inference.each(argumentAt(args, 0), (value) =>
      value.kind === "container" && value.type === "tuple" && value.items
        ? constant({ kind: "int", value: value.items.length })
        : builtinInstance(inference, "int"),
    ),
  "builtins.next": (inference, args) => union(iterated(inference, argumentAt(args, 0)), args.positional[1]?.() ?? []),
  "builtins.zip": (inference, { positional }) => {
    const items = positional.map((each) => () => iterated(inference, each()));
    return collection("iterator", () => sequence(inference, "tuple", items));
  },
  "importlib.import_module": (inference, args) => {
    const [name, anchor] = [0, 1].map((index) =>
      onlyText(args.positional[index]?.() ?? args.keywords.get("package")?.() ?? []),
    );
    const { modules } = inference.namespaces.sources;
    const caller = args.site && inference.isInProject(args.site.node) ? sourceFileOf(args.site.node).path : undefined;
    const importer = anchor ? modules.resolve(anchor) : caller ? modules.ofFile(caller) : undefined;
    const module = name ? modules.resolve(name, importer) : undefined;
    if (module?.source && module.home === "project") inference.project.noteRead(module.source);
    return module ? [{ kind: "module", module }] : UNKNOWN;
  },
  "types.SimpleNamespace": (inference, { keywords }) => [{ ...mapping(inference, keywords), type: "namespace" }],
};

const iterable =
  (type: "list" | "tuple" | "set"): Native =>
  (inference, { positional: [source] }) =>
    source ? collection(type, () => iterated(inference, source())) : sequence(inference, type, []);

const descriptor =
  (type: "property" | "classmethod" | "staticmethod"): Native =>
  (_, { positional: [of], keywords }) => [
    { kind: "descriptor", type, of: of ?? keywords.get("fget") ?? (() => UNKNOWN) },
  ];

/** These stay classes, for `isinstance` and for annotations. */
const CONSTRUCTORS: Record<string, Native> = {
  list: iterable("list"),
  tuple: iterable("tuple"),
  set: iterable("set"),
  frozenset: iterable("set"),
  property: descriptor("property"),
  classmethod: descriptor("classmethod"),
  staticmethod: descriptor("staticmethod"),
  bool: (inference, args) => testOf(inference, args, (value) => truthOfValue(inference, value)),
  dict: (inference, { positional: [source], keywords, moreKeywords }) => {
    if (source && keywords.size === 0 && source().every((each) => each.kind === "container" && each.type === "dict"))
      return source();
    return [mapping(inference, keywords, source || moreKeywords ? () => UNKNOWN : undefined)];
  },
  // A class that is made at run time is taken for its first base.
  type: (inference, args) =>
    args.positional.length === 1
      ? argumentAt(args, 0).map((value) => classOf(inference, value) ?? { kind: "unknown" })
      : inference.each(argumentAt(args, 1), (bases) => (bases.kind === "container" && bases.items?.[0]?.()) || UNKNOWN),
  super: superOf,
};

/** Those by which code works out the name of a module or of an attribute. */
const STRING_METHODS = new Map<string, (self: string, first: string, second: string) => string | boolean>([
  ["replace", (self, old, replacement) => self.replaceAll(old, replacement)],
  ["startswith", (self, prefix) => self.startsWith(prefix)],
  ["endswith", (self, suffix) => self.endsWith(suffix)],
  ["lower", (self) => self.toLowerCase()],
]);

export function stringMethod(self: string, name: string): Values | undefined {
  const method = STRING_METHODS.get(name);
  if (!method) return undefined;
  return native(({ positional }) => {
    const texts = positional.map((each) => onlyText(each()));
    if (texts.includes(undefined) || texts.length !== method.length - 1) return UNKNOWN;
    const value = method(self, texts[0] ?? "", texts[1] ?? "");
    return constant(typeof value === "string" ? { kind: "str", value } : { kind: "bool", value });
  });
}

export function nativeNamed(inference: Inference, qualified: string): Values | undefined {
  const found = FUNCTIONS[qualified];
  return found && native((args) => found(inference, args));
}

export function builtinConstructor(
  inference: Inference,
  name: string | undefined,
  args: Arguments,
): Values | undefined {
  return name !== undefined && Object.hasOwn(CONSTRUCTORS, name) ? CONSTRUCTORS[name]?.(inference, args) : undefined;
}

function testOf(inference: Inference, args: Arguments, test: (value: Value) => Truth): Values {
  const value = agreed(argumentAt(args, 0).map((each) => (each.kind === "unknown" ? undefined : test(each))));
  return value === undefined ? builtinInstance(inference, "bool") : constant({ kind: "bool", value });
}

/** `isinstance(value, classes)`, or with `isClass`, `issubclass`. */
export function isAmong(inference: Inference, value: Value, classes: Values, isClass: boolean): Truth {
  const cls = isClass ? value : classOf(inference, value);
  return agreed(
    classes.map((wanted) => {
      if (wanted.kind === "container" && wanted.items) {
        const truths = wanted.items.map((item) => isAmong(inference, value, item(), isClass));
        return truths.includes(true) || agreed(truths);
      }
      if (wanted.kind !== "class") return undefined;
      if (isNone(value)) return false;
      const isVague = value.kind === "container" && (value.type === "iterator" || value.type === "namespace");
      return cls?.kind === "class" && !isVague ? isSubclass(inference, cls, wanted) : undefined;
    }),
  );
}

function has(inference: Inference, value: Value, name: string): Truth {
  if (isNone(value)) return false;
  if (value.kind === "function" || value.kind === "native" || value.kind === "class")
    return name === "__call__" || (value.kind === "class" && hasMember(inference, value, name)) || undefined;
  const cls = classOf(inference, value);
  const own = cls && hasMember(inference, cls, name);
  if (own !== false || !cls || name.startsWith("__")) return own;
  const mayGain = hasMember(inference, cls, "__getattr__") !== false || (cls.isOpen && inference.isInProject(cls.node));
  return mayGain || (value.kind === "instance" && instanceState(inference, value, name)) ? undefined : false;
}

function superOf(inference: Inference, args: Arguments): Values {
  if (!args.site) return UNKNOWN;
  let scope = scopeOf(args.site.node);
  while (scope.parent && !classAround(scope.owner)) scope = scope.parent;
  const { owner } = scope;
  const first = owner.nodeType === Kind.Function ? owner.d.params[0]?.d.name : undefined;
  const [named] = args.positional[0]?.() ?? [];
  const after = named?.kind === "class" ? named.node : classAround(owner);
  if (!after || !first) return UNKNOWN;
  const receivers =
    args.positional[1]?.() ?? assigned(inference, first, frameOfScope(inference, scope, args.site.frame));
  return receivers.map((receiver) => ({ kind: "super", receiver, after }));
}

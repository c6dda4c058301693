/** Looks up a dotted name in a library's code. Where the code is too dynamic to tell, the answer is `unknown`. */
import { type Signature, signatureOfHeader } from "../../catalog/docstrings/signature.ts";
import type { Block } from "../../python/blocks.ts";
import type { Module } from "../../python/modules.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import type { Binding } from "../../python/outline.ts";
import { exists, type Referent } from "../../python/referent.ts";
import { ancestryOf, type Definition, membersOf } from "./class-members.ts";

export interface ResolvedName {
  state: "present";
  /** As a registry's `type` has it, or `module`. */
  kind: string;
  /** The name asked for, each re-export that it goes through, and the name of the definition. */
  names: string[];
  module: Module | undefined;
  /** Its definitions: those of a stub, then those of the source. */
  definitions: Definition[];
}

export type Lookup = ResolvedName | { state: "absent" } | { state: "unknown"; names: string[] };

/** Attributes that come from `object`, or that a decorator such as `dataclass` or `total_ordering` adds. */
const FROM_OBJECT =
  /^__(?:init|new|del|repr|str|format|hash|eq|ne|[lg][te]|dir|sizeof|reduce(?:_ex)?|[gs]etstate|(?:set|del)attr|getattr(?:ibute)?|init_subclass|subclasshook|class_getitem|class|dict|doc|module|name)__$/;
const WRITES_GLOBALS = /\b(?:globals|vars|locals)\(\)(?:\.update|\[[^\]]+\] ?=)|sys\.modules\[__name__\]/;
const ABSENT: Lookup = { state: "absent" };

export function lookUp(namespaces: Namespaces, qualified: string): Lookup {
  const [top = "", ...parts] = qualified.split(".");
  const root = namespaces.sources.modules.resolve(top);
  if (!root) return ABSENT;
  let found: Lookup = resolvedModule(root, []);
  for (const [index, part] of parts.entries()) {
    if (found.state === "absent") break;
    if (found.state === "unknown") {
      found = { state: "unknown", names: found.names.map((name) => `${name}.${part}`) };
      continue;
    }
    // A function may hide the submodule that it comes from.
    const child: Module | undefined = found.module && namespaces.sources.modules.child(found.module, part);
    found = child && index < parts.length - 1 ? resolvedModule(child, []) : lookUpMember(namespaces, found, part);
  }
  return found;
}

export function resolvedModule(module: Module, names: string[]): ResolvedName {
  return { state: "present", kind: "module", names: [...names, module.name], module, definitions: [] };
}

export function lookUpMember(namespaces: Namespaces, owner: ResolvedName, name: string): Lookup {
  if (owner.module) return lookInModule(namespaces, owner.module, name);
  const names = owner.names.map((each) => `${each}.${name}`);
  if (owner.kind !== "class") return { state: "unknown", names };
  const { classes, isComplete } = ancestryOf(namespaces, owner.definitions);
  const definitionsNamed = (member: string): Definition[] =>
    classes.flatMap((each) => membersOf(namespaces, each).get(member) ?? []);
  const all = definitionsNamed(name);
  const definitions = all.filter((definition) => definition.name === all[0]?.name);
  if (definitions.length > 0)
    return present(namespaces, definitions, [...names, ...definitions.map((definition) => definition.name)], true);
  const isOpen =
    !isComplete ||
    FROM_OBJECT.test(name) ||
    ["__getattr__", "__getattribute__"].some((hook) => definitionsNamed(hook).length > 0) ||
    classes.some((each) => hasDynamicMetaclass(namespaces, each));
  return isOpen || classes.some((each) => isPatched(namespaces, each, name)) ? { state: "unknown", names } : ABSENT;
}

/** Whether a metaclass in the same file may give the class members that it does not define. */
function hasDynamicMetaclass({ sources }: Namespaces, { file, block }: Definition): boolean {
  const header = sources.text(file).slice(block.headerStart, block.headerEnd);
  const name = /\bmetaclass\s*=\s*(?:\w+\.)*(\w+)/.exec(header)?.[1];
  const own = sources.blocksOf(file).find((each) => each.kind === "class" && each.name === name);
  return (
    own !== undefined && /\bdef __getattr(?:ibute)?__\b|\bsetattr\(/.test(sources.text(file).slice(own.start, own.end))
  );
}

function lookInModule(namespaces: Namespaces, module: Module, name: string): Lookup {
  const referent = namespaces.member(module, name);
  const names = referent.steps.map(({ qualified }) => qualified);
  if (referent.module) return resolvedModule(referent.module, names);
  if (exists(referent)) return present(namespaces, definitionsOf(referent), names, false);
  const isImported = [module.source, module.stub].some((file) => file && namespaces.bindingsOf(file, name).length > 0);
  return isImported || mayHaveDynamicAttribute(namespaces, module, name) ? { state: "unknown", names } : ABSENT;
}

function definitionsOf({ definitions }: Referent): Definition[] {
  return definitions.flatMap(({ module, file, name, bindings }) =>
    bindings.map(({ block }) => ({ name: `${module.name}.${name}`, file, block })),
  );
}

function present(namespaces: Namespaces, definitions: Definition[], names: string[], isMember: boolean): ResolvedName {
  return { state: "present", kind: kindOf(namespaces, definitions, isMember), names, module: undefined, definitions };
}

function kindOf(namespaces: Namespaces, definitions: Definition[], isMember: boolean): string {
  const definition = definitions.find(({ block }) => block.kind !== "other");
  if (!definition) return isMember ? "attribute" : "data";
  if (definition.block.kind === "class") return "class";
  if (!isMember) return "function";
  const decorators = decoratorsOf(namespaces, definition);
  if (/@(?:\w+\.)?(?:abstract|cached_)?property\b|\.(?:[gs]ett|delet)er\b/.test(decorators)) return "property";
  if (/property\b/i.test(decorators)) return "attribute";
  return /@(classmethod|staticmethod)\b/.exec(decorators)?.[1] ?? "method";
}

export function decoratorsOf(namespaces: Namespaces, { file, block }: Definition): string {
  return namespaces.sources.text(file).slice(block.start, block.headerStart);
}

/** Whether a module may get the attribute at run time: by `__getattr__`, `globals()` or an unresolved star import. */
function mayHaveDynamicAttribute(namespaces: Namespaces, module: Module, name: string): boolean {
  const file = module.source ?? module.stub;
  if (file === null) return !module.isNamespace;
  const { sources } = namespaces;
  const text = sources.text(file);
  const { bindings, stars } = namespaces.outlineOf(file);
  const isUnresolvedStar = (star: { module: string }): boolean => {
    const from = sources.modules.resolve(star.module, module);
    const other = from && (from.source ?? from.stub);
    return !other || (WRITES_GLOBALS.test(sources.text(other)) && isQuoted(text + sources.text(other), name));
  };
  if (stars.some(isUnresolvedStar) || WRITES_GLOBALS.test(text)) return true;
  const hook = bindings.get("__getattr__")?.at(-1);
  return hook !== undefined && (isQuoted(text, name) || !refusesOtherNames(text, hook.block, bindings));
}

function refusesOtherNames(text: string, hook: Block, bindings: ReadonlyMap<string, Binding[]>): boolean {
  const body = text.slice(hook.headerEnd, hook.end);
  // The names in a table that comes from another module are not quoted in this one.
  const tables = [...body.matchAll(/\bin (\w+)|(\w+)(?:\[|\.get\()/g)].map(([, a, b]) => a ?? b ?? "");
  if (tables.some((table) => bindings.get(table)?.some(({ kind }) => kind === "import"))) return false;
  return hook.kind === "def" && /\braise AttributeError\b/.test(body) && !/\bgetattr\(|\bimport_module\(/.test(body);
}

function isQuoted(text: string, name: string): boolean {
  return text.includes(`"${name}"`) || text.includes(`'${name}'`);
}

/** Whether the attribute may be set dynamically: by `Oven.toast = ...`, `setattr`, `__slots__` or `__setattr__`. */
function isPatched(namespaces: Namespaces, { file, block }: Definition, name: string): boolean {
  const text = namespaces.sources.text(file);
  const body = text.slice(block.start, block.end);
  const isSet = text.includes(`${block.name}.${name} =`) || (text.includes("setattr(") && isQuoted(text, name));
  const isListed = /\b__(?:slots|setattr|delattr)__\b/.test(body) && isQuoted(body, name);
  return isSet || isListed || body.includes(`.${name} =`);
}

/** Whether a decorator mentions the parameter, as in `@renamed_keyword("old", "new")`. */
export function isNamedByDecorator(namespaces: Namespaces, { definitions }: ResolvedName, parameter: string): boolean {
  return definitions.some((definition) =>
    decoratorsOf(namespaces, definition)
      .match(/[\p{L}\p{N}_]+/gu)
      ?.includes(parameter),
  );
}

/** The signature of a function, a method or a class's constructor. `null` if it is overloaded or generated. */
export function signatureAt(namespaces: Namespaces, found: ResolvedName): Signature | null {
  if (found.kind === "class") {
    const constructors = ["__init__", "__new__"].map((name) => lookUpMember(namespaces, found, name));
    const own = constructors.find((each) => each.state === "present");
    // A decorator, such as `dataclass`, may write a constructor that hides the inherited one.
    const isWritten = found.definitions.some((definition) =>
      decoratorsOf(namespaces, definition).includes("dataclass"),
    );
    return own && !isWritten ? signatureAt(namespaces, own) : null;
  }
  const definition = found.definitions.findLast(({ block }) => block.kind === "def");
  if (!definition || found.kind === "property" || /\boverload\b/.test(decoratorsOf(namespaces, definition)))
    return null;
  const header = namespaces.sources
    .text(definition.file)
    .slice(definition.block.headerStart, definition.block.headerEnd);
  return signatureOfHeader(header, found.kind === "method" || found.kind === "classmethod");
}

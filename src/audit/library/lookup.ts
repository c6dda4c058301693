/** Looks up a dotted name in a library's code. Where the code is too dynamic to tell, the answer is `unknown`. */

import { memo } from "../../model/maps.ts";
import { classesOf, metaclassExpressionOf } from "../../python/index/classes.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { exists, type Referent } from "../../python/index/referent.ts";
import { bindersOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import type { DeclaredFormal } from "../../python/index/signatures.ts";
import { signatureOf } from "../../python/index/signatures.ts";
import { declarationOf } from "../../python/index/targets.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import type { ParseNode } from "../../python/syntax/nodes.ts";
import { callOf, decoratorNames, endOf, Kind, lastNameOf, variablesIn, walk } from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { type Definition, definitionAt, isFunctionOrClass, membersOf, withAncestors } from "./class-members.ts";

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
const NAMESPACE_ACCESS = /\b(?:globals|vars|locals|modules)\b/g;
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
  const { classes, isComplete } = withAncestors(namespaces, owner.definitions);
  const definitionsNamed = (member: string): Definition[] =>
    classes.flatMap((each) => membersOf(namespaces, each).get(member) ?? []);
  const all = definitionsNamed(name);
  const definitions = all.filter((definition) => definition.name === all[0]?.name);
  if (definitions.length > 0)
    return present(definitions, [...names, ...definitions.map((definition) => definition.name)], true);
  const isOpen =
    !isComplete ||
    FROM_OBJECT.test(name) ||
    ["__getattr__", "__getattribute__"].some((hook) => definitionsNamed(hook).length > 0) ||
    classes.some((each) => hasDynamicMetaclass(namespaces, each));
  return isOpen || classes.some((each) => isPatched(each, name)) ? { state: "unknown", names } : ABSENT;
}

/** Whether a metaclass may give the class members that it does not define. */
function hasDynamicMetaclass(namespaces: Namespaces, { node }: Definition): boolean {
  const named = node.nodeType === Kind.Class ? metaclassExpressionOf(node) : undefined;
  return classesOf(namespaces, named && namespaces.referentOf(named)).some((metaclass) => {
    const { binders } = scopeOwnedBy(metaclass);
    return binders.has("__getattr__") || binders.has("__getattribute__") || variablesIn(metaclass).has("setattr");
  });
}

function lookInModule(namespaces: Namespaces, module: Module, name: string): Lookup {
  const referent = namespaces.member(module, name);
  const names = referent.steps.map(({ qualified }) => qualified);
  if (referent.module) return resolvedModule(referent.module, names);
  if (exists(referent)) return present(definitionsOf(namespaces, referent), names, false);
  const isImported = [module.source, module.stub].some((file) => file && namespaces.bindingsOf(file, name).length > 0);
  return isImported || mayHaveDynamicAttribute(namespaces, module, name) ? { state: "unknown", names } : ABSENT;
}

function definitionsOf(namespaces: Namespaces, { definitions }: Referent): Definition[] {
  return definitions.flatMap((definition) =>
    namespaces
      .bindersOf(definition)
      .map((binder) => definitionAt(`${definition.module.name}.${definition.name}`, binder)),
  );
}

function present(definitions: Definition[], names: string[], isMember: boolean): ResolvedName {
  return { state: "present", kind: kindOf(definitions, isMember), names, module: undefined, definitions };
}

function kindOf(definitions: Definition[], isMember: boolean): string {
  const node = definitions.find(isFunctionOrClass)?.node;
  if (node?.nodeType !== Kind.Function) return node ? "class" : isMember ? "attribute" : "data";
  if (!isMember) return "function";
  const decorators = decoratorNames(node);
  if (decorators.some((name) => /^(?:(?:abstract|cached_)?property|[gs]etter|deleter)$/.test(name))) return "property";
  if (decorators.some((name) => /property$/i.test(name))) return "attribute";
  return decorators.find((name) => name === "classmethod" || name === "staticmethod") ?? "method";
}

/** The names and the strings in a definition's decorators. */
export function decoratorWords({ node }: Definition): string[] {
  const decorators = node.nodeType === Kind.Function || node.nodeType === Kind.Class ? node.d.decorators : [];
  return decorators.flatMap((decorator) =>
    nodesIn(decorator).flatMap((each) =>
      each.nodeType === Kind.Name || each.nodeType === Kind.String
        ? (each.d.value.match(/[\p{L}\p{N}_]+/gu) ?? [])
        : [],
    ),
  );
}

function nodesIn(root: ParseNode): ParseNode[] {
  const nodes: ParseNode[] = [];
  walk(root, (node) => nodes.push(node));
  return nodes;
}

/** Whether a module may get the attribute at run time: by `__getattr__`, `globals()` or an unresolved star import. */
function mayHaveDynamicAttribute(namespaces: Namespaces, module: Module, name: string): boolean {
  const file = module.source ?? module.stub;
  if (file === null) return !module.isNamespace;
  const { sources } = namespaces;
  const own = sources.file(file);
  const isUnresolvedStar = (star: { module: string }): boolean => {
    const from = sources.modules.resolve(star.module, module);
    const path = from && (from.source ?? from.stub);
    const other = path ? sources.file(path) : undefined;
    return !other || (writesGlobals(other) && (isQuoted(own.tree, name) || isQuoted(other.tree, name)));
  };
  if (namespaces.indexOf(file).stars.some(isUnresolvedStar) || writesGlobals(own)) return true;
  const hook = scopeOwnedBy(own.tree).bindersOf("__getattr__").at(-1)?.parent;
  return hook !== undefined && (isQuoted(own.tree, name) || !refusesOtherNames(hook));
}

/** `globals().update(...)`, `globals()[name] = ...`, `sys.modules[__name__]`. */
function writesGlobals(file: SourceFile): boolean {
  return file.nodesMatching(NAMESPACE_ACCESS).some((node) => {
    const user = node.nodeType === Kind.Name ? node.parent?.parent : undefined;
    if (user?.nodeType === Kind.MemberAccess) return callOf(node) !== undefined && user.d.member.d.value === "update";
    if (user?.nodeType !== Kind.Index) return false;
    return callOf(node)
      ? accessesOf(user).includes("set")
      : user.d.items.some(({ d }) => lastNameOf(d.valueExpr) === "__name__");
  });
}

function refusesOtherNames(hook: ParseNode): boolean {
  if (hook.nodeType !== Kind.Function) return false;
  const nodes = nodesIn(hook.d.suite);
  // The names in a table that comes from another module are not quoted in this one.
  const tables = nodes.flatMap((node): ParseNode[] => {
    if (node.nodeType === Kind.BinaryOperation) return [node.d.rightExpr];
    const isLookUp =
      node.nodeType === Kind.Index || (node.nodeType === Kind.MemberAccess && lastNameOf(node) === "get");
    return isLookUp ? [node.d.leftExpr] : [];
  });
  const isImported = (node: ParseNode): boolean =>
    node.nodeType === Kind.Name && bindersOf(node).some((binder) => declarationOf(binder).kind === "import");
  const names = nodes.map(lastNameOf);
  const forwards = names.includes("getattr") || names.includes("import_module");
  return !tables.some(isImported) && !forwards && names.includes("AttributeError");
}

function mentionsOf(within: ParseNode, name: string): ParseNode[] {
  return sourceFileOf(within).nodesMatching(
    memo(patterns, name, () => new RegExp(`\\b${name.replace(/\W/g, ".")}\\b`, "g")),
    within,
  );
}

const patterns = new Map<string, RegExp>();

function isQuoted(within: ParseNode, name: string): boolean {
  return mentionsOf(within, name).some((node) => node.nodeType === Kind.String && node.d.value === name);
}

/** Whether the attribute may be set dynamically: by `Oven.toast = ...`, `setattr`, `__slots__` or `__setattr__`. */
function isPatched({ node }: Definition, name: string): boolean {
  if (node.nodeType !== Kind.Class) return false;
  const { tree } = sourceFileOf(node);
  const isAssigned = mentionsOf(tree, name).some(({ parent, start }) => {
    if (parent?.nodeType !== Kind.MemberAccess || !accessesOf(parent).includes("set")) return false;
    return lastNameOf(parent.d.leftExpr) === node.d.name.d.value || (node.start <= start && start < endOf(node));
  });
  const { binders } = scopeOwnedBy(node);
  const listsNames = ["__slots__", "__setattr__", "__delattr__"].some((each) => binders.has(each));
  const usesSetattr = mentionsOf(tree, "setattr").some(callOf);
  return isAssigned || (usesSetattr && isQuoted(tree, name)) || (listsNames && isQuoted(node, name));
}

/** Whether a decorator mentions the parameter, as in `@renamed_keyword("old", "new")`. */
export function isNamedByDecorator({ definitions }: ResolvedName, parameter: string): boolean {
  return definitions.some((definition) => decoratorWords(definition).includes(parameter));
}

/** The signature of a function, a method or a class's constructor. `null` if it is overloaded or generated. */
export function signatureAt(namespaces: Namespaces, found: ResolvedName): DeclaredFormal[] | null {
  if (found.kind === "class") {
    const constructors = ["__init__", "__new__"].map((name) => lookUpMember(namespaces, found, name));
    const own = constructors.find((each) => each.state === "present");
    // A decorator, such as `dataclass`, may write a constructor that hides the inherited one.
    const isWritten = found.definitions.some((definition) => decoratorWords(definition).includes("dataclass"));
    return own && !isWritten ? signatureAt(namespaces, own) : null;
  }
  const node = found.definitions.findLast((each) => each.node.nodeType === Kind.Function)?.node;
  if (node?.nodeType !== Kind.Function || found.kind === "property" || decoratorNames(node).includes("overload"))
    return null;
  return signatureOf(node);
}

/** Looks up a dotted name in a library's code. Where the code is too dynamic to tell, the answer is `unknown`. */

import { presenceIn } from "../../catalog/presence/presence.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { exists, type Referent } from "../../python/index/referent.ts";
import { type DeclaredFormal, signatureOf } from "../../python/index/signatures.ts";
import { type ClassNode, decoratorNames, Kind, type ParseNode, walk } from "../../python/syntax/nodes.ts";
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
  const { classes } = withAncestors(namespaces, owner.definitions);
  const definitionsNamed = (member: string): Definition[] =>
    classes.flatMap((each) => membersOf(namespaces, each).get(member) ?? []);
  const all = definitionsNamed(name);
  const definitions = all.filter((definition) => definition.name === all[0]?.name);
  if (definitions.length > 0)
    return present(definitions, [...names, ...definitions.map((definition) => definition.name)], true);
  const statements = owner.definitions.flatMap(({ node }) => (node.nodeType === Kind.Class ? [node] : []));
  const lacksIt = (cls: ClassNode): boolean =>
    presenceIn(namespaces).classes.member(cls, name, true).state === "absent";
  return statements.every(lacksIt) ? ABSENT : { state: "unknown", names };
}

function lookInModule(namespaces: Namespaces, module: Module, name: string): Lookup {
  const referent = namespaces.member(module, name);
  const names = referent.steps.map(({ qualified }) => qualified);
  if (referent.module) return resolvedModule(referent.module, names);
  if (exists(referent)) return present(definitionsOf(namespaces, referent), names, false);
  const { state } = presenceIn(namespaces).of({ module, owner: "", name, via: "module" });
  return state === "absent" ? ABSENT : { state: "unknown", names };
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

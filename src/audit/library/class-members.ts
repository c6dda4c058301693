/** The definitions of a library's names, as the audit compares them. */
import { append, memo } from "../../model/maps.ts";
import { canRun } from "../../python/index/branches.ts";
import { ancestryOf, methodsOf, selfTargetsIn } from "../../python/index/classes.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { scopeOwnedBy } from "../../python/index/scopes.ts";
import { type ClassNode, Kind, type ParseNode, statementAround } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";

/** A statement that defines a name. */
export interface Definition {
  /** Qualified by the module that it is in. */
  name: string;
  file: string;
  node: ParseNode;
}

export function definitionAt(name: string, binder: ParseNode): Definition {
  return { name, file: sourceFileOf(binder).path, node: statementAround(binder) };
}

export function isFunctionOrClass({ node }: Definition): boolean {
  return node.nodeType === Kind.Function || node.nodeType === Kind.Class;
}

const members = new WeakMap<ParseNode, Map<string, Definition[]>>();

/** What a class itself defines: in its body, and on `self` in its methods. Names are as they are written. */
export function membersOf({ sources }: Namespaces, owner: Definition): ReadonlyMap<string, Definition[]> {
  return memo(members, owner.node, () => {
    const found = new Map<string, Definition[]>();
    if (owner.node.nodeType !== Kind.Class) return found;
    const add = (name: string, target: ParseNode): void => {
      if (canRun(sources, target)) append(found, name, definitionAt(`${owner.name}.${name}`, target));
    };
    for (const binder of [...scopeOwnedBy(owner.node).binders.values()].flat()) add(binder.d.value, binder);
    for (const target of methodsOf(owner.node).flatMap(selfTargetsIn)) {
      if (!found.has(target.d.member.d.value)) add(target.d.member.d.value, target);
    }
    return found;
  });
}

/** The classes among some definitions, then their ancestors. `isComplete` says that every base was found. */
export function withAncestors(
  namespaces: Namespaces,
  definitions: Definition[],
): { classes: Definition[]; isComplete: boolean } {
  const own = definitions.flatMap(({ node }) => (node.nodeType === Kind.Class ? [node] : []));
  const { classes, isComplete } = ancestryOf(namespaces, own);
  const described = (node: ClassNode): Definition => {
    const module = namespaces.sources.modules.ofFile(sourceFileOf(node).path);
    return definitionAt(`${module.name}.${scopeOwnedBy(node).path}`, node);
  };
  return { classes: classes.map(described), isComplete };
}

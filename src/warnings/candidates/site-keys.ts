/**
 * Which sites have to be run before a name's warnings are known. Sites are filed under keys: `A.b` is for that name and
 * all within it, `A.` for any member of `A`, `.` for any name of the module, and `=A` for that name alone.
 */
import { append } from "../../model/maps.ts";
import { basesOf } from "../../python/index/classes.ts";
import type { Module } from "../../python/index/modules.ts";
import { scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { mangledPath } from "../../python/syntax/mangling.ts";
import {
  type ClassNode,
  callOf,
  type FunctionNode,
  Kind,
  lastNameOf,
  type ModuleNode,
  type ParseNode,
  stringOf,
  walk,
} from "../../python/syntax/nodes.ts";
import { bodyOf, namesWrittenBy } from "../interpreter/body.ts";
import { type Site, siteAt } from "./sites.ts";

const CONSTRUCTS = /^(?:__init__|__new__|_missing_)$/;
const LOOKUP_HOOK = /^__(?:getattr|getattribute|setattr)__$/;
/** In characters. A longer statement is a table of data. */
const MAX_WRAPPING_STATEMENT = 2000;

export function sitesByKey(sites: Site[]): Map<string, Site[]> {
  const byKey = new Map<string, Site[]>();
  for (const site of sites) for (const key of new Set(keysOf(site))) append(byKey, mangledPath(key), site);
  return byKey;
}

/** The keys that bear on a dotted name, the outermost first. The module's own name is empty. */
export function keysFor(path: string): string[] {
  const parts = path ? path.split(".") : [];
  const owners = parts.map((_, at) => parts.slice(0, at + 1).join("."));
  return [".", ...owners.flatMap((owner) => (owner === path ? [owner, `=${owner}`] : [owner, `${owner}.`]))];
}

/** The subclasses that have a constructor, which may call one that warns. These sites have no mentions. */
export function subclassSites(module: Module, owner: ModuleNode | ClassNode): Site[] {
  const binders = [...scopeOwnedBy(owner).binders.values()].flat();
  const classes = binders.flatMap(({ parent }) => (parent?.nodeType === Kind.Class ? parent : []));
  return classes.flatMap((cls) => {
    const { binders: members } = scopeOwnedBy(cls);
    const counts = basesOf(cls).length > 0 && (members.has("__init__") || members.has("__new__"));
    return [...(counts ? [siteAt(module, cls)] : []), ...subclassSites(module, cls)];
  });
}

/** The later assignments beside a function that use it as a value, such as `size = property(_get_size)`. */
export function statementsWrapping(func: FunctionNode): ParseNode[] {
  const { owner } = scopeOf(func);
  if (owner.nodeType !== Kind.Module && owner.nodeType !== Kind.Class) return [];
  const usesFunction = (value: ParseNode): boolean => {
    let uses = false;
    walk(value, (node) => {
      uses ||= node.nodeType === Kind.Name && node.d.value === func.d.name.d.value && !callOf(node);
    });
    return uses;
  };
  return [...bodyOf(owner).written.keys()].filter(
    (each) =>
      each.nodeType === Kind.Assignment &&
      each.start > func.start &&
      each.length <= MAX_WRAPPING_STATEMENT &&
      usesFunction(each.d.rightExpr),
  );
}

/** A name that may be deprecated. */
export interface Suspect {
  name: string;
  /** Where to ask whether it is: a file, and the dotted name in it. Absent when only a run could say. */
  at?: [file: string, path: string];
}

/** The names that a site may bind. A constructor stands for its class too. */
export function suspectsAt({ module, statement, classes }: Site, patches: boolean): Suspect[] {
  const owners = classes.map(({ d }) => d.name.d.value);
  const own = (name: string): Suspect =>
    patches ? { name } : { name, at: [module.source as string, [...owners, name].join(".")] };
  if (statement.nodeType !== Kind.Function && statement.nodeType !== Kind.Class) {
    const attribute = statement.nodeType === Kind.Assignment ? lastNameOf(statement.d.leftExpr) : "";
    return [...new Set([...namesWrittenBy(statement), attribute, ...quotedNamesIn([statement])])].map(own);
  }
  const name = statement.d.name.d.value;
  const constructed = CONSTRUCTS.test(name) ? owners.slice(-1).map((each) => ({ name: each })) : [];
  return [...[name, ...quotedNamesIn(statement.d.decorators)].map(own), ...constructed];
}

function keysOf({ statement, classes, mentions }: Site): string[] {
  const owner = classes.map(({ d }) => d.name.d.value).join(".");
  const inScope = (name: string): string => (owner ? `${owner}.${name}` : name);
  // A decorator may make a module's `__getattr__` out of a class.
  if (classes[0]?.d.name.d.value === "__getattr__") return ["."];
  if (statement.nodeType !== Kind.Function && statement.nodeType !== Kind.Class) return [`${owner}.`];
  const name = statement.d.name.d.value;
  if (LOOKUP_HOOK.test(name)) return [`${owner}.`];
  // A decorator that is given a name may bind it, as an old name for what it decorates.
  const keys = [name, ...quotedNamesIn(statement.d.decorators)].map(inScope);
  if (statement.nodeType === Kind.Class)
    return mentions.length > 0 ? keys : [`${inScope(name)}.__init__`, `${inScope(name)}.__new__`, `=${inScope(name)}`];
  const wrappers = mentions.length > 0 ? statementsWrapping(statement).flatMap(namesWrittenBy).map(inScope) : [];
  return [...keys, ...wrappers, ...(CONSTRUCTS.test(name) ? [`=${owner}`] : [])];
}

function quotedNamesIn(roots: ParseNode[]): string[] {
  const names: string[] = [];
  for (const root of roots) walk(root, (node) => names.push(stringOf(node) ?? ""));
  return names.filter((name) => /^[A-Za-z_]\w*$/.test(name));
}

/** The public modules, names, members and parameters of one version that the next no longer has. */

import { isUnconditional, parametersOf } from "../../model/condition.ts";
import { lastPart, qualifiedName, type Target } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { Kind } from "../../python/syntax/nodes.ts";
import type { Item } from "../inventory/inventory.ts";
import { subjectOf } from "../inventory/overlap.ts";
import { membersOf, withAncestors } from "../library/class-members.ts";
import type { Library } from "../library/library.ts";
import {
  isNamedByDecorator,
  lookUp,
  lookUpMember,
  type ResolvedName,
  resolvedModule,
  signatureAt,
} from "../library/lookup.ts";
import { exportedNames, isPrivate, publicModules } from "../library/public-api.ts";

export interface Removal {
  targets: Target[];
  /** The qualified name of its definition. */
  defined: string;
  /** Every qualified name that it went by, private ones included. */
  names: string[];
  parameter: LostParameter | null;
  place: { path: string; line: number };
}

export interface LostParameter {
  name: string;
  /** The new parameter in its position, which calls that pass it by position now fill. */
  successor: string | null;
}

const MAX_NESTING = 4;

/** What each version declares deprecated. */
interface Inventories {
  before: Item[];
  after: Item[];
}

export function removalsBetween(older: Library, newer: Library, inventories: Inventories): Removal[] {
  const walk = new RemovalFinder(older, newer, inventories);
  for (const module of publicModules(older)) walk.module(module);
  return [...walk.gone.values()];
}

class RemovalFinder {
  /** By definition, so that what had several names, or was inherited, is one removal. */
  readonly gone = new Map<string, Removal>();
  private readonly old: Namespaces;
  private readonly new: Namespaces;

  constructor(
    private readonly older: Library,
    newer: Library,
    private readonly inventories: Inventories,
  ) {
    this.old = older.catalog.namespaces;
    this.new = newer.catalog.namespaces;
  }

  module(module: Module): void {
    const { modules } = this.new.sources;
    const was = resolvedModule(module, []);
    if (!holdsCode(this.old, module)) return;
    const now = modules.resolve(module.name);
    if (!now) {
      // Submodules of a removed package are not listed, and a module may live on as an attribute of its package.
      const isImplied = module.parent !== null && !modules.resolve(module.parent.name);
      if (!isImplied && lookUp(this.new, module.name).state !== "present") this.note(was, module.name, "");
      return;
    }
    const served = this.inventories.before
      .filter(
        ({ target, when }) =>
          target.module === module.name && /^[^._][^.]*$/.test(target.name) && isUnconditional(when),
      )
      .map(({ target }) => target.name);
    for (const name of new Set([...exportedNames(this.old, module), ...served])) {
      if (name.startsWith("__") && name !== "__version__") continue;
      this.member(was, resolvedModule(now, []), module.name, [name]);
    }
  }

  private member(oldOwner: ResolvedName, newOwner: ResolvedName, module: string, path: string[]): void {
    const name = path.at(-1) ?? "";
    const was = lookUpMember(this.old, oldOwner, name);
    if (
      was.state === "absent" ||
      (was.state === "present" &&
        was.module &&
        this.older.modules.includes(was.module) &&
        was.module.name === `${module}.${name}`)
    )
      return;
    const now = lookUpMember(this.new, newOwner, name);
    const old: ResolvedName = was.state === "present" ? was : { ...oldOwner, kind: "attribute", names: was.names };
    if (now.state === "absent") this.note(old, module, path.join("."));
    if (now.state !== "present" || was.state !== "present" || !this.isOwn(was) || was.module) return;
    for (const parameter of this.lostParameters(was, now)) this.note(was, module, path.join("."), parameter);
    if (was.kind !== "class" || now.kind !== "class" || path.length > MAX_NESTING) return;
    for (const member of this.publicMembers(was)) this.member(was, now, module, [...path, member]);
  }

  /** Whether the library itself defines it. Changes to what it re-exports from a dependency are not its own. */
  private isOwn({ definitions }: Pick<ResolvedName, "definitions">): boolean {
    const tops = this.older.roots.map(({ name }) => name.split(".")[0]);
    return definitions.some(({ name }) => tops.includes(name.split(".")[0]));
  }

  private publicMembers(found: ResolvedName): Set<string> {
    const classes = withAncestors(this.old, found.definitions).classes.filter((definition) =>
      this.isOwn({ definitions: [definition] }),
    );
    const members = classes.flatMap((definition) => [...membersOf(this.old, definition)]);
    const isApi = ([name, definitions]: (typeof members)[number]): boolean =>
      !isPrivate(name) &&
      subjectOf(`.${name}`) !== "" &&
      (!name.startsWith("_") || definitions.some(({ node }) => node.nodeType === Kind.Function));
    return new Set(members.filter(isApi).map(([name]) => name));
  }

  private lostParameters(was: ResolvedName, now: ResolvedName): LostParameter[] {
    if (was.names[0]?.endsWith("__")) return [];
    const made = was.kind === "class" ? lookUpMember(this.old, was, "__init__") : undefined;
    if (made?.state === "present" && !this.isOwn(made)) return [];
    const [before, after] = [signatureAt(this.old, was), signatureAt(this.new, now)];
    if (!before || !after || after.some(({ kind }) => kind === "kwargs")) return [];
    // A decorator may go on accepting a keyword, with a warning.
    const accepted = this.inventories.after
      .filter(({ names }) => names.some((name) => now.names.includes(name)))
      .flatMap(({ when }) => parametersOf(when));
    return before
      .filter(({ kind, name }) => (kind === "either" || kind === "keyword") && !isPrivate(name))
      .filter(({ name }) => !accepted.includes(name) && !after.some((each) => each.name === name))
      .filter(({ name }) => !isNamedByDecorator(now, name))
      .map((lost) => {
        const next = lost.kind === "either" ? after[before.indexOf(lost)] : undefined;
        const isNew = next && next.kind !== "keyword" && !before.some(({ name }) => name === next.name);
        return { name: lost.name, successor: isNew ? next.name : null };
      });
  }

  private note(was: ResolvedName, module: string, name: string, parameter: LostParameter | null = null): void {
    const target: Target = { domain: "py", module, name, kind: was.kind };
    const definition = was.definitions.at(-1);
    const defined =
      definition && lastPart(definition.name) === lastPart(name) ? definition.name : qualifiedName(target);
    const path = definition?.file ?? was.module?.source ?? was.module?.stub ?? was.module?.folders[0] ?? "";
    const line = definition
      ? this.old.sources
          .file(path)
          .lineAt(
            (definition.node.nodeType === Kind.Function || definition.node.nodeType === Kind.Class
              ? definition.node.d.name
              : definition.node
            ).start,
          )
      : 1;
    const gone = memo(this.gone, `${defined} ${parameter?.name}`, () => ({
      targets: [],
      defined,
      names: [],
      parameter,
      place: { path, line },
    }));
    gone.targets.push(target);
    gone.names.push(qualifiedName(target), ...was.names, ...this.constructorNames(was, parameter));
  }

  private constructorNames(was: ResolvedName, parameter: LostParameter | null): string[] {
    const found = parameter !== null && was.kind === "class" ? lookUpMember(this.old, was, "__init__") : undefined;
    return found?.state === "present" ? found.names : [];
  }
}

/** Any folder is a namespace package, even one of data. */
function holdsCode(namespaces: Namespaces, module: Module): boolean {
  return (
    !module.isNamespace || namespaces.sources.modules.submodules(module).some((each) => holdsCode(namespaces, each))
  );
}

/** The public modules, names, members and parameters of one version that the next no longer has. */

import { type Api, presenceIn } from "../../catalog/presence/presence.ts";
import { Versions } from "../../catalog/presence/versions.ts";
import { isUnconditional } from "../../model/condition.ts";
import { lastPart, qualifiedName, type Target } from "../../model/deprecation.ts";
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/index/modules.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { Kind } from "../../python/syntax/nodes.ts";
import type { Item } from "../inventory/inventory.ts";
import { subjectOf } from "../inventory/overlap.ts";
import { membersOf, withAncestors } from "../library/class-members.ts";
import type { Library } from "../library/library.ts";
import { lookUp, lookUpMember, type ResolvedName, resolvedModule, signatureAt } from "../library/lookup.ts";
import { exportedNames, isPrivate, publicModules } from "../library/public-api.ts";

export interface Removal {
  targets: Target[];
  /** The qualified name of its definition. */
  defined: string;
  /** Every qualified name that it went by, private ones included. */
  names: string[];
  parameter: LostParameter | null;
  /** A name under which both versions have the very same object, when only some of its names are gone. */
  survivor: string | null;
  place: { path: string; line: number };
}

export interface LostParameter {
  name: string;
  /** The new parameter in its position, which calls that pass it by position now fill. */
  successor: string | null;
}

const MAX_NESTING = 4;

/** `deprecated` is what the older version declares. It has the names that only a `__getattr__` serves. */
export function removalsBetween(older: Library, newer: Library, deprecated: Item[]): Removal[] {
  const walk = new RemovalFinder(older, newer, deprecated);
  for (const module of publicModules(older)) walk.module(module);
  return [...walk.gone.values()].map((removal) => ({
    ...removal,
    survivor: removal.parameter ? null : (walk.survivors.get(removal.defined) ?? null),
  }));
}

class RemovalFinder {
  /** By definition, so that what had several names, or was inherited, is one removal. */
  readonly gone = new Map<string, Removal>();
  /** For each definition, the first of its public names that is not gone. */
  readonly survivors = new Map<string, string>();
  private readonly old: Namespaces;
  private readonly new: Namespaces;
  private readonly versions: Versions;

  constructor(
    private readonly older: Library,
    newer: Library,
    private readonly deprecated: Item[],
  ) {
    this.old = older.catalog.namespaces;
    this.new = newer.catalog.namespaces;
    this.versions = new Versions(presenceIn(this.old), presenceIn(this.new));
  }

  module(module: Module): void {
    const was = resolvedModule(module, []);
    if (!holdsCode(this.old, module)) return;
    const now = this.versions.moduleFor(module);
    if (!now) {
      // Submodules of a removed package are not listed, and a module may live on as an attribute of its package.
      const { parent } = module;
      const isGone = (via: Api["via"]): boolean =>
        !parent || this.versions.of({ module: parent, owner: "", name: lastPart(module.name), via }).state === "absent";
      if (isGone("import") && lookUp(this.new, module.name).state !== "present") this.note(was, module.name, "");
      return;
    }
    const served = this.deprecated
      .filter(
        ({ target, when }) =>
          target.module === module.name && /^[^._][^.]*$/.test(target.name) && isUnconditional(when),
      )
      .map(({ target }) => target.name);
    for (const name of new Set([...exportedNames(this.old, module), ...served])) {
      if (name.startsWith("__") && name !== "__version__") continue;
      this.member(was, resolvedModule(now, []), module, [name]);
    }
  }

  private member(oldOwner: ResolvedName, newOwner: ResolvedName, module: Module, path: string[]): void {
    const name = path.at(-1) ?? "";
    const was = lookUpMember(this.old, oldOwner, name);
    if (
      was.state === "absent" ||
      (was.state === "present" &&
        was.module &&
        this.older.modules.includes(was.module) &&
        was.module.name === `${module.name}.${name}`)
    )
      return;
    const now = lookUpMember(this.new, newOwner, name);
    const old: ResolvedName = was.state === "present" ? was : { ...oldOwner, kind: "attribute", names: was.names };
    const api: Api = { module, owner: path.slice(0, -1).join("."), name, via: path.length > 1 ? "instance" : "module" };
    if (this.versions.of(api).state === "absent") {
      this.note(old, module.name, path.join("."));
      return;
    }
    if (was.state !== "present" || was.module) return;
    const defined = was.definitions.at(-1)?.name;
    if (defined && !api.owner) memo(this.survivors, defined, () => `${module.name}.${name}`);
    if (now.state !== "present" || !this.isOwn(was)) return;
    for (const parameter of this.lostParameters(was, now, api)) this.note(was, module.name, path.join("."), parameter);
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

  private lostParameters(was: ResolvedName, now: ResolvedName, api: Api): LostParameter[] {
    if (was.names[0]?.endsWith("__")) return [];
    const made = was.kind === "class" ? lookUpMember(this.old, was, "__init__") : undefined;
    if (made?.state === "present" && !this.isOwn(made)) return [];
    const [before, after] = [signatureAt(this.old, was), signatureAt(this.new, now)];
    if (!before || !after) return [];
    return before
      .filter(({ kind, name }) => (kind === "either" || kind === "keyword") && !isPrivate(name))
      .filter(({ name }) => !after.some((each) => each.name === name))
      .filter(({ name }) => this.versions.of({ ...api, keyword: name }).state === "absent")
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
      survivor: null,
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

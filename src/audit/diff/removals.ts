/** The public modules, names, members and parameters of one version that the next no longer has. */

import { isUnconditional, parametersOf } from "../../model/condition.ts";
import { lastPart, qualifiedName, type Target } from "../../model/deprecation.ts";
import { LineMap } from "../../model/line-map.ts";
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/modules.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import { isNamedByDecorator, lookInside, lookUp, type Present, presentModule, signatureAt } from "../library/lookup.ts";
import { lineageOf, membersOf } from "../library/class-members.ts";
import type { Item } from "../inventory/inventory.ts";
import type { Library } from "../library/library.ts";
import { subjectOf } from "../inventory/overlap.ts";
import { isPrivate, offeredBy, publicModules } from "../library/public-api.ts";

export interface Gone {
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

export function goneBetween(older: Library, newer: Library, inventories: Inventories): Gone[] {
  const walk = new Walk(older, newer, inventories);
  for (const module of publicModules(older)) walk.module(module);
  return [...walk.gone.values()];
}

class Walk {
  /** By definition, so that what had several names, or was inherited, is one removal. */
  readonly gone = new Map<string, Gone>();
  private readonly old: Namespaces;
  private readonly new: Namespaces;
  private readonly lines = new Map<string, LineMap>();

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
    const was = presentModule(module, []);
    if (!holdsCode(this.old, module)) return;
    const now = modules.resolve(module.name);
    if (!now) {
      // The removal of a package says it all, and a module may live on as an attribute of its package.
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
    for (const name of new Set([...offeredBy(this.old, module), ...served])) {
      if (name.startsWith("__") && name !== "__version__") continue;
      this.member(was, presentModule(now, []), module.name, [name]);
    }
  }

  private member(oldOwner: Present, newOwner: Present, module: string, path: string[]): void {
    const name = path.at(-1) ?? "";
    const was = lookInside(this.old, oldOwner, name);
    if (
      was.state === "absent" ||
      (was.state === "present" &&
        was.module &&
        this.older.modules.includes(was.module) &&
        was.module.name === `${module}.${name}`)
    )
      return;
    const now = lookInside(this.new, newOwner, name);
    const old: Present = was.state === "present" ? was : { ...oldOwner, kind: "attribute", names: was.names };
    if (now.state === "absent") this.note(old, module, path.join("."));
    if (now.state !== "present" || was.state !== "present" || !this.isOwn(was) || was.module) return;
    for (const parameter of this.lostParameters(was, now)) this.note(was, module, path.join("."), parameter);
    if (was.kind !== "class" || now.kind !== "class" || path.length > MAX_NESTING) return;
    for (const member of this.publicMembers(was)) this.member(was, now, module, [...path, member]);
  }

  /** What the library takes from elsewhere changes with that, not with the library. */
  private isOwn({ sites }: Pick<Present, "sites">): boolean {
    const tops = this.older.roots.map(({ name }) => name.split(".")[0]);
    return sites.some(({ name }) => tops.includes(name.split(".")[0]));
  }

  private publicMembers(found: Present): Set<string> {
    const classes = lineageOf(this.old, found.sites).classes.filter((site) => this.isOwn({ sites: [site] }));
    const members = classes.flatMap((site) => [...membersOf(this.old, site)]);
    const isApi = ([name, sites]: (typeof members)[number]): boolean =>
      !isPrivate(name) &&
      subjectOf(`.${name}`) !== "" &&
      (!name.startsWith("_") || sites.some(({ block }) => block.kind === "def"));
    return new Set(members.filter(isApi).map(([name]) => name));
  }

  private lostParameters(was: Present, now: Present): LostParameter[] {
    if (this.sameHeader(was, now) || was.names[0]?.endsWith("__")) return [];
    const made = was.kind === "class" ? lookInside(this.old, was, "__init__") : undefined;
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
      .filter(({ name }) => !isNamedByDecorator(this.new, now, name))
      .map((lost) => {
        const next = lost.kind === "either" ? after[before.indexOf(lost)] : undefined;
        const isNew = next && next.kind !== "keyword" && !before.some(({ name }) => name === next.name);
        return { name: lost.name, successor: isNew ? next.name : null };
      });
  }

  /** Most functions do not change, and this spares parsing them. */
  private sameHeader(was: Present, now: Present): boolean {
    const header = (namespaces: Namespaces, { sites }: Present): string =>
      sites.map(({ file, block }) => namespaces.sources.text(file).slice(block.headerStart, block.headerEnd)).join();
    return was.kind !== "class" && header(this.old, was) === header(this.new, now);
  }

  private note(was: Present, module: string, name: string, parameter: LostParameter | null = null): void {
    const target: Target = { domain: "py", module, name, kind: was.kind };
    const site = was.sites.at(-1);
    const defined = site && lastPart(site.name) === lastPart(name) ? site.name : qualifiedName(target);
    const path = site?.file ?? was.module?.source ?? was.module?.stub ?? was.module?.folders[0] ?? "";
    const line = site
      ? memo(this.lines, path, () => new LineMap(this.old.sources.text(path))).lineAt(site.block.headerStart)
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

  private constructorNames(was: Present, parameter: LostParameter | null): string[] {
    const found = parameter !== null && was.kind === "class" ? lookInside(this.old, was, "__init__") : undefined;
    return found?.state === "present" ? found.names : [];
  }
}

/** Any folder is a namespace package, even one of data. */
function holdsCode(namespaces: Namespaces, module: Module): boolean {
  return (
    !module.isNamespace || namespaces.sources.modules.submodules(module).some((each) => holdsCode(namespaces, each))
  );
}

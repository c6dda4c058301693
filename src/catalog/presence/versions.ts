/** Puts to a newer version of a library the question that was put to an older one. */
import { lastPart } from "../../model/deprecation.ts";
import { type Module, unitOf } from "../../python/index/modules.ts";
import { scopeOwnedBy } from "../../python/index/scopes.ts";
import { ABSENT, type Answer, UNKNOWN } from "./answer.ts";
import { leavesOut } from "./keywords.ts";
import type { Api, Presence } from "./presence.ts";

/** Two environments that differ in the versions of some libraries. */
export class Versions {
  constructor(
    readonly older: Presence,
    readonly newer: Presence,
  ) {}

  /** What the newer version says of an API that the older one has. */
  of(api: Api): Answer {
    const later = this.counterpartOf(api);
    if (!later) return UNKNOWN;
    const answer = this.newer.of(later);
    return answer.state === "unknown" && answer.openings && this.hadOpenings(api, answer.openings) ? ABSENT : answer;
  }

  /** Whether the newer version's class statements have no such member or parameter, whatever else might supply it. */
  hasLostDefinition(api: Api): boolean {
    const later = api.owner ? this.counterpartOf(api) : undefined;
    const cls = later && this.newer.ownerOf(later);
    if (!later || !cls || !this.newer.classes.lineageOf(cls).isComplete) return false;
    const { keyword } = api;
    const binders = this.newer.definitionsOf(later);
    return keyword ? binders.length > 0 && binders.every((each) => leavesOut(each, keyword)) : binders.length === 0;
  }

  /** A class may have moved to another file. It is then found under the name that a package above it exports. */
  counterpartOf(api: Api): Api | undefined {
    const homes = [api.module];
    const cls = this.older.ownerOf(api);
    for (let above = api.module.parent; cls && above; above = above.parent)
      if (this.older.ownerOf({ module: above, owner: api.owner }) === cls) homes.push(above);
    return homes
      .flatMap((home) => this.moduleFor(home) ?? [])
      .map((module) => ({ ...api, module }))
      .find((later) => !api.owner || this.newer.ownerOf(later));
  }

  moduleFor({ home, name, source, stub }: Module): Module | undefined {
    const { modules } = this.newer.namespaces.sources;
    const file = source ?? stub;
    // A script is not found by its name.
    return (
      modules.resolve(name) ?? (home === "project" && file && !name.includes(".") ? modules.ofFile(file) : undefined)
    );
  }

  /** Whether the newer environment has other code for the package that a module belongs to. */
  isReplaced(module: Module): boolean {
    const unit = unitOf(module);
    const later = unit.home === "installed" ? this.moduleFor(unit) : unit;
    return later?.source !== unit.source || (!unit.source && later.stub !== unit.stub);
  }

  /** The names of the methods that some class may have lost, by the text of both versions. Inference starts from names. */
  methodsAtRisk(packages: Module[]): string[] {
    return packages
      .filter((unit) => this.isReplaced(unit))
      .flatMap((unit) => {
        const later = this.moduleFor(unit);
        const kept = new Set(later ? methodsIn(this.newer, later) : []);
        return methodsIn(this.older, unit).filter((method) => !kept.has(method));
      })
      .map(lastPart);
  }

  /**
   * A `__getattr__` or a `setattr` that was there while the member had a definition of its own is for something else,
   * as that of a data frame is for its columns. So it does not keep the member alive.
   */
  private hadOpenings(api: Api, openings: string[]): boolean {
    const { classes } = this.older;
    const cls = this.older.ownerOf(api);
    if (!cls || !classes.lineageOf(cls).classes.some((each) => scopeOwnedBy(each).binders.has(api.name))) return false;
    const before = classes.labelsOf(cls, api.name, api.via === "instance");
    return openings.every((label) => before.includes(label));
  }
}

const CLASS_OR_METHOD = /^class (\w+)|^[ \t]+(?:async )?def (\w+)/gm;

/** Each is written `Class.method`. */
function methodsIn({ searches, namespaces }: Presence, unit: Module): string[] {
  let owner = "";
  return searches
    .modulesAround(unit)
    .flatMap(({ source, stub }) => [source ?? [], stub ?? []].flat())
    .flatMap((path) => [...namespaces.sources.untrackedText(path).matchAll(CLASS_OR_METHOD)])
    .flatMap(([, cls, method]) => {
      owner = cls ?? owner;
      return method ? `${owner}.${method}` : [];
    });
}

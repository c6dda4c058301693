/** Finds the member names that mean a deprecated API whatever the receiver, as every class that has one deprecates it. */

import { append, memo } from "../model/maps.ts";
import { type Module, unitOf } from "../python/index/modules.ts";
import { modulesIn } from "../python/index/package-modules.ts";
import { scopeOf, scopeOwnedBy } from "../python/index/scopes.ts";
import type { Sources } from "../python/index/sources.ts";
import { type ClassNode, Kind, type ParseNode } from "../python/syntax/nodes.ts";
import type { Reach } from "./candidate-names.ts";
import type { Catalog } from "./catalog.ts";
import { isWhole, type StagedDeprecation } from "./staged.ts";

/** An indented `def name(` or `self.name =`, or `name =` one level deep. The tree says whether it makes a member. */
const MAY_DEFINE = /^[ \t]+(?:async )?def (\w+)|^(?: {4}|\t|[ \t]+self\.)(\w+)(?= ?[=:][^=])/gm;

/** A name that more classes have is not deprecated in all of them, or not worth the reading. */
const MAX_DEFINITIONS = 12;

type Definition = [path: string, offset: number];

export class UniqueMembers {
  private readonly settled = new Map<string, StagedDeprecation[]>();
  private readonly definedOutside = new Map<string, boolean>();
  private readonly indexes = new Map<Module, Map<string, Definition[]>>();

  constructor(
    private readonly catalog: Catalog,
    private readonly reach: Reach,
  ) {}

  /** Empty unless each class that has the name, in Python itself and in the imported packages, deprecates it. */
  inLibraries(name: string): StagedDeprecation[] {
    return memo(this.settled, name, () => {
      const { sources } = this.catalog;
      const builtins = sources.modules.resolve("builtins")?.stub;
      if (builtins && sources.untrackedText(builtins).includes(`  def ${name}(`)) return [];
      const definitions = this.reach.packages.flatMap((unit) => this.definitionsOf(unit, name));
      return (definitions.length <= MAX_DEFINITIONS && this.deprecationsOfAll(definitions, name)) || [];
    });
  }

  /** Whether a class of some other installed package within reach has the name. */
  isDefinedOutside(library: Module, name: string): boolean {
    const { sources } = this.catalog;
    return memo(this.definedOutside, `${unitOf(library).name} ${name}`, () =>
      [...this.reach.packages, ...this.reach.foundations]
        .filter((unit) => unit.home === "installed" && unit !== unitOf(library))
        .flatMap((unit) => this.definitionsOf(unit, name))
        .some(([path, offset]) => classGivenMember(sources.file(path).nodeAt(offset))),
    );
  }

  /** Whether a class in one of these files has the name and does not deprecate it. */
  isTakenIn(files: string[], name: string): boolean {
    return !this.deprecationsOfAll(definitionsIn(this.catalog.sources, files).get(name) ?? [], name);
  }

  private definitionsOf(unit: Module, name: string): Definition[] {
    const { recall, sources } = this.reach.storeOf(unit);
    const index = (): Map<string, Definition[]> => definitionsIn(sources, filesOf(sources, unit));
    return recall(
      `members ${name}`,
      () =>
        memo(this.indexes, unit, index)
          .get(name)
          ?.slice(0, MAX_DEFINITIONS + 1) ?? [],
    );
  }

  /** Those of the first class. `undefined` when some class has none. */
  private deprecationsOfAll(definitions: Definition[], name: string): StagedDeprecation[] | undefined {
    const { catalog } = this;
    let first: StagedDeprecation[] | undefined;
    for (const [path, offset] of definitions) {
      const cls = classGivenMember(catalog.sources.file(path).nodeAt(offset));
      const members = cls && catalog.membersOf(catalog.sources.modules.ofFile(path), scopeOwnedBy(cls).path);
      const deprecations = members?.get(name).filter(isWhole);
      if (deprecations?.length === 0) return undefined;
      first ??= deprecations;
    }
    return first ?? [];
  }
}

function filesOf({ modules }: Sources, unit: Module): string[] {
  return modulesIn(modules, unit).flatMap(
    ({ home, source, stub }) => (home === "stdlib" ? (stub ?? source) : (source ?? stub)) ?? [],
  );
}

function definitionsIn(sources: Sources, files: string[]): Map<string, Definition[]> {
  const found = new Map<string, Definition[]>();
  for (const path of files) {
    for (const { 0: whole, 1: method, 2: variable, index } of sources.untrackedText(path).matchAll(MAY_DEFINE))
      append(found, method ?? variable ?? "", [path, index + whole.length - 1]);
  }
  return found;
}

function classGivenMember(node: ParseNode): ClassNode | undefined {
  if (node.nodeType !== Kind.Name) return undefined;
  const scope = scopeOf(node);
  const isAttribute = scope.attributeTargets.some(({ d }) => d.member === node);
  const owner = isAttribute
    ? scope.parent?.owner
    : scope.bindersOf(node.d.value).includes(node)
      ? scope.owner
      : undefined;
  return owner?.nodeType === Kind.Class ? owner : undefined;
}

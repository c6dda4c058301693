/** Finds the member names that mean a deprecated API whatever the receiver, as every class that has one deprecates it. */
import { append, memo } from "../model/maps.ts";
import { modulesIn } from "../python/index/package-modules.ts";
import { scopeOf, scopeOwnedBy } from "../python/index/scopes.ts";
import { type ClassNode, Kind, type ParseNode } from "../python/syntax/nodes.ts";
import type { Reach } from "./candidate-names.ts";
import type { Catalog } from "./catalog.ts";
import { isWhole, type StagedDeprecation } from "./staged.ts";

/** An indented `def name(`, `name =`, `name:` or `self.name =`. The tree then says whether it makes a member. */
const MAY_DEFINE = /^[ \t]+(?:(?:async )?def (\w+)|(?:\w+\.)?(\w+)(?= ?[=:][^=]))/gm;

export class UniqueMembers {
  private readonly settled = new Map<string, StagedDeprecation[]>();
  private readonly definitions = new Map<string, Map<string, number[]>>();
  private libraries: string[] | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly reach: Reach,
  ) {}

  /** `projectFiles` are those that spell the name. Empty when some class within reach has it and does not deprecate it. */
  deprecationsOf(name: string, projectFiles: readonly string[]): StagedDeprecation[] {
    return memo(this.settled, name, () => {
      let first: StagedDeprecation[] = [];
      for (const path of [...projectFiles, ...this.libraryFiles()]) {
        const module = this.catalog.sources.modules.ofFile(path);
        for (const cls of this.classesDefining(path, name)) {
          const deprecations = this.catalog.membersOf(module, scopeOwnedBy(cls).path).get(name).filter(isWhole);
          if (deprecations.length === 0) return [];
          if (first.length === 0) first = deprecations;
        }
      }
      return first;
    });
  }

  private libraryFiles(): string[] {
    const { modules } = this.catalog.sources;
    this.libraries ??= [modules.resolve("builtins") ?? [], this.reach.packages]
      .flat()
      .flatMap((unit) => modulesIn(modules, unit))
      .flatMap(({ home, source, stub }) => (home === "stdlib" ? (stub ?? source ?? []) : (source ?? stub ?? [])));
    return this.libraries;
  }

  private *classesDefining(path: string, name: string): Generator<ClassNode> {
    const { sources } = this.catalog;
    const offsets = memo(this.definitions, path, () => {
      const found = new Map<string, number[]>();
      for (const { 0: whole, 1: method, 2: variable, index } of sources.text(path).matchAll(MAY_DEFINE))
        if (this.reach.names.has(method ?? variable ?? ""))
          append(found, method ?? variable ?? "", index + whole.length - 1);
      return found;
    });
    for (const offset of offsets.get(name) ?? []) {
      const cls = classGivenMember(sources.file(path).nodeAt(offset));
      if (cls) yield cls;
    }
  }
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

import { append, memo } from "../../model/maps.ts";
import type { Block } from "../../python/blocks.ts";
import { statementsOf } from "../../python/branches.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import { targetsIn } from "../../python/outline.ts";
import { splitOutsideBrackets } from "../../python/version-tests.ts";

/** A statement that defines something. */
export interface Site {
  /** Qualified by the module that it is in. */
  name: string;
  file: string;
  block: Block;
}

const members = new WeakMap<Block, Map<string, Site[]>>();

/** What a class itself defines: in its body, and on `self` in its methods. */
export function membersOf(namespaces: Namespaces, owner: Site): ReadonlyMap<string, Site[]> {
  return memo(members, owner.block, () => {
    const { file } = owner;
    const text = namespaces.sources.text(file);
    const found = new Map<string, Site[]>();
    const add = (name: string, block: Block): void =>
      append(found, name, { name: `${owner.name}.${name}`, file, block });
    const statements = [...statementsOf(text, owner.block.members, (test) => namespaces.versionTruthIn(file, test))];
    const live = statements.filter(({ branch }) => branch !== "never");
    for (const { block, start } of live) {
      for (const name of block.kind === "other" ? targetsIn(text.slice(start, block.end)).names : [block.name])
        add(name, block);
    }
    for (const { block } of live.filter((each) => each.block.kind === "def")) {
      for (const name of assignedOnSelf(text.slice(block.headerEnd, block.end))) {
        if (!found.has(name)) add(name, { ...block, kind: "other" });
      }
    }
    return found;
  });
}

function assignedOnSelf(body: string): string[] {
  const targets =
    body.match(/^[ \t]*(?:\(?(?:self|cls)\.\w+\)?[ \t]*(?:,|:[^=\n]+=|=(?!=))[ \t]*)+(?<==[ \t]*)/gm) ?? [];
  return targets.flatMap((each) => [...each.matchAll(/(?:self|cls)\.(\w+)/g)].map(([, name = ""]) => name));
}

export interface Lineage {
  /** The class, then its ancestors. */
  classes: Site[];
  /** Every base was found. */
  isComplete: boolean;
}

const EMPTY_BASE = /^(?:\w+\.)?(?:object|Generic|Protocol|ABC)$/;

export function lineageOf(namespaces: Namespaces, sites: Site[]): Lineage {
  const lineage: Lineage = { classes: [], isComplete: true };
  const visit = (site: Site): void => {
    if (lineage.classes.some(({ block }) => block === site.block)) return;
    lineage.classes.push(site);
    for (const base of baseExpressions(namespaces.sources.text(site.file), site.block)) {
      const found = classesNamed(namespaces, site.file, base);
      lineage.isComplete &&= found.length > 0;
      found.forEach(visit);
    }
  };
  sites.filter(({ block }) => block.kind === "class").forEach(visit);
  return lineage;
}

function baseExpressions(text: string, { headerStart, headerEnd }: Block): string[] {
  const header = text.slice(headerStart, headerEnd).replace(/#.*/g, "");
  const opening = /^\s*class\s+[^\s[(:]+\s*(?:\[.*?\]\s*)?\(/s.exec(header)?.[0];
  const [list = ""] = opening ? splitOutsideBrackets(header.slice(opening.length), /\)/y) : [];
  return splitOutsideBrackets(list, /,/y)
    .map((base) => base.trim().replace(/^([\w.]+)\[.*$/s, "$1"))
    .filter((base) => base !== "" && !/^\w+\s*=/.test(base) && !EMPTY_BASE.test(base));
}

function classesNamed(namespaces: Namespaces, file: string, expression: string): Site[] {
  const found = /^[\w.]+$/.test(expression) ? namespaces.path(file, expression.split(".")) : undefined;
  if (!found || found.rest.length > 0) return [];
  return found.referent.definitions.flatMap((definition) =>
    definition.bindings
      .filter(({ kind }) => kind === "class")
      .map(({ block }) => ({ name: `${definition.module.name}.${definition.name}`, file: definition.file, block })),
  );
}

import { append, memo } from "../../model/maps.ts";
import type { Block } from "../../python/blocks.ts";
import { statementsOf } from "../../python/branches.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import { targetsIn } from "../../python/outline.ts";
import { splitOutsideBrackets } from "../../python/version-tests.ts";

/** A statement that defines a name. */
export interface Definition {
  /** Qualified by the module that it is in. */
  name: string;
  file: string;
  block: Block;
}

const members = new WeakMap<Block, Map<string, Definition[]>>();

/** What a class itself defines: in its body, and on `self` in its methods. */
export function membersOf(namespaces: Namespaces, owner: Definition): ReadonlyMap<string, Definition[]> {
  return memo(members, owner.block, () => {
    const { file } = owner;
    const text = namespaces.sources.text(file);
    const found = new Map<string, Definition[]>();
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

export interface Ancestry {
  /** The class, then its ancestors. */
  classes: Definition[];
  /** Every base was found. */
  isComplete: boolean;
}

const EMPTY_BASE = /^(?:\w+\.)?(?:object|Generic|Protocol|ABC)$/;

export function ancestryOf(namespaces: Namespaces, definitions: Definition[]): Ancestry {
  const ancestry: Ancestry = { classes: [], isComplete: true };
  const visit = (definition: Definition): void => {
    if (ancestry.classes.some(({ block }) => block === definition.block)) return;
    ancestry.classes.push(definition);
    for (const base of baseExpressions(namespaces.sources.text(definition.file), definition.block)) {
      const found = classesNamed(namespaces, definition.file, base);
      ancestry.isComplete &&= found.length > 0;
      found.forEach(visit);
    }
  };
  definitions.filter(({ block }) => block.kind === "class").forEach(visit);
  return ancestry;
}

function baseExpressions(text: string, { headerStart, headerEnd }: Block): string[] {
  const header = text.slice(headerStart, headerEnd).replace(/#.*/g, "");
  const opening = /^\s*class\s+[^\s[(:]+\s*(?:\[.*?\]\s*)?\(/s.exec(header)?.[0];
  const [list = ""] = opening ? splitOutsideBrackets(header.slice(opening.length), /\)/y) : [];
  return splitOutsideBrackets(list, /,/y)
    .map((base) => base.trim().replace(/^([\w.]+)\[.*$/s, "$1"))
    .filter((base) => base !== "" && !/^\w+\s*=/.test(base) && !EMPTY_BASE.test(base));
}

function classesNamed(namespaces: Namespaces, file: string, expression: string): Definition[] {
  const found = /^[\w.]+$/.test(expression) ? namespaces.path(file, expression.split(".")) : undefined;
  if (!found || found.rest.length > 0) return [];
  return found.referent.definitions.flatMap(({ module, name, file, bindings }) =>
    bindings
      .filter(({ kind }) => kind === "class")
      .map(({ block }) => ({ name: `${module.name}.${name}`, file, block })),
  );
}

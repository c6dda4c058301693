/**
 * Members whose definitions lean on behaviour that Python itself deprecates. The CPython registry has the facts, in its
 * `none` domain and under the name of the method or decorator concerned. Which definitions meet them is decided here.
 */
import { ALWAYS } from "../model/condition.ts";
import { append } from "../model/maps.ts";
import { type Block, blocksWithin } from "../python/blocks.ts";
import type { Module } from "../python/modules.ts";
import type { Sources } from "../python/sources.ts";
import type { Known } from "./known.ts";
import type { Registries } from "./registries.ts";

const CHAINED = /@classmethod\s+@property\b/;
const MAY_LEAN = new RegExp(`def __(?:int|index|float|complex|trunc)__\\(|${CHAINED.source}`);
const RESULT_TYPES: Record<string, string> = {
  __int__: "int",
  __index__: "int",
  __float__: "float",
  __complex__: "complex",
};

/** `member` is what a use looks up, and `entry` the name in the registry. */
interface Leaning {
  member: string;
  entry: string;
  block: Block;
}

/** By the dotted name of the class, each with the name of the member that a use looks up. */
export function leaningsIn(module: Module, sources: Sources, registries: Registries): Map<string, [string, Known][]> {
  const found = new Map<string, [string, Known][]>();
  const text = module.home === "project" && module.source ? sources.text(module.source) : "";
  if (!module.source || !MAY_LEAN.test(text)) return found;
  const entries = registries.inDomain("none");
  const visit = (blocks: Block[], prefix: string): void => {
    for (const block of blocks) {
      if (block.kind === "other" || !MAY_LEAN.test(text.slice(block.start, block.end))) continue;
      const path = prefix + block.name;
      for (const { member, entry, block: method } of block.kind === "class" ? leaningsOf(text, block) : []) {
        const known = entries.find(({ target }) => target.name === entry);
        const target = { domain: "py", module: module.name, name: `${path}.${method.name}`, kind: "method" } as const;
        if (known) append(found, path, [member, { ...known, target, when: ALWAYS }]);
      }
      visit(block.kind === "class" ? block.members : blocksWithin(text, block), `${path}.`);
    }
  };
  visit(sources.blocksOf(module.source), "");
  return found;
}

function leaningsOf(text: string, cls: Block): Leaning[] {
  const bases = /\((.*)\)/s.exec(text.slice(cls.headerStart, cls.headerEnd))?.[1]?.trim() ?? "";
  return cls.members.flatMap((block): Leaning[] => {
    if (block.kind !== "def") return [];
    const { name } = block;
    if (CHAINED.test(text.slice(block.start, block.headerStart)))
      return [{ member: name, entry: "classmethod", block }];
    if (name !== "__trunc__") return returnsSubclass(text, block, bases) ? [{ member: name, entry: name, block }] : [];
    // `math.trunc` goes on calling it, so it stands in for the method that `int` looks for first.
    const hasBetter = /\b__(?:int|index)__\b/.test(text.slice(cls.start, cls.end)) || !/^(?:object)?$/.test(bases);
    return hasBetter ? [] : [{ member: "__int__", entry: name, block }];
  });
}

/** Only a body that is one `return` is judged. */
function returnsSubclass(text: string, method: Block, bases: string): boolean {
  const type = Object.hasOwn(RESULT_TYPES, method.name) ? RESULT_TYPES[method.name] : undefined;
  const [, name, call] = /^return (\w+)(\([^()]*\))?\s*$/.exec(text.slice(method.bodyStart, method.end)) ?? [];
  // Python takes an `int` as an index without asking it.
  if (!type || !name || (method.name === "__index__" && bases === "int")) return false;
  if (call) return new RegExp(`^\\s*class ${name}\\(${type}\\)`, "m").test(text);
  return name === "self" ? bases === type : type === "int" && (name === "True" || name === "False");
}

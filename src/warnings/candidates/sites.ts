import type { Block } from "../../python/blocks.ts";
import type { Module } from "../../python/index/modules.ts";
import { codeOf } from "../interpreter/code/definition.ts";
import type { Library } from "../interpreter/code/library.ts";
import { isImport } from "../interpreter/code/outline.ts";
import type { SourceFile } from "../interpreter/code/source-file.ts";
import type { Machine } from "../interpreter/machine.ts";
import { isOrdinaryWarning } from "./irrelevance.ts";

export interface Mention {
  name: string;
  offset: number;
}

/** A statement of a module or class that mentions leads. */
export interface Site {
  module: Module;
  file: SourceFile;
  /** The classes around it, the outermost first. */
  classes: Block[];
  block: Block;
  mentions: Mention[];
}

const TEST_PACKAGE = /^(?:tests?|_tests|idle_test)$/;

/** The modules of a package, without its own tests. */
export function modulesOf(library: Library, unit: Module, skipped?: RegExp): Module[] {
  const modules = new Set([unit]);
  for (const module of modules) {
    // A link to a folder above would go on for ever.
    if (module.name.split(".").length > 20 || skipped?.test(module.name)) continue;
    for (const child of library.modules.submodules(module)) {
      if (!isTestPackage(library, child) && child.name.startsWith(`${unit.name}.`)) modules.add(child);
    }
  }
  return [...modules].filter(({ source }) => source !== null);
}

/** By its files, since `django.test` is an API like any other. */
function isTestPackage(library: Library, module: Module): boolean {
  const name = module.name.slice(module.name.lastIndexOf(".") + 1);
  if (!TEST_PACKAGE.test(name) || module.folders.length === 0) return false;
  const entries = module.folders.flatMap((folder) => [...library.modules.files.list(folder).keys()]);
  return name !== "test" || entries.some((entry) => entry.startsWith("test_"));
}

/** The sites of the mentions in a module, in order. Comments, docstrings and ordinary warnings are left out. */
export function sitesOf(m: Machine, module: Module, mentions: Mention[]): Site[] {
  const { library, leads } = m;
  const text = library.sources.text(module.source as string);
  const uncommented = mentions.filter(
    ({ name, offset }) => !leads.isIdle(name) && !/^[^"']*#|^\s*(?:>>>|\.\.)/.test(lineBefore(text, offset)),
  );
  const file = uncommented.length > 0 ? library.sourceOf(module) : undefined;
  if (!file) return [];
  const sites = new Map<Block, Site>();
  for (const mention of uncommented.sort((a, b) => a.offset - b.offset)) {
    const blocks = blocksAround(file.blocks, mention.offset);
    const block = blocks.pop();
    if (!block || isInProse(file, block, mention.offset) || isOrdinaryWarning(m, module, block, mention)) continue;
    if (mention.name.startsWith("super ") && mention.name !== `super ${block.name}`) continue;
    const isRenamed = text.startsWith(" as ", mention.offset + mention.name.length);
    if (!isRenamed && (isImport(file, block) || (block.kind !== "class" && leads.isOnlyBase(mention.name)))) continue;
    const site = sites.get(block) ?? { module, file, classes: blocks, block, mentions: [] };
    site.mentions.push(mention);
    sites.set(block, site);
  }
  return [...sites.values()];
}

export function lineBefore(text: string, offset: number): string {
  const near = text.slice(Math.max(0, offset - 200), offset);
  return near.slice(Math.max(near.lastIndexOf("\n"), near.lastIndexOf("\r")) + 1);
}

export function blocksAround(blocks: Block[], offset: number): Block[] {
  let [low, high] = [0, blocks.length];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if ((blocks[middle] as Block).start <= offset) low = middle;
    else high = middle;
  }
  const block = blocks[low];
  return block && block.start <= offset && offset < block.end ? [block, ...blocksAround(block.members, offset)] : [];
}

function isInProse(file: SourceFile, block: Block, offset: number): boolean {
  if (block.kind === "other") return /^[rRuU]?["']/.test(file.text.slice(block.start, block.start + 2));
  const isOwnName = offset < block.headerEnd && /(?:def|class)\s+$/.test(lineBefore(file.text, offset));
  return isOwnName || (offset >= block.bodyStart && offset < codeOf(file, block).start);
}

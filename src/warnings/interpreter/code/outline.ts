import type { Block } from "../../../python/blocks.ts";
import { isContinuation } from "./definition.ts";
import type { SourceFile, Span } from "./source-file.ts";

/** A whole statement of a module or class: one block, or the clauses of an `if` or `try` with all that is in them. */
export interface Statement extends Span {
  blocks: Block[];
}

/** The statements of a module or class, and which of them could bind or change each name. Nothing is parsed for it. */
export interface Outline {
  statements: Statement[];
  touching: Map<string, number[]>;
  /** The modules that `import *` draws on, as they are spelt. */
  starred: string[];
}

const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
const IMPORT = /^(?:from[\s\\]+([\w.]+)[\s\\]*)?import\b/;
const LOOP = /^for\s(.*?)\sin\b/s;
const ONE_LINE_CLAUSE = /^(?:try|else|finally|(?:if|elif|except|for)\b[^:]*):\s*(?=[^\s#])/;
const TARGETS = /^(?:[^=("'#]+=(?!=)|\([\w\s,]+\)\s*=)+/;
/** The annotation may hold anything: quotes, brackets, `=`. */
const ANNOTATED = /^([\p{L}\p{N}_]+)\s*:[^=]+=/u;
const CHANGE = /^([\p{L}\p{N}_]+)(?:\[|[\w.]*\.(?:update|append|extend|add|insert|remove|setdefault|pop)\()/u;
const outlines = new WeakMap<Block[], Outline>();

export function outlineOf(file: SourceFile, blocks: Block[]): Outline {
  let outline = outlines.get(blocks);
  if (!outline) {
    outline = { statements: statementsOf(file, blocks), touching: new Map(), starred: [] };
    for (const [index, statement] of outline.statements.entries()) {
      for (const block of statement.blocks) record(outline, file, block, index);
    }
    outlines.set(blocks, outline);
  }
  return outline;
}

function statementsOf(file: SourceFile, blocks: Block[]): Statement[] {
  const statements: Statement[] = [];
  for (const block of blocks) {
    const last = statements.at(-1);
    if (last && (block.indent > (blocks[0] as Block).indent || isContinuation(file.text, block.start))) {
      last.blocks.push(block);
      last.end = block.end;
    } else statements.push({ start: block.start, end: block.end, blocks: [block] });
  }
  return statements;
}

function record(outline: Outline, file: SourceFile, block: Block, index: number): void {
  const starred = block.kind === "other" && /^from\s+([\w.]+)\s+import\s*\*/.exec(file.slice(block))?.[1];
  if (starred) outline.starred.push(starred);
  for (const name of namesTouchedBy(file, block)) {
    const known = outline.touching.get(name);
    if (!known) outline.touching.set(name, [index]);
    else if (known.at(-1) !== index) known.push(index);
  }
}

/** Too many names do no harm: a statement is then run for nothing. */
export function namesTouchedBy(file: SourceFile, block: Block): string[] {
  if (block.kind !== "other") return [block.name];
  const whole = file.slice(block);
  const text = whole.replace(ONE_LINE_CLAUSE, "");
  const imported = IMPORT.exec(text);
  if (imported) return text.slice(imported[0].length).match(WORD) ?? [];
  const targets =
    LOOP.exec(whole)?.[1] ?? CHANGE.exec(text)?.[1] ?? TARGETS.exec(text)?.[0] ?? ANNOTATED.exec(text)?.[1] ?? "";
  if (/^(?:if|elif|while|assert)\b/.test(targets)) return [];
  return targets.replace(/[:.[][^=]*/g, "").match(WORD) ?? [];
}

export function isImport(file: SourceFile, block: Block): boolean {
  return block.kind === "other" && IMPORT.test(file.slice(block));
}

import type { Block } from "./blocks.ts";

const STAND_IN = "...#";

/** The text with the chosen functions' bodies replaced by `...` and a blank comment, so that all offsets stay true. */
export function elideBodies(
  text: string,
  blocks: Block[],
  isChosen: (block: Block, isMethod: boolean) => boolean,
): string {
  const pieces: string[] = [];
  let copied = 0;
  const visit = (block: Block, isMethod: boolean): void => {
    for (const member of block.members) visit(member, true);
    if (block.kind !== "def" || block.end - block.bodyStart < STAND_IN.length || !isChosen(block, isMethod)) return;
    pieces.push(text.slice(copied, block.bodyStart), STAND_IN.padEnd(block.end - block.bodyStart));
    copied = block.end;
  };
  for (const block of blocks) visit(block, false);
  return copied === 0 ? text : [...pieces, text.slice(copied)].join("");
}

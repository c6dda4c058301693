import { patternFor } from "./leads.ts";
import type { Mention } from "./sites.ts";

const SEED_STEM = /arn|eprecat/g;
const SEED_WORD = /[Ww]arn|[Dd]eprecat/;
/** These speak of warnings and give none. */
const HARMLESS = /Warning$|^(?:catch_|filter|reset|show|format)?warnings?$/;
const WORD_CHARACTER = /\w/;

/** The names that speak of warnings, where they are called, applied or renamed. */
export function seedsIn(text: string): Mention[] {
  const mentions: Mention[] = [];
  SEED_STEM.lastIndex = 0;
  for (let found = SEED_STEM.exec(text); found; found = SEED_STEM.exec(text)) {
    let [offset, end] = [found.index, found.index];
    while (WORD_CHARACTER.test(text.charAt(offset - 1))) offset--;
    while (WORD_CHARACTER.test(text.charAt(end))) end++;
    SEED_STEM.lastIndex = end;
    const name = text.slice(offset, end);
    if (SEED_WORD.test(name) && !HARMLESS.test(name) && isUsed(text, offset, end)) mentions.push({ name, offset });
  }
  return mentions;
}

function isUsed(text: string, start: number, end: number): boolean {
  const [before, after] = [text.slice(Math.max(0, start - 60), start), text.slice(end, end + 40)];
  if (/^(?:\(| as |\.\w+\()/.test(after) || /@[\w.]*$/.test(before)) return true;
  return (
    /(?:partial(?:method)?\(\s*|\w = |metaclass=|class \w+\()[\w.]*$/.test(before) &&
    /^[ \t]*(?:[,)\r\n]|$)/.test(after)
  );
}

/** One pass over a text for all the names. */
export function finderFor(names: string[]): (text: string) => Mention[] {
  if (names.length === 0) return () => [];
  const pattern = new RegExp(patternFor(names), "g");
  return (text) => [...text.matchAll(pattern)].map((found) => ({ name: found[0], offset: found.index }));
}

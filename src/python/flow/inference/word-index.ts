/** Finds where the project's text spells a word. */
import { append, memo } from "../../../model/maps.ts";
import { digestOf } from "../../../workspace/snapshot.ts";
import type { Sources } from "../../index/sources.ts";

const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
export const WORD_CHARACTER = /[\w\x80-\uffff]/;
/** For the first few words, reading through every file costs less than making an index. */
const SEARCHES_WITHOUT_INDEX = 24;
const REST_OF_LINE = /.{0,400}(?:\s*=)?/y;
export const MAX_MENTIONS = 120;
/** How many characters before a word a search looks at, within its statement. */
export const CONTEXT = 200;

export interface Mention {
  path: string;
  offset: number;
}

/** Tests the text around a word. */
export type Context = (text: string, start: number, end: number) => boolean;

/** The files that spell a word, each with its `digestOfMentions`. */
type Digests = Record<string, string | undefined>;
export type Mentions = [word: string, Digests][];

export function offsetsOf(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    const isWhole = !WORD_CHARACTER.test(text.charAt(at - 1)) && !WORD_CHARACTER.test(text.charAt(at + word.length));
    if (isWhole) offsets.push(at);
  }
  return offsets;
}

/** Changes whenever a search for the word could find something else in this text. `undefined` when it has none. */
function digestOfMentions(text: string, word: string): string | undefined {
  const around = offsetsOf(text, word).map((at) => surroundingsOf(text, at));
  return around.length > 0 ? digestOf(around.join("\0")) : undefined;
}

/** Its line, with the lines before it that it may continue, and the sign that the next opens with. */
function surroundingsOf(text: string, at: number): string {
  const from = Math.max(0, at - CONTEXT);
  const lines = text.slice(from, at).split("\n");
  const first = lines.slice(0, -1).findLastIndex((line) => /^[^#]*[^\s#(,[\\.]\s*$/.test(line)) + 1;
  REST_OF_LINE.lastIndex = at;
  return `${lines.slice(first).join("\n")}${REST_OF_LINE.exec(text)?.[0]}`;
}

export function spells(text: string, word: string): boolean {
  return offsetsOf(text, word).length > 0;
}

/** The project's files by the words in them. One serves a whole run. */
export class WordIndex {
  readonly files: ReadonlySet<string>;
  private readonly found = new Map<string, string[]>();
  private readonly matches = new Map<Context, Map<string, Mention[]>>();
  private readonly digests = new Map<string, Digests>();
  private searches = 0;
  private index: Map<string, string[]> | undefined;

  constructor(
    readonly sources: Sources,
    files: readonly string[],
  ) {
    this.files = new Set(files);
  }

  /** Takes over what an earlier run has found, and gives the words for which an edit since may find something else. */
  restore(earlier: Mentions, changed: readonly string[]): Set<string> {
    const touched = new Set<string>();
    for (const [word, before] of earlier) {
      const now = changed.map((path) =>
        this.files.has(path) ? digestOfMentions(this.sources.untrackedText(path), word) : undefined,
      );
      const isTouched = changed.some((path, index) => now[index] !== before[path]);
      const digests = isTouched
        ? { ...before, ...Object.fromEntries(changed.map((path, index) => [path, now[index]])) }
        : before;
      if (isTouched) touched.add(word);
      this.digests.set(word, digests);
    }
    return touched;
  }

  filesSpelling(word: string): string[] {
    const known = this.digests.get(word);
    if (known) return memo(this.found, word, () => [...this.files].filter((path) => known[path]));
    if (this.found.has(word) || this.searches++ < SEARCHES_WITHOUT_INDEX)
      return memo(this.found, word, () =>
        [...this.files].filter((path) => spells(this.sources.untrackedText(path), word)),
      );
    if (!this.index) {
      this.index = new Map();
      for (const path of this.files)
        for (const each of new Set(this.sources.untrackedText(path).match(WORD))) append(this.index, each, path);
    }
    return this.index.get(word) ?? [];
  }

  mentionsOfAll(words: Iterable<string>): Mentions {
    return [...words].map((word) => [word, this.digestsOf(word)]);
  }

  private digestsOf(word: string): Digests {
    const entryOf = (path: string): [string, string] => [
      path,
      digestOfMentions(this.sources.untrackedText(path), word) ?? "",
    ];
    return memo(this.digests, word, () => Object.fromEntries(this.filesSpelling(word).map(entryOf)));
  }

  /** The first few, in the order of the files. */
  mentionsOf(word: string, context: Context): Mention[] {
    const byWord = memo(this.matches, context, () => new Map<string, Mention[]>());
    return memo(byWord, word, () => {
      const found: Mention[] = [];
      for (const path of this.filesSpelling(word)) {
        const text = this.sources.untrackedText(path);
        for (const offset of offsetsOf(text, word))
          if (context(text, offset, offset + word.length)) found.push({ path, offset });
        if (found.length >= MAX_MENTIONS) break;
      }
      return found.slice(0, MAX_MENTIONS);
    });
  }
}

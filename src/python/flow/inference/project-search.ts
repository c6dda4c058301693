/** Finds where the project spells a name. The text only says where to look, and the tree says what is there. */
import { append, memo } from "../../../model/maps.ts";
import type { Sources } from "../../index/sources.ts";
import { accessesOf } from "../../syntax/accesses.ts";
import { type ClassNode, Kind, type MemberAccessNode, type NameNode, type ParseNode } from "../../syntax/nodes.ts";
import { type SourceFile, sourceFileOf } from "../../syntax/source-file.ts";

/** What the answers about one file depend on, besides the modules that it imports. */
export interface Consulted {
  files: string[];
  /** Any file that comes to spell one of these may change them. */
  words: string[];
}

const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
const WORD_CHARACTER = /[\w\x80-\uffff]/;
/** For the first few words, reading through every file costs less than making an index. */
const SEARCHES_WITHOUT_INDEX = 24;
const MAX_FILES = 40;

const patterns = new Map<string, RegExp>();

function patternOf(path: string): RegExp {
  const edge = WORD_CHARACTER.source;
  return memo(
    patterns,
    path,
    () => new RegExp(`(?<!${edge})${path.replace(/[^\w\x80-\uffff]/g, "\\$&")}(?!${edge})`, "g"),
  );
}

function offsetsOf(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    const isWhole = !WORD_CHARACTER.test(text.charAt(at - 1)) && !WORD_CHARACTER.test(text.charAt(at + word.length));
    if (isWhole) offsets.push(at);
  }
  return offsets;
}

export function spells(text: string, word: string): boolean {
  return offsetsOf(text, word).length > 0;
}

/** Whether a node's text has a name or a dotted path. */
export function mentions(node: ParseNode, path: string): boolean {
  return spells(sourceFileOf(node).textOf(node), path);
}

function namesAt(file: SourceFile, offsets: number[]): NameNode[] {
  return offsets.map((offset) => file.nodeAt(offset)).filter((node) => node.nodeType === Kind.Name);
}

/** The name nodes of one spelling inside a node. */
export function namesIn(within: ParseNode, word: string): NameNode[] {
  return sourceFileOf(within)
    .nodesMatching(patternOf(word), within)
    .filter((node) => node.nodeType === Kind.Name);
}

/** The project's files by the words in them. One serves a whole run. */
export class WordIndex {
  readonly files: ReadonlySet<string>;
  private readonly found = new Map<string, string[]>();
  private index: Map<string, string[]> | undefined;

  constructor(
    readonly sources: Sources,
    files: readonly string[],
  ) {
    this.files = new Set(files);
  }

  filesSpelling(word: string): string[] {
    if (this.found.size < SEARCHES_WITHOUT_INDEX || this.found.has(word))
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
}

/** Searches on behalf of one file, and notes what the answers depend on. */
export class ProjectSearch {
  private readonly files = new Set<string>();
  private readonly words = new Set<string>();

  constructor(private readonly index: WordIndex) {}

  get consulted(): Consulted {
    return { files: [...this.files], words: [...this.words] };
  }

  has(path: string): boolean {
    return this.index.files.has(path);
  }

  /** For a file that no import leads to. It says whether the project has it. */
  noteRead(path: string): boolean {
    this.files.add(path);
    return this.has(path);
  }

  filesSpelling(word: string): string[] {
    return this.search(word).filter((path) => this.noteRead(path));
  }

  /** Up to `limit` of them, those in the file of `near` first. */
  namesSpelled(word: string, near: ParseNode, limit: number): NameNode[] {
    const own = sourceFileOf(near).path;
    const names: NameNode[] = [];
    for (const path of new Set([own, ...this.search(word)])) {
      if (names.length >= limit) break;
      names.push(...this.namesWhere(path, word, () => true, limit - names.length));
    }
    return names;
  }

  /** The classes that have a name among their bases. */
  classesNaming(word: string): ClassNode[] {
    const isInHeader = (text: string, at: number): boolean =>
      /\bclass\s[^:]*\([^:]*$/.test(text.slice(Math.max(0, at - 400), at));
    return this.everywhere(word, isInHeader).flatMap((name) => {
      let outer: ParseNode | undefined = name.parent;
      while (outer && outer.nodeType !== Kind.Class && outer.nodeType !== Kind.Suite) outer = outer.parent;
      return outer?.nodeType === Kind.Class ? [outer] : [];
    });
  }

  /** Targets such as `job.link`, apart from those on `self`. */
  attributeTargets(word: string): MemberAccessNode[] {
    const isAssigned = (text: string, at: number): boolean =>
      text[at - 1] === "." &&
      !text.endsWith("self.", at) &&
      /^\s*=[^=]/.test(text.slice(at + word.length, at + word.length + 9));
    return this.everywhere(word, isAssigned).flatMap(({ parent }) =>
      parent?.nodeType === Kind.MemberAccess && accessesOf(parent).includes("set") ? [parent] : [],
    );
  }

  /** How many functions have a name. */
  definitionsOf(word: string): number {
    return this.everywhere(word, (text, at) => text.endsWith("def ", at)).length;
  }

  private everywhere(word: string, isWanted: (text: string, at: number) => boolean): NameNode[] {
    const names: NameNode[] = [];
    for (const path of this.search(word).slice(0, MAX_FILES * 10)) {
      if (names.length < MAX_FILES) names.push(...this.namesWhere(path, word, isWanted, MAX_FILES));
    }
    return names;
  }

  private namesWhere(path: string, word: string, isWanted: (text: string, at: number) => boolean, limit: number) {
    const { sources } = this.index;
    const text = sources.untrackedText(path);
    const offsets = offsetsOf(text, word).filter((at) => isWanted(text, at));
    if (offsets.length === 0) return [];
    this.files.add(path);
    return namesAt(sources.file(path), offsets.slice(0, limit));
  }

  private search(word: string): string[] {
    this.words.add(word);
    return this.index.filesSpelling(word);
  }
}

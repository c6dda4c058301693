/** Finds where the project spells a name. The text only says where to look, and the tree says what is there. */
import { append, memo } from "../../../model/maps.ts";
import { digestOf } from "../../../workspace/snapshot.ts";
import type { Sources } from "../../index/sources.ts";
import { accessesOf } from "../../syntax/accesses.ts";
import type { Body, Reader } from "../../syntax/body-reads.ts";
import { type ClassNode, Kind, type MemberAccessNode, type NameNode, type ParseNode } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";

/** What the answers about one file depend on, besides the modules that it imports. */
export interface Consulted {
  files: string[];
  /** The bodies that were read in other files of the project, by their indexes. */
  bodies: Record<string, number[]>;
  /** For each word that was searched for, the files that spell it, each with its `digestOfMentions`. */
  words: [word: string, digests: Record<string, string>][];
}

const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
const WORD_CHARACTER = /[\w\x80-\uffff]/;
/** For the first few words, reading through every file costs less than making an index. */
const SEARCHES_WITHOUT_INDEX = 24;
const MAX_MENTIONS = 120;
/** How many characters around a word a search looks at. */
const CONTEXT = 200;

interface Mention {
  path: string;
  offset: number;
}

/** Tests the text around a word. */
type Context = (text: string, start: number, end: number) => boolean;

const ANYWHERE: Context = () => true;
const AFTER_DEF: Context = (text, start) => text.endsWith("def ", start);
const AMONG_BASES: Context = (text, start) =>
  /\bclass\s[^:]*\([^:]*$/.test(text.slice(text.lastIndexOf(":", start) + 1, start).slice(-CONTEXT));
const ASSIGNED_ATTRIBUTE: Context = (text, start, end) =>
  text[start - 1] === "." && !text.endsWith("self.", start) && /^\s*=[^=]/.test(text.slice(end, end + 9));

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

/** Changes whenever a search for the word could find something else in this text. `undefined` when it has none. */
export function digestOfMentions(text: string, word: string): string | undefined {
  const around = offsetsOf(text, word).map((at) => text.slice(Math.max(0, at - CONTEXT), at + CONTEXT));
  return around.length > 0 ? digestOf(around.join("\0")) : undefined;
}

function spells(text: string, word: string): boolean {
  return offsetsOf(text, word).length > 0;
}

/** Whether a node's text has a name or a dotted path. */
export function mentions(node: ParseNode, path: string): boolean {
  return spells(sourceFileOf(node).textOf(node), path);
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
  private readonly matches = new Map<Context, Map<string, Mention[]>>();
  private readonly digests = new Map<string, Record<string, string>>();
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

  digestsOf(word: string): Record<string, string> {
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

/** Searches on behalf of one file, and notes what the answers depend on. */
export class ProjectSearch {
  private readonly files = new Set<string>();
  private readonly words = new Set<string>();
  private readonly bodies = new Set<Body>();
  /** Inference shares nothing between files, so the bodies that it reads concern this one alone. */
  readonly reader: Reader = (body) => void this.bodies.add(body);

  constructor(private readonly index: WordIndex) {}

  get consulted(): Consulted {
    const bodies = new Map<string, number[]>();
    for (const { path, index } of this.bodies)
      if (this.index.sources.modules.ofFile(path).home === "project") append(bodies, path, index);
    return {
      files: [...this.files],
      bodies: Object.fromEntries(bodies),
      words: [...this.words].map((word) => [word, this.index.digestsOf(word)]),
    };
  }

  has(path: string): boolean {
    return this.index.files.has(path);
  }

  /** For a file that no import leads to. It says whether the project has it. */
  noteRead(path: string): boolean {
    this.files.add(path);
    return this.has(path);
  }

  /** For words that something else searches the project for. */
  dependOn(words: string[]): void {
    for (const word of words) this.words.add(word);
  }

  filesSpelling(word: string): string[] {
    this.words.add(word);
    return this.index.filesSpelling(word).filter((path) => this.noteRead(path));
  }

  /** Those in the file of `near` come first. Each is parsed only when it is reached. */
  *namesSpelled(word: string, near: ParseNode): Generator<NameNode> {
    const { path, text } = sourceFileOf(near);
    const others = this.mentionsOf(word, ANYWHERE);
    const own = offsetsOf(text, word).map((offset) => ({ path, offset }));
    for (const mention of [...own, ...others.filter((each) => each.path !== path)]) yield* this.nameAt(mention);
  }

  /** Whether `namesSpelled` leaves some out. */
  isCommon(word: string): boolean {
    return this.mentionsOf(word, ANYWHERE).length === MAX_MENTIONS;
  }

  /** The classes that have a name among their bases. */
  *classesNaming(word: string): Generator<ClassNode> {
    for (const mention of this.mentionsOf(word, AMONG_BASES)) {
      let outer: ParseNode | undefined = this.nameAt(mention)[0];
      while (outer && outer.nodeType !== Kind.Class && outer.nodeType !== Kind.Suite) outer = outer.parent;
      if (outer?.nodeType === Kind.Class) yield outer;
    }
  }

  /** Targets such as `job.link`, apart from those on `self`. */
  attributeTargets(word: string, limit: number): MemberAccessNode[] {
    return this.mentionsOf(word, ASSIGNED_ATTRIBUTE)
      .slice(0, limit)
      .flatMap((mention) => this.nameAt(mention))
      .flatMap(({ parent }) =>
        parent?.nodeType === Kind.MemberAccess && accessesOf(parent).includes("set") ? [parent] : [],
      );
  }

  /** Whether `def` comes before a name only once. */
  isDefinedOnce(word: string): boolean {
    const definitions = this.mentionsOf(word, AFTER_DEF).slice(0, 2);
    return definitions.filter(({ path }) => this.noteRead(path)).length === 1;
  }

  private nameAt({ path, offset }: Mention): NameNode[] {
    this.files.add(path);
    const node = this.index.sources.file(path).nodeAt(offset);
    return node.nodeType === Kind.Name ? [node] : [];
  }

  private mentionsOf(word: string, context: Context): Mention[] {
    this.words.add(word);
    return this.index.mentionsOf(word, context);
  }
}

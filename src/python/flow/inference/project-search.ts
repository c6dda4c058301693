/** Finds where the project spells a name. The text only says where to look, and the tree says what is there. */
import { append, memo } from "../../../model/maps.ts";
import { accessesOf } from "../../syntax/accesses.ts";
import { type Body, noteRead, type Reader } from "../../syntax/body-reads.ts";
import {
  type ClassNode,
  endOf,
  Kind,
  type MemberAccessNode,
  type NameNode,
  type ParseNode,
} from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import {
  CONTEXT,
  type Context,
  MAX_MENTIONS,
  type Mention,
  offsetsOf,
  spells,
  WORD_CHARACTER,
  type WordIndex,
} from "./word-index.ts";

/** What the answers about one file depend on, besides the modules that it imports. */
export interface Consulted {
  files: string[];
  /** The bodies that were read in the project's files, by their indexes. */
  bodies: Record<string, number[]>;
  /** Those that the project was searched for. */
  words: string[];
  /** Those that one class or module was searched for. */
  wordsByFile: Record<string, string[]>;
}

export function joinedConsulted(first: Consulted, second: Consulted = first): Consulted {
  const joined = <T>(a: T[] = [], b: T[] = []): T[] => [...new Set([...a, ...b])];
  const byFile = <T>(a: Record<string, T[]>, b: Record<string, T[]>): Record<string, T[]> =>
    Object.fromEntries(joined(Object.keys(a), Object.keys(b)).map((path) => [path, joined(a[path], b[path])]));
  return {
    files: joined(first.files, second.files),
    bodies: byFile(first.bodies, second.bodies),
    words: joined(first.words, second.words),
    wordsByFile: byFile(first.wordsByFile, second.wordsByFile),
  };
}

/** Whether the answers may be different now that this body has been edited. */
export function restsOn({ bodies, wordsByFile }: Consulted, { path, index, start, node }: Body): boolean {
  const isSpelled = (word: string): boolean => spells(sourceFileOf(node).text.slice(start, endOf(node)), word);
  return bodies[path]?.includes(index) || (wordsByFile[path]?.some(isSpelled) ?? false);
}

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

/** Whether a node's text has a name or a dotted path. */
export function mentions(node: ParseNode, path: string): boolean {
  return spells(sourceFileOf(node).textOf(node), path);
}

/** Searches on behalf of one file, and notes what the answers depend on. */
export class ProjectSearch {
  private readonly files = new Set<string>();
  private readonly words = new Set<string>();
  private readonly wordsByFile = new Map<string, Set<string>>();
  private readonly bodies = new Set<Body>();
  /** Inference shares nothing between files, so the bodies that it reads concern this one alone. */
  readonly reader: Reader = (body) => void this.bodies.add(body);

  constructor(private readonly index: WordIndex) {}

  get consulted(): Consulted {
    const isOwn = (path: string): boolean => this.index.sources.modules.ofFile(path).home === "project";
    const bodies = new Map<string, number[]>();
    for (const { path, index } of this.bodies) if (isOwn(path)) append(bodies, path, index);
    const wordsByFile = [...this.wordsByFile].filter(([path]) => isOwn(path));
    return {
      files: [...this.files],
      bodies: Object.fromEntries(bodies),
      words: [...this.words],
      wordsByFile: Object.fromEntries(wordsByFile.map(([path, words]) => [path, [...words]])),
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

  /** The name nodes of one spelling inside a node. */
  namesIn(within: ParseNode, word: string): NameNode[] {
    const file = sourceFileOf(within);
    memo(this.wordsByFile, file.path, () => new Set()).add(word);
    const nodes = file.text.slice(within.start, endOf(within)).includes(word)
      ? file.untrackedNodesMatching(patternOf(word), within)
      : [];
    for (const body of file.bodiesAt(nodes.map(({ start }) => start))) noteRead(body);
    return nodes.filter((node) => node.nodeType === Kind.Name);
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

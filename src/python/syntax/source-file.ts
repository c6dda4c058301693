/**
 * A parsed file. The bodies of its functions are most of it and are seldom needed, so each is parsed when its
 * `statements` are first read. To its readers the tree looks whole.
 */
import { LineMap } from "../../model/line-map.ts";
import { memo } from "../../model/maps.ts";
import { type Body, NOBODY, noteRead, readingFor } from "./body-reads.ts";
import {
  childrenOf,
  endOf,
  type FunctionNode,
  Kind,
  type ModuleNode,
  type ParseNode,
  type StatementNode,
  type SuiteNode,
} from "./nodes.ts";
import { parseBody, parseFile } from "./parse.ts";
import { skipBodies } from "./skip-bodies.ts";

/** All nodes of one tree share the object under `a`. */
type TreeKey = ParseNode["a"] & { file?: SourceFile };

/** Takes the place of a suite's `d`. */
class UnparsedBody {
  typeComment = undefined;
  parsed: StatementNode[] | undefined;
  private keptScope: unknown;

  constructor(
    private readonly file: SourceFile,
    readonly body: Body,
  ) {}

  get statements(): StatementNode[] {
    noteRead(this.body);
    if (!this.parsed) {
      const { statements, isWellFormed } = parseBody(this.file.text, this.body.node.d.suite);
      this.parsed = statements;
      this.file.mayHaveFaults ||= !isWellFormed;
    }
    return this.parsed;
  }

  /** The index keeps the function's scope here. To use it is to read the body. */
  get scope(): unknown {
    noteRead(this.body);
    return this.keptScope;
  }

  set scope(scope: unknown) {
    this.keptScope = scope;
  }
}

/** The searches that were made of a file, other than inside one function. */
export interface Reads {
  patterns: RegExp[];
  /** Those of their matches. */
  offsets: number[];
}

/** The offset of the last character of each match. */
export function matchOffsets(text: string, pattern: RegExp): number[] {
  return Array.from(text.matchAll(pattern), (match) => match.index + match[0].length - 1);
}

export class SourceFile {
  readonly tree: ModuleNode;
  readonly lines: LineMap;
  /** Some part that was parsed so far had a syntax error. `parseFile` says whether Python would refuse the file. */
  mayHaveFaults = false;
  private readonly found = new Map<RegExp, number[]>();
  /** The patterns that were looked for outside any one function. */
  private readonly searched = new Set<RegExp>();
  /** Those that are parsed on demand. `undefined` if the file was parsed whole. */
  bodies: readonly Body[] | undefined;

  /** `tree` is for a caller that has parsed the text itself. */
  constructor(
    readonly path: string,
    readonly text: string,
    tree?: ModuleNode,
  ) {
    this.lines = new LineMap(text);
    this.tree = tree ?? this.parse();
    (this.tree.a as TreeKey).file = this;
  }

  get isStub(): boolean {
    return this.path.endsWith(".pyi");
  }

  lineAt(offset: number): number {
    return this.lines.lineAt(offset);
  }

  textOf(node: ParseNode): string {
    for (const body of this.bodiesIn(node)) noteRead(body);
    return this.text.slice(node.start, endOf(node));
  }

  /** The innermost node at an offset. */
  nodeAt(offset: number): ParseNode {
    return innermostAt(this.tree, offset, true);
  }

  /**
   * Whether a node's text has a match of a pattern, which needs the flag `g`. This parses nothing, so it serves to
   * decide that a function is not worth reading. The file is searched once for each pattern object.
   */
  mentions(pattern: RegExp, within: ParseNode): boolean {
    this.noteSearch(pattern, within);
    return this.untrackedMentions(pattern, within);
  }

  /** The innermost node at the last character of each match. It parses only the bodies that hold one. */
  nodesMatching(pattern: RegExp, within: ParseNode = this.tree): ParseNode[] {
    this.noteSearch(pattern, within);
    return this.nodesAtMatches(pattern, within);
  }

  /** For a caller that searches the text by itself. */
  noteSearch(pattern: RegExp, within: ParseNode): void {
    const body = bodyAround(within);
    if (body) noteRead(body);
    else if (!this.searched.has(pattern) && this.bodiesIn(within).length > 0) this.searched.add(pattern);
  }

  /** For a caller to whom no match inside a function's body matters. */
  untrackedMentions(pattern: RegExp, within: ParseNode): boolean {
    const offsets = this.offsetsOf(pattern);
    return (offsets[firstIndexWhere(offsets, (offset) => offset >= within.start)] ?? Infinity) < endOf(within);
  }

  /** For a caller that sees to the cache itself, or that is part of the check of this very file. */
  untrackedNodesMatching(pattern: RegExp, within: ParseNode = this.tree): ParseNode[] {
    return readingFor(NOBODY, () => this.nodesAtMatches(pattern, within));
  }

  /** Visits a function, and afterwards lets go of a body that nothing had read before. That keeps memory low. */
  borrowBody({ d: { suite } }: FunctionNode, visit: () => void): void {
    const before = suite.d instanceof UnparsedBody ? suite.d : undefined;
    const wasUnparsed = before && !before.parsed;
    if (before) before.body.isBorrowed = true;
    try {
      visit();
    } finally {
      if (before) before.body.isBorrowed = false;
    }
    if (wasUnparsed) suite.d = new UnparsedBody(this, before.body);
  }

  /** The bodies in which these offsets lie. */
  bodiesAt(offsets: Iterable<number>): Set<Body> {
    const { bodies = [] } = this;
    const found = new Set<Body>();
    for (const offset of offsets) {
      const body = bodies[firstIndexWhere(bodies, ({ start }) => start > offset) - 1];
      if (body && offset < endOf(body.node)) found.add(body);
    }
    return found;
  }

  reads(): Reads {
    const patterns = [...this.searched];
    return { patterns, offsets: patterns.flatMap((pattern) => this.found.get(pattern) ?? []) };
  }

  /** Those that overlap a node. */
  private bodiesIn(node: ParseNode): readonly Body[] {
    const { bodies = [] } = this;
    const first = firstIndexWhere(bodies, (body) => endOf(body.node) > node.start);
    return bodies.slice(
      first,
      firstIndexWhere(bodies, ({ start }) => start >= endOf(node)),
    );
  }

  private offsetsOf(pattern: RegExp): number[] {
    return this.found.get(pattern) ?? memo(this.found, pattern, () => matchOffsets(this.text, pattern));
  }

  private nodesAtMatches(pattern: RegExp, within: ParseNode): ParseNode[] {
    const offsets = this.offsetsOf(pattern);
    const from = firstIndexWhere(offsets, (offset) => offset >= within.start);
    const to = firstIndexWhere(offsets, (offset) => offset >= endOf(within));
    return offsets.slice(from, to).map((offset) => innermostAt(within, offset, true));
  }

  private parse(): ModuleNode {
    try {
      return this.parseSkeleton() ?? this.parseWhole();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      // Code that is nested too deeply for the parser's stack binds nothing, and must not fail those that import it.
      this.mayHaveFaults = true;
      return parseFile("", false).output.parseTree;
    }
  }

  private parseSkeleton(): ModuleNode | undefined {
    if (this.isStub) return undefined;
    const { skeleton, starts } = skipBodies(this.text);
    const { output, faults } = parseFile(skeleton, false);
    if (faults.length > 0) return undefined;
    const suites = starts.map((start) => innermostAt(output.parseTree, start, false));
    if (!suites.every(isFunctionBody)) return undefined;
    this.bodies = suites.map((suite, index) => {
      const [start, node] = [starts[index] as number, suite.parent as FunctionNode];
      const body = { path: this.path, index, start, node, isShared: false, isBorrowed: false };
      suite.d = new UnparsedBody(this, body);
      return body;
    });
    return output.parseTree;
  }

  private parseWhole(): ModuleNode {
    const { output, faults } = parseFile(this.text, this.isStub);
    this.mayHaveFaults = faults.length > 0;
    return output.parseTree;
  }
}

/** The file whose tree a node is in. */
export function sourceFileOf(node: ParseNode): SourceFile {
  return (node.a as TreeKey).file as SourceFile;
}

/** The body that a node lies in, or that of the function which it is. */
export function bodyAround(node: ParseNode): Body | undefined {
  let outer: ParseNode | undefined = node.nodeType === Kind.Function ? node.d.suite : node;
  while (outer && !(outer.d instanceof UnparsedBody)) outer = outer.parent;
  return outer && (outer.d as UnparsedBody).body;
}

function isFunctionBody(node: ParseNode): node is SuiteNode {
  return node.nodeType === Kind.Suite && node.parent?.nodeType === Kind.Function;
}

function innermostAt(root: ParseNode, offset: number, entersBodies: boolean): ParseNode {
  let node = root;
  while (entersBodies || !isFunctionBody(node)) {
    const child = childAt(node, offset);
    if (!child) break;
    node = child;
  }
  return node;
}

function childAt(node: ParseNode, offset: number): ParseNode | undefined {
  const covers = (child: ParseNode): boolean => child.start <= offset && offset < endOf(child);
  if (node.nodeType !== Kind.Module && node.nodeType !== Kind.Suite) return childrenOf(node).find(covers);
  const { statements } = node.d;
  const last = statements[firstIndexWhere(statements, ({ start }) => start > offset) - 1];
  return last && covers(last) ? last : undefined;
}

/** A binary search, for a test that is false up to some item and true from there on. */
function firstIndexWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * A parsed file. The bodies of its functions are most of it and are seldom needed, so each is parsed when its
 * `statements` are first read. To its readers the tree looks whole.
 */
import { LineMap } from "../../model/line-map.ts";
import { memo } from "../../model/maps.ts";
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

  constructor(
    private readonly file: SourceFile,
    private readonly suite: SuiteNode,
    public isSearched = false,
  ) {}

  get statements(): StatementNode[] {
    if (!this.parsed) {
      const { statements, isWellFormed } = parseBody(this.file.text, this.suite);
      this.parsed = statements;
      this.file.mayHaveFaults ||= !isWellFormed;
    }
    return this.parsed;
  }
}

/** What was asked of a file, beyond the code outside its functions. */
export interface Reads {
  patterns: RegExp[];
  /** One in each body that was parsed or searched on its own, and that of each match. */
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
  /** Those that are parsed on demand, by the offsets of their first statements. `undefined` if the file was parsed whole. */
  private bodies: Map<number, SuiteNode> | undefined;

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
    const offsets = this.offsetsOf(pattern, within);
    return (offsets[firstIndexWhere(offsets, (offset) => offset >= within.start)] ?? Infinity) < endOf(within);
  }

  /** The innermost node at the last character of each match. It parses only the bodies that hold one. */
  nodesMatching(pattern: RegExp, within: ParseNode = this.tree): ParseNode[] {
    const offsets = this.offsetsOf(pattern, within);
    const from = firstIndexWhere(offsets, (offset) => offset >= within.start);
    const to = firstIndexWhere(offsets, (offset) => offset >= endOf(within));
    return offsets.slice(from, to).map((offset) => innermostAt(within, offset, true));
  }

  /** Visits a function, and afterwards lets go of a body that nothing had read before. That keeps memory low. */
  borrowBody({ d: { suite } }: FunctionNode, visit: () => void): void {
    const body = suite.d;
    const wasSearched = body instanceof UnparsedBody && body.isSearched;
    const wasUnparsed = body instanceof UnparsedBody && !body.parsed;
    visit();
    if (wasUnparsed) suite.d = new UnparsedBody(this, suite, wasSearched);
  }

  /** A body that was only borrowed does not count. `undefined` if the file was parsed whole. */
  reads(): Reads | undefined {
    if (!this.bodies) return undefined;
    const isRead = ({ d }: SuiteNode): boolean => d instanceof UnparsedBody && (d.isSearched || d.parsed !== undefined);
    const patterns = [...this.searched];
    const bodies = [...this.bodies].flatMap(([start, suite]) => (isRead(suite) ? start : []));
    return { patterns, offsets: [...bodies, ...patterns.flatMap((pattern) => this.found.get(pattern) ?? [])] };
  }

  private offsetsOf(pattern: RegExp, within: ParseNode): number[] {
    const body = unparsedBodyAround(within.nodeType === Kind.Function ? within.d.suite : within);
    if (body) body.isSearched = true;
    else this.searched.add(pattern);
    return this.found.get(pattern) ?? memo(this.found, pattern, () => matchOffsets(this.text, pattern));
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
    for (const suite of suites) suite.d = new UnparsedBody(this, suite);
    this.bodies = new Map(suites.map((suite, index) => [starts[index] as number, suite]));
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

function unparsedBodyAround(node: ParseNode | undefined): UnparsedBody | undefined {
  return node && (node.d instanceof UnparsedBody ? node.d : unparsedBodyAround(node.parent));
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
function firstIndexWhere<T>(items: T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

import { LineMap } from "../model/line-map.ts";
import { type Block, blocksOf } from "./blocks.ts";
import { elideBodies } from "./elide.ts";
import { parse, shift } from "./parse.ts";
import { endOf, type FunctionNode, Kind, type ModuleNode, type SuiteNode } from "./syntax.ts";

/**
 * A module parsed without the bodies of its functions, which are most of it and seldom needed. `bodyOf` parses
 * one on demand. The offsets of nodes are true to the text; those of the tokens in a body are not.
 */
export class Skeleton {
  readonly tree: ModuleNode;
  private readonly elided = new Map<number, Block>();
  private lines: LineMap | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly blocks: Block[] = blocksOf(text),
  ) {
    const trimmed = elideBodies(text, blocks, (block) => {
      this.elided.set(block.bodyStart, block);
      return true;
    });
    this.tree = parse(trimmed, path.endsWith(".pyi")).tree;
  }

  /** The real body of a function of this module, which from then on is also its `suite`. */
  bodyOf(node: FunctionNode): SuiteNode {
    const block = this.elided.get(node.d.suite.d.statements[0]?.start ?? -1);
    if (!block) return node.d.suite;
    this.elided.delete(block.bodyStart);
    const header = "def f():";
    const [parsed] = parse(header + this.text.slice(block.headerEnd, block.end)).tree.d.statements;
    if (parsed?.nodeType !== Kind.Function) return node.d.suite;
    const { suite } = parsed.d;
    shift(suite, block.headerEnd - header.length);
    suite.parent = node;
    node.d.suite = suite;
    (node as { length: number }).length = endOf(suite) - node.start;
    return suite;
  }

  lineAt(offset: number): number {
    this.lines ??= new LineMap(this.text);
    return this.lines.lineAt(offset);
  }
}

import { LineMap } from "../../../model/line-map.ts";
import { type Block, blocksOf } from "../../../python/blocks.ts";
import { endOf, Kind, type ParseNode } from "../../../python/syntax/nodes.ts";
import { parse } from "../../../python/syntax/parse.ts";

/** A piece of a file that was parsed on its own. */
export interface Excerpt {
  file: SourceFile;
  /** What to add to the offset of one of its nodes to get the offset in the file. */
  shift: number;
  nodes: ParseNode[];
}

export interface Span {
  start: number;
  end: number;
}

export interface Place {
  file: SourceFile;
  offset: number;
}

/** A Python file, of which only the statements that are asked for are ever parsed. */
export class SourceFile {
  private readonly excerpts = new Map<string, Excerpt>();
  private lines: LineMap | undefined;
  private rebound: Set<string> | undefined;

  /** A model of something built in has no path. */
  constructor(
    readonly path: string | null,
    readonly text: string,
    readonly blocks: Block[] = blocksOf(text),
  ) {}

  lineAt(offset: number): number {
    this.lines ??= new LineMap(this.text);
    return this.lines.lineAt(offset);
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The statements in a span, which starts at a statement. `ending` completes a last one that is cut short. */
  parse({ start, end }: Span, ending = ""): Excerpt {
    const key = `${start} ${end}${ending}`;
    let excerpt = this.excerpts.get(key);
    if (!excerpt) {
      const from = this.indentStart(start);
      const opening = from < start ? "async def _():\n" : "";
      const { statements } = parse(`${opening}${this.text.slice(from, end)}${ending}\n`).tree.d;
      const [first] = statements;
      const nodes = opening && first?.nodeType === Kind.Function ? first.d.suite.d.statements : statements;
      excerpt = { file: this, shift: from - opening.length, nodes };
      this.excerpts.set(key, excerpt);
    }
    return excerpt;
  }

  /** The shape of a statement that `blocks` does not reach, since it is inside a function. */
  blockAt({ start, end }: Span): Block | undefined {
    const from = this.indentStart(start);
    const moved = (block: Block): Block => ({
      ...block,
      start: block.start + from,
      headerStart: block.headerStart + from,
      headerEnd: block.headerEnd + from,
      bodyStart: block.bodyStart + from,
      end: block.end + from,
      members: block.members.map(moved),
    });
    return blocksOf(this.text.slice(from, end)).map(moved)[0];
  }

  /** Whether some function declares the name `global`, and so may bind it again at any time. */
  rebinds(name: string): boolean {
    this.rebound ??= new Set(
      [...this.text.matchAll(/[ \t]global[ \t]+([\w, \t]+)/g)].flatMap(([, names = ""]) => names.split(/\W+/)),
    );
    return this.rebound.has(name);
  }

  indentStart(offset: number): number {
    let start = offset;
    while (start > 0 && " \t".includes(this.text.charAt(start - 1))) start--;
    return start;
  }
}

export function spanOf({ shift }: Excerpt, node: ParseNode): Span {
  return { start: node.start + shift, end: endOf(node) + shift };
}

export function textOf(excerpt: Excerpt, node: ParseNode): string {
  return excerpt.file.slice(spanOf(excerpt, node));
}

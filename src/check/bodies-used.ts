/** What a check has learnt from the bodies of the project's functions by way of types, for the cache to compare. */
import { memo } from "../model/maps.ts";
import { outwardBoundsOf } from "../python/flow/bounds/outward.ts";
import { TypeBounds } from "../python/flow/bounds/type-bounds.ts";
import type { Namespaces } from "../python/index/namespaces.ts";
import { type Body, NOBODY, readingFor } from "../python/syntax/body-reads.ts";
import { endOf } from "../python/syntax/nodes.ts";
import { sourceFileOf } from "../python/syntax/source-file.ts";
import type { Program } from "../python/types/program.ts";
import { digestOf } from "../workspace/snapshot.ts";

export class BodiesUsed {
  /** For each body that has had a say in the prefilter's bounds, a digest of that say. */
  readonly bounds = new Map<Body, string>();
  /** The evaluator has trees of its own, so these go by an offset in each body. */
  readonly evaluated = new Map<string, Set<number>>();
  private fresh: TypeBounds | undefined;

  constructor(private readonly namespaces: Namespaces) {}

  addFromBounds(bounds: TypeBounds): void {
    // To work one out may add others.
    for (const body of bounds.learntFrom)
      if (this.isOwn(body.path)) this.bounds.set(body, digestOfBounds(bounds, body));
  }

  addFromProgram({ functionsMet }: Program): void {
    for (const node of functionsMet) this.addEvaluated(sourceFileOf(node).path, [endOf(node) - 1]);
  }

  addEvaluated(path: string, offsets: number[]): void {
    if (this.isOwn(path)) for (const offset of offsets) memo(this.evaluated, path, () => new Set()).add(offset);
  }

  /** What `bounds` would hold for a body. */
  boundsOf(body: Body): string {
    this.fresh ??= new TypeBounds(this.namespaces);
    return digestOfBounds(this.fresh, body);
  }

  private isOwn(path: string): boolean {
    return this.namespaces.sources.modules.ofFile(path).home === "project";
  }
}

function digestOfBounds(bounds: TypeBounds, { node }: Body): string {
  try {
    return digestOf(readingFor(NOBODY, () => outwardBoundsOf(bounds, node)));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // Code that is nested too deeply for bounds stands for itself.
    return digestOf(sourceFileOf(node).text.slice(node.start, endOf(node)));
  }
}

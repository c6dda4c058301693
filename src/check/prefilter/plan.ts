import { append } from "../../model/maps.ts";
import type { ParseNode } from "../../python/syntax/nodes.ts";
import type { UseKind } from "../use-kind.ts";

/** The nodes of one file that the evaluator has to look at. It has a tree of its own, so nodes go by their offsets. */
export interface Plan {
  /** Whether a node is a candidate or holds one. */
  leadsInto(node: ParseNode): boolean;
  wants(kind: UseKind, node: ParseNode): boolean;
  /** Whether a candidate starts between two offsets. */
  touches(start: number, end: number): boolean;
  /** Those at which its candidates start. */
  offsets(): number[];
  /** Whether a string may stand for a type in which something is deprecated. */
  opens(string: ParseNode): boolean;
}

/** For `--exhaustive`, and for a file that the prefilter cannot vouch for. */
export const EXHAUSTIVE_PLAN: Plan = {
  leadsInto: () => true,
  wants: () => true,
  touches: () => true,
  offsets: () => [],
  opens: () => true,
};

export class Candidates implements Plan {
  private readonly paths = new Set<number>();
  private readonly kinds = new Map<number, UseKind[]>();
  private readonly strings = new Set<number>();

  get isEmpty(): boolean {
    return this.paths.size === 0;
  }

  add(kind: UseKind, node: ParseNode): void {
    append(this.kinds, node.start, kind);
    this.addPathTo(node);
  }

  addString(node: ParseNode): void {
    this.strings.add(node.start);
    this.addPathTo(node);
  }

  leadsInto({ start }: ParseNode): boolean {
    return this.paths.has(start);
  }

  wants(kind: UseKind, { start }: ParseNode): boolean {
    return this.kinds.get(start)?.includes(kind) ?? false;
  }

  touches(start: number, end: number): boolean {
    return this.offsets().some((at) => start <= at && at < end);
  }

  offsets(): number[] {
    return [...this.kinds.keys(), ...this.strings];
  }

  opens({ start }: ParseNode): boolean {
    return this.strings.has(start);
  }

  private addPathTo(candidate: ParseNode): void {
    for (let node: ParseNode | undefined = candidate; node; node = node.parent) this.paths.add(node.start);
  }
}

/**
 * Keeps track of who reads the body of each outermost function, so that the cache can tell whom an edit inside one
 * concerns. What is learnt from a body is mostly remembered for the whole run, so by default a read counts for everyone.
 */
import type { FunctionNode } from "./nodes.ts";

/** One that is parsed on demand. */
export interface Body {
  path: string;
  /** Its place among those of its file, which edits inside them leave alone. */
  index: number;
  /** The offset of its first statement. */
  start: number;
  node: FunctionNode;
  /** Any file's result may rest on it. */
  isShared: boolean;
  /** The check of its own file is going through it, which concerns no other. */
  isBorrowed: boolean;
}

export type Reader = (body: Body) => void;

/** For work that keeps its answers, and that the check of a borrowed body may set off. */
export const EVERYONE: Reader = (body) => {
  body.isShared = true;
};

/** For work that the cache accounts for in another way. */
export const NOBODY: Reader = () => undefined;

/** Reads of one body count for nobody, as the cache accounts for it in another way. Any others count for everyone. */
export function allBut(own: Body | undefined): Reader {
  return (body) => (body === own ? NOBODY : EVERYONE)(body);
}

let reader: Reader | undefined;

export function noteRead(body: Body): void {
  if (reader) reader(body);
  else body.isShared ||= !body.isBorrowed;
}

export function readingFor<T>(wanted: Reader, work: () => T): T {
  const outer = reader;
  reader = wanted;
  try {
    return work();
  } finally {
    reader = outer;
  }
}

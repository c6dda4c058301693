import type { Span } from "../check/context.ts";

/** New text for a span of a file's code. */
export interface Change extends Span {
  text: string;
}

export interface Rewrite {
  title: string;
  safe: boolean;
  changes: Change[];
}

export function replace({ start, length }: { start: number; length: number }, text: string): Change {
  return { start, end: start + length, text };
}

export function insert(at: number, text: string): Change {
  return { start: at, end: at, text };
}

/** The changes must not overlap. Insertions at one place keep their order. */
export function applied(text: string, changes: Change[]): string {
  let result = "";
  let copied = 0;
  for (const change of changes.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(copied, change.start) + change.text;
    copied = change.end;
  }
  return result + text.slice(copied);
}

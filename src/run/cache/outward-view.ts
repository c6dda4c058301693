/**
 * Tells the edits that other files' results can depend on from those that they cannot. Most edits are inside a function
 * that declares its result, and that nothing has read but the check of its own file. The outward view of a file is its
 * text without the bodies of such functions. While it stays the same, so does every answer that the file gave.
 */
import type { Sources } from "../../python/index/sources.ts";
import { skipBodies } from "../../python/syntax/skip-bodies.ts";
import { matchOffsets } from "../../python/syntax/source-file.ts";
import { givesNoTypes } from "../../python/types/prepare-tree.ts";
import { digestOf } from "../../workspace/snapshot.ts";

export interface OutwardView {
  digest: string;
  /** The functions whose bodies were read, by their order in the file. */
  read: number[];
  /** What the file was searched for. A new match would have had its function read. */
  patterns: [source: string, flags: string][];
}

/** What this run has read of a file, added to what the results of earlier runs rest on. `null` if that is all of it. */
export function viewAfterRun(sources: Sources, path: string, earlier: OutwardView | undefined): OutwardView | null {
  const reads = sources.readsOf(path);
  if (!reads) return null;
  const patterns = reads.patterns.map(({ source, flags }): [string, string] => [source, flags]);
  const text = sources.modules.files.text(path);
  return viewOf(text, earlier?.read ?? [], reads.offsets, distinct([...(earlier?.patterns ?? []), ...patterns]));
}

/** Of one text, as two threads have read it. */
export function joinedView(text: string, first: OutwardView, second: OutwardView): OutwardView {
  return viewOf(text, [...first.read, ...second.read], [], distinct([...first.patterns, ...second.patterns]));
}

export function looksTheSame({ digest, read, patterns }: OutwardView, newText: string): boolean {
  const offsets = patterns.flatMap(([source, flags]) => matchOffsets(newText, new RegExp(source, flags)));
  return viewOf(newText, read, offsets, patterns).digest === digest;
}

function viewOf(text: string, readBefore: number[], offsets: number[], patterns: OutwardView["patterns"]): OutwardView {
  const read: number[] = [];
  const pieces: string[] = [];
  let [count, copied] = [0, 0];
  skipBodies(text, (start, end, bodyStart) => {
    const index = count++;
    if (readBefore.includes(index) || offsets.some((at) => bodyStart <= at && at < end)) read.push(index);
    else if (givesNoTypes(text.slice(start, end))) {
      pieces.push(text.slice(copied, bodyStart).trimEnd());
      copied = end;
    }
    return false;
  });
  return { digest: digestOf([...pieces, text.slice(copied)].join("\0")), read, patterns };
}

function distinct(patterns: OutwardView["patterns"]): OutwardView["patterns"] {
  return [...new Map(patterns.map((pattern) => [pattern.join("/"), pattern])).values()];
}

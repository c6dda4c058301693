/** A string literal as it is written, before its escapes are read. */
import { StringTokenFlags } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";
import { endOf, type FormatStringNode, Kind, type StringNode } from "./nodes.ts";

export interface WrittenString {
  isRaw: boolean;
  isBytes: boolean;
  /** The letters before the quote. */
  prefixLength: number;
  /** The stretches of the file that are text: all of the literal but the expressions in its fields. */
  parts: { start: number; end: number }[];
}

export function writtenString(node: StringNode | FormatStringNode): WrittenString {
  const { flags, prefixLength } = node.d.token;
  const fields = node.nodeType === Kind.FormatString ? [...node.d.fieldExprs, ...node.d.formatExprs] : [];
  fields.sort((a, b) => a.start - b.start);
  const starts = [node.start, ...fields.map(endOf)];
  return {
    isRaw: (flags & StringTokenFlags.Raw) !== 0,
    isBytes: (flags & StringTokenFlags.Bytes) !== 0,
    prefixLength,
    parts: starts.map((start, index) => ({ start, end: fields[index]?.start ?? endOf(node) })),
  };
}

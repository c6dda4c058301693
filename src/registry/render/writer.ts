/** What the writers of Markdown and of reStructuredText share. */
import type { Fields } from "../fields.ts";
import type { Piece } from "../markup.ts";

/** What one markup has to supply for a page. Each method gives a block, without an empty line after it. */
export interface Writer {
  heading(text: string, level: 1 | 2 | 3): string;
  notice(anchor: string, pieces: Piece[], fields: Fields): string;
  table(header: readonly string[], rows: Piece[][][]): string;
}

/** The free reStructuredText of an entry. */
export function proseOf({ description, guidance }: Fields): string[] {
  return [description, guidance].flatMap((text) => (text?.trim() ? [dedented(text)] : []));
}

/** A string in TOML keeps the indent that its author gave it to look neat. */
export function dedented(text: string): string {
  const lines = text
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent).trimEnd()).join("\n");
}

export function isUrl(text: string): boolean {
  return /^https?:\/\/\S+$/.test(text);
}

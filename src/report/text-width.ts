import { stripVTControlCharacters } from "node:util";

const ASCII = /^[ -~]*$/;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
/** The blocks that Unicode's East Asian Width calls wide or full-width. JavaScript has no `\p` for that property. */
const WIDE =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\u4dbf\u4e00-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{20000}-\u{3fffd}]/u;

let segmenter: Intl.Segmenter | undefined;

/** How many columns of a terminal printable text takes. */
export function widthOf(text: string): number {
  if (ASCII.test(text)) return text.length;
  segmenter ??= new Intl.Segmenter("en");
  let width = 0;
  for (const { segment } of segmenter.segment(text)) {
    if (WIDE.test(segment) || EMOJI.test(segment)) width += 2;
    else if (!INVISIBLE.test(segment)) width += 1;
  }
  return width;
}

/** Breaks text, which may be coloured, at its spaces. A longer word, such as a link, stays whole. */
export function wrapped(text: string, columns: number): string[] {
  const fits = (line: string): boolean => widthOf(stripVTControlCharacters(line)) <= columns;
  if (fits(text)) return [text];
  const [first = "", second, ...words] = text.split(" ");
  // The first word is a label, which would look lost on a line of its own.
  const lines = [second === undefined ? first : `${first} ${second}`];
  for (const word of words) lines.push(fits(`${lines.at(-1)} ${word}`) ? `${lines.pop()} ${word}` : word);
  return lines;
}

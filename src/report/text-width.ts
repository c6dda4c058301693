import stringWidth from "string-width";

/** How many columns of a terminal the text takes. Colour codes take none. */
export function widthOf(text: string): number {
  return stringWidth(text);
}

/** Breaks text, which may be coloured, at its spaces. A longer word, such as a link, stays whole. */
export function wrapped(text: string, columns: number): string[] {
  const fits = (line: string): boolean => widthOf(line) <= columns;
  if (fits(text)) return [text];
  const [first = "", second, ...words] = text.split(" ");
  // The first word is a label, which would look lost on a line of its own.
  const lines = [second === undefined ? first : `${first} ${second}`];
  for (const word of words) lines.push(fits(`${lines.at(-1)} ${word}`) ? `${lines.pop()} ${word}` : word);
  return lines;
}

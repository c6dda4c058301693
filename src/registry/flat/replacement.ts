/** The replacement in a row: names, or else words. */
import { isDottedName } from "../check-sense.ts";
import { type Fields, oneOrMore } from "../fields.ts";

const NOTHING = /^(?:-+|–|—|n\/a|none)$/i;
const SEPARATOR = /\s*[,，、]\s*|\s+or\s+/;

/**
 * A sentence in Chinese, Japanese or Thai has no spaces, and is a valid Python name too. Real names are in Latin
 * letters, unless the library's other names are not.
 */
export function looksLikeName(text: string, beside = ""): boolean {
  const isLatin = (name: string): boolean => !/(?!\p{Script=Latin})\p{L}/u.test(name);
  return isDottedName(text) && (isLatin(text) || (!isLatin(beside) && text.startsWith(`${beside.split(".")[0]}.`)));
}

/** `api` is the name that the row deprecates. */
export function replacementOf(cells: string[], api: string): Fields["replace"] {
  const given = [...new Set(cells.map((cell) => cell.trim()).filter((cell) => cell !== "" && !NOTHING.test(cell)))];
  const partsOf = (cell: string): string[] => cell.split(SEPARATOR).map((each) => each.replace(/\(\)$/, ""));
  const words = given.filter((cell) => !partsOf(cell).every((each) => looksLikeName(each, api)));
  const names = [...new Set(given.filter((cell) => !words.includes(cell)).flatMap(partsOf))];
  if (given.length === 0) return undefined;
  return {
    ...(names.length > 0 && { name: oneOrMore(names) }),
    ...(words.length > 0 && { description: words.join("; ") }),
  };
}

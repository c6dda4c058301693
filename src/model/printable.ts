/**
 * What a terminal would obey and not show, or XML cannot hold: control characters, the marks that reorder text,
 * line and paragraph separators, halves of surrogate pairs and non-characters.
 */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}\ufffe\uffff]/gu;

function hex(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, "0");
}

/** Text from a file, a library or a path, with each unprintable character spelled as Python would: `\x1b`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (each) => (each <= "\xff" ? `\\x${hex(each, 2)}` : `\\u${hex(each, 4)}`));
}

/** The same for a whole text, whose lines and tabs stay. */
export function printableLines(text: string): string {
  return text.replace(/[^\n\t]+/g, printable);
}

/** JSON that parses to exactly the value. `JSON.stringify` alone leaves most unprintable characters as they are. */
export function printableJson(value: unknown, indent = 0): string {
  return JSON.stringify(value, null, indent).replace(UNPRINTABLE, (each) =>
    each === "\n" ? each : `\\u${hex(each, 4)}`,
  );
}

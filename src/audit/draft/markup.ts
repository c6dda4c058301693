/** Turns a message into reStructuredText, which is what a registry's prose is written in. */

export function asCode(text: string): string {
  return `\`\`${text.replace(/\s+/g, " ").trim()}\`\``;
}

/** Plain text as reStructuredText that reads the same. What stands in backticks is code. A docstring's `*x*` stays. */
export function asMarkup(text: string, hasEmphasis = false): string {
  const pieces = text
    .replace(/\s+/g, " ")
    .trim()
    // In quotes, a name such as '__init__' would need escapes.
    .replace(/(?<![\w`])(['"])([\w.]*_)\1(?![\w`])/g, "`$2`")
    .split(/(?::[\w:]+:)?`+ ?([^`\s](?:[^`]*[^`\s])?) ?`+/);
  const escaped = (piece: string): string =>
    piece.replace(
      /(?<=^|[ (])(?:(\*\w+\*)|([\w.]*\w_(?:\(\))?|\*\*?\w+))(?=$|[ ,.;:)])|[\\*`|]|_(?!\w)/g,
      (all, emphasis, code) =>
        code ? asCode(code) : emphasis ? (hasEmphasis ? all : all.replaceAll("*", "\\*")) : `\\${all}`,
    );
  const marked = (piece: string, at: number): string => {
    if (at % 2) return asCode(piece);
    // Inline markup has to begin and end at a space or at punctuation.
    const before = at > 0 && /^[^\s.,:;!?)'"/-]/.test(piece) ? "\\ " : "";
    const after = at < pieces.length - 1 && /[^\s('"/:-]$/.test(piece) ? "\\ " : "";
    return before + escaped(piece) + after;
  };
  return pieces.map(marked).join("").replace(/:+$/, ".");
}

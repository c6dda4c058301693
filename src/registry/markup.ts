/** A sentence before it is put into any one markup. */
export type Piece =
  | string
  /** `link` is what it refers to: a qualified name, and the Sphinx role that finds it, such as `py:meth`. */
  | { kind: "code"; text: string; link?: { role: string; name: string } }
  | { kind: "emphasis"; text: string; isStrong?: boolean }
  | { kind: "link"; text: string; url: string }
  /** Inline reStructuredText from a registry's own fields. */
  | { kind: "markup"; text: string };

const INLINE =
  /``(.+?)``|(?::([\w:+-]+):)?(?<!\\)`([^`]+)`_{0,2}|(?<![\w*\\])\*{1,2}([^*\s][^*]*)(?<![\s\\])\*{1,2}(?!\w)/gs;

/** Inline reStructuredText as text, code and emphasis. */
export function parseInline(markup: string): Exclude<Piece, { kind: "markup" }>[] {
  const pieces: Exclude<Piece, { kind: "markup" }>[] = [];
  const plain = (text: string): string => text.replace(/\\ |\\(.)/g, "$1");
  let end = 0;
  for (const found of markup.matchAll(INLINE)) {
    const [all, literal, role, content = "", emphasis] = found;
    pieces.push(plain(markup.slice(end, found.index)));
    end = found.index + all.length;
    const [, title, address = ""] = /^(.*?)\s*<([^<>]+)>$/s.exec(content) ?? [];
    if (literal) pieces.push({ kind: "code", text: literal });
    else if (emphasis) pieces.push({ kind: "emphasis", text: emphasis, isStrong: all.startsWith("**") });
    else if (role === "pep") pieces.push(`PEP ${content}`);
    else if (all.endsWith("_") && /^https?:/.test(address))
      pieces.push({ kind: "link", text: title || address, url: address.replace(/\s/g, "") });
    else if (all.endsWith("_") || /^(?:ref|doc|term)$/.test(role ?? "")) pieces.push(title ?? content);
    else {
      const shown = title ?? content.replace(/^~(?:.*\.)?|^!/, "");
      pieces.push({
        kind: "code",
        text: /(?:func|meth)$/.test(role ?? "") && !title && !shown.endsWith(")") ? `${shown}()` : shown,
      });
    }
  }
  return [...pieces, plain(markup.slice(end))].filter((piece) => piece !== "");
}

export function asPlainText(pieces: Piece[]): string {
  const textOf = (piece: Piece): string =>
    typeof piece === "string" ? piece : piece.kind === "markup" ? asPlainText(parseInline(piece.text)) : piece.text;
  return pieces.map(textOf).join("").replace(/\s+/g, " ");
}

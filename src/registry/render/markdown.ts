/** GitHub's Markdown. A registry's prose is reStructuredText, of which the common constructs are converted. */
import { type Piece, parseInline } from "../markup.ts";
import { dedented, isUrl, proseOf, type Writer } from "./writer.ts";

const CODE_DIRECTIVES = /^(?:code|code-block|sourcecode|doctest|testcode)$/;

function escaped(text: string): string {
  return text
    .split(/(https?:\/\/[^\s<>]+)/)
    .map((part, at) =>
      at % 2 ? part : part.replace(/[\\*`<[\]~]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&"),
    )
    .join("");
}

/** More backticks than the code has in a row. */
function fenceFor(code: string, least: number): string {
  return "`".repeat(Math.max(least, ...(code.match(/`+/g) ?? []).map(({ length }) => length + 1)));
}

function pieceAsMarkdown(piece: Piece): string {
  if (typeof piece === "string") return escaped(piece);
  switch (piece.kind) {
    case "markup":
      return asMarkdown(parseInline(piece.text));
    case "emphasis":
      return piece.isStrong ? `**${escaped(piece.text)}**` : `*${escaped(piece.text)}*`;
    case "link":
      return `[${escaped(piece.text)}](<${piece.url}>)`;
    case "code": {
      const fence = fenceFor(piece.text, 1);
      return fence.length > 1 ? `${fence} ${piece.text} ${fence}` : `\`${piece.text}\``;
    }
  }
}

function asMarkdown(pieces: Piece[]): string {
  return pieces.map(pieceAsMarkdown).join("").replace(/\s+/g, " ");
}

function fenced(code: string, language: string): string {
  const fence = fenceFor(code, 3);
  return `${fence}${language}\n${code}\n${fence}`;
}

function prefixed(text: string, first: string, rest: string): string {
  return text
    .split("\n")
    .map((line, at) => `${at === 0 ? first : rest}${line}`.trimEnd())
    .join("\n");
}

/** A directive, a list item and an indented block each take in the indented lines below them. */
const BLOCK = /^(?:(?:\.\. |[-*+] |(?:\d+|#)\. |[ \t]).*(?:\n+[ \t].*)*|.+(?:\n.+)*)/gm;

function blocksAsMarkdown(rst: string): string {
  const blocks = rst.match(BLOCK) ?? [];
  return blocks
    .map((block, at) =>
      /^\s/.test(block) && blocks[at - 1]?.endsWith("::") ? fenced(dedented(block), "python") : blockAsMarkdown(block),
    )
    .filter(Boolean)
    .join("\n\n");
}

function blockAsMarkdown(block: string): string {
  if (/^\s/.test(block)) return prefixed(blocksAsMarkdown(dedented(block)), "> ", "> ");
  if (block.startsWith(">>>")) return fenced(block, "pycon");
  if (block.startsWith(".. ")) return directiveAsMarkdown(block);
  const marker = /^(?:[-*+]|\d+\.|#\.) /.exec(block)?.[0];
  if (marker) {
    const item = blocksAsMarkdown(dedented(" ".repeat(marker.length) + block.slice(marker.length)));
    return prefixed(item, marker.replace("#", "1"), " ".repeat(marker.length));
  }
  const text = block.replace(/(?:^|\s+)::$/, "").replace(/::$/, ":");
  return asMarkdown(parseInline(text)).replace(/^[#>]/, "\\$&");
}

function directiveAsMarkdown(block: string): string {
  const [, name, argument = "", rest = ""] = /^\.\. +([\w:-]+?)::[ \t]*(.*)([\s\S]*)/.exec(block) ?? [];
  // A comment or a label shows nothing.
  if (name === undefined) return "";
  const content = dedented(rest.replace(/^(?:\n[ \t]+:[\w-]+:(?: .*)?$)+/m, ""));
  if (CODE_DIRECTIVES.test(name)) return fenced(content, /test/.test(name) ? "pycon" : argument || "python");
  const text = blocksAsMarkdown([argument, content].filter(Boolean).join(/^\n\s*\n/.test(rest) ? "\n\n" : "\n"));
  return prefixed(`**${name.charAt(0).toUpperCase()}${name.slice(1)}:**\n\n${text}`, "> ", "> ");
}

export const MARKDOWN: Writer = {
  heading: (text, level) => `${"#".repeat(level)} ${escaped(text)}`,
  notice(anchor, pieces, fields) {
    const { moreinfo } = fields;
    const more = moreinfo && (isUrl(moreinfo) ? `<${moreinfo}>` : asMarkdown(parseInline(moreinfo.replace(/\.$/, ""))));
    const prose = proseOf(fields).map(blocksAsMarkdown);
    return [`<a id="${anchor}"></a>\n${asMarkdown(pieces)}`, ...prose, ...(more ? [`See ${more}.`] : [])].join("\n\n");
  },
  table(header, rows) {
    const body = rows.map((cells) => cells.map((cell) => asMarkdown(cell).replaceAll("|", "\\|")));
    return [header, header.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
  },
};

/** reStructuredText for Sphinx, whose roles make the cross-references. */
import type { Fields } from "../fields.ts";
import type { Piece } from "../markup.ts";
import { isUrl, proseOf, type Writer } from "./writer.ts";

function escaped(text: string): string {
  return text.replace(/[\\*`|]|_(?![\p{L}\p{N}])/gu, "\\$&");
}

function pieceAsRst(piece: Piece): string {
  if (typeof piece === "string") return escaped(piece);
  if (piece.kind === "markup") return piece.text;
  if (piece.kind === "emphasis") return `*${piece.text}*`;
  if (piece.kind === "link") return `\`${piece.text} <${piece.url}>\`__`;
  const { text, link } = piece;
  if (link && /^[\p{L}\p{N}_.]+$/u.test(link.name)) return `:${link.role}:\`${text} <${link.name}>\``;
  return /``|^`|`$|^\s|\s$/.test(text) ? escaped(text) : `\`\`${text}\`\``;
}

export function asRst(pieces: Piece[]): string {
  return pieces.map(pieceAsRst).join("").replace(/\s+/g, " ");
}

/** All that follows the notice itself. */
export function proseAsRst(fields: Fields): string[] {
  return [...proseOf(fields), ...(fields.moreinfo ? [moreInfoRst(fields.moreinfo)] : [])];
}

/** `moreinfo` is a URL, a role, or the bare name of a label. */
function moreInfoRst(moreinfo: string): string {
  if (isUrl(moreinfo))
    return `See \`<${moreinfo.replace(/[`<>\\]|_$/g, (odd) => `%${odd.charCodeAt(0).toString(16)}`)}>\`__.`;
  return `See ${/^[\w-]+$/.test(moreinfo) ? `:ref:\`${moreinfo}\`` : moreinfo.replace(/\.$/, "")}.`;
}

/** A cell that begins as a list item does, such as "2. ", would become a list. */
function cell(pieces: Piece[]): string {
  return asRst(pieces).replace(/^(?=[-+•] |\(?\w{1,4}[.)](?: |$))/, "\\ ");
}

export const RST: Writer = {
  heading(text, level) {
    const title = escaped(text);
    // A wide character takes two columns.
    return `${title}\n${"=-~".charAt(level - 1).repeat(title.length + (title.match(/\P{ASCII}/gu)?.length ?? 0))}`;
  },
  notice: (anchor, pieces, fields) => [`.. _\`${anchor}\`:`, asRst(pieces), ...proseAsRst(fields)].join("\n\n"),
  table(header, rows) {
    const row = (cells: readonly string[]): string[] =>
      cells.map((text, at) => `   ${at === 0 ? "*" : " "} - ${text}`.trimEnd());
    const body = [header, ...rows.map((cells) => cells.map(cell))].flatMap(row);
    return [".. list-table::", "   :header-rows: 1", "   :widths: 38 14 14 34", "", ...body].join("\n");
  },
};

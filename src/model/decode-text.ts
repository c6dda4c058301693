import { InputError } from "./errors.ts";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** The longer marks come first, as UTF-32's begins with UTF-16's. */
const MARKS: [number[], Encoding][] = [
  [[0xff, 0xfe, 0, 0], "utf-32le"],
  [[0, 0, 0xfe, 0xff], "utf-32be"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];

/**
 * The text of a settings, registry or baseline file as editors save them: UTF-8, UTF-16 or UTF-32, with or without a
 * byte-order mark. Line ends become LF. A legacy code page cannot be told from another, so it is refused.
 */
export function decodeText(bytes: Uint8Array, path: string): string {
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding);
  if (text === undefined || text.includes("\0")) throw new InputError(`${path}${whyUnreadable(bytes, encoding)}`);
  return text.replace(/^\ufeff+/, "").replace(/\r+\n|\r/g, "\n");
}

function encodingOf(bytes: Uint8Array): Encoding {
  const marked = MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked) return marked[1];
  // These files begin with ASCII, so a zero beside the first character gives UTF-16 away.
  if (bytes[0] !== 0 && bytes[1] === 0) return "utf-16le";
  return bytes[0] === 0 && bytes[1] ? "utf-16be" : "utf-8";
}

function decode(bytes: Uint8Array, encoding: Encoding): string | undefined {
  try {
    if (!encoding.startsWith("utf-32")) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const pointAt = (_: unknown, at: number): string =>
      String.fromCodePoint(view.getUint32(at * 4, encoding === "utf-32le"));
    return Array.from({ length: Math.ceil(bytes.length / 4) }, pointAt).join("");
  } catch {
    return undefined;
  }
}

function whyUnreadable(bytes: Uint8Array, encoding: Encoding): string {
  const isWorkbook = (bytes[0] === 0x50 && bytes[1] === 0x4b) || (bytes[0] === 0xd0 && bytes[1] === 0xcf);
  if (isWorkbook) return ': a workbook or an archive, not text. From a spreadsheet, save it as "CSV UTF-8".';
  if (encoding !== "utf-8") return `: not valid ${encoding.toUpperCase()} text. Save it as UTF-8.`;
  if (bytes.includes(0)) return ": holds NUL bytes, so it is not a text file.";
  const before = new TextDecoder().decode(bytes).split("\ufffd")[0] ?? "";
  return `:${before.split(/\r\n?|\n/).length}: not UTF-8; it seems to be in a legacy code page. Save it as UTF-8.`;
}

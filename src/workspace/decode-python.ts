import { isAscii, isUtf8 } from "node:buffer";
import { type Codec, codecNamed, iconvCodec, isDecodable } from "./codecs.ts";

export interface DecodedPython {
  /** Without a byte-order mark, and with the line ends of the file. */
  text: string;
  /** Why Python would refuse the file, and the line at which it would. The text is then a best reading. */
  problem: { message: string; line: number } | null;
}

/** How a file is best read. */
interface Reading {
  codec: Codec;
  /** The length of the byte-order mark. */
  skip: number;
  problem: DecodedPython["problem"];
}

interface Declaration {
  name: string;
  line: number;
}

const UTF8: Codec = {
  decode: (bytes) => bytes.toString(isAscii(bytes) ? "latin1" : "utf8"),
  encode: (text) => Buffer.from(text),
};
const LATIN1: Codec = { decode: (bytes) => bytes.toString("latin1"), encode: (text) => Buffer.from(text, "latin1") };

/** By the first four bytes in hex: a byte-order mark, or else the NUL bytes that pad ASCII characters. */
const WIDE_ENCODINGS: [start: RegExp, name: string, skip: number][] = [
  [/^fffe0000/, "UTF-32LE", 4],
  [/^0000feff/, "UTF-32BE", 4],
  [/^fffe/, "UTF-16LE", 2],
  [/^feff/, "UTF-16BE", 2],
  [/^(?:(?!00)..00){2}/, "UTF-16LE", 0],
  [/^(?:00(?!00)..){2}/, "UTF-16BE", 0],
];

/** PEP 263: on the first line, or on the second when the first holds no code. */
const CODING_LINE = /^([ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;
const CODING_LINES_BYTES = 2048;
/** The two names that Python's tokenizer knows by itself. They may have a suffix, as in Emacs's `utf-8-unix`. */
const UTF8_NAME = /^utf[-_]8(?:$|[-_])/i;
const LATIN1_NAME = /^(?:latin|iso[-_]8859|iso[-_]latin)[-_]1(?:$|[-_])/i;

/** Decodes source as Python does. */
export function decodePython(bytes: Buffer): DecodedPython {
  const { codec, skip, problem } = readingOf(bytes);
  const text = codec.decode(bytes.subarray(skip));
  const nul = text.indexOf("\0");
  if (nul < 0) return { text, problem };
  const message = "The file has a NUL byte, which Python does not allow in source.";
  return { text: text.replaceAll("\0", " "), problem: problem ?? { message, line: lineAt(text, nul) } };
}

/**
 * Encodes new text as the original was, byte-order mark included. `null` when that would lose something: the
 * original does not come back from its own text, or the new text has a character that the encoding lacks.
 */
export function encodePython(text: string, originalBytes: Buffer): Buffer | null {
  const { codec, skip } = readingOf(originalBytes);
  const encode = (source: string) => Buffer.concat([originalBytes.subarray(0, skip), codec.encode(source)]);
  if (!encode(decodePython(originalBytes).text).equals(originalBytes)) return null;
  const bytes = encode(text);
  return decodePython(bytes).text === text ? bytes : null;
}

function readingOf(bytes: Buffer): Reading {
  const start = bytes.toString("hex", 0, 4);
  const [, wide, wideSkip = 0] = WIDE_ENCODINGS.find(([pattern]) => pattern.test(start)) ?? [];
  if (wide) {
    const message = `The file is encoded as ${wide}, which Python cannot read. Save it as UTF-8.`;
    return { codec: iconvCodec(wide), skip: wideSkip, problem: { message, line: 1 } };
  }
  const skip = start.startsWith("efbbbf") ? 3 : 0;
  const [, firstLine, name] = CODING_LINE.exec(bytes.toString("latin1", skip, CODING_LINES_BYTES)) ?? [];
  if (name === undefined || UTF8_NAME.test(name)) return asUtf8(bytes, skip, name !== undefined || skip > 0);
  return asDeclared(bytes, skip, { name, line: firstLine ? 2 : 1 });
}

function asUtf8(bytes: Buffer, skip: number, isDeclared: boolean): Reading {
  if (isUtf8(bytes)) return { codec: UTF8, skip, problem: null };
  const lines = LATIN1.decode(bytes).split(/\r\n?|\n/);
  const line = lines.findIndex((text) => !isUtf8(LATIN1.encode(text))) + 1;
  const message = isDeclared
    ? "The file declares the encoding UTF-8, but is not valid UTF-8."
    : "The file is not valid UTF-8 and declares no other encoding. Save it as UTF-8, or add a `# coding:` line.";
  // One stray byte among good UTF-8 should not garble all the rest.
  const isMostlyUtf8 = lines.some((text) => /[\x80-\xff]/.test(text) && isUtf8(LATIN1.encode(text)));
  return { codec: isMostlyUtf8 ? UTF8 : LATIN1, skip, problem: { message, line } };
}

function asDeclared(bytes: Buffer, skip: number, { name, line }: Declaration): Reading {
  const refused = (message: string, at = line): Reading => ({
    ...asUtf8(bytes, skip, false),
    problem: { message, line: at },
  });
  if (skip > 0) return refused(`The file starts with a UTF-8 byte-order mark, but declares the encoding ${name}.`);
  const codec = LATIN1_NAME.test(name) ? LATIN1 : codecNamed(name);
  if (codec === "unknown")
    return refused(`The file declares the encoding ${name}, which Python cannot read source in.`);
  if (!isDecodable(name, bytes)) {
    const reading = refused(`Sundown cannot decode the encoding ${name} as this file uses it. Save it as UTF-8.`);
    return codec === "unsupported" ? reading : { ...reading, codec };
  }
  if (codec === "unsupported") return { codec: UTF8, skip, problem: null };
  const text = codec.decode(bytes);
  const lost = text.indexOf("\uFFFD");
  if (lost < 0 || (isUtf8(bytes) && text === UTF8.decode(bytes))) return { codec, skip, problem: null };
  const message = `The file declares the encoding ${name}, but has bytes that are not valid in it.`;
  return isUtf8(bytes)
    ? refused(message, lineAt(text, lost))
    : { codec, skip, problem: { message, line: lineAt(text, lost) } };
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

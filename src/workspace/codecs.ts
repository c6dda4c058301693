import { isAscii } from "node:buffer";
import iconv from "iconv-lite";

export interface Codec {
  /** Bytes that the encoding does not define become U+FFFD. */
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

/** The names that Python knows and iconv-lite does not, under one that it does. */
const ALIASES: Record<string, RegExp> = {
  ascii: /^(?:646|iso_646\.irv_1991)$/,
  big5: /^(?:big5_tw|x_mac_trad_chinese)$/,
  big5hkscs: /^hkscs$/,
  cp861: /^cp_is$/,
  cp949: /^uhc$/,
  cp1125: /^(?:cp866u|ruscii)$/,
  eucjp: /^u_?jis$/,
  euckr: /^(?:ks_x_1001|ksx1001|x_mac_korean)$/,
  gb2312: /^(?:eucgb2312_cn|x_mac_simp_chinese)$/,
  gb18030: /^gb18030_2000$/,
  hproman8: /^cp1051$/,
  latin1: /^(?:8859|iso8859|latin|charmap)$/,
  maccenteuro: /^(?:mac_?latin2|maccentraleurope)$/,
  macromania: /^mac_romanian$/,
  pt154: /^(?:(?:cs)?ptcp154|cp154|cyrillic_asian)$/,
  rk1048: /^(?:kz_?1048|strk1048_2002)$/,
  shiftjis: /^x_mac_japanese$/,
  tis620: /^tis_620_2529_0$/,
  utf7: /^u7$/,
  utf8: /^(?:u8|utf|cp65001|utf8_ucs[24]|utf_8_sig)$/,
};

/** Encodings that Python has and iconv-lite lacks. All agree with ASCII but for their escape sequences. */
const UNSUPPORTED =
  /^(?:cp1006|cp1361|ms1361|johab|idna|palmos|hz\w*|mac_(?:arabic|farsi)|(?:cs)?iso_?2022\w+|\w*jis_?(?:2004|x0213)|(?:raw_)?unicode_escape)$/;

/** Names that iconv-lite knows and that cannot be the encoding of Python source. */
const NOT_FOR_SOURCE = /^(?:utf_?(?:16|32)|ucs_?[24]|hex|base64|binary|cesu|win_?\d|internal)/;

/** The codec behind one of Python's names for an encoding. */
export function codecNamed(name: string): Codec | "unsupported" | "unknown" {
  const key = keyOf(name);
  if (UNSUPPORTED.test(key)) return "unsupported";
  const known = Object.keys(ALIASES).find((other) => ALIASES[other]?.test(key)) ?? key;
  if (NOT_FOR_SOURCE.test(known) || known in Object.prototype || !iconv.encodingExists(known)) return "unknown";
  return iconvCodec(known);
}

/** Whether the bytes mean in Python's encoding of this name what they mean to its codec here, or else to ASCII. */
export function isDecodable(name: string, bytes: Buffer): boolean {
  const key = keyOf(name);
  const text = bytes.toString("latin1");
  if (UNSUPPORTED.test(key)) return isAscii(bytes) && !text.includes(key.startsWith("hz") ? "~{" : "\x1b");
  if (!/big5(?!_?hkscs)|950|trad_chinese/.test(key)) return true;
  // Vendors filled these rows of Big5 in different ways, and iconv-lite's way is not Python's.
  return !text.match(/[\x81-\xfe][\s\S]/g)?.some((pair) => pair >= "\xc6\xa1" && pair <= "\xc8\xfe");
}

function keyOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^a-z\d.]+/g, "_")
    .replace(/^(iso_8859_\d+)_\d{4}$/, "$1");
}

/** By iconv-lite's own name. A byte-order mark is the caller's business. */
export function iconvCodec(name: string): Codec {
  return {
    decode: (bytes) => iconv.decode(bytes, name, { stripBOM: false }),
    encode: (text) => iconv.encode(text, name, { addBOM: false }),
  };
}

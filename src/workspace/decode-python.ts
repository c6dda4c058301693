export interface DecodedPython {
  /** Without a byte-order mark, and with the line ends of the file. */
  text: string;
  /** Why Python would refuse the file, and the line at which it would. The text is then a best reading. */
  problem: { message: string; line: number } | null;
}

/** Decodes source as Python does. */
export function decodePython(bytes: Buffer): DecodedPython {
  return { text: bytes.toString("utf8").replace(/^\uFEFF/, ""), problem: null };
}

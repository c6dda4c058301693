/**
 * Quicker ways through the hottest methods of Pyright's tokenizer and parser. Pyright copies every name and string a
 * character at a time, so that an editor which runs for days does not keep old texts alive. A run keeps its texts anyway.
 * Anything out of the ordinary goes to the original method, and a test requires the same trees with and without these.
 */
import type { CharacterStream } from "@zzzen/pyright-internal/dist/parser/characterStream.js";
import { StringNode } from "@zzzen/pyright-internal/dist/parser/parseNodes.js";
import { Parser } from "@zzzen/pyright-internal/dist/parser/parser.js";
import { Tokenizer } from "@zzzen/pyright-internal/dist/parser/tokenizer.js";
import { type StringToken, StringTokenFlags } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";

interface TokenizerInternals {
  _cs: CharacterStream;
  _skipToEndOfStringLiteral(flags: number, inFormatSpecifier?: boolean): { escapedValue: string; flags: number };
  _internIdentifier(text: string, start: number, end: number, length: number): string;
}

interface ParserInternals {
  _ownerKey: StringNode["a"];
  _makeStringNode(token: StringToken): StringNode;
}

const HAS_FIELDS = StringTokenFlags.Format | StringTokenFlags.Template;
const NEEDS_CHECKS = HAS_FIELDS | StringTokenFlags.Bytes | StringTokenFlags.Unterminated;
const names = new Array<string>(2 ** 16).fill("");

/** Gives a function that takes them out again, for that test. */
export function installFastPaths(): () => void {
  const tokenizer = Tokenizer.prototype as unknown as TokenizerInternals;
  const parser = Parser.prototype as unknown as ParserInternals;
  const { _skipToEndOfStringLiteral: skipString, _internIdentifier: intern } = tokenizer;
  const { _identifierCacheSize } = Tokenizer as unknown as { _identifierCacheSize: number };
  const { _makeStringNode: makeString } = parser;

  // The lines inside such a string go uncounted, so positions have to be taken from offsets.
  tokenizer._skipToEndOfStringLiteral = function (flags, inFormatSpecifier) {
    if (flags & HAS_FIELDS) return skipString.call(this, flags, inFormatSpecifier);
    const { _cs: stream } = this;
    const isTriple = (flags & StringTokenFlags.Triplicate) !== 0;
    const quote = flags & StringTokenFlags.SingleQuote ? (isTriple ? "'''" : "'") : isTriple ? '"""' : '"';
    const end = stream.getText().indexOf(quote, stream.position);
    const escapedValue = stream.getText().slice(stream.position, end);
    const isPlain = end >= 0 && !escapedValue.endsWith("\\") && (isTriple || !/[\r\n]/.test(escapedValue));
    if (!isPlain || escapedValue.includes("\\N{")) return skipString.call(this, flags);
    stream.position = end + quote.length;
    return { escapedValue, flags };
  };

  parser._makeStringNode = function (token) {
    const { flags, escapedValue } = token;
    const isVerbatim = !(flags & NEEDS_CHECKS) && !escapedValue.includes("\\") && !escapedValue.includes("\r");
    return isVerbatim ? StringNode.create(this._ownerKey, token, escapedValue) : makeString.call(this, token);
  };

  // One table for all files, so that equal names are mostly one string, which maps compare at once.
  Object.assign(Tokenizer, { _identifierCacheSize: 0 });
  tokenizer._internIdentifier = (text, start, end, length) => {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
    const slot = (hash ^ (hash >>> 16)) & (names.length - 1);
    const known = names[slot] as string;
    if (known.length === length && text.startsWith(known, start)) return known;
    const name = text.slice(start, end);
    names[slot] = name;
    return name;
  };

  return () => {
    Object.assign(tokenizer, { _skipToEndOfStringLiteral: skipString, _internIdentifier: intern });
    Object.assign(parser, { _makeStringNode: makeString });
    Object.assign(Tokenizer, { _identifierCacheSize });
  };
}

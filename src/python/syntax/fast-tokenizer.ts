/**
 * Quicker ways through the hottest methods of Pyright's tokenizer. Anything out of the ordinary goes to the original
 * method, and a test requires the same trees with and without these.
 */
import type { CharacterStream } from "@zzzen/pyright-internal/dist/parser/characterStream.js";
import { Tokenizer } from "@zzzen/pyright-internal/dist/parser/tokenizer.js";
import {
  type Comment,
  type IdentifierToken,
  KeywordToken,
  StringTokenFlags,
  Token,
  TokenType,
} from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";

export interface TokenizerInternals {
  _cs: CharacterStream;
  _tokens: Token[];
  _parenDepth: number;
  _activeFString: object | undefined;
  _comments: Comment[] | undefined;
  _addNextToken(): void;
  _tryIdentifier(): boolean;
  _skipToEndOfStringLiteral(flags: number, inFormatSpecifier?: boolean): { escapedValue: string; flags: number };
  _internIdentifier(text: string, start: number, end: number, length: number): string;
}

export const HAS_FIELDS = StringTokenFlags.Format | StringTokenFlags.Template;

// The bundle reaches each import from Pyright through a getter, which is slow in a loop.
const IDENTIFIER = TokenType.Identifier;
const [createToken, createKeyword] = [Token.create, KeywordToken.create];

const original = Tokenizer.prototype as unknown as TokenizerInternals;
const { _addNextToken: addNextToken, _skipToEndOfStringLiteral: skipString } = original;

const [SPACE, DOUBLE_QUOTE, SINGLE_QUOTE] = [32, 34, 39];
const [OTHER, LETTER, DIGIT, OPENING, CLOSING, DOT] = [0, 1, 2, 3, 4, 5];
const CLASSES = new Uint8Array(128).map((_, code) => {
  const index = [/[A-Za-z_]/, /\d/, /[([]/, /[)\]]/, /\./, /,/].findIndex((each) =>
    each.test(String.fromCharCode(code)),
  );
  return index + 1;
});
const PUNCTUATION = new Uint8Array(128);
for (const [character, type] of Object.entries({
  "(": TokenType.OpenParenthesis,
  ")": TokenType.CloseParenthesis,
  "[": TokenType.OpenBracket,
  "]": TokenType.CloseBracket,
  ",": TokenType.Comma,
  ".": TokenType.Dot,
}))
  PUNCTUATION[character.charCodeAt(0)] = type;

/** The words that the original has read, in any file, by their hashes. A keyword has its type here, and a name -1. */
const WORD_SLOTS = 2 ** 16;
const words = new Array<string>(WORD_SLOTS).fill("");
const keywordTypes = new Int8Array(WORD_SLOTS);

function classAt(text: string, at: number): number {
  const code = at < text.length ? text.charCodeAt(at) : SPACE;
  return code < 128 ? (CLASSES[code] as number) : OTHER;
}

function isSpelledAt(text: string, start: number, end: number, word: string): boolean {
  if (word.length !== end - start) return false;
  for (let at = start; at < end; at++) if (text.charCodeAt(at) !== word.charCodeAt(at - start)) return false;
  return true;
}

/** V8 keeps one copy of each property name. It compares those at once, and they keep no file's text alive. */
function interned(word: string): string {
  return Object.keys({ __proto__: null, [word]: 0 })[0] as string;
}

/** Gives the offset after the word. A word before a quote may open a string, and one may go on outside ASCII. */
function addWord(tokenizer: TokenizerInternals, text: string, start: number): number {
  let end = start;
  let hash = 0;
  let code = SPACE;
  for (; end < text.length; end++) {
    code = text.charCodeAt(end);
    if (code >= 128 || code === SINGLE_QUOTE || code === DOUBLE_QUOTE) return start;
    if (CLASSES[code] !== LETTER && CLASSES[code] !== DIGIT) break;
    hash = (Math.imul(hash, 31) + code) | 0;
  }
  const slot = (hash ^ (hash >>> 16)) & (WORD_SLOTS - 1);
  const value = words[slot] as string;
  const keywordType = keywordTypes[slot] as number;
  if (!isSpelledAt(text, start, end, value)) learnWord(tokenizer, start, slot);
  else if (keywordType >= 0) tokenizer._tokens.push(createKeyword(start, end - start, keywordType, undefined));
  else tokenizer._tokens.push({ start, length: end - start, type: IDENTIFIER, value } as IdentifierToken);
  return end;
}

function learnWord(tokenizer: TokenizerInternals, start: number, slot: number): void {
  tokenizer._cs.position = start;
  tokenizer._tryIdentifier();
  const token = tokenizer._tokens.at(-1) as KeywordToken | IdentifierToken;
  words[slot] = interned(tokenizer._cs.getText().slice(start, start + token.length));
  keywordTypes[slot] = token.type === TokenType.Keyword ? token.keywordType : -1;
}

/** Takes a run of words and plain punctuation, and gives the offset at which it ends. */
function addPlainTokens(tokenizer: TokenizerInternals, text: string, from: number): number {
  for (let at = from; ; ) {
    while (at < text.length && text.charCodeAt(at) === SPACE) at++;
    const kind = classAt(text, at);
    if (kind === LETTER) {
      const end = addWord(tokenizer, text, at);
      if (end === at) return at;
      at = end;
      continue;
    }
    if (kind < OPENING || (kind === DOT && classAt(text, at + 1) !== LETTER)) return at;
    if (kind === OPENING) tokenizer._parenDepth++;
    else if (kind === CLOSING && tokenizer._parenDepth > 0) tokenizer._parenDepth--;
    tokenizer._tokens.push(createToken(PUNCTUATION[text.charCodeAt(at)] as TokenType, at++, 1, undefined));
  }
}

export const FAST_TOKENIZER: Partial<TokenizerInternals> & ThisType<TokenizerInternals> = {
  _addNextToken() {
    const { _cs: stream } = this;
    if (!this._activeFString && !this._comments)
      stream.position = addPlainTokens(this, stream.getText(), stream.position);
    addNextToken.call(this);
  },

  // The lines inside such a string go uncounted, so positions have to be taken from offsets.
  _skipToEndOfStringLiteral(flags, inFormatSpecifier) {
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
  },

  _internIdentifier: (text, start, end) => interned(text.slice(start, end)),
};

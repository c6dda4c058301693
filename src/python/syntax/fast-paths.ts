import { Parser } from "@zzzen/pyright-internal/dist/parser/parser.js";
import { Tokenizer } from "@zzzen/pyright-internal/dist/parser/tokenizer.js";
import { FAST_PARSER } from "./fast-parser.ts";
import { FAST_TOKENIZER } from "./fast-tokenizer.ts";

/** Gives a function that takes them out again, for the test that compares the trees. */
export function installFastPaths(): () => void {
  const undoings = [
    override(Tokenizer.prototype, FAST_TOKENIZER),
    override(Parser.prototype, FAST_PARSER),
    // Each tokenizer would fill a table of names for itself.
    override(Tokenizer, { _identifierCacheSize: 0 }),
  ];
  return () => {
    for (const undo of undoings) undo();
  };
}

function override(target: object, members: object): () => void {
  const originals = Object.fromEntries(Object.keys(members).map((name) => [name, Reflect.get(target, name)]));
  Object.assign(target, members);
  return () => Object.assign(target, originals);
}

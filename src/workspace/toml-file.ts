import { readFileSync } from "node:fs";
import { parse, TomlError } from "smol-toml";
import { decodeText } from "../model/decode-text.ts";
import { causeOf, InputError } from "../model/errors.ts";

export type Table = Record<string, unknown>;

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** The values at a dotted key. Each list on the way, and at the end, gives all its items. */
export function valuesAt(value: unknown, keys: readonly string[]): unknown[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, keys));
  const [key, ...rest] = keys;
  if (key === undefined) return value === undefined ? [] : [value];
  return isTable(value) ? valuesAt(value[key], rest) : [];
}

export function textsAt(value: unknown, keys: readonly string[]): string[] {
  return valuesAt(value, keys).filter((each) => typeof each === "string");
}

/** `shownAs` names the file in an error. */
export function readToml(path: string, shownAs: string): Table {
  let text = "";
  try {
    text = decodeText(readFileSync(path), shownAs);
    return parse(text);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (!(error instanceof TomlError)) throw new InputError(`${shownAs}: cannot be read: ${causeOf(error)}`);
    // Settings are often pasted from a web page, and these are hard to see in an editor.
    const isPasted = /[\u00a0\u2018\u2019\u201c\u201d]/.test(text.split("\n")[error.line - 1] ?? "");
    const hint = isPasted ? ". The line has a no-break space or a curly quote." : "";
    const cause = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "") + hint;
    throw new InputError(`${shownAs}:${error.line}:${error.column}: not valid TOML: ${cause}`);
  }
}

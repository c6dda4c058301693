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

/** `shownAs` names the file in an error. */
export function readToml(path: string, shownAs: string): Table {
  try {
    return parse(decodeText(readFileSync(path), shownAs));
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (!(error instanceof TomlError)) throw new InputError(`${shownAs}: cannot be read: ${causeOf(error)}`);
    const cause = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    throw new InputError(`${shownAs}:${error.line}:${error.column}: not valid TOML: ${cause}`);
  }
}

/** TOML laid out as a person would write a registry: one line a field, and prose as it is. */
import { stringify } from "smol-toml";
import { isTable } from "./documents.ts";

const WIDTH = 120;
/** What a literal string cannot hold, or loses in a file: quotes that would end it, and control characters. */
const NEEDS_ESCAPES = /'''|'$|[^\P{Cc}\n\t]/u;

/** The lines of a table's fields. One that is `undefined` or `null` is left out. */
export function tomlFields(table: object): string[] {
  return pairsOf(table).map(([key, value]) => {
    if (typeof value === "string" && value.includes("\n") && !NEEDS_ESCAPES.test(value))
      return `${key} = '''\n${value}'''`;
    const line = `${key} = ${inline(value)}`;
    if (line.length <= WIDTH || !Array.isArray(value)) return line;
    return [`${key} = [`, ...value.map((item) => `  ${inline(item)},`), "]"].join("\n");
  });
}

function pairsOf(table: object): [string, unknown][] {
  return Object.entries(table).filter(([, value]) => value !== undefined && value !== null);
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (!isTable(value)) return stringify({ value }).trim().slice("value = ".length);
  const pairs = pairsOf(value).map(([key, each]) => `${key} = ${inline(each)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

/** Groups of lines, with an empty line between two. */
export function tomlDocument(tables: string[][]): string {
  return `${tables.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

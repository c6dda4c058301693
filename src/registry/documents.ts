/** TOML and JSON as plain data, with the line of each value for the messages. */
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { parse, TomlError } from "smol-toml";
import { InputError } from "../model/errors.ts";
import { LineMap } from "../model/line-map.ts";

export type Path = (string | number)[];
export type Table = Record<string, unknown>;

export interface Document {
  root: unknown;
  /** The line of the value at a path or, if it is not there, of the nearest one around it. */
  lineOf(path: Path): number;
  /** JSON allows a key twice in one object, and then only the last counts. These are the others. */
  repeatedKeys?: { key: string; line: number }[];
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** What a word processor or a web page leaves in a text, and a parser's own message does not name. */
const PASTED: [RegExp, string][] = [
  [/^\s*```/, "Remove the Markdown fence around the text"],
  [/(?:^|[=:[{,])\s*[“”‘’„«]/, 'Replace the curly quotes with straight ones (")'],
  [/[\u00a0\u2000-\u200b\u3000]/, "Replace the no-break or other special space in this line with a plain one"],
];

function mendFor(line: string): string {
  const mend = PASTED.find(([pattern]) => pattern.test(line))?.[1];
  return mend ? `. ${mend}.` : "";
}

export function parseToml(text: string, path: string): Document {
  try {
    const root = parse(text);
    const lines = tomlLines(text);
    return { root, lineOf: (at) => nearest(at, (prefix) => lines.get(prefix.join("."))) };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    const mend = mendFor(text.split("\n")[error.line - 1] ?? "");
    throw new InputError(`${path}:${error.line}:${error.column}: not valid TOML: ${cause}${mend}`);
  }
}

/** Comments and trailing commas, which people leave in files that they edit, are allowed. */
export function parseJson(text: string, path: string): Document {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  const lines = new LineMap(text);
  const [first] = errors;
  if (first || !tree) {
    const cause = first
      ? printParseErrorCode(first.error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase()
      : "it is empty";
    const line = lines.lineAt(first?.offset ?? 0);
    throw new InputError(`${path}:${line}: not valid JSON: ${cause}${mendFor(lines.textOf(line))}`);
  }
  const lineAt = (prefix: Path): number | undefined => {
    const node = findNodeAtLocation(tree, prefix);
    return node && lines.lineAt(node.offset);
  };
  const repeatedKeys = overriddenKeys(tree).map(({ value, offset }) => ({
    key: String(value),
    line: lines.lineAt(offset),
  }));
  return { root: getNodeValue(tree), lineOf: (at) => nearest(at, lineAt), repeatedKeys };
}

function overriddenKeys({ type, children = [] }: Node): Node[] {
  const keys = type === "object" ? children.flatMap((property) => property.children?.[0] ?? []) : [];
  const last = new Map(keys.map((key) => [key.value, key]));
  return [...keys.filter((key) => last.get(key.value) !== key), ...children.flatMap(overriddenKeys)];
}

function nearest(path: Path, lineAt: (prefix: Path) => number | undefined): number {
  for (let length = path.length; length > 0; length--) {
    const line = lineAt(path.slice(0, length));
    if (line !== undefined) return line;
  }
  return 1;
}

const LONG_STRING = /"""(?:\\[\s\S]|[^\\])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*/g;

/** The parser keeps no positions, so this finds the headers and keys of a text that is known to be valid. */
function tomlLines(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  const counts = new Map<string, number>();
  const partsOf = (key: string): string[] => key.split(".").map((part) => part.trim().replace(/^["']|["']$/g, ""));
  const record = (path: Path, line: number): void => {
    for (let length = 1; length <= path.length; length++) {
      const key = path.slice(0, length).join(".");
      if (!lines.has(key)) lines.set(key, line);
    }
  };
  let table: Path = [];
  const code = text.replace(LONG_STRING, (found) => (/^(?:"""|'''|#)/.test(found) ? found.replace(/.+/g, "") : found));
  for (const [index, line] of code.split("\n").entries()) {
    const header = /^\s*\[(\[?)([\w\s."-]+)\]\]?\s*$/.exec(line);
    const key = /^\s*([\w\s."'-]+?)\s*=/.exec(line)?.[1];
    if (header) {
      const parts = partsOf(header[2] ?? "");
      table = [];
      for (const [at, part] of parts.entries()) {
        table.push(part);
        const array = table.join(".");
        if (header[1] && at === parts.length - 1) counts.set(array, (counts.get(array) ?? -1) + 1);
        if (counts.has(array)) table.push(counts.get(array) ?? 0);
      }
      record(table, index + 1);
    } else if (key) record([...table, ...partsOf(key)], index + 1);
  }
  return lines;
}

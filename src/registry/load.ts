/** Tells a registry's format from its ending or its content, and hands it to that format's reader. */
import { extname, resolve } from "node:path";
import { InputError } from "../model/errors.ts";
import { type Document, isTable, parseJson, parseToml } from "./documents.ts";
import { Faults } from "./faults.ts";
import { columnName, type Row } from "./flat/columns.ts";
import { readRows } from "./flat/read-rows.ts";
import { readTable } from "./flat/read-table.ts";
import { readNamedFile, shownPath } from "./named-file.ts";
import { isPublished, readPublished } from "./published/read.ts";
import { readEntries } from "./read-entries.ts";
import type { Contents, Registry } from "./registry.ts";

/** Reads a registry in any format. A faulty one throws an `InputError` that lists every fault. */
export function loadRegistry(file: string): Registry {
  const path = resolve(file);
  const faults = new Faults(shownPath(path));
  const contents = readContents(readNamedFile(path, faults.path), faults);
  return { path, ...contents, warnings: faults.settle() };
}

function readContents(text: string, faults: Faults): Contents {
  if (text.trim() === "") throw new InputError(`${faults.path}: the registry is empty.`);
  const ending = extname(faults.path).toLowerCase();
  const isNamed = [".toml", ".json", ".csv", ".tsv"].includes(ending);
  if (isNamed ? ending === ".json" : /^\s*(?:\{|\[\s*\{)/.test(text))
    return readDocument(parseJson(text, faults.path), faults);
  if (isNamed ? ending === ".toml" : /^\s*(?:\[\[|_\w*version\s*=)/m.test(text))
    return readDocument(parseToml(text, faults.path), faults);
  return readRows(readTable(text, faults), faults);
}

function readDocument({ root, lineOf, repeatedKeys = [] }: Document, faults: Faults): Contents {
  for (const { key, line } of repeatedKeys)
    faults.warn(line, `\`${key}\` is not read here, as it is given again below.`);
  if (Array.isArray(root))
    return readRows(
      rowsOf(root, (index) => lineOf([index]), faults),
      faults,
    );
  if (!isTable(root)) throw new InputError(`${faults.path}:1: not a registry: it holds neither entries nor rows.`);
  if (isPublished(root)) return readPublished(root, lineOf, faults);
  const key = Object.keys(root).find((each) => /^apis?$/i.test(each));
  if (key === undefined)
    return "_version" in root && Object.keys(root).every((each) => each.startsWith("_"))
      ? readRows([], faults)
      : readEntries(root, lineOf, faults);
  const known = [key, "_version", "_generated_at", "$schema"];
  for (const other of Object.keys(root).filter((each) => !known.includes(each)))
    faults.warn(
      lineOf([other]),
      `\`${other}\` is not read: beside the rows, there are only \`_version\` and \`_generated_at\`.`,
    );
  const rows = root[key];
  if (!Array.isArray(rows)) throw new InputError(`${faults.path}:${lineOf([key])}: \`${key}\` must be a list of rows.`);
  return readRows(
    rowsOf(rows, (index) => lineOf([key, index]), faults),
    faults,
  );
}

function rowsOf(items: unknown[], lineOf: (index: number) => number, faults: Faults): Row[] {
  return items.flatMap((item, index) => {
    const line = lineOf(index);
    if (!isTable(item)) faults.error(line, "a row must be a table with `api`, `api_type` and `status`.");
    // Where a row has both, `api` is the name.
    const cells = Object.entries(isTable(item) ? item : {}).filter(
      ([key], _, all) => key !== "name" || !all.some(([other]) => other === "api"),
    );
    const kept = new Map(cells.map(([key, value]) => [columnName(key), value]));
    for (const [key, value] of Object.entries(isTable(item) ? item : {})) {
      const isLost =
        kept.get(columnName(key)) !== value && !(key === "name" && `.${kept.get("api")}`.endsWith(`.${value}`));
      if (isLost)
        faults.warn(line, `\`${key}\` is not read, as another field of the row is its \`${columnName(key)}\`.`);
    }
    return cells.length > 0 ? [{ line, cells: Object.fromEntries(kept) }] : [];
  });
}

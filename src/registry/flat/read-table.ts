/** CSV and TSV as spreadsheets save them. */
import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../model/errors.ts";
import type { Faults } from "../faults.ts";
import { COLUMNS, columnName, type Row } from "./columns.ts";

const SEPARATORS = ["\t", ",", ";", "|"];

/** Whatever stands above the header, such as a title or Excel's `sep=;`, is passed over. */
export function readTable(text: string, faults: Faults): Row[] {
  const lines = text.split("\n");
  const { start, separator } = findHeader(lines, faults.path);
  const [header, ...records] = parseRecords(lines.slice(start).join("\n"), separator, start, faults.path);
  const names = header?.cells.map(columnName) ?? [];
  for (const column of ["replacements", "migration_url"].filter(
    (each) => names.indexOf(each) < names.lastIndexOf(each),
  ))
    faults.warn(start + 1, `the column \`${column}\` is there twice, and only one is read. Remove the other.`);
  for (const column of COLUMNS) {
    const count = names.filter((name) => name === column).length;
    if (count > 1) faults.error(start + 1, `the column \`${column}\` is there twice. Remove one.`);
    if (count === 0 && !(column === "replacement" && names.includes("replacements")))
      faults[column === "replacement" ? "warn" : "error"](start + 1, `the column \`${column}\` is missing. Add it.`);
  }
  if (!COLUMNS.every((column) => column === "replacement" || names.includes(column))) return [];
  return records.flatMap(({ cells, line }) => {
    const isRepeatedHeader = cells.map(columnName).join() === names.join();
    if (cells.every((cell) => cell === "") || isRepeatedHeader || /^(?:#|```$)/.test(cells[0] ?? "")) return [];
    if (cells.slice(names.length).some(Boolean)) {
      faults.error(
        line,
        `this row has ${cells.length} cells and the header ${names.length}. Quote a cell that holds ${JSON.stringify(separator)}.`,
      );
      return [];
    }
    const filled = names.flatMap((name, at) => (cells[at] ? [[name, cells[at]]] : []));
    return [{ line, cells: Object.fromEntries(filled) }];
  });
}

function findHeader(lines: string[], path: string): { start: number; separator: string } {
  for (const [start, line] of lines.entries()) {
    for (const separator of SEPARATORS) {
      const names = line.split(separator).map((cell) => columnName(cell.replace(/["']/g, "")));
      if (COLUMNS.filter((column) => names.includes(column)).length >= 3) return { start, separator };
    }
  }
  throw new InputError(
    `${path}:1: no header row. Add one with the columns ${COLUMNS.join(", ")}, parted by tabs or commas.`,
  );
}

function parseRecords(
  text: string,
  delimiter: string,
  skipped: number,
  path: string,
): { cells: string[]; line: number }[] {
  const records: { cells: string[]; line: number }[] = [];
  let line = skipped + 1;
  try {
    parse(text, {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      on_record: (cells: string[], { lines }) => {
        records.push({ cells: cells.map(unguarded), line });
        line = skipped + lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${path}:${line}: a quote in this row is never closed. Close it, or double it ("") inside a cell.`,
    );
  }
  return records;
}

/** `="3.10"` and `'3.10` are how a cell is kept as text. */
function unguarded(cell: string): string {
  const text = cell.replace(/[\u200b\ufeff]/g, "").trim();
  return /^="(.*)"$/s.exec(text)?.[1]?.replaceAll('""', '"') ?? text.replace(/^'(?='*[\d=+@-])/, "");
}

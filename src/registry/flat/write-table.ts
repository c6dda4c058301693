/** CSV and TSV whose cells stay text in a spreadsheet. */
import { stringify } from "csv-stringify/sync";
import { printable } from "../../model/printable.ts";
import { COLUMNS } from "./columns.ts";
import type { FlatRow } from "./write-rows.ts";

const FORMULA = /^(?:'*[=+@-]|'+\d)/;
const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
/** What a spreadsheet may take for a number, a date or a truth value. A formula's text can be 255 characters long. */
const CONVERTED = new RegExp(`^(?:[.($]?\\d.{0,99}|true|false|${MONTH}[-. ]?\\d+)$`, "i");

export function writeTable(rows: FlatRow[], format: "csv" | "tsv", isPlain = false): string {
  const cellOf = (value: string | null): string => guarded(printable((value ?? "").replace(/\s+/g, " ")), isPlain);
  const records = [[...COLUMNS], ...rows.map((row) => COLUMNS.map((column) => cellOf(row[column])))];
  // No cell holds a tab, so in TSV only a quote at the start needs quoting, and `cut` and `awk` can read the rest.
  const inTsv = (cell: string): string => (cell.startsWith('"') ? `"${cell.replaceAll('"', '""')}"` : cell);
  const text =
    format === "csv"
      ? stringify(records, { quoted_match: ";" })
      : records.map((cells) => `${cells.map(inTsv).join("\t")}\n`).join("");
  // Without the mark, Excel reads UTF-8 as a legacy code page.
  return !isPlain && /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

/** A formula is disarmed even in a plain table, which someone may yet open. */
function guarded(cell: string, isPlain: boolean): string {
  if (FORMULA.test(cell)) return `'${cell}`;
  return !isPlain && CONVERTED.test(cell) ? `="${cell.replaceAll('"', '""')}"` : cell;
}

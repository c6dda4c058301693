/** Warns of whatever the rows hold that becomes no part of an entry. */
import { unknownName } from "../../model/unknown-name.ts";
import { isTable } from "../documents.ts";
import type { Faults } from "../faults.ts";
import { listOf } from "../fields.ts";
import { COLUMNS, type Row } from "./columns.ts";

const KNOWN = [...COLUMNS, "replacements", "migration_url", "details"];

/** The keys of `details`, by the type of row that has them. */
export const DETAILS = { parameter: ["parameters", "parameter_names"], enum_member: ["enum_members"] };

const isEmpty = (value: unknown): boolean =>
  value === undefined ||
  value === null ||
  value === "" ||
  (typeof value === "object" && !(value instanceof Date) && Object.keys(value).length === 0);

/** Each cause is reported once, at the first row that has it. */
export function warnOfUnreadCells(rows: Row[], faults: Faults): void {
  const seen = new Set<string>();
  for (const row of rows) {
    for (const message of Object.entries(row.cells).flatMap(([column, cell]) => whyUnread(column, cell, row))) {
      if (!seen.has(message)) faults.warn(row.line, message);
      seen.add(message);
    }
  }
}

function whyUnread(column: string, cell: unknown, row: Row): string[] {
  if (isEmpty(cell)) return [];
  if (column === "") return ["a column without a heading is not read. Name it, or remove it."];
  if (!KNOWN.includes(column)) return [`\`${column}\` is not read: ${unknownName("field", column, KNOWN)}`];
  if (column === "details") return whyDetailsUnread(cell, row);
  // A version that is not text has a fault of its own.
  const texts = column.startsWith("replacement") ? listOf(cell) : column.endsWith("_at") ? [] : [cell];
  return texts.every((each) => typeof each === "string")
    ? []
    : [`\`${column}\` is not read, as it is not text. Put it in quotes.`];
}

function whyDetailsUnread(details: unknown, { cells }: Row): string[] {
  if (!isTable(details)) return ["`details` is not read, as it is not a table. Only JSON and TOML can hold it."];
  const squeezed = (text: unknown): string =>
    String(text)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  const known = Object.entries(DETAILS).find(([type]) => squeezed(type) === squeezed(cells.api_type))?.[1] ?? [];
  return Object.entries(details).flatMap(([key, value]) => {
    if (isEmpty(value)) return [];
    if (!known.includes(key)) return [`\`details.${key}\` is not read in a row of the type "${cells.api_type}".`];
    return listOf(value).flatMap((item) =>
      isTable(item)
        ? Object.keys(item).flatMap((inner) => (inner === "name" ? [] : `\`details.${key}.${inner}\` is not read.`))
        : typeof item === "string"
          ? []
          : `an item of \`details.${key}\` is not read, as it is not a name.`,
    );
  });
}

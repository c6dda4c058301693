/** A registry in each format that Sundown also reads. */
import { printableJson } from "../model/printable.ts";
import { SCHEMA_VERSION } from "./fields.ts";
import { flatten } from "./flat/write-rows.ts";
import { writeTable } from "./flat/write-table.ts";
import type { RegistryFormat } from "./format-names.ts";
import { type Input, publish } from "./published/write.ts";
import { isRemovedIn, type Registry } from "./registry.ts";
import { generationTime } from "./time.ts";
import { tomlDocument, tomlFields } from "./toml-text.ts";

export interface Written {
  text: string;
  /** What the format could not hold. */
  losses: string[];
}

export interface WriteOptions {
  /** The cells of CSV and TSV are for a program, and need no guard against a spreadsheet. */
  plain?: boolean;
  /** The files that the published JSON is made from. */
  inputs?: Input[];
}

const FLAT_VERSION = "1.0";
const LOST_LINKS = "Not held: the `url` and `links` of each entry, which a docs build adds.";

export function writeRegistry(registry: Registry, format: RegistryFormat, options: WriteOptions = {}): Written {
  if (format === "toml") return writeToml(registry);
  if (format === "json") return { text: `${printableJson(publish(registry, options.inputs), 2)}\n`, losses: [] };
  const isTable = format === "csv" || format === "tsv";
  const { rows, losses } = flatten(registry, !isTable);
  if (registry.entries.some(({ links }) => links)) losses.push(LOST_LINKS);
  if (isTable) return { text: writeTable(rows, format, options.plain), losses };
  if (format === "flat-json") {
    const document = { _version: FLAT_VERSION, _generated_at: generationTime(), apis: rows };
    return { text: `${printableJson(document, 2)}\n`, losses };
  }
  const tables = rows.map((row) => ["[[api]]", ...tomlFields(row)]);
  return { text: tomlDocument([tomlFields({ _version: FLAT_VERSION }), ...tables]), losses };
}

function writeToml(registry: Registry): Written {
  const { project, entries } = registry;
  const heading = tomlFields(project);
  const text = tomlDocument([
    tomlFields({ _schema_version: SCHEMA_VERSION }),
    ...(heading.length > 0 ? [["[project]", ...heading]] : []),
    ...entries.map(({ domain, fields }) => [`[[${domain}]]`, ...tomlFields(fields)]),
  ]);
  const losses = [];
  if (entries.some((entry) => entry.package && entry.package !== project.name))
    losses.push("Not held: the `package` of each row, as a TOML registry is about one project.");
  if (entries.some((entry) => entry.isRemoved && !isRemovedIn(registry, { ...entry, isRemoved: undefined })))
    losses.push("Not held: the `status` of each row. It follows from the version that --project-version gives.");
  if (entries.some(({ links }) => links)) losses.push(LOST_LINKS);
  return { text, losses };
}

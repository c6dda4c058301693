/** Reads the published JSON back. Only the fields count: all that follows from them is worked out again. */
import { append } from "../../model/maps.ts";
import { unknownName } from "../../model/unknown-name.ts";
import { isVersion } from "../../model/version.ts";
import { type Document, isTable, type Path, type Table } from "../documents.ts";
import type { Faults } from "../faults.ts";
import { DOMAINS } from "../fields.ts";
import { readEntries } from "../read-entries.ts";
import { type Contents, type Entry, isRemovedIn } from "../registry.ts";
import { DERIVED, PUBLISHED } from "./schema.ts";

export function isPublished(root: Table): boolean {
  return "deprecations" in root && !("_schema_version" in root);
}

export function readPublished(root: Table, lineOf: Document["lineOf"], faults: Faults): Contents {
  const warnOfUnknown = (table: unknown, known: string[], ...path: Path): void => {
    for (const key of Object.keys(isTable(table) ? table : {}).filter((each) => !known.includes(each)))
      faults.warn(lineOf([...path, key]), unknownName("key", key, known));
  };
  warnOfUnknown(root, Object.keys(PUBLISHED.shape));
  warnOfUnknown(root.metadata, Object.keys(PUBLISHED.shape.metadata.shape), "metadata");
  const records = recordsOf(root, lineOf, faults);
  const keys = new Map<string, string[]>();
  const tables = new Map<string, Table[]>();
  for (const [id, record] of records) {
    const fields = Object.entries({ id, ...record }).filter(
      ([key, value]) =>
        !Object.hasOwn(DERIVED, key) && value !== null && !(key === "id" && record.id_is_derived === true),
    );
    append(keys, String(record.domain), id);
    append(tables, String(record.domain), Object.fromEntries(fields));
  }
  const placeOf = ([first, index, ...rest]: Path): Path => {
    const id = keys.get(String(first))?.[Number(index)];
    return id === undefined ? [first === "project" ? "metadata" : "schema_version"] : ["deprecations", id, ...rest];
  };
  const { project: name, version, preview } = isTable(root.metadata) ? root.metadata : ({} as Table);
  const project = { name: name ?? undefined, version: version ?? undefined, preview: preview ?? undefined };
  const document = { _schema_version: root.schema_version, project, ...Object.fromEntries(tables) };
  const contents = readEntries(document, (path) => lineOf(placeOf(path)), faults);
  const order = new Map([...records.keys()].map((id, index) => [id, index]));
  const entries = contents.entries
    .map((entry) => restored(entry, records.get(entry.id) ?? {}, contents))
    .sort((a, b) => (order.get(a.id) ?? 0) - (order.get(b.id) ?? 0));
  return { ...contents, entries };
}

function recordsOf({ deprecations }: Table, lineOf: Document["lineOf"], faults: Faults): Map<string, Table> {
  if (!isTable(deprecations)) {
    faults.error(lineOf(["deprecations"]), "`deprecations` must hold the entries by id. Export the file again.");
    return new Map();
  }
  const records = new Map<string, Table>();
  for (const [id, record] of Object.entries(deprecations)) {
    const domain = isTable(record) && typeof record.domain === "string" ? record.domain : "";
    if (isTable(record) && Object.hasOwn(DOMAINS, domain)) records.set(id, record);
    else
      faults.error(
        lineOf(["deprecations", id]),
        `"${id}" has the ${unknownName("domain", domain, Object.keys(DOMAINS))}`,
      );
  }
  return records;
}

function restored(entry: Entry, { source, status, package: owner, url, links }: Table, contents: Contents): Entry {
  const byTarget = Object.entries(isTable(links) ? links : {}).flatMap(([name, link]) =>
    isTable(link) && typeof link.url === "string" ? [[name, link.url]] : [],
  );
  const { file, line } = isTable(source) ? source : ({} as Table);
  const isRemoved = status === "removed" && isVersion(entry.fields.version.removed) && !isRemovedIn(contents, entry);
  return {
    ...entry,
    ...(typeof owner === "string" && { package: owner }),
    ...(isRemoved && { isRemoved }),
    ...(typeof file === "string" && typeof line === "number" && { source: { file, line } }),
    ...(typeof url === "string" && { links: { url, byTarget: Object.fromEntries(byTarget) } }),
  };
}

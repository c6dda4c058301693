/** The rows of any flat format as entries. */
import { append, memo } from "../../model/maps.ts";
import { canonicalName, likelyImportNames } from "../../model/package-name.ts";
import { unknownName } from "../../model/unknown-name.ts";
import { isDottedName } from "../check-sense.ts";
import { isTable } from "../documents.ts";
import type { Faults } from "../faults.ts";
import { type Fields, listOf, UNKNOWN_VERSION } from "../fields.ts";
import { type Contents, type Entry, idOf } from "../registry.ts";
import { API_TYPES, type Row, UNSTATED_REASON } from "./columns.ts";
import { replacementOf } from "./replacement.ts";
import { type RowVersions, versionsOf, warnOfBrokenOrder } from "./row-versions.ts";
import { DETAILS, warnOfUnreadCells } from "./unread-cells.ts";

const STANDARD_LIBRARY = /^(?:c?python|stdlib)$/i;

/** Types that people write beyond the format's own. */
const OTHER_TYPES = [
  "attribute",
  "property",
  "constant",
  "variable",
  "data",
  "exception",
  "classmethod",
  "staticmethod",
];

export function readRows(rows: Row[], faults: Faults): Contents {
  const entries: Entry[] = [];
  const byPackage = new Map<string, (RowVersions & { line: number })[]>();
  const counts = new Map<string, number>();
  const seen = new Set<string>();
  warnOfUnreadCells(rows, faults);
  for (const row of withOneSpelling(rows)) {
    const versions = versionsOf(row, faults);
    append(byPackage, textOf(row, "package"), { ...versions, line: row.line });
    const entry = entryOf(row, versions, faults);
    if (!entry) continue;
    const essence = JSON.stringify([entry.domain, entry.fields]);
    const count = (counts.get(entry.id) ?? 0) + 1;
    if (count > 1) faults.warn(row.line, `"${textOf(row, "api")}" is listed again. Remove one of the rows.`);
    if (seen.has(essence)) continue;
    seen.add(essence);
    counts.set(entry.id, count);
    const id = `${entry.id}-${count}`;
    entries.push(count > 1 ? { ...entry, id, fields: { id, ...entry.fields } } : entry);
  }
  for (const each of byPackage.values()) {
    warnOfBrokenOrder(
      "deprecated_at",
      each.map(({ deprecated, line }) => ({ version: deprecated, line })),
      faults,
    );
    warnOfBrokenOrder(
      "removed_at",
      each.map(({ removed, line }) => ({ version: removed, line })),
      faults,
    );
  }
  const packages = new Set(entries.flatMap((entry) => entry.package ?? []));
  return { project: { name: (packages.size === 1 && [...packages][0]) || null, version: null }, entries };
}

/** `Oven` and `oven` are one package, as they are to an installer. Its first row says how it is spelled. */
function withOneSpelling(rows: Row[]): Row[] {
  const spellings = new Map<string, string>();
  return rows.map((row) => {
    const written = textOf(row, "package").normalize("NFKC").replace(/\.$/, "");
    const spelling = memo(spellings, canonicalName(written), () => written);
    return { ...row, cells: { ...row.cells, package: spelling } };
  });
}

function textOf({ cells }: Row, column: string): string {
  const cell = cells[column];
  return typeof cell === "string" ? cell.trim() : "";
}

function choice(row: Row, column: string, choices: readonly string[], faults: Faults): string | undefined {
  const squeezed = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");
  const text = textOf(row, column);
  const found = choices.find((each) => squeezed(each) === squeezed(text));
  if (text === "") faults.error(row.line, `\`${column}\` is empty. Write one of ${choices.join(", ")}.`);
  else if (!found) faults.error(row.line, `\`${column}\` has the ${unknownName("value", text, choices)}`);
  return found;
}

function entryOf(row: Row, versions: RowVersions, faults: Faults): Entry | undefined {
  const type = choice(row, "api_type", [...API_TYPES, ...OTHER_TYPES], faults);
  const status = choice(row, "status", ["deprecated", "removed"], faults);
  const owner = textOf(row, "package").replace(STANDARD_LIBRARY, "python");
  const target = type && targetOf(row, type, owner, faults);
  if (status === "removed" && !/^\d/.test(versions.removed ?? "")) {
    faults.warn(row.line, "the status is removed and `removed_at` has no version, so it counts as deprecated. Add it.");
  }
  if (!target || !status) return undefined;
  // What was removed with no deprecation is current until then.
  const abrupt = status === "removed" && /^\d/.test(versions.removed ?? "") ? versions.removed : null;
  const cells = [row.cells.replacement, row.cells.replacements]
    .flatMap(listOf)
    .filter((each) => typeof each === "string");
  const replace = replacementOf(cells, textOf(row, "api"));
  const url = textOf(row, "migration_url");
  const fields: Fields = {
    ...target,
    version: { deprecated: versions.deprecated ?? abrupt ?? UNKNOWN_VERSION, removed: versions.removed ?? "tbd" },
    ...(replace ? { reason: "superseded", replace } : { reason: "other", rationale: UNSTATED_REASON }),
    ...(url && { moreinfo: url }),
  };
  const domain = type === "c-api" ? "c" : "py";
  return {
    domain,
    id: idOf(domain, fields),
    fields,
    line: row.line,
    ...(owner && { package: owner }),
    ...(abrupt && { isRemoved: true }),
  };
}

function detailsOf(row: Row, keys: string[]): string[] {
  const { details } = row.cells;
  const values = isTable(details) ? keys.flatMap((key) => listOf(details[key])) : [];
  return values.map((each) => (isTable(each) ? each.name : each)).filter((each) => typeof each === "string");
}

function targetOf(row: Row, type: string, owner: string, faults: Faults): Partial<Fields> | undefined {
  const api = textOf(row, "api").normalize("NFKC").replace(/\(\)$/, "");
  if (!isDottedName(api)) {
    faults.error(
      row.line,
      `\`api\` ${api ? `${JSON.stringify(api)} is not a name` : "is empty"}. Write one such as oven.Oven.toast.`,
    );
    return undefined;
  }
  if (type === "c-api") return { name: api, type: "function" };
  const members = type === "enum_member" ? detailsOf(row, DETAILS.enum_member) : [];
  const parameters = type === "parameter" ? detailsOf(row, DETAILS.parameter) : [];
  if (type === "parameter" && parameters.length === 0) {
    faults.error(row.line, "a `parameter` row must name its parameters. Add them in `details`, under `parameters`.");
    return undefined;
  }
  const home = owner === "python" ? "builtins" : (likelyImportNames(owner)[0] ?? owner);
  if (type === "module") return { module: api };
  const parts = api.split(".");
  const isMember = type.endsWith("method") || type === "property" || (type === "enum_member" && members.length === 0);
  // A name of two parts that begins with a capital is a class's member, and has its module under `package`.
  const isInClass = isMember || /^[A-Z][a-z]/.test(parts.at(-2) ?? "");
  const cut = Math.max(
    0,
    parts.length - (isInClass && !(parts.length === 2 && parts[0] === home && !isMember) ? 2 : 1),
  );
  const module = parts.slice(0, cut).join(".") || home;
  const name = parts.slice(cut).join(".");
  if (!isDottedName(module)) {
    faults.error(row.line, `"${api}" has no module. Write its full name, or the module under \`package\`.`);
    return undefined;
  }
  if (members.length > 0) return { module, name: members.map((member) => `${name}.${member.split(".").at(-1)}`), type };
  if (type !== "parameter") return { module, name, type };
  const kind = /(?:^|\.)[A-Z]\w*$/.test(name) ? "class" : name.includes(".") ? "method" : "function";
  return { module, name, type: kind, arg: { name: parameters } };
}

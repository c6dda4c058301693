/** Entries as the rows of a flat format. An entry that a row would widen gets none. */
import { qualifiedName } from "../../model/deprecation.ts";
import { isVersion } from "../../model/version.ts";
import { isDottedName } from "../check-sense.ts";
import { type Fields, listOf } from "../fields.ts";
import { asPlainText } from "../markup.ts";
import { argumentsOf, bareName, type Entry, isRemovedIn, type Registry, targetsOf } from "../registry.ts";
import { UNSTATED_REASON } from "./columns.ts";

export interface FlatRow {
  package: string;
  api: string;
  api_type: string;
  status: "deprecated" | "removed";
  deprecated_at: string | null;
  removed_at: string | null;
  replacement: string | null;
  migration_url?: string;
  details?: { parameters: string[] } | { enum_members: string[] };
}

const API_TYPES: Record<string, string> = {
  function: "function",
  decorator: "function",
  method: "method",
  classmethod: "method",
  staticmethod: "method",
  class: "class",
  exception: "class",
  enum: "class",
};

/** `hasDetails`: the rows are JSON or TOML, which can name parameters and hold a link. */
export function flatten(registry: Registry, hasDetails: boolean): { rows: FlatRow[]; losses: string[] } {
  const rows = new Map<string, FlatRow>();
  const losses: string[] = [];
  const lostFields = new Set<string>(registry.project.preview ? ["project.preview"] : []);
  for (const entry of registry.entries) {
    const why = whyNoRow(entry, hasDetails);
    if (why) {
      losses.push(`Left out ${entry.id}: ${why}.`);
      continue;
    }
    for (const row of rowsOf(registry, entry, hasDetails)) rows.set(JSON.stringify(row), row);
    for (const field of fieldsBeyondRow(entry.fields, hasDetails)) lostFields.add(field);
  }
  if (lostFields.size > 0) losses.push(`Not held, as this format has no column for it: ${[...lostFields].join(", ")}.`);
  if ([...rows.values()].some((row) => row.api_type === "attribute"))
    losses.push(
      'This format has no `api_type` for variables and attributes. They have "attribute", which Sundown reads.',
    );
  return { rows: [...rows.values()], losses };
}

function whyNoRow({ domain, fields }: Entry, hasDetails: boolean): string | undefined {
  if (domain !== "py" && domain !== "c") return `this format has no rows for the domain \`${domain}\``;
  if (domain === "c" && !listOf(fields.name ?? "").every(isDottedName)) return "a row needs a plain name";
  if (fields.version.withdrawn) return "it is withdrawn, and a row would deprecate it for ever";
  if (fields.soft) return "it is only discouraged, and a row would deprecate it";
  const args = argumentsOf(fields);
  // By what a row can hold, so that a field which is added to `arg` later cannot be dropped unseen.
  const namesParameters = args.every(
    ({ name, index: _, ...narrowing }) =>
      Object.values(narrowing).every((each) => each === undefined) && listOf(name).every(isDottedName),
  );
  const isHeld = args.length === 0 || (hasDetails && domain === "py" && args.length === 1 && namesParameters);
  return isHeld && !fields.behavior ? undefined : "only some uses are deprecated, and a row would cover them all";
}

function rowsOf(registry: Registry, entry: Entry, hasDetails: boolean): FlatRow[] {
  const { version, replace, moreinfo } = entry.fields;
  const names = listOf(replace?.name).map(bareName).join(" or ");
  const words = asPlainText([{ kind: "markup", text: replace?.description ?? "" }]);
  const isRemoved = isRemovedIn(registry, entry);
  return targetsOf(entry.fields).map((target) => {
    const { api, api_type, details } = apiOf(entry, target, hasDetails);
    return {
      package: entry.package ?? registry.project.name ?? target.module.split(".")[0] ?? "",
      api,
      api_type,
      status: isRemoved ? "removed" : "deprecated",
      // In a removed row, an empty cell would say that it was never deprecated.
      deprecated_at: isRemoved || isVersion(version.deprecated) ? version.deprecated : null,
      removed_at: isVersion(version.removed) ? version.removed : null,
      replacement: names || words || null,
      ...(hasDetails && moreinfo && { migration_url: moreinfo }),
      ...(details && { details }),
    };
  });
}

function apiOf(
  { domain, fields }: Entry,
  target: { module: string; name: string },
  hasDetails: boolean,
): Pick<FlatRow, "api" | "api_type" | "details"> {
  if (domain === "c") return { api: target.name, api_type: "c-api" };
  const api = qualifiedName(target);
  if (target.name === "") return { api, api_type: "module" };
  const [arg] = argumentsOf(fields);
  if (arg) return { api, api_type: "parameter", details: { parameters: listOf(arg.name) } };
  const isMember = target.name.includes(".");
  if (hasDetails && isMember && fields.type === "enum_member") {
    const dot = api.lastIndexOf(".");
    return { api: api.slice(0, dot), api_type: "enum_member", details: { enum_members: [api.slice(dot + 1)] } };
  }
  const type = Object.hasOwn(API_TYPES, fields.type ?? "") ? API_TYPES[fields.type ?? ""] : undefined;
  // The name of a method is read as a class and its member.
  return { api, api_type: type === "method" && !isMember ? "function" : (type ?? "attribute") };
}

function fieldsBeyondRow(fields: Fields, hasDetails: boolean): string[] {
  const { version, replace = {}, reason, rationale, raises, error, description, guidance, example, id } = fields;
  const isImplied = replace.name || replace.description ? reason === "superseded" : rationale === UNSTATED_REASON;
  const stated = {
    id,
    reason: isImplied ? undefined : reason,
    rationale: rationale === UNSTATED_REASON ? undefined : rationale,
    "arg.index": argumentsOf(fields)[0]?.index,
    "version.warned": version.warned,
    "version.removed other than a version": /^not/.test(version.removed) || undefined,
    "replace.description": replace.name && replace.description,
    "replace.version": replace.version,
    "replace.dropin": replace.dropin || undefined,
    "replace.thirdparty": replace.thirdparty || undefined,
    "replace.template": replace.template,
    "replace.param": replace.param,
    "replace.type": replace.type,
    "replace.value": replace.value,
    docs: fields.docs,
    moreinfo: hasDetails ? undefined : fields.moreinfo,
    raises,
    error,
    description,
    guidance,
    example,
  };
  return Object.entries(stated).flatMap(([name, value]) => (value === undefined ? [] : [name]));
}

/** The published JSON: all that the registry says, and all that follows from it, for tools that are not Sundown. */
import { basename } from "node:path";
import { parse } from "@renovatebot/pep440";
import { append, memo } from "../../model/maps.ts";
import { isVersion } from "../../model/version.ts";
import { lifecycleOf } from "../deprecations.ts";
import { ARGUMENT_KINDS, DOMAINS, type Fields, listOf, REASONS, REMOVAL_STATES, SCHEMA_VERSION } from "../fields.ts";
import { flatten } from "../flat/write-rows.ts";
import { writeTable } from "../flat/write-table.ts";
import { asPlainText } from "../markup.ts";
import { bodyOf, headingOf, noticeOf } from "../notice.ts";
import {
  argumentsOf,
  type Entry,
  isNarrowed,
  isRemovedIn,
  isWithdrawnIn,
  namesOf,
  type Registry,
} from "../registry.ts";
import { anchorOf, COLUMNS, cellsFor, groupOf, VERSION_WORDS } from "../render/outline.ts";
import { asRst, proseAsRst } from "../render/rst.ts";
import { generationTime } from "../time.ts";

export const ENUMS = {
  domain: DOMAINS,
  reason: REASONS,
  removal: { scheduled: "It is removed in a stated version", ...REMOVAL_STATES },
  argument_kind: ARGUMENT_KINDS,
  granularity: {
    object: "The target itself",
    param: "A parameter, or one way of passing it",
    type: "Arguments of some types",
    value: "Arguments with some values",
  },
  status: {
    deprecated: "It is still there",
    removed: "It is gone in the project's version",
    withdrawn: "It is no longer deprecated",
  },
};

/** A file that the JSON was made from. Its digest shows, without Sundown, whether the JSON is out of date. */
export interface Input {
  file: string;
  sha256: string;
}

export function publish(registry: Registry, inputs?: Input[]): object {
  const { name, version, preview } = registry.project;
  return {
    schema_version: SCHEMA_VERSION,
    metadata: { project: name, version, preview, generated_at: generationTime(), inputs },
    enums: ENUMS,
    deprecations: Object.fromEntries(registry.entries.map((entry) => [entry.id, published(registry, entry)])),
    ...indexesOf(registry),
    // With these and the `display` of each entry, the Sphinx extension needs no words and no writer of its own.
    display: { columns: COLUMNS, words: VERSION_WORDS },
    csv: writeTable(flatten(registry, false).rows, "csv"),
  };
}

function published(registry: Registry, entry: Entry): object {
  const { id, domain, fields } = entry;
  const isRemoved = isRemovedIn(registry, entry);
  const { deprecatedIn, warnsFrom, removal, category } = lifecycleOf(fields);
  const notice = noticeOf(entry, isRemoved);
  const cells = Object.entries(cellsFor(registry, entry)).map(([column, pieces]) => [column, asRst(pieces)]);
  const source = entry.source ?? { file: basename(registry.path), line: entry.line };
  const { links } = entry;
  return {
    id,
    id_is_derived: fields.id === undefined,
    domain,
    package: entry.package,
    ...fields,
    targets: namesOf(entry),
    granularity: granularityOf(fields),
    conditional: isNarrowed(fields),
    versions: {
      deprecated: versionOf(deprecatedIn),
      warned: versionOf(warnsFrom || null),
      removed: versionOf(fields.version.removed),
      withdrawn: versionOf(fields.version.withdrawn ?? null),
    },
    removal: removal.state,
    status: isRemoved ? "removed" : isWithdrawnIn(registry, entry) ? "withdrawn" : "deprecated",
    category,
    source,
    url: links?.url,
    links:
      links &&
      Object.fromEntries(namesOf(entry).map((name) => [name, { url: links.byTarget[name] ?? links.url, source }])),
    notice: { rst: asRst(notice), text: asPlainText(notice) },
    display: {
      anchor: anchorOf(entry),
      heading: headingOf(fields, isRemoved),
      body: fields.docs?.automessage === false ? "" : asRst(bodyOf(entry)),
      prose: proseAsRst(fields),
      groups: {
        deprecations: groupOf(registry, entry, "deprecations"),
        removals: groupOf(registry, entry, "removals"),
      },
      cells: Object.fromEntries(cells),
    },
  };
}

function granularityOf(fields: Fields): keyof typeof ENUMS.granularity {
  const args = argumentsOf(fields);
  if (args.some(({ value, matches }) => value !== undefined || matches !== undefined)) return "value";
  if (args.some(({ type }) => type !== undefined)) return "type";
  return args.length > 0 ? "param" : "object";
}

function versionOf(text: string | null): { string: string; parsed: number[] } | null {
  return text !== null && isVersion(text) ? { string: text, parsed: parse(text)?.release ?? [] } : null;
}

function indexesOf(registry: Registry): object {
  const byTarget = new Map<string, string[]>();
  const parameters = new Map<string, Map<string, string[]>>();
  for (const entry of registry.entries) {
    const names = new Set(argumentsOf(entry.fields).flatMap(({ name }) => listOf(name)));
    for (const target of new Set(namesOf(entry))) {
      append(byTarget, target, entry.id);
      for (const name of names)
        append(
          memo(parameters, target, () => new Map<string, string[]>()),
          name,
          entry.id,
        );
    }
  }
  // A tool that reads only this index would take a name in it for deprecated as a whole.
  const wholes = registry.entries.filter((entry) => !isNarrowed(entry.fields) && !isWithdrawnIn(registry, entry));
  const namesByDomain = (isRemoved: boolean): object => {
    const entries = wholes.filter((entry) => isRemovedIn(registry, entry) === isRemoved);
    const inDomain = (name: string): string[] => entries.filter(({ domain }) => domain === name).flatMap(namesOf);
    return Object.fromEntries(Object.keys(DOMAINS).map((domain) => [domain, [...new Set(inDomain(domain))].sort()]));
  };
  return {
    bytarget: Object.fromEntries(byTarget),
    names: { deprecated: namesByDomain(false), removed: namesByDomain(true) },
    params: Object.fromEntries([...parameters].map(([target, ids]) => [target, Object.fromEntries(ids)])),
  };
}

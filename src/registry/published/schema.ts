/** The shape of the published JSON. Later versions only add fields, so its JSON Schema allows unknown ones. */
import * as z from "zod";
import { DOMAINS, ENTRY, REMOVAL_STATES } from "../fields.ts";

const strings = z.array(z.string());
const byName = <T extends z.ZodType>(value: T) => z.record(z.string(), value);
const version = z.object({ string: z.string(), parsed: z.array(z.int()) }).nullable();
const source = z.object({ file: z.string(), line: z.int() }).describe("Where the entry was written");
const url = z.string().describe("Its notice in the docs. Relative to this file if the build had no html_baseurl");
const group = z.object({ version: z.string(), title: z.string() }).nullable();

/** What an entry has beside its own fields. */
export const DERIVED = {
  id_is_derived: z.boolean().describe("Whether the id follows from the target, and was not written"),
  domain: z.enum(Object.keys(DOMAINS)),
  package: z.string().optional().describe("The distribution, if the entry came from a row"),
  targets: strings.describe("Each qualified name"),
  granularity: z.enum(["object", "param", "type", "value"]),
  conditional: z.boolean().describe("Whether only some uses are deprecated"),
  versions: z.object({ deprecated: version, warned: version, removed: version, withdrawn: version }),
  removal: z.enum(["scheduled", ...Object.keys(REMOVAL_STATES)]),
  status: z.enum(["deprecated", "removed", "withdrawn"]).describe("In the project's version"),
  category: z.string().nullable().describe("The warning's class"),
  source,
  url: url.optional(),
  links: byName(z.object({ url, source })).optional().describe("For each target. Only a docs build has these"),
  notice: z.object({ rst: z.string(), text: z.string() }),
  display: z
    .object({
      anchor: z.string(),
      heading: z.string(),
      body: z.string(),
      prose: strings,
      groups: z.object({ deprecations: group, removals: group }),
      cells: byName(z.string()),
    })
    .describe("The parts of the notice, for the Sphinx extension"),
};

export const PUBLISHED = z.object({
  $schema: z.string().optional(),
  schema_version: z.string().regex(/^0\.\d+/),
  metadata: z.object({
    project: z.string().nullable(),
    version: z.string().nullable(),
    preview: z.boolean().optional(),
    generated_at: z.string(),
    inputs: z
      .array(z.object({ file: z.string(), sha256: z.string() }))
      .optional()
      .describe("The files that it was exported from, each with the digest of its bytes less any carriage returns"),
  }),
  enums: byName(byName(z.string())).describe("The meaning of each value of a field"),
  deprecations: byName(ENTRY.extend({ id: z.string(), ...DERIVED })).describe("The entries by id"),
  bytarget: byName(strings).describe("The ids for each qualified name"),
  names: z
    .object({ deprecated: byName(strings), removed: byName(strings) })
    .describe("For each domain, the names that are deprecated or removed as a whole"),
  params: byName(byName(strings)).describe("The ids for each qualified name and parameter"),
  display: z.object({ columns: byName(strings), words: strings }).describe("For the Sphinx extension"),
  csv: z.string(),
});

export function publishedSchema(): object {
  const { $schema, ...schema } = z.toJSONSchema(PUBLISHED, { target: "draft-7", io: "input" });
  return { $schema, title: "A published registry of deprecations (deprecations.json)", ...schema };
}

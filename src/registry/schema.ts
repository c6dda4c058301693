/** The JSON Schema with which an editor completes and checks a registry as it is typed. */
import * as z from "zod";
import { DOMAINS, ENTRY, PROJECT, SCHEMA_VERSION } from "./fields.ts";

const has = (...required: string[]) => ({ required });
const NEEDS_TYPE = { dependencies: { name: ["type"] } };
const NEEDS_NAME = { anyOf: [has("name"), has("id")] };
const BY_DOMAIN: Record<string, object> = {
  py: { ...has("module"), ...NEEDS_TYPE },
  c: { ...NEEDS_NAME, ...NEEDS_TYPE },
};

/** The rules between fields that a schema can state. `sundown registry validate` knows the rest. */
const RULES = [
  { anyOf: [{ properties: { behavior: { const: false } } }, has("id")] },
  {
    anyOf: [
      {
        properties: {
          reason: { not: { anyOf: [{ const: "other" }, { type: "array", contains: { const: "other" } }] } },
        },
      },
      has("rationale"),
    ],
  },
];

function schemaOf(shape: z.ZodType): object {
  const { $schema: _, ...schema } = z.toJSONSchema(shape, { target: "draft-7" });
  return schema;
}

export function registrySchema(): object {
  const domains = Object.entries(DOMAINS).map(([domain, description]) => {
    const items = {
      allOf: [{ $ref: "#/definitions/entry" }, { type: "object", ...(BY_DOMAIN[domain] ?? NEEDS_NAME) }],
    };
    return [domain, { description, type: "array", items }];
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A registry of deprecations (deprecations.toml)",
    type: "object",
    required: ["_schema_version"],
    properties: {
      _schema_version: { description: "The version of this format", const: SCHEMA_VERSION },
      project: schemaOf(PROJECT),
      ...Object.fromEntries(domains),
    },
    additionalProperties: false,
    definitions: { entry: { ...schemaOf(ENTRY), allOf: RULES } },
  };
}

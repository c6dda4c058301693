/** The fields of a registry, in the shape of its TOML. The JSON Schema for editors is made from these. */
import * as z from "zod";

export const SCHEMA_VERSION = "0.1";

export const DOMAINS = {
  py: "A Python module, or something in one",
  c: "A name in the C API",
  envvar: "An environment variable",
  program: "A program or one of its options",
  none: "Anything else",
} as const;

export const REASONS = {
  correctness: "It gives wrong or surprising results",
  security: "It can be exploited",
  safety: "It is easy to misuse",
  usability: "It is confusing or awkward",
  obsolete: "What it served is no longer in use",
  efficiency: "It is needlessly slow or large",
  alias: "It is another name for something else",
  defunct: "It no longer does anything",
  superseded: "Something newer does its job",
  other: "See the rationale",
} as const;

export const REMOVAL_STATES = {
  notscheduled: "It will be removed, in a version that is not chosen yet",
  notplanned: "There is no plan to remove it",
  tbd: "Whether it will be removed is not decided",
} as const;

export const ARGUMENT_KINDS = {
  position: "Passing it by position",
  positional: "The same as `position`",
  keyword: "Passing it by keyword",
  optional: "Omitting it, as it will be required",
  default: "Omitting it, as its default will change",
} as const;

export const ACCESSES = ["get", "set", "del", "call", "subclass"] as const;

/** In `version.deprecated`: the code or the docs do not say since when. */
export const UNKNOWN_VERSION = "unknown";

/** As an `arg.name`: any keyword that the signature does not name. */
export const OTHER_KEYWORDS = "**";

/** As an `arg.name`: any positional argument from the one at `index` on. */
export const OTHER_POSITIONS = "*";

const text = z.string().trim().min(1);
const oneOrList = <T extends z.ZodType>(one: T) => z.union([one, z.array(one).min(1)]);
const keyOf = <T extends Record<string, string>>(table: T) => z.enum(Object.keys(table) as (keyof T & string)[]);
const orFalse = z.union([text, z.literal(false)]);
const literals = oneOrList(z.union([z.string(), z.number(), z.boolean()]));

const ARGUMENT = z.object({
  name: oneOrList(text).describe("The parameter, or several of which any counts"),
  kind: keyOf(ARGUMENT_KINDS).optional().describe("Which way of passing or omitting it is deprecated"),
  type: oneOrList(text).optional().describe("Only arguments of this type"),
  value: literals.optional().describe("Only arguments equal to this Python literal"),
  except: literals.optional().describe("Not arguments equal to this Python literal, such as the default"),
  matches: text.optional().describe("Only string arguments in which this JavaScript regular expression is found"),
  index: z.int().min(0).optional().describe("Its position in a call, from 0, where the signature no longer says"),
});

export const VERSIONS = z.object({
  deprecated: text.describe('The version that deprecated it, or "unknown"'),
  warned: orFalse.optional().describe("The first version that warns, or false. Default: `deprecated`"),
  removed: text.describe('A version, "notscheduled", "notplanned" or "tbd"'),
  withdrawn: text.optional().describe("The first version in which it is no longer deprecated"),
});

const REPLACE = z.object({
  name: oneOrList(text).optional().describe("What to use. A leading ~ shortens its display"),
  description: text.optional().describe("What to do instead, in words"),
  version: text.optional().describe("The first version that has the replacement"),
  dropin: z.boolean().optional().describe("It behaves the same, so that the fix is safe"),
  thirdparty: z.boolean().optional().describe("It needs another package"),
  template: text.optional().describe("A rewrite over the call's parts, such as {self}.daemon = {daemonic}"),
  param: oneOrList(text).optional().describe("The parameter to use, of `name` or else of the same function"),
  type: oneOrList(text).optional().describe("The type of argument to pass instead"),
  value: literals.optional().describe("The value to pass instead, as a Python literal"),
});

const DOCS = z.object({
  display: z
    .enum(["auto", "parent", "target", "both", "none"])
    .optional()
    .describe("Where Sphinx shows the notice. With `none`, autodoc adds none"),
  automessage: z.boolean().optional().describe("With false, Sphinx leaves out the generated sentence"),
});

export const ENTRY = z.object({
  id: text.optional().describe("Required with a `behavior`; otherwise derived from the target"),
  module: oneOrList(text).optional().describe("Required in `py`. Alone, the module itself is deprecated"),
  name: oneOrList(text).optional().describe("Within the module, such as Cursor.execute"),
  type: text.optional().describe("Required with `name`: function, method, class, attribute, enum_member, ..."),
  arg: ARGUMENT.optional().describe("Narrows the entry to an argument"),
  args: z.array(ARGUMENT).min(1).optional().describe("Several `arg` tables that must all hold"),
  behavior: z
    .union([z.literal(false), text, z.array(z.enum(ACCESSES)).min(1)])
    .optional()
    .describe("The kinds of access, or prose for a condition that no field expresses"),
  version: VERSIONS,
  reason: oneOrList(keyOf(REASONS)).describe("Why it is deprecated"),
  rationale: text.optional().describe("One phrase. Required with the reason `other`"),
  replace: REPLACE.optional(),
  raises: orFalse.optional().describe("The warning's class, or false. Default: DeprecationWarning"),
  error: orFalse.optional().describe("The exception after removal, or false when behaviour changes instead"),
  soft: z.boolean().optional().describe("Discouraged only"),
  moreinfo: text.optional().describe("A URL or a cross-reference"),
  description: z.string().optional().describe("Free reStructuredText"),
  guidance: z.string().optional().describe("How to migrate, in reStructuredText"),
  example: z.string().optional().describe("Code that must trigger the warning"),
  docs: DOCS.optional(),
});

export const PROJECT = z.object({
  name: text.optional().describe("The name of the distribution"),
  version: text.optional().describe("Its current version, which says what is removed already"),
  preview: z.boolean().optional().describe("Check code as if `version` were installed"),
});

export type Fields = z.infer<typeof ENTRY>;
export type ArgumentFields = z.infer<typeof ARGUMENT>;

/** A field that takes one value or a list. */
export function listOf<T>(value: T | T[] | undefined): T[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}

/** The reverse of `listOf`. */
export function oneOrMore<T>(items: T[]): T | T[] | undefined {
  return items.length > 1 ? items : items[0];
}

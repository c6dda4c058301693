/** Joins the directives that the Sphinx extension has found with the project's registry, for it to show and publish. */
import * as z from "zod";
import { directiveAt } from "../../catalog/docstrings/notices.ts";
import { argumentsOf } from "../../catalog/docstrings/options.ts";
import { linesOf } from "../../catalog/docstrings/sections.ts";
import { type Deprecation, type Domain, qualifiedName, type Target } from "../../model/deprecation.ts";
import { append } from "../../model/maps.ts";
import { likelyImportNames } from "../../model/package-name.ts";
import { isVersion } from "../../model/version.ts";
import { deprecationsIn } from "../../registry/deprecations.ts";
import type { KindLookup } from "../../registry/directives/directive.ts";
import { DOMAINS, listOf } from "../../registry/fields.ts";
import { publishedSchema } from "../../registry/published/schema.ts";
import { publish } from "../../registry/published/write.ts";
import { type Entry, namesOf, type Registry } from "../../registry/registry.ts";
import { draftsOf, entriesOf } from "../draft/draft.ts";
import { withOwnVersions } from "../inventory/inventory.ts";
import { mayCover } from "../inventory/overlap.ts";
import { addDirective, type Outcome, withKnownReplacements } from "./directive-entries.ts";
import { deprecationsOfNotice, splitName } from "./sphinx-sources.ts";

const OBJECT = z.object({
  domain: z.enum(Object.keys(DOMAINS) as Domain[]),
  module: z.string().nullable(),
  name: z.string(),
  kind: z.string(),
});

/** Written by `python/sundown/sphinx/command.py`. */
export const BUILD_REQUEST = z.object({
  /** From `conf.py`, for a registry that does not say. */
  project: z.object({ name: z.string(), versions: z.array(z.string()) }),
  /** All that the docs describe. */
  objects: z.array(OBJECT),
  directives: z.array(
    z.object({
      name: z.string(),
      argument: z.string(),
      options: z.record(z.string(), z.string()),
      content: z.string(),
      source: z.object({ file: z.string(), line: z.int() }),
      owners: z.array(OBJECT),
      /** What says how much a directive without options deprecates. */
      context: z.object({
        parameters: z.array(z.string()),
        under: z.array(z.string()),
        preamble: z.string(),
        isAside: z.boolean(),
        isAboutOwner: z.boolean(),
      }),
    }),
  ),
});

type Request = z.infer<typeof BUILD_REQUEST>;
type Found = Request["directives"][number];

/** The published JSON, its schema, and for each directive the ids of its entries or else its faults. */
export function answerBuild({ project, objects, directives }: Request, registry: Registry): object {
  const entries = new Map(registry.entries.map((entry) => [entry.id, entry]));
  const kinds = new Map(objects.map(targetOf).map((each) => [`${each.domain} ${qualifiedName(each)}`, each.kind]));
  const kindOf: KindLookup = (domain, name) => kinds.get(`${domain} ${name}`);
  // Entries that were written in full go first, so that a plain directive never takes the id of one.
  const outcomes = directives.map((each) => (hasOptions(each) ? addFull(each, entries, kindOf) : undefined));
  const byName = new Map<string, Entry[]>();
  for (const entry of entries.values()) for (const name of namesOf(entry)) append(byName, name, entry);
  const answers = directives.map((each, at) => {
    const outcome = outcomes[at];
    if (!outcome) return { ids: addPlain(each, project.name, entries, byName, kindOf), faults: [] };
    return "entry" in outcome ? { ids: [outcome.entry.id], faults: [] } : { ids: [], faults: outcome.faults };
  });
  const all = [...entries.values()];
  const published = publish({ ...registry, entries: all, project: projectOf(registry, project, all) });
  return { published, schema: publishedSchema(), directives: answers, warnings: registry.warnings };
}

function hasOptions({ options }: Found): boolean {
  return Object.keys(options).length > 0;
}

function targetOf({ domain, module, name, kind }: Request["objects"][number]): Target {
  if (domain !== "py" || kind === "module") return { domain, module: module ?? "", name, kind };
  return { domain, ...splitName(name, module ?? undefined, kind, false), kind };
}

function addFull(found: Found, entries: Map<string, Entry>, kindOf: KindLookup): Outcome {
  const { options, content, source, owners } = found;
  return addDirective(
    { ...argumentsOf(found.name, found.argument, content), options, source, owners: owners.map(targetOf) },
    entries,
    kindOf,
  );
}

/** The ids of the entries that a directive without options stands for: minimal ones, unless fuller ones are known. */
function addPlain(
  found: Found,
  projectName: string,
  entries: Map<string, Entry>,
  byName: Map<string, Entry[]>,
  kindOf: KindLookup,
): string[] {
  return deprecationsOfPlain(found).flatMap((read) => {
    const deprecation = withOwnVersions(read, [projectName.toLowerCase(), read.target.module.split(".")[0] ?? ""]);
    const name = qualifiedName(deprecation.target);
    const known = byName.get(name)?.filter((entry) => saysTheSame(entry, deprecation)) ?? [];
    if (known.length > 0) return known.map(({ id }) => id);
    const added = entriesOf(draftsOf(withKnownReplacements(deprecation, kindOf), null), [...entries.values()], "");
    for (const entry of added.map((each) => ({ ...each, source: found.source }))) {
      entries.set(entry.id, entry);
      append(byName, name, entry);
    }
    return added.map(({ id }) => id);
  });
}

function deprecationsOfPlain({ name, argument, content, source, owners, context }: Found): Deprecation[] {
  const indented = (text: string): string => text.replaceAll("\n", "\n   ");
  const spelled = name === "deprecated-removed" ? name : "deprecated";
  const read = directiveAt(linesOf(indented(`.. ${spelled}:: ${argument}\n\n${content}`)), 0);
  if (!read || !context.isAboutOwner) return [];
  const { under, preamble, isAside, parameters } = context;
  const notice = {
    ...read,
    preamble,
    isAside,
    ...(under.length > 0 && { under: { kind: "parameter" as const, names: under } }),
  };
  const origin = { kind: "docstring" as const, path: source.file, line: source.line };
  return owners.flatMap((owner) => deprecationsOfNotice(notice, { target: targetOf(owner), parameters }, origin));
}

function saysTheSame(entry: Entry, { when, lifecycle }: Deprecation): boolean {
  return deprecationsIn(entry, "").some(
    (other) =>
      JSON.stringify(other.when) === JSON.stringify(when) ||
      (other.lifecycle.deprecatedIn === lifecycle.deprecatedIn && mayCover(other.when, when)),
  );
}

/** A registry names its project itself. The title of the docs is the name only where it is also that of the package. */
function projectOf({ project }: Registry, stated: Request["project"], entries: Entry[]): Registry["project"] {
  const packages = new Set(entries.flatMap(({ fields }) => listOf(fields.module)).map((name) => name.split(".")[0]));
  const isPackage = likelyImportNames(stated.name).some((name) => packages.has(name));
  return {
    ...project,
    name: project.name ?? (isPackage ? stated.name : null),
    version: project.version ?? stated.versions.find(isVersion) ?? null,
  };
}

/** A registry in memory, whatever format it came from, and the names and ids that follow from its entries. */
import { type Domain, qualifiedName } from "../model/deprecation.ts";
import { compareVersions, isVersion } from "../model/version.ts";
import { type ArgumentFields, type Fields, listOf } from "./fields.ts";

export interface Entry {
  domain: Domain;
  /** As written, or derived from the target. */
  id: string;
  fields: Fields;
  line: number;
  /** The distribution that a row of a flat format names. */
  package?: string;
  /** A row says that it is removed. Other entries are judged by the project's version. */
  isRemoved?: true;
  /** Where it was first written, if that is not the registry's own file. */
  source?: Source;
  /** Where a docs build shows its notice: for the entry as a whole, and under each target that has its own. */
  links?: Links;
}

export interface Source {
  file: string;
  line: number;
}

export interface Links {
  url: string;
  byTarget: Record<string, string>;
}

export interface Registry {
  path: string;
  /** With `preview`, the entries are judged as if `version` were installed. */
  project: { name: string | null; version: string | null; preview?: true };
  entries: Entry[];
  /** Faults that did not stop it from loading, each with its file and line. */
  warnings: string[];
}

export type Contents = Pick<Registry, "project" | "entries">;

export function isRemovedIn({ project }: Pick<Registry, "project">, { fields, isRemoved }: Entry): boolean {
  const { removed } = fields.version;
  const isDue = project.version !== null && isVersion(removed) && compareVersions(removed, project.version) <= 0;
  return isRemoved === true || isDue;
}

/** With no known version, a withdrawal has happened. */
export function isWithdrawnIn({ project }: Pick<Registry, "project">, { fields: { version } }: Entry): boolean {
  const { withdrawn } = version;
  return withdrawn !== undefined && (project.version === null || compareVersions(withdrawn, project.version) <= 0);
}

/** Whether it is about some uses of its targets, and not about all. */
export function isNarrowed(fields: Fields): boolean {
  return Boolean(fields.behavior) || argumentsOf(fields).length > 0;
}

export function argumentsOf({ arg, args }: Pick<Fields, "arg" | "args">): ArgumentFields[] {
  return [...listOf(arg), ...listOf(args)];
}

/** Each name in each module, normalised as Python does with identifiers. Either may be empty. */
export function targetsOf({ module, name }: Fields): { module: string; name: string }[] {
  return listOf(module ?? "").flatMap((each) =>
    listOf(name ?? "").map((inner) => ({ module: each.normalize("NFKC"), name: inner.normalize("NFKC") })),
  );
}

/** The qualified name of each target. */
export function namesOf({ domain, fields }: Pick<Entry, "domain" | "fields">): string[] {
  return targetsOf(fields)
    .map((target) => (domain === "py" ? qualifiedName(target) : target.name))
    .filter(Boolean);
}

/** A name without the marks of a Sphinx cross-reference or a call: ``:func:`~a.b()` `` is `a.b`. */
export function bareName(written: string): string {
  return written.replace(/^(?::[\w:]+:)?`+(.*?)`+$/, "$1").replace(/^[~!.]+|\(\)$/g, "");
}

/**
 * The first target, then what narrows it: `oven.Oven.heat-unit-default`. It stays the same when names are added to the
 * entry. Docs link to it, so the rule must never change.
 */
export function idOf(domain: Domain, fields: Fields): string {
  if (fields.id) return fields.id;
  const [target] = targetsOf(fields);
  const narrowing = argumentsOf(fields).flatMap(({ name, kind, type, value }) => [
    listOf(name)[0]?.replace("**", "keywords").replace("*", "positions"),
    kind?.replace("positional", "position"),
    listOf(type).map(bareName)[0],
    listOf(value)[0]?.toString().replace(/^-/, "minus"),
  ]);
  const name = [target?.module, target?.name].filter(Boolean).join(".");
  return [domain === "py" ? undefined : domain, name, ...narrowing]
    .flatMap(
      (part) =>
        part
          ?.replace(/[^\p{L}\p{N}_.]+/gu, " ")
          .trim()
          .replaceAll(" ", "-") || [],
    )
    .join("-");
}

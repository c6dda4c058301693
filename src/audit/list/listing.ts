/** Every deprecation that a library declares, in its code, its docs, its headers and its registry. */
import { PYTHON } from "../../catalog/staged.ts";
import { type Deprecation, lastPart, qualifiedName, type Target } from "../../model/deprecation.ts";
import { InputError } from "../../model/errors.ts";
import { deprecationsIn, deprecationsOf } from "../../registry/deprecations.ts";
import type { KindLookup } from "../../registry/directives/directive.ts";
import { joinRegistries } from "../../registry/gather.ts";
import { shownPath } from "../../registry/named-file.ts";
import { faultsOfEntry } from "../../registry/read-entries.ts";
import { type Entry, namesOf, type Registry } from "../../registry/registry.ts";
import { slashedPath } from "../../workspace/disk.ts";
import { consistentWithVersion, draftsOf, entriesOf } from "../draft/draft.ts";
import { withoutCallers } from "../inventory/callers.ts";
import { unlistedAmong } from "../inventory/coverage.ts";
import { type Item, inventoryOf, projectNamesOf, publicAmong, withOwnVersions } from "../inventory/inventory.ts";
import { merged } from "../inventory/merge.ts";
import { subjectOf } from "../inventory/overlap.ts";
import { belongsTo, registriesOf } from "../inventory/registry-entries.ts";
import type { Library } from "../library/library.ts";
import { lookUp } from "../library/lookup.ts";
import { addDirective, type LocatedDirective, withKnownReplacements } from "./directive-entries.ts";
import { docstringDirectives } from "./docstring-directives.ts";
import { readDocument } from "./documents.ts";

export interface Listing {
  /** What only the code, the docs or the headers declare. */
  declared: Item[];
  /** The library's own registries, without their entries about anything else. */
  registries: Registry[];
  /** The entries that directives with options declare. Their sources are absolute. */
  directives: Entry[];
  notes: string[];
}

export interface ListingOptions {
  documents: string[];
  withPrivate: boolean;
  withRegistries: boolean;
}

export function listingOf(library: Library, { documents, withPrivate, withRegistries }: ListingOptions): Listing {
  const notes: string[] = [];
  const read = documents.map((path) => readDocument(path, notes));
  const kindOf = kindLookup(
    read.flatMap(({ described }) => described),
    library,
  );
  const documented = read
    .flatMap(({ declared }) => declared)
    .map((each) => withOwnVersions(each, projectNamesOf(library)))
    .map((each) => itemOf(library.roots.length > 0 ? each : withKnownReplacements(each, kindOf), library));
  const inDocstrings = docstringDirectives(library);
  const places = new Set(inDocstrings.map(({ source }) => `${source.file}:${source.line}`));
  const inCode = inventoryOf(library, ({ origin }) => !places.has(`${origin.path}:${origin.line}`));
  const all = merged([...inCode, ...documented]);
  const visible = withPrivate ? all : publicAmong(all, library);
  if (visible.length < all.length)
    notes.push(`Left out ${all.length - visible.length} with a private name. Add --private to list them too.`);
  const wanted = withoutCallers(visible, library);
  if (wanted.length < visible.length)
    notes.push(`Left out ${visible.length - wanted.length} that only pass on the warning of another.`);
  const registries = withRegistries ? registriesOf(library).map((each) => about(library, each)) : [];
  const directives = entriesOfDirectives(
    [...read.flatMap((each) => each.directives), ...inDocstrings],
    registries,
    kindOf,
  );
  const listed = listedIn({ registries, directives });
  return { declared: unlistedAmong(wanted, listed, library), registries, directives, notes };
}

/** What whole entries say, whether in a registry or in a directive. */
export function listedIn({ registries, directives }: Pick<Listing, "registries" | "directives">): Deprecation[] {
  return [
    ...registries.flatMap(deprecationsOf),
    ...directives.flatMap((each) => deprecationsIn(each, each.source?.file ?? "")),
  ];
}

/** Asks the docs first, and then the code. */
function kindLookup(described: Target[], { roots, catalog }: Library): KindLookup {
  const kinds = new Map(described.map((each) => [`${each.domain} ${qualifiedName(each)}`, each.kind]));
  return (domain, name) => {
    const kind = kinds.get(`${domain} ${name}`);
    const found = !kind && domain === "py" && roots.length > 0 ? lookUp(catalog.namespaces, name) : undefined;
    return found?.state === "present" ? found.kind : kind;
  };
}

/** Like a faulty registry, a faulty directive stops the command: a listing without it would lose an entry. */
function entriesOfDirectives(directives: LocatedDirective[], registries: Registry[], kindOf: KindLookup): Entry[] {
  const entries = new Map(registries.flatMap((registry) => registry.entries).map((entry) => [entry.id, entry]));
  const known = entries.size;
  const faults = directives.flatMap((directive) => {
    const outcome = addDirective(directive, entries, kindOf);
    const { file, line } = directive.source;
    return "faults" in outcome ? outcome.faults.map((fault) => `${shownPath(file)}:${line}: ${fault}`) : [];
  });
  if (faults.length > 0) throw new InputError(faults.join("\n"));
  return [...entries.values()].slice(known);
}

/** A manual gives the public name, and the code the place of the definition. */
function itemOf(deprecation: Deprecation, library: Library): Item {
  const name = qualifiedName(deprecation.target);
  const found = belongsTo(library, deprecation) ? lookUp(library.catalog.namespaces, name) : undefined;
  const defined = found?.state === "present" ? found.names.findLast((each) => lastPart(each) === lastPart(name)) : name;
  return { ...deprecation, names: [...new Set([defined ?? name, name].map(subjectOf))] };
}

function about(library: Library, registry: Registry): Registry {
  const isWhole = library.name !== PYTHON && library.roots.every(({ parent }) => !parent || parent.isNamespace);
  const entries = registry.entries.filter(
    (entry) => isWhole || deprecationsIn(entry, registry.path).some((each) => belongsTo(library, each)),
  );
  return { ...registry, entries };
}

/** The entries that the library has already come first, and as they are. A draft that is not valid adds a note. */
export function registryOf(
  { declared, registries, directives, notes }: Listing,
  library: Library,
  cwd: string,
): Registry {
  const known = joinRegistries(registries);
  const version = library.version ?? known.project.version;
  const drafts = declared
    .flatMap((item) => draftsOf(consistentWithVersion(item, version), library))
    .filter(({ domain, fields }) => {
      const [fault] = faultsOfEntry(domain, { id: "draft", ...fields });
      if (fault) notes.push(`Left out ${namesOf({ domain, fields })[0]}, which a registry cannot hold: ${fault}`);
      return !fault;
    });
  const base = library.base ?? cwd;
  const written = directives.map(({ source, ...entry }) => ({
    ...entry,
    source: source && { ...source, file: slashedPath(base, source.file) },
  }));
  const entries = [...known.entries, ...written];
  return {
    ...known,
    project: { name: known.project.name ?? library.name, version },
    entries: [...entries, ...entriesOf(drafts, entries, base)],
  };
}

/** Every deprecation that a library declares, in its code, its docs, its headers and its registry. */
import { PYTHON } from "../../catalog/known.ts";
import { type Deprecation, lastPart, qualifiedName } from "../../model/deprecation.ts";
import { deprecationsIn, deprecationsOf } from "../../registry/deprecations.ts";
import { joinRegistries } from "../../registry/gather.ts";
import type { Registry } from "../../registry/registry.ts";
import { consistentWithVersion, draftsOf, entriesOf } from "../draft/draft.ts";
import { unlistedAmong } from "../inventory/coverage.ts";
import { type Item, inventoryOf, publicAmong } from "../inventory/inventory.ts";
import { merged } from "../inventory/merge.ts";
import { subjectOf } from "../inventory/overlap.ts";
import { belongsTo, registriesOf } from "../inventory/registry-entries.ts";
import type { Library } from "../library/library.ts";
import { lookUp } from "../library/lookup.ts";
import { readDocument } from "./documents.ts";

export interface Listing {
  /** What only the code, the docs or the headers declare. */
  declared: Item[];
  /** The library's own registries, without their entries about anything else. */
  registries: Registry[];
  notes: string[];
}

export interface ListingOptions {
  documents: string[];
  withPrivate: boolean;
  withRegistries: boolean;
}

export function listingOf(library: Library, { documents, withPrivate, withRegistries }: ListingOptions): Listing {
  const notes: string[] = [];
  const documented = documents.flatMap((path) => readDocument(path, notes)).map((each) => itemOf(each, library));
  const all = merged([...inventoryOf(library), ...documented]);
  const wanted = withPrivate ? all : publicAmong(all, library);
  if (wanted.length < all.length)
    notes.push(`Left out ${all.length - wanted.length} with a private name. Add --private to list them too.`);
  const registries = withRegistries ? registriesOf(library).map((each) => about(library, each)) : [];
  return { declared: unlistedAmong(wanted, registries.flatMap(deprecationsOf), library), registries, notes };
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

/** The entries that the library has already come first, and as they are. */
export function registryOf({ declared, registries }: Listing, library: Library, cwd: string): Registry {
  const known = joinRegistries(registries);
  const version = library.version ?? known.project.version;
  const drafts = declared.flatMap((item) => draftsOf(consistentWithVersion(item, version), library));
  return {
    ...known,
    project: { name: known.project.name ?? library.name, version },
    entries: [...known.entries, ...entriesOf(drafts, known.entries, library.base ?? cwd)],
  };
}
